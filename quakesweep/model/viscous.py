"""The law of a fluid damper."""

import math
from dataclasses import dataclass

from quakesweep.model.laws import all_positive, require


@dataclass(frozen=True)
class Viscous:
    """A dashpot, force = `coefficient` x velocity ** `exponent`, in series with a spring.

    It carries nothing in a static analysis.
    """

    coefficient: float
    exponent: float
    spring: float

    def __post_init__(self) -> None:
        sound = all_positive(self.coefficient, self.exponent, self.spring)
        require(self, sound, "coefficient, exponent and spring must be positive")

    @property
    def stiffness(self) -> float:
        return 0.0


def loop_fullness(exponent: float) -> float:
    """A dashpot's work in one harmonic cycle, over its peak force times the amplitude."""
    return math.pow(2, 2 + exponent) * math.gamma(1 + exponent / 2) ** 2 / math.gamma(2 + exponent)
