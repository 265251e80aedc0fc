"""What the two builds of panel share: their part of the storey shear, and their checks on it."""

import math
from abc import abstractmethod

from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.concentric.bracing import Bracing
from quakesweep.design.members import Choice, Mechanism, Sizes
from quakesweep.design.structure import Trial
from quakesweep.devices.panel import Panel, PanelDemand


class BayPanel(FrameGroup):
    """In the linear model it is two crossing bars, named `diagonals`, over `width`."""

    diagonals: tuple[str, str]

    def __init__(self, bracing: Bracing, storey: int, bay: int) -> None:
        self.bracing, self.building, self.bay = bracing, bracing.building, bay
        self.name, self.device_type = f"panel {storey}.{bay + 1}", self.building.inputs.device.type
        self.devices_per_member = 0.5  # it has two members: its posts or its diagonals
        self.span, self.height = (
            self.building.layout.bays[bay],
            self.building.layout.heights[storey - 1],
        )

    @property
    @abstractmethod
    def width(self) -> float: ...

    def demand(self, trial: Trial | None) -> PanelDemand:
        if not trial:
            return PanelDemand(self.storey, self.span, self.height)
        # A frame beyond its drift limit is about to be stiffened, and no panel would cure it.
        most = trial.rules.drift_limit / trial.rules.checked_drift_share
        drift = min(float(trial.design_drifts[self.storey - 1]), most)
        return PanelDemand(self.storey, self.span, self.height, self.shear(trial), drift)

    def shear(self, trial: Trial) -> float:
        """At least what the moment frame's share leaves, or a thin plate would shed it all."""
        rows = [trial.linear.row[name] for name in self.diagonals]
        cos = self.width / math.hypot(self.width, self.height)
        drawn = cos * float(abs(trial.seismic.forces[rows, 0]).sum())
        left = (1 - self.bracing.frame_share) * float(trial.seismic.shears[self.storey - 1])
        return trial.second_order(self.storey) * max(drawn, left / len(self.bracing.bays))

    def shear_resistance(self, sizes: Sizes) -> float:
        return panel_of(sizes[self.name]).resistance

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        mechanism.storey_work[self.storey - 1] += panel_of(sizes[self.name]).capacity * self.height

    def overstrength(self, trial: Trial) -> float:
        """It holds the plate's own margins, so that the code's factors bring it to its capacity."""
        margins, capacity = trial.rules.overstrength, panel_of(trial.sizes[self.name]).capacity
        return capacity / (margins.material * margins.hardening * self.shear(trial))

    def device_utilisation(self, trial: Trial) -> float:
        return self.shear(trial) / self.shear_resistance(trial.sizes)


def panel_of(choice: Choice) -> Panel:
    assert isinstance(choice.device, Panel)
    return choice.device
