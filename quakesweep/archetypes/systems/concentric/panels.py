"""A dual frame whose `frame.braced_bays` hold panels: all its groups but the columns."""

from collections.abc import Iterator, Sequence

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.steel.candidates import (
    Candidates,
    beam_candidates,
    brace_candidates,
    column_candidates,
    i_section,
)
from quakesweep.archetypes.steel.frame import Building, FrameGroup
from quakesweep.archetypes.steel.moment_beams import moment_beams
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.archetypes.systems.concentric.bay_panels import BayPanel
from quakesweep.archetypes.systems.concentric.braced_panels import PanelBraces
from quakesweep.archetypes.systems.concentric.bracing import Bracing
from quakesweep.archetypes.systems.concentric.walls import WallBeam, WallPosts
from quakesweep.devices.panel import BracedPanelDevice, PanelDemand, WallDevice
from quakesweep.errors import InputError

# From a wall's post to the column beside it, axis to axis, in m.
_LEAST_CLEARANCE = 0.5


def check_panels(inputs: FrameInputs) -> None:
    """Raises InputError for a frame that cannot take the panels of `inputs.device`."""
    device = inputs.device
    if not _moment_bays(inputs):
        raise InputError(
            f"frame.braced_bays: '{device.type}' needs a moment frame beside it. Leave a bay that "
            "is neither pinned nor taken by a wall."
        )
    beam_candidates(inputs)
    column_candidates(inputs)
    if not isinstance(device, WallDevice):
        brace_candidates(inputs)
    check_walls(inputs)


def check_walls(inputs: FrameInputs) -> None:
    frame, device = inputs.frame, inputs.device
    if not isinstance(device, WallDevice):
        return
    _post_candidates(inputs)
    span = min(frame.bays[bay] for bay in frame.braced)
    width = device.as_wall(PanelDemand(1, span, frame.heights[0])).width
    if width > span - 2 * _LEAST_CLEARANCE:
        raise InputError(
            f"device: a wall {width:g} m wide does not fit a bay of {span:g} m, for each post "
            f"needs {_LEAST_CLEARANCE:g} m to its column. Make the wall narrower, or the bay wider."
        )


def panel_groups(building: Building) -> list[FrameGroup]:
    inputs, device = building.inputs, building.inputs.device
    rigid = _moment_bays(inputs)
    bracing = Bracing(building, "x", is_dual=bool(rigid))
    others = [bay for bay in range(len(inputs.frame.bays)) if bay not in rigid]
    panels: Sequence[BayPanel]
    framing: list[FrameGroup] = []
    if isinstance(device, WallDevice):
        panels = walls = list(_walls(bracing, device))
        offered = beam_candidates(inputs)
        framing = [WallBeam(wall, offered[wall.storey - 1][wall.bay]) for wall in walls]
        others = [bay for bay in others if bay not in bracing.bays]
    else:
        assert isinstance(device, BracedPanelDevice)
        panels = [
            PanelBraces(bracing, device, storey, bay, offered)
            for storey, row in enumerate(brace_candidates(inputs), start=1)
            for bay, offered in zip(bracing.bays, row, strict=True)
        ]
    frame = moment_beams(building, rigid, bracing.share_moment(panels, len(rigid)))
    return [*panels, *framing, *frame, *pinned_beams(building, others)]


def _moment_bays(inputs: FrameInputs) -> list[int]:
    frame = inputs.frame
    walled = frame.braced if isinstance(inputs.device, WallDevice) else ()
    rigid = (bay for bay in range(len(frame.bays)) if bay + 1 not in frame.pinned_bays)
    return [bay for bay in rigid if bay not in walled]


def _walls(bracing: Bracing, device: WallDevice) -> Iterator[WallPosts]:
    """From the roof down, for posts carry the plates above them."""
    candidates = _post_candidates(bracing.building.inputs)
    for place, bay in enumerate(bracing.bays):
        above = None
        for storey in reversed(bracing.building.layout.floors):
            above = WallPosts(bracing, device, storey, bay, candidates[storey - 1][place], above)
            yield above


def _post_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[storey - 1][place among the braced bays]"""
    frame = inputs.frame
    if inputs.design.method == "given":
        grid = inputs.members.grid("posts", frame.storeys, len(frame.braced))
        return [[(i_section(section, "members.posts"),) for section in row] for row in grid]
    return [[row[bay] for bay in frame.braced] for row in column_candidates(inputs)]
