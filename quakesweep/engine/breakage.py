"""The breaks that the laws simulate: which came first, and how near the others are."""

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise

import numpy as np

from quakesweep.engine.balance import BROKEN
from quakesweep.engine.probes import Place, columns, inelastic_places, law_place, laws_of
from quakesweep.engine.results import Array
from quakesweep.engine.watch import Failure
from quakesweep.model import FibreTruss, Kind, Model
from quakesweep.model.law_limits import fatigue_curve, intact_range, yield_force

_Histories = Mapping[str, Array]

# The solver breaks a law only in tension or at a reversal, so damage can pass 1 a little before.
_ALMOST_SPENT = 0.999
# Below this damage, a law without force is slack, not broken.
_WORN = 0.5
# The share of its yield force that the remnant of a fractured fibre brace can carry.
_FIBRE_REMNANT = 0.03


class Breakage:
    """All the places of a model whose laws can break."""

    def __init__(self, model: Model) -> None:
        gauged = {gauge.name: gauge.kind for gauge in model.gauges}
        self.names: list[str] = []
        self.places: list[Place] = []
        self.kinds: dict[str, Kind] = {}
        self._wearing: dict[int, _Wear] = {}
        ranges = []
        for place in inelastic_places(model):
            element, name = model.element[place[0]], " ".join(place)
            intact, wear = intact_range(laws_of(element)[place[1]]), _Wear.of(model, place)
            if isinstance(element, FibreTruss):
                intact = (-math.inf, math.inf)
            if wear:
                self._wearing[len(self.names)] = wear
            if wear or math.isfinite(intact[0]) or math.isfinite(intact[1]):
                is_upright = model.node[element.start].y != model.node[element.end].y
                self.kinds[name] = gauged.get(name, "column" if is_upright else "beam")
                self.names.append(name)
                self.places.append(law_place(model, place))
                ranges.append(intact)
        self._read = [" ".join(place) for place in self.places]
        self._lowest, self._highest = np.reshape(ranges, (-1, 2)).T
        # A push has no cycles, so fatigue ends it at the amplitude that breaks in one cycle.
        reach = np.full(len(self.names), np.inf)
        reach[list(self._wearing)] = [wear.single_range / 2 for wear in self._wearing.values()]
        self.range_in_one_push = np.maximum(self._lowest, -reach), np.minimum(self._highest, reach)

    def in_motion(
        self, deformations: _Histories, forces: _Histories
    ) -> tuple[Array, Failure | None]:
        """The share of its life that each has used in a whole history, and the first to break."""
        moved = columns(deformations, self._read)
        stretched = np.maximum(moved / self._highest, moved / self._lowest)
        used = stretched.max(axis=0, initial=0.0)
        broke_at = {
            place: int((stretched[:, place] >= 1).argmax())
            for place in np.flatnonzero(used >= 1).tolist()
        }
        for place, wear in self._wearing.items():
            damage, row = wear.assess(moved[:, place], forces[self._read[place]])
            used[place] = max(used[place], damage)
            if row is not None:
                broke_at[place] = min(row, broke_at.get(place, row))
        first = min(broke_at, key=broke_at.__getitem__, default=None)
        return used, None if first is None else Failure(broke_at[first], self.names[first])

    def in_one_push(self, deformations: _Histories) -> Failure | None:
        moved, (lowest, highest) = columns(deformations, self._read), self.range_in_one_push
        return Failure.first(np.maximum(moved / highest, moved / lowest), self.names)


@lru_cache(maxsize=8)
def breakage_of(model: Model) -> Breakage:
    return Breakage(model)


class _Wear:
    """Low-cycle fatigue of one place. The solver decides when it breaks; the force shows it."""

    def __init__(self, single_range: float, exponent: float, remnant: float, travel: float) -> None:
        self.single_range, self._exponent = single_range, exponent
        self._remnant, self._travel = remnant, travel

    @classmethod
    def of(cls, model: Model, place: Place) -> "_Wear | None":
        element = model.element[place[0]]
        law = laws_of(element)[place[1]]
        if not (curve := fatigue_curve(law)):
            return None
        if not isinstance(element, FibreTruss):
            return cls(curve.single_cycle_range, curve.exponent, BROKEN * yield_force(law), 0.0)
        # Its fibres strain as the square root of its shortening. An intact one passes through
        # zero force too, but within its elastic range.
        strain = yield_force(law) / law.stiffness
        return cls(
            element.single_cycle_range or math.inf,
            2 * curve.exponent,
            _FIBRE_REMNANT * strain * element.axial_rigidity,
            strain * model.length(element),
        )

    def assess(self, deformation: Array, force: Array) -> tuple[float, int | None]:
        """Its damage, and the row from which it has carried nothing, if it is broken."""
        damage = fatigue_damage(deformation, self.single_range, self._exponent)
        row = 1 + int(np.flatnonzero(np.abs(force) > self._remnant).max(initial=-1))
        is_loose = 0 < row < len(force) and np.ptp(deformation[row:]) >= self._travel
        if is_loose and (damage > _WORN or self._travel):
            return max(damage, 1.0), row
        return min(damage, _ALMOST_SPENT), None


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
