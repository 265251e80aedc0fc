"""One accelerogram."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from quakesweep.errors import InputError

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Record:
    """One horizontal component of a ground motion, in m/s2 at steps of `dt` seconds."""

    name: str
    dt: float
    acceleration: Array
    pair: str = ""
    """Shared by the two components of one recording; empty if there is no other."""

    def __post_init__(self) -> None:
        values = np.array(self.acceleration, dtype=float)
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise InputError(f"Record '{self.name}' needs one row of at least two finite values.")
        if not 0 < self.dt < math.inf:
            raise InputError(f"Record '{self.name}' needs a positive time step, not {self.dt}.")
        values.flags.writeable = False
        object.__setattr__(self, "acceleration", values)

    @cached_property
    def digest(self) -> str:
        """Of the step and the samples, whatever the name."""
        samples = self.acceleration.astype("<f8").tobytes()
        return hashlib.sha256(f"{self.dt:.10g}".encode() + samples).hexdigest()

    @property
    def pga(self) -> float:
        """In m/s2."""
        return float(np.abs(self.acceleration).max())

    @property
    def velocity(self) -> Array:
        """By the trapezoidal rule from rest, with no baseline correction."""
        steps = (self.acceleration[1:] + self.acceleration[:-1]) * self.dt / 2
        return np.concatenate([[0.0], np.cumsum(steps)])

    @property
    def pgv(self) -> float:
        """In m/s."""
        return float(np.abs(self.velocity).max())
