"""Choosing records from a pool, and scaling their amplitudes to a target spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakesweep.errors import InputError
from quakesweep.records.compatibility import Compatibility, check_compatibility, period_grid
from quakesweep.records.record import Array, Record
from quakesweep.records.settings import RecordSettings
from quakesweep.records.spectra import response_spectrum
from quakesweep.records.targets import Target

_FIT_SPACING = 0.05
# Covers what the mean may dip between two of the periods checked.
_MARGIN = 1.005
# The weight of the single records' misfit beside that of their mean.
_SINGLE_WEIGHT = 0.3
_EXCESS_WEIGHT = 100.0  # of a factor above max_factor: heavy enough to act as a limit
_STARTS = 20


@dataclass(frozen=True, eq=False)
class Scaling:
    records: tuple[Record, ...]
    """Scaled."""
    factors: tuple[float, ...]
    compatibility: Compatibility

    def summary(self) -> tuple[str, str]:
        pairs = zip(self.records, self.factors, strict=True)
        listing = ", ".join(f"{record.name} x {factor:.4g}" for record, factor in pairs)
        return f"Records scaled: {listing}.", self.compatibility.summary()


def scale_to(pool: Sequence[Record], target: Target, settings: RecordSettings) -> Scaling:
    """Fit each record by least squares on log axes; then raise all until the code is met."""
    periods = period_grid(target, settings.span, _FIT_SPACING)
    ratios = np.array([response_spectrum(record, periods) for record in pool]) / target.at(periods)
    own = np.exp(-np.log(ratios).mean(axis=1)) if settings.fit == "each" else np.ones(len(pool))
    chosen = list(range(len(pool)))
    if settings.select:
        peaks = np.array([record.pga for record in pool]) / (target.pga or 1e-30)
        search = _Search(ratios * own[:, None], peaks * own, own, _groups(pool, settings), settings)
        chosen = search.best(settings.select)

    fitted = [pool[i].scaled(own[i]) for i in chosen]
    check = check_compatibility(fitted, target, settings.span, settings.lower_bound)
    peak = check.mean_pga / target.pga if target.pga else np.inf
    common = float(_common_factor(check.ratios, np.array(peak), settings.lower_bound))
    factors = tuple(float(own[i] * common) for i in chosen)
    return Scaling(
        tuple(pool[i].scaled(factor) for i, factor in zip(chosen, factors, strict=True)),
        factors,
        replace(check, ratios=check.ratios * common, mean_pga=check.mean_pga * common),
    )


def _common_factor(mean: Array, peak: Array, lower_bound: float) -> Array:
    """The best fit of a mean spectrum, or more if the code needs it. Both are over the target."""
    needed = _MARGIN * np.maximum(lower_bound / mean.min(axis=-1), 1 / peak)
    return np.asarray(np.maximum(np.exp(-np.log(mean).mean(axis=-1)), needed))


def _groups(pool: Sequence[Record], settings: RecordSettings) -> Array:
    """A number for each record, shared by those that may not be chosen together."""
    first: dict[str, int] = {}
    keys = [r.pair if r.pair and settings.one_per_pair else r.digest for r in pool]
    return np.array([first.setdefault(key, i) for i, key in enumerate(keys)], float)


@dataclass(frozen=True, eq=False)
class _Search:
    """Greedy choice, then exchanges, from each of the best-fitting records in turn."""

    ratios: Array
    peaks: Array
    own: Array
    groups: Array
    settings: RecordSettings

    def best(self, count: int) -> list[int]:
        if (available := len(set(self.groups))) < count:
            cure = " Or set one_per_pair = false." if self.settings.one_per_pair else ""
            raise InputError(
                f"select is {count}, but the pool has {available} different recordings. "
                f"Select fewer, or add records.{cure}"
            )
        starts = np.argsort(self._costs([]), kind="stable")[:_STARTS]
        return min(self._from(int(start), count) for start in starts)[1]

    @cached_property
    def _misfits(self) -> Array:
        return np.asarray(np.sqrt((np.log(self.ratios) ** 2).mean(axis=1)))

    def _from(self, start: int, count: int) -> tuple[float, list[int]]:
        chosen = [start]
        while len(chosen) < count:
            chosen.append(int(self._costs(chosen).argmin()))
        cost, unchanged = np.inf, 0
        while unchanged < count:
            chosen.pop(0)
            costs = self._costs(chosen)
            chosen.append(int(costs.argmin()))
            unchanged = 0 if costs.min() < cost - 1e-12 else unchanged + 1
            cost = float(costs.min())
        return round(cost, 10), sorted(chosen)

    def _costs(self, chosen: list[int]) -> Array:
        """[record]: the misfit of the scaled suite made of `chosen` and that record."""
        count = len(chosen) + 1
        mean = (self.ratios[chosen].sum(axis=0) + self.ratios) / count
        peak = (self.peaks[chosen].sum() + self.peaks) / count
        common = _common_factor(mean, peak, self.settings.lower_bound)
        misfit = np.sqrt((np.log(mean * common[:, None]) ** 2).mean(axis=1))
        largest = np.maximum(self.own[chosen].max(initial=0), self.own) * common
        excess = np.maximum(np.log(largest * _MARGIN**2 / self.settings.max_factor), 0)
        single = (self._misfits[chosen].sum() + self._misfits) / count
        costs = misfit + _SINGLE_WEIGHT * single + _EXCESS_WEIGHT * excess
        return np.where(np.isin(self.groups, self.groups[chosen]), np.inf, costs)
