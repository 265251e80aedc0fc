"""Demand over capacity of all that a model watches, and the first failure that ends a run."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quakesweep.components.hinge_limits import hinge_gauges
from quakesweep.engine.member_watch import MemberWatch
from quakesweep.engine.probes import Place, columns
from quakesweep.engine.results import Array
from quakesweep.model import ForceCheck, Gauge, MemberCheck, Model, Resistance

_Histories = Mapping[str, Array]


class Failure(NamedTuple):
    row: int
    name: str

    @classmethod
    def first(cls, ratios: Array, names: Sequence[str]) -> "Failure | None":
        """`ratios` are [step, name], and fail at 1."""
        for row in np.flatnonzero(ratios.max(axis=1, initial=0.0) >= 1)[:1].tolist():
            return cls(row, names[int(ratios[row].argmax())])
        return None


class Watch:
    """Gauges, force checks, then members. None has a memory, so any rows of history will do.

    Members have no limit states, so `names`, `places` and `demands` leave them out.
    """

    def __init__(
        self,
        gauges: Sequence[Gauge],
        checks: Sequence[ForceCheck] = (),
        members: Sequence[MemberCheck] = (),
    ) -> None:
        self._gauges = [gauge.name for gauge in gauges]
        self._positive = _table((astuple(g.limits) for g in gauges), 3)
        self._negative = _table((astuple(g.negative_limits or g.limits) for g in gauges), 3)
        never = (-np.inf, np.inf)
        self._lowest, self._highest = _table((g.fatal_range or never for g in gauges), 2).T
        self._checks, self._members = _Checks(checks), MemberWatch(members)
        self.names = [*self._gauges, *(check.name for check in checks)]
        self.fatal_names = [*self.names, *self._members.names]
        kinds = [*(g.kind for g in gauges), *(c.kind for c in checks), *self._members.kinds]
        self.kinds = dict(zip(self.fatal_names, kinds, strict=True))
        self.can_fail = bool(checks or members) or any(gauge.fatal_range for gauge in gauges)
        gauged = ((gauge.element, gauge.part) for gauge in gauges)
        self.places, self.member_places = [*gauged, *self._checks.places], self._members.places

    @staticmethod
    @lru_cache(maxsize=8)
    def of(model: Model) -> "Watch":
        return Watch(model.gauges, model.checks, model.members)

    @classmethod
    def of_pushover(cls, model: Model) -> "Watch":
        """With the plain steel hinges too."""
        return cls((*model.gauges, *hinge_gauges(model)), model.checks)

    def demands(self, deformations: _Histories, forces: _Histories) -> Array:
        """[step, watched, limit state]"""
        moved = columns(deformations, self._gauges)[..., None]
        gauged = np.maximum(moved / self._positive, -moved / self._negative)
        checked = self._checks.ratios(deformations, forces, by_code=True)
        return np.concatenate([gauged, checked[..., None].repeat(3, axis=2)], axis=1)

    def fatal_ratios(self, deformations: _Histories, forces: _Histories) -> Array:
        """[step, fatal name]: a run ends where one reaches 1."""
        moved = columns(deformations, self._gauges)
        gauged = np.maximum(moved / self._highest, moved / self._lowest)
        checked = self._checks.ratios(deformations, forces, by_code=False)
        return np.hstack([gauged, checked, self._members.ratios(deformations, forces)])

    def first_failure(self, deformations: _Histories, forces: _Histories) -> Failure | None:
        if not self.can_fail:
            return None
        return Failure.first(self.fatal_ratios(deformations, forces), self.fatal_names)


def first_to_limits(demands: Array) -> list[int]:
    """For each limit state, the watched thing that reaches it first, or comes nearest."""
    steps = demands.max(axis=1).clip(max=1).argmax(axis=0)
    return [int(demands[step, :, state].argmax()) for state, step in enumerate(steps)]


class _Checks:
    """All the force checks of a model as matrices over the places that they read."""

    def __init__(self, checks: Sequence[ForceCheck]) -> None:
        read: list[Place] = [(name, part) for check in checks for name, part, _ in check.terms]
        read += [place for check in checks for place in check.hinges]
        read += [(check.column, "axial") for check in checks if check.column]
        self.places = list(dict.fromkeys(read))
        self._names = [" ".join(place) for place in self.places]
        row = {place: number for number, place in enumerate(self.places)}
        self._sums, self._compression = np.zeros((2, len(row), len(checks)))
        # Where a check has fewer hinges than others, it reads a column of zeros at the end.
        most = max((len(check.hinges) for check in checks), default=0)
        self._hinges = np.full((len(checks), max(most, 1)), -1)
        for number, check in enumerate(checks):
            for name, part, factor in check.terms:
                self._sums[row[name, part], number] += factor
            if check.column:
                self._compression[row[check.column, "axial"], number] = -1.0
            self._hinges[number, : len(check.hinges)] = [row[place] for place in check.hinges]
        self._offsets = np.array([check.offset for check in checks])
        self._both = np.array([check.both_senses for check in checks], bool)
        self._strengths = _terms(check.strength for check in checks)
        self._resistances = _terms(check.resistance for check in checks)

    def ratios(self, deformations: _Histories, forces: _Histories, *, by_code: bool) -> Array:
        """[step, check]"""
        carried = columns(forces, self._names)
        if not self._names:
            return carried
        sums = carried @ self._sums + self._offsets
        turned = np.pad(np.abs(columns(deformations, self._names)), ((0, 0), (0, 1)))
        fresh, loss, gain, most, start, end = self._resistances if by_code else self._strengths
        faded = ((turned[:, self._hinges].max(axis=2) - start) / (end - start)).clip(0, 1)
        resistance = fresh - loss * faded + gain * (carried @ self._compression).clip(0, most)
        return np.asarray(np.where(self._both, np.abs(sums), sums.clip(0)) / resistance)


def _terms(resistances: Iterable[Resistance]) -> Array:
    rows = ((r.fresh, r.loss, r.gain, r.most_compression, *r.fading) for r in resistances)
    return _table(rows, 6).T


def _table(rows: Iterable[Sequence[float]], width: int) -> Array:
    return np.array(list(rows), float).reshape(-1, width)
