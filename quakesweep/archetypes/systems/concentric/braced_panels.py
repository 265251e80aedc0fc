"""A small panel with the four elastic braces that cross on it."""

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.candidates import Candidates
from quakesweep.archetypes.systems.concentric.bay_panels import BayPanel
from quakesweep.archetypes.systems.concentric.bracing import Bracing, Panel
from quakesweep.codes import en1993
from quakesweep.components.steel_members import tension_in
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.base import Behaviour
from quakesweep.devices.panel import BracedPanel, BracedPanelDevice
from quakesweep.model import Elastic, Truss
from quakesweep.sections import Section


class PanelBraces(BayPanel):
    """Each diagonal is one bar: two braces and the panel between them."""

    kind = "brace"

    def __init__(
        self,
        bracing: Bracing,
        device: BracedPanelDevice,
        storey: int,
        bay: int,
        candidates: Candidates,
    ) -> None:
        super().__init__(bracing, storey, bay)
        self._device, self.candidates = device, candidates
        self._geometry = Panel(bracing, storey, bay)
        self.diagonals = f"brace {storey}.{bay + 1} rising", f"brace {storey}.{bay + 1} falling"
        self.members = [Member(name, storey, self._geometry.length) for name in self.diagonals]

    @property
    def width(self) -> float:
        return self.span

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        return Choice(section, self._device.between_braces(self.demand(trial)))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        panel = _panel(choice)
        force = panel.capacity * member.length / (2 * self.span)
        # The panel's hinged frame gives the braces no hold out of their plane.
        length = self.bracing.buckling_factor * member.length
        buckling = en1993.buckling_resistance(choice.section, self.bracing.steel, length)
        return {
            "panel resistance": self.shear(trial) / panel.resistance,
            "buckling in the mechanism": force / buckling,
        }

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        super().deliver(sizes, mechanism)
        lift = _panel(sizes[self.name]).capacity * self.height / (2 * self.span)
        for loads in (
            mechanism.column_loads[self.storey - 1],
            mechanism.loads_beneath(self.storey),
        ):
            loads[self.bay : self.bay + 2] += ((-lift, lift), (lift, -lift))

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        self._add(builder, Behaviour(Elastic(self._diagonal(sizes).law.stiffness)))

    def build(self, builder: Builder, trial: Trial) -> None:
        self._add(builder, self._diagonal(trial.sizes))
        length = self.bracing.buckling_factor * self._geometry.length
        brace = self.building.brace(trial.sizes[self.name].section, self.bracing.steel, length)
        for name in self.diagonals:
            builder.watch_member(brace.as_bar(name, "brace", self.storey, tension_in(name)))

    def _diagonal(self, sizes: Sizes) -> Behaviour:
        choice = sizes[self.name]
        panel = _panel(choice)
        length = (1 - panel.share) * self._geometry.length
        stiffness = self.bracing.steel.E * choice.section.area / length
        return panel.diagonal(stiffness, self.building.fidelity)

    def _add(self, builder: Builder, behaviour: Behaviour) -> None:
        for name, ends in zip(self.diagonals, self._geometry.diagonals, strict=True):
            builder.add_brace(Truss(name, *ends, behaviour.law), self.storey, self.bay)
            builder.watch(name, "axial", self.storey, behaviour)


def _panel(choice: Choice) -> BracedPanel:
    assert isinstance(choice.device, BracedPanel)
    return choice.device
