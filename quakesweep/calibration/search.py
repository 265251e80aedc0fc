"""The search for the law that follows one or several tests most closely.

Each family is fitted by least squares from several starts. The random ones are seeded, so the
same tests always give the same law.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quakesweep.calibration.families import KINDS, NEGATIVE, TIERS, Range, Values
from quakesweep.calibration.history import History
from quakesweep.calibration.misfit import Misfit
from quakesweep.calibration.soundness import is_sound
from quakesweep.devices.calibrated import side_by_side
from quakesweep.devices.law_parts import Part, Scale
from quakesweep.engine.results import Array

Family = tuple[str, ...]

# Each part slows a frame. A second and a third are tried only beyond these errors in force, and
# kept only if they leave this share of the misfit.
_GOOD_ENOUGH, _WORTH_A_PART = (0.055, 0.065), 0.92
# A family that starts this many times further off than the best one is not searched further.
_HOPELESS = 1.6
# Holds the values that a test says nothing about near their first guesses.
_RESTRAINT = 0.0015
# The restarts of one family, and the rows times restarts that it may spend.
_RESTARTS, _EFFORT = 14, 30_000


class Sample(NamedTuple):
    """A test, and its size in any unit that all tests share. None where that is to be fitted."""

    history: History
    length: float | None = None
    strength: float | None = None


class Found(NamedTuple):
    misfit: float
    family: Family
    values: tuple[Values, ...]
    """Of each part."""
    scales: tuple[Scale, ...]
    """From the law of `values` to each test."""
    energy: float

    @property
    def parts(self) -> tuple[Part, ...]:
        """For a first test whose largest deformation and force are 1."""
        pairs = zip(self.family, self.values, strict=True)
        return tuple(KINDS[kind].build(values, self.energy) for kind, values in pairs)


def search(samples: Sequence[Sample], only: Family | None = None) -> Found:
    """The closest sound law of one family or, by default, the simplest that is close."""
    problem = _Problem(samples)
    pools: dict[Family, list[Found]]
    pools = {family: problem.first_fits(family) for family in TIERS[0] if _serves(family, only)}
    best = problem.best(pools, list(pools))
    for tier, good_enough in zip(TIERS[1:], _GOOD_ENOUGH, strict=True):
        families = [family for family in tier if _serves(family, only)]
        if not families or (not only and problem.force_error(best) <= good_enough):
            break
        for family in families:
            pools[family] = [problem.refine(start) for start in _blends(family, pools)]
        blend = problem.best(pools, families)
        if only or (is_sound_fit(blend) and blend.misfit < _WORTH_A_PART * best.misfit):
            best = blend
    return best


def is_sound_fit(found: Found) -> bool:
    return is_sound(side_by_side(found.parts, Scale()), 1.0, 1.0)


def _serves(family: Family, only: Family | None) -> bool:
    return not only or set(family) <= set(only)


def scale_to(found: Found, first: Sample, other: Sample) -> Scale:
    """From a law that was fitted to `first`, among others, to a test that it was not fitted to."""
    misfit, parts = Misfit(other.history), found.parts
    guess, free = _first_scale(first, other)

    def scale(logs: Array) -> Scale:
        return Scale(*(np.array(guess[:2]) * np.exp(logs * free)).tolist())

    if not any(free):
        return guess
    logs, _ = _least_squares(
        lambda logs: misfit.residuals(parts, scale(logs)),
        np.zeros(2),
        -np.ones(2),
        np.ones(2),
        0.01,
    )
    return scale(logs)


def _first_scale(first: Sample, other: Sample) -> tuple[Scale, tuple[bool, bool]]:
    """And whether its deformation and its force are free. Those start from peaks and stiffness."""
    ours, theirs = first.history, other.history
    if other is first:
        return Scale(ours.reach, ours.peak), (False, False)
    force = other.strength / first.strength if other.strength and first.strength else None
    length = other.length / first.length if other.length and first.length else None
    stronger = force or theirs.peak / ours.peak
    longer = length or stronger * ours.stiffness / theirs.stiffness
    return Scale(longer * ours.reach, stronger * ours.peak), (not length, not force)


def _blends(family: Family, pools: dict[Family, list[Found]]) -> Iterator[Found]:
    """The best law without one of the parts beside that part's own best, sharing the force."""
    for added in family[-1:] if len(family) == 2 else family:
        rest, alone = pools[tuple(kind for kind in family if kind != added)][0], pools[added,][0]
        for share in (0.25, 0.6, 0.85) if len(family) == 2 else (0.15, 0.4):
            values = {
                kind: {**own, "force": part * own["force"], "stiffness": part * own["stiffness"]}
                for found, part in ((rest, 1 - share), (alone, share))
                for kind, own in zip(found.family, found.values, strict=True)
            }
            yield rest._replace(family=family, values=tuple(values[kind] for kind in family))


