"""Concentrically braced frames: `cbf-x` and `cbf-v` with pinned beams, `dual` with rigid ones."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.candidates import (
    beam_candidates,
    brace_candidates,
    column_candidates,
    splitting_beam_candidates,
)
from quakesweep.archetypes.steel.columns import columns
from quakesweep.archetypes.steel.frame import Building, FrameGroup, SteelFrame
from quakesweep.archetypes.steel.moment_beams import moment_beams
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.archetypes.systems.concentric.apex_braces import ApexBraces
from quakesweep.archetypes.systems.concentric.braced_beams import (
    BracedBeam,
    BraceLoads,
    RigidBracedBeam,
)
from quakesweep.archetypes.systems.concentric.braces import Braces
from quakesweep.archetypes.systems.concentric.bracing import Bracing, Panel, Pattern
from quakesweep.archetypes.systems.concentric.panels import check_panels, panel_groups
from quakesweep.archetypes.systems.concentric.splitting_beams import SplittingBeam
from quakesweep.design import System
from quakesweep.devices import BraceDevice, Slot
from quakesweep.devices.panel import PanelDevice
from quakesweep.errors import InputError

# The 2004 factors and the second generation's for dual frames are published; the rest recalled.
_braced = partial(
    System,
    family="concentric",
    material_overstrength=1.25,
    hardening=1.1,
    r_asce7=(3.0, 3.25, 6.0),
    q_gen2=(1.5, 2.5, 4.0),
    redundancy=1.0,
    dc2_magnification=1.5,
    drift_gen2=0.015,
)
CROSSED, CHEVRON = "cbf-x", "cbf-v"
SYSTEMS: Mapping[str, System] = {
    "cbf-x": _braced(q_2004=(1.5, 4.0, 4.0)),
    "cbf-v": _braced(q_2004=(1.5, 2.0, 2.5)),
    "dual": _braced(
        q_2004=(1.5, 4.0, 4.8),
        q_gen2=(1.5, 3.0, 4.8),
        r_asce7=(3.0, 6.0, 7.0),
        redundancy=1.1,
        dc2_magnification=1.7,
        drift_gen2=0.02,
    ),
}
# The least share of the seismic forces on the moment frame of a dual system, as recalled.
_ASCE7_FRAME_SHARE = 0.25
_PATTERNS: Mapping[str, tuple[Pattern, ...]] = {
    "cbf-x": ("x",),
    "cbf-v": ("chevron", "v"),
    "dual": ("chevron", "v", "x"),
}


def _pattern(inputs: FrameInputs) -> Pattern:
    """A cbf-x has no choice, so that one study can sweep it beside the others."""
    allowed, wanted = _PATTERNS[inputs.frame.archetype], inputs.table(BracingSettings).pattern
    if len(allowed) == 1 or not wanted:
        return "x" if _splits(inputs) and "x" in allowed else allowed[0]
    if wanted not in allowed:
        raise InputError('bracing.pattern: a cbf-v is a "chevron" or a "v". For "x", take cbf-x.')
    return wanted


def _splits(inputs: FrameInputs) -> bool:
    return isinstance(inputs.device, BraceDevice) and inputs.device.splits_storey


def _moment_bays(inputs: FrameInputs) -> list[int]:
    frame = inputs.frame
    rigid = (bay for bay in range(len(frame.bays)) if bay + 1 not in frame.pinned_bays)
    return list(rigid) if frame.archetype == "dual" else []


def _check(inputs: FrameInputs) -> None:
    pattern, device = _pattern(inputs), inputs.device
    if isinstance(device, PanelDevice):
        check_panels(inputs)
        return
    if _splits(inputs) and pattern != "x":
        raise InputError(
            f"device.type: '{device.type}' needs X bracing. Take the archetype cbf-x, or dual with "
            'bracing.pattern = "x".'
        )
    if device.slots() == {Slot.APEX} and pattern == "x":
        raise InputError(
            f'bracing.pattern: \'{device.type}\' sits at the tip of a "chevron" or a "v".'
        )
    if inputs.frame.archetype == "dual" and not _moment_bays(inputs):
        raise InputError("frame.pinned_bays: a dual frame needs a bay that is not pinned.")
    beam_candidates(inputs)
    column_candidates(inputs)
    brace_candidates(inputs)
    if _splits(inputs):
        splitting_beam_candidates(inputs)


def _design(inputs: FrameInputs) -> DesignedFrame:
    return steel_frame(inputs).design()


def steel_frame(inputs: FrameInputs) -> SteelFrame:
    name = inputs.frame.archetype
    is_dual = name == "dual" and inputs.table(BracingSettings).frame_share >= _ASCE7_FRAME_SHARE
    building = Building(inputs, replace(SYSTEMS[name], is_dual=is_dual))
    if isinstance(inputs.device, PanelDevice):
        return SteelFrame(building, panel_groups(building), columns(building))
    bracing = Bracing(building, _pattern(inputs), is_dual=name == "dual")
    kind, offered = ApexBraces if bracing.apex else Braces, brace_candidates(inputs)
    braces = {
        (storey, bay): kind(Panel(bracing, storey, bay), offered[storey - 1][place])
        for storey in building.layout.floors
        for place, bay in enumerate(bracing.bays)
    }
    groups = [*braces.values(), *_beams(bracing, braces)]
    return SteelFrame(building, groups, columns(building, bracing.split_lines))


def _beams(bracing: Bracing, braces: Mapping[tuple[int, int], Braces]) -> Iterator[FrameGroup]:
    building, inputs = bracing.building, bracing.building.inputs
    candidates, rigid = beam_candidates(inputs), _moment_bays(inputs)
    unbraced = [bay for bay in range(len(inputs.frame.bays)) if bay not in bracing.bays]
    share = bracing.share_moment(list(braces.values()), len(rigid))
    yield from moment_beams(building, [bay for bay in unbraced if bay in rigid], share)
    for (floor, bay), below in braces.items():
        loads, offered = BraceLoads(bracing, floor, bay, braces), candidates[floor - 1][bay]
        yield RigidBracedBeam(loads, offered, share) if bay in rigid else BracedBeam(loads, offered)
        if bracing.is_split:
            row = splitting_beam_candidates(inputs)[floor - 1]
            yield SplittingBeam(below, row[bracing.bays.index(bay)])
    yield from pinned_beams(building, [bay for bay in unbraced if bay not in rigid])


_SLOTS = frozenset({Slot.BRACE, Slot.APEX})
for _name, _description, _slots in (
    ("cbf-x", "Concentrically braced frame with X bracing.", _SLOTS - {Slot.APEX}),
    ("cbf-v", "Concentrically braced frame with chevron or V bracing.", _SLOTS),
    ("dual", "Moment frame with concentric bracing.", _SLOTS | {Slot.BEAM_END, Slot.PANEL}),
):
    register(Archetype(_name, _description, _slots, _check, _design, tables=(BracingSettings,)))
