"""The breaks that the laws simulate: which came first, and how near the others are."""

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from quakesweep.engine.balance import BROKEN
from quakesweep.engine.probes import Place, columns, inelastic_places, law_place, laws_of
from quakesweep.engine.results import Array
from quakesweep.engine.watch import Failure
from quakesweep.model import Fatiguing, FibreTruss, Kind, Model
from quakesweep.model.law_limits import fatigue_curve, intact_range, yield_force

_Histories = Mapping[str, Array]

# The solver breaks a law only in tension or at a reversal, so damage can pass 1 a little before.
_ALMOST_SPENT = 0.999
# Below this damage, a law without force is slack, not broken.
_WORN = 0.5


class _Wear(NamedTuple):
    """Low-cycle fatigue of one law. The solver decides when it breaks; its force shows that."""

    curve: Fatiguing
    remnant: float

    def assess(self, deformation: Array, force: Array) -> tuple[float, int | None]:
        """Its damage, and the row from which it has carried nothing, if it is broken."""
        damage = fatigue_damage(deformation, self.curve.single_cycle_range, self.curve.exponent)
        row = 1 + int(np.flatnonzero(np.abs(force) > self.remnant).max(initial=-1))
        if row < len(force) and damage > _WORN:
            return max(damage, 1.0), row
        return min(damage, _ALMOST_SPENT), None


class Breakage:
    """All the places of a model whose laws can break."""

    def __init__(self, model: Model) -> None:
        gauged = {gauge.name: gauge.kind for gauge in model.gauges}
        self.names: list[str] = []
        self.places: list[Place] = []
        """Where the deformation of each is read."""
        self.kinds: dict[str, Kind] = {}
        self._wearing: dict[int, _Wear] = {}
        self._cores: dict[int, Place] = {}
        ranges = []
        for place in inelastic_places(model):
            element, name, number = model.element[place[0]], " ".join(place), len(self.names)
            law = laws_of(element)[place[1]]
            (lowest, highest), curve, single_range = intact_range(law), fatigue_curve(law), math.inf
            if isinstance(element, FibreTruss):
                # Its law is that of a fibre, in strains.
                lowest, highest = -math.inf, math.inf
                if curve:
                    self._cores[number] = element.name, "core"
                    single_range = element.single_cycle_range or math.inf
            elif curve:
                self._wearing[number] = _Wear(curve, BROKEN * yield_force(law))
                single_range = curve.single_cycle_range
            if curve or math.isfinite(lowest) or math.isfinite(highest):
                is_upright = model.node[element.start].y != model.node[element.end].y
                self.kinds[name] = gauged.get(name, "column" if is_upright else "beam")
                self.names.append(name)
                self.places.append(law_place(model, place))
                ranges.append((lowest, highest, single_range / 2))
        self._read = [" ".join(place) for place in self.places]
        self.read_in_motion = [*self.places, *self._cores.values()]
        self._lowest, self._highest, reach = np.reshape(ranges, (-1, 3)).T
        # A push has no cycles, so fatigue ends it at the amplitude that breaks in one cycle.
        self.range_in_one_push = np.maximum(self._lowest, -reach), np.minimum(self._highest, reach)

    def in_motion(
        self, deformations: _Histories, forces: _Histories
    ) -> tuple[Array, Failure | None]:
        """The share of its life that each has used in a whole history, and the first to break."""
        moved = columns(deformations, self._read)
        spent = np.maximum(moved / self._highest, moved / self._lowest)
        for number, place in self._cores.items():
            spent[:, number] = np.maximum(deformations[" ".join(place)], forces[" ".join(place)])
        used = spent.max(axis=0, initial=0.0)
        broke_at = {
            number: int((spent[:, number] >= 1).argmax())
            for number in np.flatnonzero(used >= 1).tolist()
        }
        for number, wear in self._wearing.items():
            damage, row = wear.assess(moved[:, number], forces[self._read[number]])
            used[number] = max(used[number], damage)
            if row is not None:
                broke_at[number] = min(row, broke_at.get(number, row))
        first = min(broke_at, key=broke_at.__getitem__, default=None)
        return used, None if first is None else Failure(broke_at[first], self.names[first])

    def in_one_push(self, deformations: _Histories) -> Failure | None:
        moved, (lowest, highest) = columns(deformations, self._read), self.range_in_one_push
        return Failure.first(np.maximum(moved / highest, moved / lowest), self.names)


@lru_cache(maxsize=8)
def breakage_of(model: Model) -> Breakage:
    return Breakage(model)


def fatigue_damage(history: Array, single_cycle_range: float, exponent: float) -> float:
    """Miner's sum over the cycles that the rainflow method counts."""
    moving = history[np.diff(history, prepend=np.nan) != 0]
    slopes = np.diff(moving)
    turns = np.flatnonzero(slopes[1:] * slopes[:-1] < 0) + 1
    open_peaks: list[float] = []
    cycles = []
    for peak in moving[[0, *turns, -1]].tolist():
        while len(open_peaks) > 2:
            inner = abs(open_peaks[-1] - open_peaks[-2])
            if inner > min(abs(peak - open_peaks[-1]), abs(open_peaks[-2] - open_peaks[-3])):
                break
            cycles.append(inner)
            del open_peaks[-2:]
        open_peaks.append(peak)
    halves = [abs(end - start) for start, end in pairwise(open_peaks)]
    full, half = (
        np.sum((np.array(ranges) / single_cycle_range) ** (1 / exponent))
        for ranges in (cycles, halves)
    )
    return float(full + half / 2)
