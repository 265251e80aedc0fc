"""Fitting a law to a cyclic test: its forces, its peaks and the energy of its loops."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quakesweep.devices.loops import Flag, Loop, Pinching, Rounded
from quakesweep.devices.measured import work
from quakesweep.engine import exercise
from quakesweep.engine.results import Array
from quakesweep.model.laws import Points

# Beside the root-mean-square error in force, over the peak. Energy decides how a frame responds.
_ENERGY_WEIGHT, _PEAK_WEIGHT = 2.0, 0.5


class Shape(NamedTuple):
    """A law as envelopes and a loop. The envelopes end at the test's largest deformation."""

    tension: Points
    compression: Points
    loop: Loop


class Fit(NamedTuple):
    name: str
    shape: Shape
    force_error: float
    """Root mean square along the path, over the largest force."""
    energy_ratio: float
    """The law's over the test's."""


class _Family(NamedTuple):
    """Laws for a test whose largest deformation and force are both 1."""

    shape: Callable[..., Shape]
    ranges: tuple[tuple[float, float, float], ...]
    """(least, first guess, most) of each parameter."""


def _hardening(elastic: float, force: float, hardening: float) -> Points:
    return (elastic, force), (1.0, force * (1 + hardening * (1 / elastic - 1)))


def _rounded(elastic: float, force: float, hardening: float, *corners: float) -> Shape:
    envelope, (sharpness, pull, push) = _hardening(elastic, force, hardening), corners
    return Shape(envelope, envelope, Rounded((pull, push), sharpness))


def _flag(elastic: float, force: float, hardening: float, height: float) -> Shape:
    envelope = _hardening(elastic, force, hardening)
    return Shape(envelope, envelope, Flag(height))


def _pinched(elastic: float, force: float, hardening: float, *rest: float) -> Shape:
    weaker, corner, ending, *pinch = rest

    def side(share: float) -> Points:
        near = share * elastic
        middle = near + corner * (1 - near)
        peak = share * force + hardening * force / elastic * (middle - near)
        steepest = peak + force / elastic * (1 - middle)
        return (near, share * force), (middle, peak), (1.0, min(ending * peak, steepest))

    return Shape(side(1.0), side(weaker), Pinching(*pinch))


_BILINEAR = ((0.002, 0.1, 0.6), (0.02, 0.7, 1.2), (0.0, 0.02, 0.6))
FAMILIES = {
    "rounded": _Family(_rounded, (*_BILINEAR, (3, 20, 60), (0, 0.1, 2), (0, 0.1, 2))),
    "pinched": _Family(
        _pinched,
        (*_BILINEAR, (0.05, 1, 1.6), (0.05, 0.5, 0.95), (0.1, 1, 2), (0.02, 0.6, 1), (0, 0.4, 1)),
    ),
    "flag": _Family(_flag, (*_BILINEAR, (0.01, 0.5, 1.9))),
}


@lru_cache(maxsize=16)
def fit(history: Points, family: str | None = None) -> Fit:
    """The closest law of one family, or of any, in the units of `history`."""
    deformations, forces = np.transpose(history)
    reach, peak = float(np.abs(deformations).max()), float(np.abs(forces).max())
    names = [family] if family else list(FAMILIES)
    fits = (_closest(name, deformations / reach, forces / peak) for name in names)
    _, best = min(fits, key=lambda pair: pair[0])
    tension, compression = (
        tuple((reach * at, peak * force) for at, force in side) for side in best.shape[:2]
    )
    return best._replace(shape=Shape(tension, compression, best.shape.loop))


def _closest(name: str, deformations: Array, forces: Array) -> tuple[float, Fit]:
    from scipy.optimize import least_squares  # slow to import, and seldom needed

    family, energy = FAMILIES[name], work(deformations, forces)
    steps = np.abs(np.diff(deformations, prepend=0.0))
    weights = np.sqrt(steps / steps.sum())

    def errors(parameters: Array) -> Array:
        tension, compression, loop = family.shape(*parameters.tolist())
        ours = exercise(loop.law(tension, compression), deformations)
        peaks = _PEAK_WEIGHT * np.array([ours.max() - forces.max(), ours.min() - forces.min()])
        excess = work(deformations, ours) / energy - 1
        return np.concatenate([weights * (ours - forces), peaks, [_ENERGY_WEIGHT * excess]])

    least, guess, most = np.transpose(family.ranges)
    # The yield deformation is what a wrong first guess cannot recover from.
    starts = (np.array([elastic, *guess[1:]]) for elastic in (0.03, 0.15))
    results = (
        least_squares(errors, start, bounds=(least, most), x_scale=guess, ftol=1e-4, max_nfev=60)
        for start in starts
    )
    best = min(results, key=lambda result: result.cost)
    force_error, energy_ratio = np.linalg.norm(best.fun[:-3]), 1 + best.fun[-1] / _ENERGY_WEIGHT
    shape = family.shape(*best.x.tolist())
    return best.cost, Fit(name, shape, float(force_error), float(energy_ratio))
