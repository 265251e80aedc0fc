"""The steel that holds a device in a concrete frame: one of the steel archetypes, unloaded."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesweep import design
from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.settings import LoadSettings
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.columns import Columns, columns
from quakesweep.archetypes.steel.dampers import damper_groups
from quakesweep.archetypes.steel.frame import Building, FrameGroup, SteelFrame
from quakesweep.archetypes.steel.pinned_beams import PinnedBeam, pinned_beams
from quakesweep.archetypes.systems.concentric import system as concentric
from quakesweep.archetypes.systems.concrete.existing import ExistingFrame
from quakesweep.archetypes.systems.concrete.joining import beside, within
from quakesweep.archetypes.systems.concrete.retrofit_table import RetrofitSettings
from quakesweep.archetypes.systems.linked_columns import system as linked_columns
from quakesweep.design.gravity import Combination, LoadCase
from quakesweep.design.linear import Array
from quakesweep.design.members import Sizes
from quakesweep.design.structure import Trial
from quakesweep.devices import BraceDevice, Device, Slot
from quakesweep.devices.damper import DamperDevice
from quakesweep.model import Damping, Model

# Design divides by the floors' weights, in kN. The old frame goes on carrying the real ones.
_TOKEN_WEIGHT = 1e-3
_NO_LOADS = LoadSettings.model_construct(dead=0.0, live=0.0, roof_live=0.0, facade=0.0)


def is_outside(inputs: FrameInputs) -> bool:
    """Whether it is a frame of its own. Linked columns need none, and a split X always does."""
    device = inputs.device
    if Slot.COLUMN_LINK in device.slots():
        return False
    splits = isinstance(device, BraceDevice) and device.splits_storey
    return splits or inputs.table(RetrofitSettings).placement == "outside"


def steel_inputs(inputs: FrameInputs, device: Device, base_shear: float | None) -> FrameInputs:
    """Those of the steel frame alone. Only strength sizes it: N2 then judges its stiffness."""
    frame, retrofit = inputs.frame, inputs.table(RetrofitSettings)
    storeys, bays, braced = retrofit.storeys or frame.storeys, frame.bays, frame.braced_bays
    if is_outside(inputs):
        bays = retrofit.spans or tuple(bays[bay] for bay in frame.braced)
        braced = tuple(range(1, len(bays) + 1))
    crosses = device.archetype == concentric.CROSSED or inputs.table(BracingSettings).pattern == "x"
    own_frame = {
        "archetype": concentric.CROSSED if crosses else concentric.CHEVRON,
        "storeys": storeys,
        "storey_height": frame.heights[:storeys],
        "bays": bays,
        "braced_bays": braced,
        "pinned_bays": tuple(range(1, len(bays) + 1)),
        "weak_axis_columns": (),
        "base": "pinned",
    }
    rules = {
        "method": "given" if retrofit.members.lists_sections else "ec8",
        "check_by": "ec8",
        "base_shear": base_shear,
        "drift_limit": 1.0,
    }
    return inputs.model_copy(
        update={
            "frame": frame.model_copy(update=own_frame),
            "design": inputs.design.model_copy(update=rules),
            "loads": _NO_LOADS,
            "members": retrofit.members,
            "device": device,
        }
    )


def steel_frame(inputs: FrameInputs) -> SteelFrame:
    """From `steel_inputs`. Raises InputError for sections that the device cannot take."""
    slots = inputs.device.slots()
    if Slot.COLUMN_LINK in slots:
        return linked_columns.steel_frame(inputs)
    if Slot.DAMPER not in slots:
        return concentric.steel_frame(inputs)
    building = Building(inputs, concentric.SYSTEMS[concentric.CROSSED])
    beams = pinned_beams(building, range(len(inputs.frame.bays)))
    return SteelFrame(building, [*beams, *damper_groups(building)], columns(building))


@dataclass(frozen=True)
class _Propped(SteelFrame):
    """Analysed together with the old frame, whose mass and modes decide the storeys' shears."""

    old: Model

    def floor_weights(self, combination: Combination) -> Array:
        return np.full(len(self.old.floors), _TOKEN_WEIGHT)

    def linear(self, sizes: Sizes) -> tuple[Model, LoadCase, LoadCase]:
        return beside(self.old, super().linear(sizes)[0]), LoadCase({}, {}), LoadCase({}, {})


class AddedSystem:
    """Sized for one base shear. Raises DesignError if no sections will do."""

    def __init__(self, existing: ExistingFrame, device: Device, base_shear: float | None) -> None:
        self.device, self.is_outside = device, is_outside(existing.inputs)
        own = steel_inputs(existing.inputs, device, base_shear)
        frame = steel_frame(own)
        self._building, self.storeys = frame.building, frame.building.layout.floors
        takes_bays = not self.is_outside and Slot.COLUMN_LINK not in device.slots()
        bays = own.frame.braced if takes_bays else []
        self._old = existing.model([(storey, bay) for storey in self.storeys for bay in bays])
        propped = _Propped(frame.building, frame.groups, frame.columns, self._old)
        self.is_symmetric = {len(own.frame.bays) - 1 - bay for bay in bays} == set(bays)
        self.trial: Trial = design.size(propped, frame.building.rules)
        self.groups: Sequence[FrameGroup] = [
            group
            for group in (*frame.columns, *frame.groups)
            # Within the bays, these stood in for the old members.
            if self.is_outside or type(group) not in (Columns, PinnedBeam)
        ]

    @property
    def added_damping(self) -> float:
        return self.device.credited_damping if isinstance(self.device, DamperDevice) else 0.0

    @property
    def base_shear(self) -> float:
        """That it is designed for. Dampers have none."""
        return 0.0 if isinstance(self.device, DamperDevice) else float(self.trial.seismic.shears[0])

    @property
    def mass(self) -> float:
        return sum(group.mass(self.trial.sizes[group.name]) for group in self.groups)

    @cached_property
    def builder(self) -> Builder:
        builder = Builder(self._building.layout, fixed_base=False)
        for group in self.groups:
            group.build(builder, self.trial)
        return builder

    @cached_property
    def model(self) -> Model:
        steel = self.builder.model(Combination(0.0, 0.0), Damping())
        return (beside if self.is_outside else within)(self._old, steel)
