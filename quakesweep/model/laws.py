"""Force-deformation laws as data. "Force" may be a moment and "deformation" a rotation.

Each refuses the values that OpenSees would misread, or answer by ending the process.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol, TypeAlias

Points: TypeAlias = tuple[tuple[float, float], ...]
"""(total deformation, force), from the yield point outwards."""


class Law(Protocol):
    """A frozen dataclass of this package, which `engine.materials` can translate."""

    @property
    def stiffness(self) -> float:
        """The slope at the origin, which linear analyses use."""


def require(law: object, condition: bool, rule: str) -> None:
    if not condition:
        raise ValueError(f"{rule}: {law}")


def all_positive(*values: float) -> bool:
    return all(0 < value < math.inf for value in values)


def _check_envelope(law: object, points: Points) -> None:
    require(law, bool(points) and all_positive(*points[0]), "the yield point must be positive")
    stiffness = points[0][1] / points[0][0]
    for (near, near_force), (far, far_force) in pairwise(points):
        require(law, all_positive(far - near), "the deformations must rise")
        require(law, far_force >= 0, "no force may be negative")
        steepest = stiffness * (1 + 1e-9) * (far - near)
        require(law, far_force - near_force <= steepest, "the first branch must be the steepest")


@dataclass(frozen=True)
class Elastic:
    """A linear spring."""

    stiffness: float

    def __post_init__(self) -> None:
        require(self, math.isfinite(self.stiffness), "the stiffness must be finite")


@dataclass(frozen=True)
class Bilinear:
    """Elastic, then plastic with kinematic hardening."""

    stiffness: float
    yield_force: float
    hardening_ratio: float = 0.0

    def __post_init__(self) -> None:
        sound = all_positive(self.stiffness, self.yield_force) and self.hardening_ratio < 1
        require(self, sound, "stiffness and strength must be positive, and hardening below 1")


@dataclass(frozen=True)
class Smooth:
    """The Giuffre-Menegotto-Pinto law: bilinear, with corners that round off after yielding."""

    stiffness: float
    yield_force: float
    hardening_ratio: float = 0.0
    sharpness: float = 20.0
    """Of the first corner (R0)."""
    rounding: tuple[float, float] = (0.925, 0.15)
    """The share of `sharpness` lost in the end, and the ductility that loses half of that."""
    isotropic: tuple[float, float] = (0.0, 0.0)
    """Growth of the positive and the negative yield force, over (ductility range / 2)^0.8."""

    def __post_init__(self) -> None:
        sound = all_positive(self.stiffness, self.yield_force) and 0 <= self.hardening_ratio < 1
        require(self, sound, "stiffness and strength must be positive, and hardening 0 to 1")
        rounds = all_positive(self.sharpness, 1 - self.rounding[0], self.rounding[1])
        require(self, rounds, "the corners must keep some sharpness")


@dataclass(frozen=True)
class Multilinear:
    """A symmetric envelope with kinematic hysteresis, flat beyond its last point."""

    points: Points

    def __post_init__(self) -> None:
        _check_envelope(self, self.points)

    @property
    def stiffness(self) -> float:
        deformation, force = self.points[0]
        return force / deformation


@dataclass(frozen=True)
class Pinched:
    """Unloads elastically, then reloads through a pinch point towards the farthest point so far.

    Each side has up to three points, as magnitudes, and is flat beyond the last unless its
    third branch rises.
    """

    positive: Points
    negative: Points
    pinch_deformation: float = 1.0
    """The pinch point's share of the way from zero force to the target."""
    pinch_force: float = 1.0
    """Its share of the target's force. With both shares at 1 the loops are not pinched."""

    def __post_init__(self) -> None:
        for side in (self.positive, self.negative):
            _check_envelope(self, side)
            require(self, len(side) <= 3, "a side has at most three points")
        pinch = 0 < self.pinch_deformation <= 1 and 0 <= self.pinch_force <= 1
        require(self, pinch, "the pinch point's shares must lie between 0 and 1")

    @property
    def stiffness(self) -> float:
        deformation, force = self.positive[0]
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

    def __post_init__(self) -> None:
        sizes = (self.yield_force, self.pre_capping, self.post_capping, self.ultimate)
        sound = all_positive(*sizes, self.capping_ratio) and self.residual_ratio >= 0
        require(self, sound, "a backbone's values are magnitudes")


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

    def __post_init__(self) -> None:
        require(self, all_positive(self.stiffness), "the stiffness must be positive")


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

    def __post_init__(self) -> None:
        sound = all_positive(self.contact_stiffness, abs(self.yield_force)) and self.opening >= 0
        require(self, sound, "a gap needs stiffness, strength and an opening of at least 0")

    @property
    def stiffness(self) -> float:
        return 0.0 if self.opening else self.contact_stiffness


@dataclass(frozen=True)
class Parallel:
    """Laws that share one deformation and add their forces."""

    parts: tuple[Law, ...]

    def __post_init__(self) -> None:
        require(self, bool(self.parts), "it needs a part")

    @property
    def stiffness(self) -> float:
        return sum(part.stiffness for part in self.parts)


@dataclass(frozen=True)
class Breakable:
    """A law that loses all strength for good once its deformation leaves a range."""

    law: Law
    lowest: float
    highest: float

    def __post_init__(self) -> None:
        require(self, self.lowest < 0 < self.highest, "the range must hold zero")

    @property
    def stiffness(self) -> float:
        return self.law.stiffness


@dataclass(frozen=True)
class Fatiguing:
    """A law that loses all strength for good when its rainflow-counted damage reaches 1.

    It lasts N cycles of the deformation range `single_cycle_range * N ** -exponent`.
    """

    law: Law
    single_cycle_range: float
    """From peak to peak, not an amplitude."""
    exponent: float

    def __post_init__(self) -> None:
        sound = all_positive(self.single_cycle_range, self.exponent)
        require(self, sound, "the range and the exponent must be positive")

    @property
    def stiffness(self) -> float:
        return self.law.stiffness


PINNED = Elastic(0.0)
