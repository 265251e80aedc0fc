"""An existing concrete frame: bare, or retrofitted with the study's device."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.systems.concentric.panels import check_walls
from quakesweep.archetypes.systems.concrete import schedule
from quakesweep.archetypes.systems.concrete.added import AddedSystem, steel_frame, steel_inputs
from quakesweep.archetypes.systems.concrete.concrete_table import ConcreteSettings
from quakesweep.archetypes.systems.concrete.existing import ExistingFrame
from quakesweep.archetypes.systems.concrete.infills_table import InfillSettings
from quakesweep.archetypes.systems.concrete.reporting import summarise
from quakesweep.archetypes.systems.concrete.retrofit_table import RetrofitSettings
from quakesweep.design.retrofit import lightest
from quakesweep.devices import CONVENTIONAL, Slot
from quakesweep.devices.damper import DamperDevice
from quakesweep.errors import InputError

_SLOTS = frozenset({Slot.BRACE, Slot.APEX, Slot.PANEL, Slot.COLUMN_LINK, Slot.DAMPER})

# The design base shears on offer, over the elastic one on the spectrum's plateau: 2 % to 200 %.
_STRENGTHS = tuple(2 / 1.1**step for step in reversed(range(49)))


def _defaults(tables: Mapping[str, Any]) -> Mapping[str, Mapping[str, float]]:
    """One of many parallel frames, which carries all of its strip of floor on its beams."""
    width = tables.get("loads", {}).get("tributary_width", 4.5)
    widths = dict.fromkeys(("tributary_width", "column_width", "beam_width"), width)
    loads = {"dead": 6.0, "live": 2.0, "roof_live": 1.0, "psi_mass": 0.3, **widths}
    return {"loads": loads, "damping": {"ratio": 0.05}}


def _check(inputs: FrameInputs) -> None:
    frame, walls = inputs.frame, inputs.table(InfillSettings)
    retrofit = inputs.table(RetrofitSettings)
    for key, numbers, count in (
        ("infills.bays", walls.bays, len(frame.bays)),
        ("infills.open_storeys", walls.open_storeys, frame.storeys),
        ("retrofit.storeys", [retrofit.storeys or 1], frame.storeys),
    ):
        for number in numbers:
            if not 1 <= number <= count:
                raise InputError(f"{key} has {number}; here they count from 1 to {count}.")
    if frame.weak_axis_columns:
        raise InputError(
            "frame.weak_axis_columns is for steel. Swap width_mm and depth_mm instead."
        )
    if retrofit.spans and retrofit.placement == "bays":
        raise InputError('retrofit.spans counts only with retrofit.placement = "outside".')
    if schedule.is_given(inputs):
        schedule.given(inputs)
    if inputs.device.type != CONVENTIONAL:
        own = steel_inputs(inputs, inputs.device, None)
        try:
            check_walls(own)
            if retrofit.members.lists_sections:
                steel_frame(own)
        except InputError as error:
            raise InputError(str(error).replace("members.", "retrofit.members.")) from None


def _options(existing: ExistingFrame) -> list[Callable[[], AddedSystem]]:
    """Lightest first."""
    inputs, device = existing.inputs, existing.inputs.device
    sized = partial(AddedSystem, existing)
    if isinstance(device, DamperDevice):
        return [partial(sized, damper, None) for damper in device.alternatives()]
    if inputs.design.base_shear or inputs.table(RetrofitSettings).members.lists_sections:
        return [partial(sized, device, inputs.design.base_shear)]
    site, state = inputs.site, inputs.table(RetrofitSettings).state
    plateau = site.limit_state_factors[state] * site.elastic(site.corner_period)
    elastic = plateau * sum(existing.layout.masses)
    return [partial(sized, device, strength * elastic) for strength in _STRENGTHS]


def _design(inputs: FrameInputs) -> DesignedFrame:
    existing = ExistingFrame(inputs)
    if inputs.device.type == CONVENTIONAL:
        return DesignedFrame(existing.model(), summarise(existing, None))
    options = _options(existing)
    added = lightest(options, inputs.site, inputs.table(RetrofitSettings).state)
    return DesignedFrame(added.model, summarise(existing, added, searched=len(options) > 1))


register(
    Archetype(
        "rc",
        "Existing concrete frame, bare or retrofitted.",
        _SLOTS,
        _check,
        _design,
        _defaults,
        lambda inputs: inputs.table(RetrofitSettings).storeys or inputs.frame.storeys,
        tables=(BracingSettings, ConcreteSettings, InfillSettings, RetrofitSettings),
        is_existing=True,
        design_cost=15.0,  # a retrofit is sized by pushovers
        step_cost=4.0,
    )
)
