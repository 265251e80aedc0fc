"""One accelerogram."""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from quakesweep.errors import InputError
from quakesweep.units import G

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

    @property
    def arias_intensity(self) -> float:
        """In m/s."""
        return float(self.husid[-1])

    @property
    def husid(self) -> Array:
        """The Arias intensity reached at each sample, in m/s."""
        squares = self.acceleration**2
        steps = (squares[1:] + squares[:-1]) * self.dt / 2
        return np.concatenate([[0.0], np.cumsum(steps) * math.pi / (2 * G)])

    def significant_span(self, start: float = 0.05, end: float = 0.95) -> tuple[float, float]:
        """The times at which these shares of the Arias intensity are reached."""
        husid = self.husid
        first, last = np.interp([start * husid[-1], end * husid[-1]], husid, np.arange(len(husid)))
        return float(first * self.dt), float(last * self.dt)

    def significant_duration(self, start: float = 0.05, end: float = 0.95) -> float:
        first, last = self.significant_span(start, end)
        return last - first

    def scaled(self, factor: float) -> "Record":
        return replace(self, acceleration=self.acceleration * factor)


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordPair(Record):
    """A record, with the other component of its recording across it."""

    across: Record

    @classmethod
    def of(cls, record: Record, among: Iterable[Record]) -> "RecordPair":
        others = [one for one in among if one.pair == record.pair and one.name != record.name]
        if not record.pair or len(others) != 1:
            raise InputError(
                f"A 3D model takes both components of a recording, and '{record.name}' has no "
                "other. Give the records in pairs, and an even records.count."
            )
        return cls(record.name, record.dt, record.acceleration, record.pair, across=others[0])

    @cached_property
    def digest(self) -> str:
        along = Record(self.name, self.dt, self.acceleration)
        return hashlib.sha256((along.digest + self.across.digest).encode()).hexdigest()


def components(record: Record) -> tuple[Record, ...]:
    return (record, record.across) if isinstance(record, RecordPair) else (record,)
