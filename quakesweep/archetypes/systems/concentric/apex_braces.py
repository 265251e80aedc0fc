"""Two elastic braces with a device between their tip and the beam."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.systems.concentric.braces import Braces
from quakesweep.design.structure import Trial
from quakesweep.devices import Apex, ApexDemand, Behaviour, Diagonal, Fidelity, Forces
from quakesweep.model import Elastic, Truss
from quakesweep.sections import Section


@dataclass(frozen=True)
class _BehindApex(Diagonal):
    """One brace with its half of the device, as design sees it: along the brace's axis."""

    apex: Apex
    brace_stiffness: float

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return self.apex.sizes

    @property
    def mass(self) -> float:
        return self.apex.mass

    @property
    def utilisations(self) -> Mapping[str, float]:
        return self.apex.utilisations

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        return Behaviour(Elastic(self.brace_stiffness))


class ApexBraces(Braces):
    devices_per_member = 0.5

    def _size(self, section: Section, force: float, drift: float) -> Diagonal:
        assert self.bracing.apex
        demand, cos = self._demand(section), math.cos(self.panel.angle)
        apex = self.bracing.apex.at_apex(
            ApexDemand(
                demand.steel,
                self.storey,
                self.panel.height,
                2 * cos * force,
                demand.overstrength,
                drift,
            )
        )
        resistance, capacity = apex.resistance / (2 * cos), apex.capacity / (2 * cos)
        return _BehindApex(
            stiffness=1 / (1 / demand.brace_stiffness + 2 * cos**2 / apex.stiffness),
            resistance=Forces(resistance, resistance),
            capacity=Forces(capacity, capacity),
            apex=apex,
            brace_stiffness=demand.brace_stiffness,
        )

    def build(self, builder: Builder, trial: Trial) -> None:
        diagonal, fidelity = self.diagonal(trial.sizes), self.bracing.fidelity
        assert isinstance(diagonal, _BehindApex)
        name, behaviour = (
            f"apex {self.storey}.{self.panel.bay + 1}",
            diagonal.apex.behaviour(fidelity),
        )
        self._tie(builder, name, behaviour.law)
        builder.watch(name, "axial", self.storey, behaviour)
        for member, ends in zip(self.members, self.panel.diagonals, strict=True):
            brace = Truss(member.name, *ends, diagonal.behaviour(fidelity).law)
            builder.add_brace(brace, self.storey, self.panel.bay)
        self._watch_members(builder, trial.sizes[self.name])
