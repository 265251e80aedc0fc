"""Pairs of strong columns with several links in each storey, beside a pinned gravity frame."""

from dataclasses import replace

from quakesweep import devices
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.steel.candidates import beam_candidates, column_candidates
from quakesweep.archetypes.steel.columns import columns
from quakesweep.archetypes.steel.frame import Building, SteelFrame
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.archetypes.systems.linked_columns.linked_columns_table import LinkedColumnSettings
from quakesweep.archetypes.systems.linked_columns.links import ColumnLinks
from quakesweep.archetypes.systems.linked_columns.pair import ColumnPair, pair_candidates
from quakesweep.archetypes.systems.linked_columns.strong_columns import linked_columns
from quakesweep.design import Rules, System
from quakesweep.devices import Slot
from quakesweep.devices.column_link import ColumnLink, ColumnLinkDevice
from quakesweep.errors import DesignError, InputError

# No code lists this system. A device's own q holds in the highest class; the lower classes are
# capped as for a moment frame.
_SYSTEM = System(
    family="moment",
    q_2004=(1.5, 4.0, 5.0),
    q_gen2=(1.5, 3.5, 5.0),
    r_asce7=(3.5, 4.5, 5.0),
    redundancy=1.1,
    material_overstrength=1.25,
    hardening=1.1,
)


def _device(inputs: FrameInputs) -> ColumnLinkDevice:
    if isinstance(inputs.device, ColumnLinkDevice):
        return inputs.device
    known = devices.catalogue()
    links = ", ".join(sorted(name for name in known if Slot.COLUMN_LINK in known[name].slots()))
    raise InputError(
        f"device.type: linked-columns needs a device as its links. Take one of {links}."
    )


def _check(inputs: FrameInputs) -> None:
    _device(inputs)
    beam_candidates(inputs)
    column_candidates(inputs)
    pair_candidates(inputs)


def steel_frame(inputs: FrameInputs) -> SteelFrame:
    building = Building(inputs, _SYSTEM)
    pair, (strong, offered) = ColumnPair(building, _device(inputs)), pair_candidates(inputs)
    links = [ColumnLinks(pair, storey, offered[storey - 1]) for storey in building.layout.floors]
    building.rules = _within_rotation(building.rules, pair, links[0])
    gravity = [*pinned_beams(building, range(len(inputs.frame.bays))), *columns(building)]
    return SteelFrame(building, [*links, *gravity], linked_columns(pair, links, strong))


def _design(inputs: FrameInputs) -> DesignedFrame:
    try:
        return steel_frame(inputs).design()
    except DesignError as error:
        cure = "More linked_columns.pairs, or a wider linked_columns.spacing, may also do."
        raise DesignError(f"{error} {cure}") from None


def _within_rotation(rules: Rules, pair: ColumnPair, links: ColumnLinks) -> Rules:
    """Tighten the drift limit where short links would otherwise turn too far."""
    link = links.fit(links.candidates[-1], None).device
    assert isinstance(link, ColumnLink)
    drift = rules.checked_drift_share * link.rotation_limit / link.rotation(1.0, pair.spacing)
    if drift >= rules.drift_limit:
        return rules
    return replace(rules, settings=rules.settings.model_copy(update={"drift_limit": drift}))


register(
    Archetype(
        "linked-columns",
        "Pairs of strong columns joined by replaceable links, beside a pinned frame.",
        frozenset({Slot.COLUMN_LINK}),
        _check,
        _design,
        tables=(LinkedColumnSettings,),
    )
)
