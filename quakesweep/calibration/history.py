"""A test's history of deformation and force, and its half cycles."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from quakesweep.engine.results import Array


@dataclass(frozen=True, eq=False)
class History:
    """In mm or mrad, and kN or kNm. Every change of direction in it is a real reversal."""

    name: str
    deformation: Array
    force: Array
    notes: tuple[str, ...] = ()
    """What was changed in reading it."""

    @cached_property
    def peak(self) -> float:
        return float(np.abs(self.force).max())

    @cached_property
    def reach(self) -> float:
        return float(np.abs(self.deformation).max())

    @cached_property
    def half_cycles(self) -> list[tuple[int, int]]:
        """The first and the last row of each."""
        moves = np.flatnonzero(steps := np.diff(self.deformation))
        turns = moves[1:][steps[moves[1:]] * steps[moves[:-1]] < 0]
        return list(pairwise([0, *turns.tolist(), len(steps)]))

    @cached_property
    def shares(self) -> Array:
        """Each row's share of the path."""
        steps = np.abs(np.diff(self.deformation))
        return np.asarray(np.convolve(steps, [0.5, 0.5]) / steps.sum())

    @cached_property
    def stiffness(self) -> float:
        """The median secant from no force to half the strength, in the strokes up to yield."""
        strength = max(min(self.force.max(), -self.force.min()), 0.4 * self.peak)
        secants = []
        for start, end in self.half_cycles:
            sense = np.sign(self.deformation[end] - self.deformation[start])
            path = sense * self.deformation[start : end + 1]
            force = np.maximum.accumulate(sense * self.force[start : end + 1])
            if force[0] < strength / 4 and force[-1] > strength / 2:
                levels = max(force[0], 0.0), strength / 2
                moved = np.ptp(np.interp(levels, force, path))
                secants.append(np.ptp(levels) / max(moved, 1e-3 * self.reach))
            if secants and force[-1] > 0.8 * strength:
                break
        return float(np.median(secants or [self.peak / self.reach]))

    def energy(self, force: Array | None = None) -> Array:
        """The work done up to each row, by the test's forces or by others on its path."""
        force = self.force if force is None else force
        work = (force[1:] + force[:-1]) * np.diff(self.deformation) / 2
        return np.concatenate([[0.0], np.cumsum(work)])

    def force_error(self, force: Array) -> float:
        """Root mean square along the path, over the peak."""
        return float(np.sqrt(self.shares @ (force - self.force) ** 2)) / self.peak

    def energy_ratio(self, force: Array) -> float:
        return float(self.energy(force)[-1] / self.energy()[-1])

    def until(self, row: int) -> "History":
        return History(self.name, self.deformation[: row + 1], self.force[: row + 1], self.notes)
