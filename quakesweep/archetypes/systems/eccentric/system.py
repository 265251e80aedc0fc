"""Eccentrically braced frames: `ebf` with pinned beams, `dual-ebf` with moment bays beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.candidates import (
    Candidates,
    beam_candidates,
    brace_candidates,
    column_candidates,
    i_section,
)
from quakesweep.archetypes.steel.columns import columns
from quakesweep.archetypes.steel.frame import Building, FrameGroup, SteelFrame
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.archetypes.systems.eccentric.duality import DualLinks, dual_beams
from quakesweep.archetypes.systems.eccentric.links import EccentricLinks
from quakesweep.archetypes.systems.eccentric.links_table import LinkSettings
from quakesweep.archetypes.systems.eccentric.members import LinkBeam, LinkBraces
from quakesweep.archetypes.systems.eccentric.panel import EccentricPanel, link_length, room
from quakesweep.design import System
from quakesweep.devices import Slot
from quakesweep.errors import InputError

# The 2004 factors are published, with a recalled au / a1 of 1.2. The others are recalled.
_EBF = System(
    family="eccentric",
    q_2004=(1.5, 4.0, 6.0),
    q_gen2=(1.5, 3.5, 6.0),
    r_asce7=(3.0, 3.0, 8.0),
    redundancy=1.3,
    material_overstrength=1.25,
    hardening=1.1,
    drift_gen2=0.015,
)
_SYSTEMS = {"ebf": _EBF, "dual-ebf": replace(_EBF, drift_gen2=0.02)}

# The share of the span, or of the storey height, that the links of a panel may take up.
_MOST_LINK_SHARE = 0.5
# The plastic rotation that the code allows a short link.
_LINK_ROTATION = 0.08


def _rigid_bays(inputs: FrameInputs) -> list[int]:
    frame = inputs.frame
    rigid = [bay for bay in range(len(frame.bays)) if bay + 1 not in frame.pinned_bays]
    return rigid if frame.archetype == "dual-ebf" else []


def _link_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[storey - 1][place among the braced bays]"""
    frame, members = inputs.frame, inputs.members
    if inputs.design.method == "given":
        grid = members.grid("links", frame.storeys, len(frame.braced))
        return [[(i_section(section, "members.links"),) for section in row] for row in grid]
    offered = members.offered("links.sections", inputs.table(LinkSettings).sections)
    checked = tuple(i_section(section, "links.sections") for section in offered)
    return [[checked] * len(frame.braced)] * frame.storeys


def _check(inputs: FrameInputs) -> None:
    frame, layout = inputs.frame, inputs.table(LinkSettings).layout
    if frame.archetype == "dual-ebf" and not set(_rigid_bays(inputs)) - set(frame.braced):
        raise InputError(
            "frame.bays: a dual-ebf needs a moment bay, neither braced nor pinned. Add one, or "
            "take the archetype ebf."
        )
    for storey in range(1, frame.storeys + 1):
        for bay in frame.braced:
            most = _MOST_LINK_SHARE * room(inputs, storey, bay) / (2 if layout == "v" else 1)
            if (length := link_length(inputs, storey, bay)) > most:
                raise InputError(
                    f"links.length: links of {length:g} m leave too little room for the braces of "
                    f"storey {storey}, bay {bay + 1}. Give at most {most:g} m."
                )
    for candidates in (beam_candidates, column_candidates, brace_candidates, _link_candidates):
        candidates(inputs)


def _design(inputs: FrameInputs) -> DesignedFrame:
    frame, rigid = inputs.frame, _rigid_bays(inputs)
    building, offered = Building(inputs, _SYSTEMS[frame.archetype]), _link_candidates(inputs)
    panels = [
        (EccentricPanel(building, storey, bay, is_rigid=bay in rigid), offered[storey - 1][place])
        for storey in building.layout.floors
        for place, bay in enumerate(frame.braced)
    ]
    _stop_tpmc_at_the_links_limit(building, [panel for panel, _ in panels])
    kind = DualLinks if rigid else EccentricLinks
    links = [kind(panel, sections) for panel, sections in panels]
    unbraced = [bay for bay in range(len(frame.bays)) if bay not in frame.braced]
    groups = [
        *links,
        *_protected(inputs, links),
        *dual_beams(building, links, [bay for bay in unbraced if bay in rigid]),
        *pinned_beams(building, [bay for bay in unbraced if bay not in rigid]),
    ]
    return SteelFrame(building, groups, columns(building)).design()


def _stop_tpmc_at_the_links_limit(building: Building, panels: Sequence[EccentricPanel]) -> None:
    settings = building.rules.settings
    reach = max(_LINK_ROTATION * panel.link_length / panel.lever for panel in panels)
    capped = settings.model_copy(update={"design_rotation": min(settings.design_rotation, reach)})
    building.rules = replace(building.rules, settings=capped)


def _protected(inputs: FrameInputs, links: Sequence[EccentricLinks]) -> Iterator[FrameGroup]:
    beams, braces = beam_candidates(inputs), brace_candidates(inputs)
    for group in links:
        row, bay = group.storey - 1, group.panel.bay
        yield LinkBeam(group, beams[row][bay])
        yield LinkBraces(group, braces[row][inputs.frame.braced.index(bay)])


for _name, _description, _slots in (
    ("ebf", "Eccentrically braced frame with K, D, V or inverted-Y links.", {Slot.LINK}),
    ("dual-ebf", "Moment frame with eccentric bracing.", {Slot.LINK, Slot.BEAM_END}),
):
    _tables = (BracingSettings, LinkSettings)
    register(Archetype(_name, _description, frozenset(_slots), _check, _design, tables=_tables))
