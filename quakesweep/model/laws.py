"""Force-deformation laws as data. "Force" may be a moment and "deformation" a rotation.

Every law has a `stiffness`: its slope at the origin, which linear analyses use.
"""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Elastic:
    """A linear spring."""

    stiffness: float


@dataclass(frozen=True)
class Bilinear:
    """Elastic, then plastic with kinematic hardening."""

    stiffness: float
    yield_force: float
    hardening_ratio: float = 0.0


@dataclass(frozen=True)
class Multilinear:
    """A symmetric envelope with kinematic hysteresis, flat beyond its last point."""

    points: tuple[tuple[float, float], ...]
    """(total deformation, force), from the yield point outwards."""

    @property
    def stiffness(self) -> float:
        deformation, force = self.points[0]
        return force / deformation


@dataclass(frozen=True)
class Backbone:
    """One side of an Ibarra-Medina-Krawinkler envelope. All values are positive."""

    yield_force: float
    capping_ratio: float
    """Peak force over yield force."""
    pre_capping: float
    """Plastic deformation from yield to the peak."""
    post_capping: float
    """Deformation from the peak to where the falling branch would reach zero force."""
    residual_ratio: float
    """Residual force over yield force."""
    ultimate: float
    """Total deformation at which all strength is lost."""


@dataclass(frozen=True)
class Deteriorating:
    """The modified Ibarra-Medina-Krawinkler law with bilinear loops.

    Each `*_capacity` is the energy that exhausts one mode of cyclic deterioration, over the
    positive yield force (Lambda in the literature).
    """

    stiffness: float
    positive: Backbone
    negative: Backbone
    strength_capacity: float
    capping_capacity: float
    unloading_capacity: float


@dataclass(frozen=True)
class Gap:
    """No force until `opening` has closed, then elastic-plastic. Yielding widens the gap.

    It acts in the positive sense if `yield_force` is positive, else in the negative one.
    """

    contact_stiffness: float
    yield_force: float
    opening: float
    """A magnitude, whatever the sense."""
    hardening_ratio: float = 0.0

    @property
    def stiffness(self) -> float:
        return 0.0 if self.opening else self.contact_stiffness


@dataclass(frozen=True)
class Parallel:
    """Laws that share one deformation and add their forces."""

    parts: tuple["Law", ...]

    @property
    def stiffness(self) -> float:
        return sum(part.stiffness for part in self.parts)


@dataclass(frozen=True)
class Breakable:
    """A law that loses all strength for good once its deformation leaves a range."""

    law: "Law"
    lowest: float
    highest: float

    @property
    def stiffness(self) -> float:
        return self.law.stiffness


Law: TypeAlias = Elastic | Bilinear | Multilinear | Deteriorating | Gap | Parallel | Breakable

PINNED = Elastic(0.0)
