"""The law of a pretensioned mechanism, which always returns the way it came."""

from dataclasses import dataclass
from itertools import pairwise

from quakesweep.model.laws import Points, all_positive, require


@dataclass(frozen=True)
class NonlinearElastic:
    """A symmetric curve without hysteresis, flat beyond its last point."""

    points: Points

    def __post_init__(self) -> None:
        sound = bool(self.points) and all_positive(*self.points[0])
        require(self, sound, "the first point must be positive")
        for (near, _), (far, force) in pairwise(self.points):
            rises = all_positive(far - near) and force >= 0
            require(self, rises, "the deformations must rise, and no force be negative")

    @property
    def stiffness(self) -> float:
        deformation, force = self.points[0]
        return force / deformation
