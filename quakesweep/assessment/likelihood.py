"""The lognormal likelihood of interval-censored data, maximised for many samples at once."""

import numpy as np
from scipy.special import log_ndtr

from quakesweep.assessment._arrays import Array

_ITERATIONS = 60
_WIDEST_BETA = 20.0  # a flatter curve is a slope of zero, give or take rounding
_NARROWEST = 1e-6  # bounds closer than this ratio count as equal


def maximise_likelihood(lower: Array, upper: Array, counts: Array) -> tuple[Array, Array]:
    """Median and beta for each row of `counts`, which says how often each interval was seen.

    Both are NaN for a row that has no finite estimate. With z = offset + slope * ln(x) the
    log-likelihood is concave, so damped Newton steps find its only maximum.
    """
    seen = counts > 0
    overlap = np.where(seen, lower, 0).max(1, initial=0) > np.where(seen, upper, np.inf).min(
        1, initial=np.inf
    )
    median, beta = np.full(len(counts), np.nan), np.full(len(counts), np.nan)
    if not overlap.any():
        return median, beta
    # A trial step may leave the domain; its likelihood is then NaN and the step is halved.
    with np.errstate(all="ignore"):
        bounds = np.log([lower, upper])
        finite = bounds[np.isfinite(bounds)]
        centre, spread = finite.mean(), finite.std()
        offset, slope = _newton((bounds - centre) / spread, counts[overlap]).T
        beta[overlap] = np.where(slope > spread / _WIDEST_BETA, spread / slope, np.nan)
        median[overlap] = np.exp(centre - offset * beta[overlap])
    return median, beta


def _newton(bounds: Array, counts: Array) -> Array:
    """[row, (offset, slope)] at the maximum; NaN where the steps do not settle."""
    found = np.full((len(counts), 2), np.nan)
    rows, point = np.arange(len(counts)), np.tile([0.0, 1.0], (len(counts), 1))
    for _ in range(_ITERATIONS):
        value, step = _value_and_step(bounds, counts[rows], point)
        settled = np.abs(step).max(axis=1) < 1e-6
        found[rows[settled]] = (point + step)[settled]
        going = ~settled & np.isfinite(step).all(axis=1)
        rows, point, step, value = rows[going], point[going], step[going], value[going]
        if not rows.size:
            break
        for _ in range(30):
            worse = ~(_value_and_step(bounds, counts[rows], point + step)[0] >= value - 1e-7)
            if not worse.any():
                break
            step[worse] /= 2
        point = point + step
    return found


def _value_and_step(bounds: Array, counts: Array, point: Array) -> tuple[Array, Array]:
    offset, slope = point[:, :1], point[:, 1:]
    closed = np.isfinite(bounds)
    exact = bounds[1] - bounds[0] < _NARROWEST
    x_low, x_up = np.where(closed, bounds, 0.0)
    z_low, z_up = offset + slope * x_low, offset + slope * x_up

    log_mass = _log_mass(np.where(closed[0], z_low, -np.inf), np.where(closed[1], z_up, np.inf))
    pull_low = np.where(closed[0], np.exp(_log_density(z_low) - log_mass), 0.0)
    pull_up = np.where(closed[1], np.exp(_log_density(z_up) - log_mass), 0.0)
    d_offset, d_slope = pull_up - pull_low, pull_up * x_up - pull_low * x_low
    bend_low, bend_up = z_low * pull_low, z_up * pull_up

    def total(if_exact: Array | float, if_interval: Array) -> Array:
        terms = np.where(counts > 0, counts * np.where(exact, if_exact, if_interval), 0.0)
        summed: Array = terms.sum(axis=1)
        return summed

    value = total(_log_density(z_up) + np.log(slope), log_mass)
    g_offset, g_slope = total(-z_up, d_offset), total(1 / slope - z_up * x_up, d_slope)
    # The negated Hessian.
    h_offset = total(1.0, bend_up - bend_low + d_offset**2)
    h_mixed = total(x_up, bend_up * x_up - bend_low * x_low + d_offset * d_slope)
    h_slope = total(x_up**2 + slope**-2, bend_up * x_up**2 - bend_low * x_low**2 + d_slope**2)
    step = np.array(
        [h_slope * g_offset - h_mixed * g_slope, h_offset * g_slope - h_mixed * g_offset]
    )
    return value, (step / (h_offset * h_slope - h_mixed**2)).T


def _log_density(z: Array) -> Array:
    logarithm: Array = -0.5 * (z**2 + np.log(2 * np.pi))
    return logarithm


def _log_mass(low: Array, up: Array) -> Array:
    """ln(Phi(up) - Phi(low)), taken in the lower tail, where it keeps its digits."""
    mirror = low > 0
    small, large = log_ndtr(np.where(mirror, -up, low)), log_ndtr(np.where(mirror, -low, up))
    logarithm: Array = large + np.log(-np.expm1(small - large))
    return logarithm
