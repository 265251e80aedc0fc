"""EN 1998-1:2004: horizontal spectra and the approximate period. Accelerations in m/s2."""

from dataclasses import dataclass

import numpy as np

from quakesweep.codes.spectrum import Array, System, damping_correction, decay, ramp

GROUND = {
    1: {
        "A": (1.00, 0.15, 0.40, 2.0),
        "B": (1.20, 0.15, 0.50, 2.0),
        "C": (1.15, 0.20, 0.60, 2.0),
        "D": (1.35, 0.20, 0.80, 2.0),
        "E": (1.40, 0.15, 0.50, 2.0),
    },
    2: {
        "A": (1.00, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.50, 0.10, 0.25, 1.2),
        "D": (1.80, 0.10, 0.30, 1.2),
        "E": (1.60, 0.05, 0.25, 1.2),
    },
}
"""Recommended S, TB, TC and TD by spectrum type and ground type: tables 3.2 and 3.3."""

_PERIOD_COEFFICIENT = {"moment": 0.085, "eccentric": 0.075, "concrete": 0.075, "concentric": 0.050}


@dataclass(frozen=True)
class Spectrum:
    ag: float
    """The design ground acceleration on rock, with the importance factor."""
    soil_factor: float
    tb: float
    tc: float
    td: float

    def elastic(self, periods: Array, damping: float = 0.05) -> Array:
        """Se of 3.2.2.2. The last branch is continued beyond 4 s."""
        return self._shape(periods, 1.0, 2.5 * damping_correction(damping))

    def design(self, periods: Array, q: float, beta: float) -> Array:
        """Sd of 3.2.2.5, no lower than `beta` ag from TC on."""
        floor = np.where(periods >= self.tc, beta * self.ag, 0.0)
        return np.maximum(self._shape(periods, 2 / 3, 2.5 / q), floor)

    def _shape(self, periods: Array, rigid: float, plateau: float) -> Array:
        rising = ramp(periods, (0.0, rigid), (self.tb, plateau))
        return self.ag * self.soil_factor * rising * decay(periods, self.tc, self.td)


def approximate_period(system: System, height: float) -> float:
    """T1 = Ct H^0.75 of 4.3.3.2.2(3), with the height in m."""
    return float(_PERIOD_COEFFICIENT[system] * height**0.75)
