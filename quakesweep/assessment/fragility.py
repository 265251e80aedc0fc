"""Lognormal fragility curves, fitted to capacities, to censored capacities or to stripes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from quakesweep.assessment._arrays import Array
from quakesweep.assessment.likelihood import maximise_likelihood
from quakesweep.errors import AssessmentError

FEWEST_RECORDS = 3


@dataclass(frozen=True)
class Fragility:
    """P(limit state | intensity) = Phi(ln(intensity / median) / beta)."""

    median: float
    beta: float
    measure: str = ""
    """The intensity measure, as "Sa(1)". A fit to a cube states it, and risk checks it."""
    component: str = ""
    """Likewise: "geometric-mean" of a recording's two components, or "arbitrary" for one."""

    def __post_init__(self) -> None:
        if not (0 < self.median < np.inf and 0 < self.beta < np.inf):
            raise AssessmentError("A fragility needs a positive median and a positive beta.")

    def probability(self, intensity: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            chance: Array = ndtr(np.log(np.asarray(intensity, float) / self.median) / self.beta)
        return chance


def fit_capacities(capacities: ArrayLike) -> Fragility:
    """From a complete sample: the mean and the sample deviation (n - 1) of its logarithms."""
    (values,) = _columns(capacities)
    if not np.all((values > 0) & (values < np.inf)):
        raise AssessmentError(
            "Every capacity must be a positive number. For records that never reached the limit "
            "state, use fit_censored."
        )
    _require_sample(len(values))
    if np.ptp(values) == 0:
        raise AssessmentError("All capacities are equal, so they give no dispersion.")
    return Fragility(float(np.exp(np.log(values).mean())), float(np.log(values).std(ddof=1)))


def fit_censored(lower: ArrayLike, upper: ArrayLike) -> Fragility:
    """By maximum likelihood, from bounds on each record's capacity.

    Equal bounds state a capacity exactly. A record that never reached the limit state has an
    infinite upper bound; one that reached it in its lowest run has a lower bound of 0.
    """
    lowers, uppers = _columns(lower, upper)
    if not np.all((lowers >= 0) & (lowers <= uppers) & (uppers > 0) & (lowers < np.inf)):
        raise AssessmentError("Bounds must be numbers with 0 <= lower <= upper and upper > 0.")
    return _fit(lowers, uppers, np.ones(len(lowers)))


def fit_stripes(intensities: ArrayLike, trials: ArrayLike, collapses: ArrayLike) -> Fragility:
    """By maximum likelihood, from the count of collapses among the trials at each intensity."""
    levels, tried, fell = _columns(intensities, trials, collapses)
    if not np.all((levels > 0) & (levels < np.inf)):
        raise AssessmentError("Every intensity must be a positive number.")
    counts = np.concatenate([fell, tried - fell])
    if not np.all(np.isfinite(counts) & (counts >= 0) & (counts == np.round(counts))):
        raise AssessmentError("Trials and collapses are counts, with collapses <= trials.")
    lower = np.concatenate([np.zeros_like(levels), levels])
    upper = np.concatenate([levels, np.full_like(levels, np.inf)])
    return _fit(lower, upper, counts)


def _fit(lower: Array, upper: Array, counts: Array) -> Fragility:
    telling = (counts > 0) & ((lower > 0) | (upper < np.inf))
    lower, upper, counts = lower[telling], upper[telling], counts[telling]
    _require_sample(int(counts.sum()))
    if np.all(upper == np.inf):
        raise AssessmentError(
            "No record reached collapse or the limit state, so there is nothing to fit. "
            "Run higher intensities."
        )
    if np.all(lower == 0):
        raise AssessmentError(
            "All records reached collapse or the limit state at their lowest intensity, so there "
            "is nothing to fit. Run lower intensities."
        )
    if lower.max() <= upper.min():
        raise AssessmentError(
            "One and the same capacity would explain every run, so the data give no dispersion. "
            f"Run more intensities near {upper.min():.3g}."
        )
    (median,), (beta,) = maximise_likelihood(lower, upper, counts[None])
    if np.isnan(median):
        raise AssessmentError(
            "Collapses do not become more frequent with intensity, so no fragility fits. "
            "Run more records or a wider range of intensities."
        )
    return Fragility(float(median), float(beta))


def _columns(*columns: ArrayLike) -> list[Array]:
    """Lists of one length; a single number stands for a whole list."""
    arrays = [np.asarray(column, float) for column in columns]
    if len({array.shape for array in arrays if array.ndim}) > 1 or max(a.ndim for a in arrays) > 1:
        raise AssessmentError("Give flat lists of equal length, for one structure.")
    return [np.atleast_1d(array) for array in np.broadcast_arrays(*arrays)]


def _require_sample(size: int) -> None:
    if size < FEWEST_RECORDS:
        raise AssessmentError(
            f"Too few records for a fit: {size} with a result, where {FEWEST_RECORDS} is the least."
        )
