"""Dampers on single diagonals, added to the `frame.braced_bays` of a frame."""

import math
from dataclasses import replace

import numpy as np

from quakesweep import sections
from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.candidates import Candidates, brace_candidates
from quakesweep.archetypes.steel.frame import Building, FrameGroup
from quakesweep.codes import en1993
from quakesweep.components.steel_members import tension_in
from quakesweep.design.linear import Array, above
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.damper import Damper, DamperDemand, DamperDevice
from quakesweep.model import PINNED, Truss
from quakesweep.sections import Section

# Sizes nothing, but gives the first analysis a damper to ignore.
_NOMINAL = DamperDemand(1, period=1.0, elongation=0.01, strain_energy=1.0, reach=0.01)


def damping_correction(ratio: float) -> float:
    """Eta of EN 1998-1, (3.6), but never a penalty: the code's spectra are used as they stand."""
    return min(max(math.sqrt(0.10 / (0.05 + ratio)), 0.55), 1.0)


def damper_groups(building: Building) -> list[FrameGroup]:
    """Empty without a damper. With one, the building's drift check is given its credit."""
    inputs, device = building.inputs, building.inputs.device
    if not isinstance(device, DamperDevice):
        return []
    if device.credited_damping:
        eta = damping_correction(inputs.damping.ratio + device.credited_damping)
        building.rules = replace(
            building.rules, drift_reduction=eta, added_damping=device.credited_damping
        )
    return [
        DampedDiagonal(building, device, storey, bay, offered)
        for storey, row in enumerate(brace_candidates(inputs), start=1)
        for bay, offered in zip(inputs.frame.braced, row, strict=True)
    ]


class DampedDiagonal(FrameGroup):
    """It rises to the right. To be safe, its peak force is taken to meet the frame's."""

    kind = "damper brace"
    devices_per_member = 1

    def __init__(
        self,
        building: Building,
        device: DamperDevice,
        storey: int,
        bay: int,
        candidates: Candidates,
    ) -> None:
        self.building, self._device, self._bay, self.candidates = building, device, bay, candidates
        self.name, self.device_type = f"damper {storey}.{bay + 1}", device.type
        self._span, self._height = building.layout.bays[bay], building.layout.heights[storey - 1]
        self._length = math.hypot(self._span, self._height)
        self.members = [Member(self.name, storey, self._length)]
        inputs = building.inputs
        self._steel = sections.steel(inputs.table(BracingSettings).steel or inputs.frame.steel)

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        demand = self._demand(trial) if trial else replace(_NOMINAL, storey=self.storey)
        return Choice(section, self._device.at_diagonal(demand))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        damper = _damper(choice)
        buckling = en1993.buckling_resistance(choice.section, self._steel, self._length)
        return {
            "buckling": damper.capacity / buckling,
            "stiffness": damper.least_brace_stiffness / self._stiffness(choice.section),
        }

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        lift = self._lift(sizes)
        mechanism.column_loads[self.storey - 1, self._bay + 1] += (lift, -lift)
        mechanism.loads_beneath(self.storey)[self._bay] += (-lift, lift)

    def add_unseen_compression(self, trial: Trial, compression: Array) -> None:
        compression[: self.storey, self._bay + 1] += self._lift(trial.sizes)
        compression[: self.storey - 1, self._bay] += self._lift(trial.sizes)

    def device_utilisation(self, trial: Trial) -> float:
        """Of its stroke."""
        return self._demand(trial).elongation / _damper(trial.sizes[self.name]).stroke

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        builder.add(Truss(self.name, *self._ends, PINNED))

    def build(self, builder: Builder, trial: Trial) -> None:
        choice = trial.sizes[self.name]
        behaviour = _damper(choice).behaviour(
            self._stiffness(choice.section), self.building.fidelity
        )
        builder.add_brace(Truss(self.name, *self._ends, behaviour.law), self.storey, self._bay)
        builder.watch(self.name, "axial", self.storey, behaviour)
        brace = self.building.brace(choice.section, self._steel, self._length)
        name = f"brace of {self.name}"
        builder.watch_member(brace.as_bar(name, "brace", self.storey, tension_in(self.name)))

    @property
    def _ends(self) -> tuple[str, str]:
        return joint(self.storey - 1, self._bay), joint(self.storey, self._bay + 1)

    def _stiffness(self, section: Section) -> float:
        return self._steel.E * section.area / self._length

    def _lift(self, sizes: Sizes) -> float:
        return _damper(sizes[self.name]).capacity * self._height / self._length

    def _demand(self, trial: Trial) -> DamperDemand:
        (periods, shapes), masses, row = trial.linear.modes, trial.linear.masses, self.storey - 1
        eta = damping_correction(self.building.inputs.damping.ratio + self._device.design_damping)
        acceleration = eta * trial.rules.site.elastic(periods[:1])[0]
        accelerations = acceleration * shapes[:, 0] * (masses @ shapes[:, 0])
        drifts = np.abs(np.diff(accelerations, prepend=0.0)) * (periods[0] / (2 * math.pi)) ** 2
        energy = above(masses * accelerations)[row] * drifts[row] / 2
        largest = (drifts / self.building.layout.heights).max() * self._height
        cos = self._span / self._length
        return DamperDemand(
            self.storey,
            float(periods[0]),
            float(drifts[row]) * cos,
            abs(float(energy)) / len(self.building.inputs.frame.braced),
            float(largest) * cos,
        )


def _damper(choice: Choice) -> Damper:
    assert isinstance(choice.device, Damper)
    return choice.device
