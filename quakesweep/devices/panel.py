"""The panel slot: whatever fills one storey of a bay and resists its racking.

There are two builds. A `Wall` is a thin plate whose tension field pulls on a frame of posts and
beams. A `BracedPanel` is a small plate where four elastic braces cross. Neither knows its host.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from quakesweep.devices.base import Behaviour, Device, Fidelity, Sized, Slot


@dataclass(frozen=True)
class PanelDemand:
    """What a panel is sized for."""

    storey: int
    span: float
    """Of the bay, from axis to axis."""
    height: float
    shear: float = 0.0
    """Its share of the design storey shear. Zero before the first analysis."""
    drift: float = 0.0
    """The storey's drift ratio in the design earthquake."""


@dataclass(frozen=True)
class Panel(Sized):
    """A sized panel. Its strengths are storey shears."""

    resistance: float
    """The design value."""
    capacity: float
    """The most that it delivers to protected members: its plastic work per metre of drift."""
    stiffness: float
    """Shear over drift, of the plate alone."""


class Strip(NamedTuple):
    """A bar between two points on a wall's edge, each as (across, up) on its grid."""

    start: tuple[int, int]
    end: tuple[int, int]
    behaviour: Behaviour


class Pull(NamedTuple):
    """Inward force per length of edge."""

    on_posts: float
    on_beams: float


@dataclass(frozen=True)
class Wall(Panel):
    width: float
    height: float
    grid: tuple[int, int]
    """The equal parts into which the strips' ends cut a beam and a post."""
    pull: Pull
    """At its capacity."""

    @abstractmethod
    def strips(self, fidelity: Fidelity) -> Sequence[Strip]: ...

    @abstractmethod
    def least_inertias(self, above: "Wall | None") -> tuple[float, float]:
        """Of its posts and of the beam over it, for the tension field to be even."""


@dataclass(frozen=True)
class BracedPanel(Panel):
    share: float
    """Of each diagonal's length, which the panel takes up."""

    @abstractmethod
    def diagonal(self, brace_stiffness: float, fidelity: Fidelity) -> Behaviour:
        """Force against elongation from corner to corner of the bay, with two braces in series."""


class PanelDevice(Device):
    slot: ClassVar[Slot] = Slot.PANEL
    archetype: ClassVar[str] = "dual"


class WallDevice(PanelDevice):
    @abstractmethod
    def as_wall(self, demand: PanelDemand) -> Wall:
        """The thinnest that meets `demand` or, if none does, the nearest. Never raises."""


class BracedPanelDevice(PanelDevice):
    @abstractmethod
    def between_braces(self, demand: PanelDemand) -> BracedPanel:
        """The thinnest that meets `demand` or, if none does, the nearest. Never raises."""