class _Problem:
    def __init__(self, samples: Sequence[Sample]) -> None:
        self._misfits = [Misfit(sample.history) for sample in samples]
        self._scales, self._free = zip(
            *(_first_scale(samples[0], one) for one in samples), strict=True
        )
        self._first, self._random = samples[0].history, np.random.default_rng(1)
        rows = sum(len(sample.history.force) for sample in samples)
        self._restarts = int(np.clip(_EFFORT // rows, 2, _RESTARTS))

    def first_fits(self, family: Family) -> list[Found]:
        """Closest first, from guesses that harden, soften and buckle."""
        test, ranges = self._first, KINDS[family[0]].ranges
        plain = {name: limits.guess for name, limits in ranges.items()}
        plain["stiffness"] = test.stiffness * test.reach / test.peak
        pull, push = test.force.max() / test.peak, -test.force.min() / test.peak
        changes: list[Values] = [{}, {"force": 0.4, "hardening": 0.1}]
        if "post_capping" in ranges:
            strong = {"force": 0.9 * pull, NEGATIVE + "force": push / pull}
            changes += [
                {**strong, "pre_capping": 0.1, "post_capping": 1.0},
                {**strong, NEGATIVE + "pre_capping": 0.05, NEGATIVE + "post_capping": 0.1},
            ]
        energy = sum(
            one.history.energy()[-1] / (scale.deformation * scale.force)
            for one, scale in zip(self._misfits, self._scales, strict=True)
        ) / len(self._scales)
        starts = (Found(0, family, ({**plain, **own},), self._scales, energy) for own in changes)
        return sorted(map(self.refine, starts), key=_misfit)

    def best(self, pools: dict[Family, list[Found]], families: Sequence[Family]) -> Found:
        """Restart the promising families near their best, and add what that finds to `pools`."""
        closest = min(found.misfit for family in families for found in pools[family])
        for pool in (pools[family] for family in families):
            pool.sort(key=_misfit)
            if pool[0].misfit > _HOPELESS * closest:
                continue
            for _ in range(self._restarts):
                pool.append(self.refine(self._shaken(next(filter(is_sound_fit, pool), pool[0]))))
                pool.sort(key=_misfit)
            pool.append(self.refine(pool[0], step=0.005))
            pool.sort(key=_misfit)
        everything = sorted((found for family in families for found in pools[family]), key=_misfit)
        return next(filter(is_sound_fit, everything), everything[0])

    def force_error(self, found: Found) -> float:
        return max(
            one.history.force_error(one.forces(found.parts, scale))
            for one, scale in zip(self._misfits, found.scales, strict=True)
        )

    def _shaken(self, found: Found) -> Found:
        def shake(name: str, value: float) -> float:
            spread = 0.15 if name.endswith(("force", "stiffness")) else 0.8
            return value * float(np.exp(self._random.normal(0, spread)))

        shaken = ({name: shake(name, value) for name, value in own.items()} for own in found.values)
        return found._replace(values=tuple(shaken))

    def refine(self, start: Found, step: float = 0.03) -> Found:
        """The nearest least misfit. The unknowns are the logarithms of the values and scales."""
        names = [(n, name) for n, kind in enumerate(start.family) for name in KINDS[kind].ranges]
        ranges = [KINDS[start.family[n]].ranges[name] for n, name in names]
        first = [start.values[n][name] for n, name in names]
        sizes = [(n, axis) for n, free in enumerate(self._free) for axis in (0, 1) if free[axis]]
        ranges += [Range(*(self._scales[n][axis] * f for f in (0.4, 1, 2.5))) for n, axis in sizes]
        first += [start.scales[n][axis] for n, axis in sizes]
        least, guess, most = np.log(ranges).T

        def found(logs: Array) -> Found:
            numbers = np.exp(logs).tolist()
            values: list[dict[str, float]] = [{} for _ in start.family]
            for (n, name), number in zip(names, numbers, strict=False):
                values[n][name] = number
            scales = [list(scale) for scale in start.scales]
            for (n, axis), number in zip(sizes, numbers[len(names) :], strict=True):
                scales[n][axis] = number
            return start._replace(values=tuple(values), scales=tuple(Scale(*s) for s in scales))

        def residuals(logs: Array) -> Array:
            trial = found(logs)
            parts, pairs = trial.parts, zip(self._misfits, trial.scales, strict=True)
            own = np.concatenate([one.residuals(parts, scale) for one, scale in pairs])
            return np.append(own / np.sqrt(len(self._misfits)), _RESTRAINT * (logs - guess))

        logs, misfit = _least_squares(residuals, np.log(first), least, most, step)
        return found(logs)._replace(misfit=misfit)


def _misfit(found: Found) -> float:
    return found.misfit


def _least_squares(
    residuals: Callable[[Array], Array], first: Array, least: Array, most: Array, step: float
) -> tuple[Array, float]:
    """Slopes are taken over `step`, which must be long enough to bridge the laws' small jumps."""
    from scipy.optimize import least_squares  # slow to import, and seldom needed

    def slopes(point: Array) -> Array:
        here, steps = residuals(point), np.where(point + step < most, step, -step)
        return np.transpose(
            [(residuals(point + move) - here) / move.sum() for move in np.diag(steps)]
        )

    start = first.clip(least + 1e-3, most - 1e-3)
    result = least_squares(residuals, start, slopes, (least, most), ftol=2e-3, max_nfev=25)
    return result.x, float(np.linalg.norm(result.fun))
