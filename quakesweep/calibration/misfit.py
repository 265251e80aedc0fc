"""How far a law is from one test, as the residuals that the search makes small."""

from collections.abc import Sequence

import numpy as np

from quakesweep.calibration.history import History
from quakesweep.devices.calibrated import side_by_side
from quakesweep.devices.law_parts import Part, Scale
from quakesweep.engine import exercise
from quakesweep.engine.results import Array

# Beside the root-mean-square error in force, over the peak. The path is nearly all in the large
# cycles, so the stiffness and the peak of each half cycle, which set a frame's period and its
# strength, need weights of their own.
_ENERGY, _ENERGY_SO_FAR, _PEAKS, _LARGEST, _STIFFNESS = 0.6, 0.3, 0.4, 0.25, 0.08
_STAGES = 8
# Cycles hide the force of a single push, which is held to this times the test's largest.
_MOST_IN_ONE_PUSH = 1.1


class Misfit:
    def __init__(self, history: History) -> None:
        self.history, self._weights = history, np.sqrt(history.shares) / history.peak
        self._starts = np.array([start for start, _ in history.half_cycles])
        self._rises = np.diff(history.deformation[np.array(history.half_cycles)]).ravel() > 0
        self._stages = np.searchsorted(history.shares.cumsum(), np.arange(1, _STAGES) / _STAGES)
        self._peaks, self._energy = self._peaks_of(history.force), history.energy()

    def forces(self, parts: Sequence[Part], scale: Scale) -> Array:
        """Of the law without its limits. Where it runs wild, they stay finite."""
        most = 5 * self.history.peak
        found = exercise(side_by_side(parts, scale), self.history.deformation)
        return np.asarray(np.nan_to_num(found, nan=most).clip(-most, most))

    def residuals(self, parts: Sequence[Part], scale: Scale) -> Array:
        test, ours = self.history, self.forces(parts, scale)
        excess = (test.energy(ours) - self._energy) / self._energy[-1]
        peaks = (self._peaks_of(ours) - self._peaks) / test.peak
        largest = np.array([ours.max() - test.force.max(), ours.min() - test.force.min()])
        stiffness = sum(part.stiffness for part in parts) * scale.force / scale.deformation
        return np.concatenate(
            [
                self._weights * (ours - test.force),
                _PEAKS * peaks / np.sqrt(len(peaks)),
                _LARGEST * largest / test.peak,
                _ENERGY_SO_FAR * excess[self._stages] / np.sqrt(_STAGES),
                [_ENERGY * excess[-1], _STIFFNESS * np.log(stiffness / test.stiffness)],
                [self._unseen_strength(parts, scale, sense) for sense in (1, -1)],
            ]
        )

    def _peaks_of(self, force: Array) -> Array:
        highest, lowest = (pick.reduceat(force, self._starts) for pick in (np.maximum, np.minimum))
        return np.where(self._rises, highest, lowest)

    def _unseen_strength(self, parts: Sequence[Part], scale: Scale, sense: int) -> float:
        test = self.history
        lines = [np.transpose(((0.0, 0.0), *part.envelope(sense < 0))) for part in parts]
        end = (sense * test.deformation).max() / scale.deformation
        corners = np.concatenate([line[0] for line in lines]).clip(max=end)
        push = scale.force * np.sum([np.interp(corners, *line) for line in lines], axis=0).max()
        return float(max(push - _MOST_IN_ONE_PUSH * (sense * test.force).max(), 0.0) / test.peak)
