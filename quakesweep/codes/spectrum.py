"""What the spectra of all codes share. Periods in s, accelerations in m/s2."""

import math
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
System: TypeAlias = Literal["moment", "eccentric", "concentric", "concrete"]
"""Steel moment frames, the two kinds of braced steel frame, and concrete moment frames."""


def damping_correction(damping: float) -> float:
    """Eta of EN 1998-1:2004, 3.2.2.2(3), for a ratio of critical damping."""
    return max(math.sqrt(0.10 / (0.05 + damping)), 0.55)


def decay(periods: Array, tc: float, td: float = math.inf) -> Array:
    """A spectrum over its plateau: 1 up to `tc`, then falling as 1/T, and beyond `td` as 1/T^2."""
    return np.asarray(1 / (np.maximum(periods / tc, 1.0) * np.maximum(periods / td, 1.0)))


def ramp(periods: Array, start: tuple[float, float], end: tuple[float, float]) -> Array:
    """Linear between two (period, value) points, and constant outside them."""
    return np.asarray(np.interp(periods, (start[0], end[0]), (start[1], end[1])))
