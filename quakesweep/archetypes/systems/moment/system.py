"""The moment-resisting frame."""

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.settings import FrameSettings
from quakesweep.archetypes.steel.candidates import (
    beam_candidates,
    brace_candidates,
    column_candidates,
)
from quakesweep.archetypes.steel.columns import columns
from quakesweep.archetypes.steel.dampers import damper_groups
from quakesweep.archetypes.steel.frame import Building, SteelFrame
from quakesweep.archetypes.steel.moment_beams import moment_beams
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.design import System
from quakesweep.devices import Slot
from quakesweep.errors import InputError

_SLOTS = frozenset({Slot.BEAM_END, Slot.DAMPER})


def _system(frame: FrameSettings) -> System:
    """The second generation's factors for several storeys are the thesis's; the rest recalled."""
    single = frame.storeys == 1
    redundancy_2004 = 1.1 if single else 1.2 if len(_moment_bays(frame)) == 1 else 1.3
    return System(
        family="moment",
        q_2004=(1.5, 4.0, 5 * redundancy_2004),
        q_gen2=(1.5, 3.0, 5.5) if single else (1.5, 3.5, 6.5),
        r_asce7=(3.5, 4.5, 8.0),
        redundancy=1.1 if single else 1.3,
        material_overstrength=1.12,
        hardening=1.2,
    )


def _moment_bays(frame: FrameSettings) -> list[int]:
    return [bay for bay in range(len(frame.bays)) if bay + 1 not in frame.pinned_bays]


def _check(inputs: FrameInputs) -> None:
    if not _moment_bays(inputs.frame):
        raise InputError("frame.pinned_bays: a moment frame needs a bay that is not pinned.")
    beam_candidates(inputs)
    column_candidates(inputs)
    if Slot.DAMPER in inputs.device.slots():
        brace_candidates(inputs)


def _design(inputs: FrameInputs) -> DesignedFrame:
    frame = inputs.frame
    building = Building(inputs, _system(frame))
    pinned = sorted({bay - 1 for bay in frame.pinned_bays})
    beams = [*moment_beams(building, _moment_bays(frame)), *pinned_beams(building, pinned)]
    return SteelFrame(building, [*beams, *damper_groups(building)], columns(building)).design()


register(Archetype("mrf", "Moment-resisting frame.", _SLOTS, _check, _design, step_cost=1.0))
