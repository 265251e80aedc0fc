"""Hazard curves, and the mean annual frequency of a limit state."""

import logging
from dataclasses import dataclass
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from quakesweep.assessment._arrays import Array
from quakesweep.assessment.fragility import Fragility
from quakesweep.assessment.intensity import parse_measure
from quakesweep.assessment.settings import Component
from quakesweep.errors import AssessmentError, InputError

_log = logging.getLogger("quakesweep")

# Standard normal deviates of capacity. Steep curves draw their frequency from far below the median.
_DEVIATES = np.linspace(-10.0, 7.0, 851)
_WEIGHTS = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()
_MOST_EXTRAPOLATED = 0.10


@dataclass(frozen=True, eq=False)
class HazardCurve:
    """The annual rate at which each intensity (g; PGV in m/s) is exceeded; log-log in between."""

    intensity: Array
    rate: Array
    measure: str
    name: str = "hazard"
    component: Component = "geometric-mean"
    """Most ground-motion models predict the geometric mean of the two horizontal components."""

    def __post_init__(self) -> None:
        intensity, rate = np.asarray(self.intensity, float), np.asarray(self.rate, float)
        if intensity.ndim != 1 or intensity.shape != rate.shape or len(rate) < 3:
            raise InputError(f"{self.name}: a hazard curve needs 3 points or more.")
        if not np.all(np.isfinite(intensity * rate) & (intensity > 0) & (rate > 0)):
            raise InputError(f"{self.name}: intensities and rates must be positive numbers.")
        if np.any(np.diff(intensity) <= 0) or np.any(np.diff(rate) > 0) or rate[0] == rate[-1]:
            raise InputError(f"{self.name}: rates must fall as the intensity rises.")
        if self.component not in get_args(Component):
            raise InputError(f"{self.name}: `component` is 'geometric-mean' or 'arbitrary'.")
        object.__setattr__(self, "intensity", intensity)
        object.__setattr__(self, "rate", rate)
        object.__setattr__(self, "measure", str(parse_measure(self.measure)))

    def rate_at(self, intensity: ArrayLike) -> Array:
        """Beyond either end, the last segment runs on."""
        x, y, at = np.log(self.intensity), np.log(self.rate), np.log(np.asarray(intensity, float))
        slopes = np.diff(y) / np.diff(x)
        beyond = slopes[0] * np.minimum(at - x[0], 0) + slopes[-1] * np.maximum(at - x[-1], 0)
        rates: Array = np.exp(np.interp(at, x, y) + beyond)
        return rates


class HazardFit(NamedTuple):
    """H(s) = k0 exp(-k1 ln s - k2 ln^2 s)"""

    k0: float
    k1: float
    k2: float

    def frequency(self, median: float, beta: float) -> float:
        """The closed form of Vamvatsikos (2013); with k2 = 0, that of Cornell et al. (2002)."""
        if 1 + 2 * self.k2 * beta**2 <= 0:
            raise AssessmentError("The hazard curve bends upwards too much for the closed form.")
        p, x = 1 / (1 + 2 * self.k2 * beta**2), np.log(median)
        exponent = -self.k1 * x - self.k2 * x**2 + (self.k1 * beta) ** 2 / 2
        return float(np.sqrt(p) * self.k0 * np.exp(p * exponent))


def fit_hazard(
    hazard: HazardCurve, intensities: ArrayLike, weights: ArrayLike | None = None
) -> HazardFit:
    """The second-order fit through three intensities, or by least squares at more."""
    at = np.asarray(intensities, float)
    if len(np.unique(at)) < 3:
        raise InputError("A second-order fit needs three different intensities.")
    scales = None if weights is None else np.sqrt(weights)
    k2, k1, log_k0 = np.polyfit(np.log(at), np.log(hazard.rate_at(at)), 2, w=scales)
    return HazardFit(float(np.exp(log_k0)), float(-k1), float(-k2))


def annual_rate(probability: ArrayLike, years: float) -> Array:
    """The Poisson rate of an event with this probability in so many years."""
    rate: Array = -np.log1p(-np.asarray(probability, float)) / years
    return rate


class Frequencies(NamedTuple):
    estimate: Array
    least: Array
    most: Array
    """`least` and `most` allow for what the curve may do beyond its ends."""


def integrate(hazard: HazardCurve, median: ArrayLike, beta: ArrayLike) -> Frequencies:
    """The integral of P |dH|, taken by parts as the mean of H over the capacity."""
    medians, betas = np.asarray(median, float)[..., None], np.asarray(beta, float)[..., None]
    capacity = medians * np.exp(betas * _DEVIATES)
    rates = hazard.rate_at(capacity)
    least = np.where(capacity > hazard.intensity[-1], 0.0, np.minimum(rates, hazard.rate[0]))
    most = np.maximum(rates, hazard.rate[-1])
    return Frequencies(rates @ _WEIGHTS, least @ _WEIGHTS, most @ _WEIGHTS)


def in_closed_form(hazard: HazardCurve, median: float, beta: float) -> float:
    """With the second-order fit weighted by where the frequency comes from."""
    capacity = median * np.exp(beta * _DEVIATES)
    fit = fit_hazard(hazard, capacity, _WEIGHTS * hazard.rate_at(capacity))
    return fit.frequency(median, beta)


def shift_to_confidence(confidence: float, uncertainty: float) -> float:
    """The factor on an uncertain median that the true one exceeds with this confidence."""
    if not 0 < confidence < 1:
        raise InputError("A confidence lies between 0 and 1: write 0.90 for 90 %.")
    return float(np.exp(-ndtri(confidence) * uncertainty))


def require_same_measure(measure: str, hazard: HazardCurve) -> None:
    if measure and measure != hazard.measure:
        raise AssessmentError(
            f"{hazard.name} is a hazard curve for {hazard.measure}, but the fragility is in "
            f"{measure}. Fit it to {_conversion(hazard)}, or use another curve."
        )


def _conversion(hazard: HazardCurve) -> str:
    return f"with_intensity(cube, '{hazard.measure}', component='{hazard.component}')"


def annual_frequency(
    fragility: Fragility,
    hazard: HazardCurve,
    *,
    uncertainty: float = 0.0,
    confidence: float | None = None,
    closed_form: bool = False,
) -> float:
    """The mean annual frequency of the limit state.

    `uncertainty` is the dispersion of the fragility's median. The result is the mean over it,
    or the value not exceeded with the given `confidence`.
    """
    require_same_measure(fragility.measure, hazard)
    if fragility.component not in ("", hazard.component):
        _log.warning(
            f"{hazard.name} is for the {hazard.component} component and the fragility for the "
            f"{fragility.component} one, which can put the frequency 20 % out. Fit it to "
            f"{_conversion(hazard)}, or give the curve's own `component`."
        )
    median, beta = fragility.median, fragility.beta
    if uncertainty < 0:
        raise InputError("The uncertainty is a dispersion, and cannot be negative.")
    if confidence is None:
        beta = float(np.hypot(beta, uncertainty))
    else:
        median *= shift_to_confidence(confidence, uncertainty)
    estimate, least, _ = integrate(hazard, median, beta)
    if least < (1 - _MOST_EXTRAPOLATED) * estimate:
        raise AssessmentError(
            f"{hazard.name} runs from {hazard.intensity[0]:.3g} to {hazard.intensity[-1]:.3g}, "
            f"which is too short for a median capacity of {median:.3g}: {1 - least / estimate:.0%} "
            "of the frequency would be extrapolated. Extend the curve."
        )
    return in_closed_form(hazard, median, beta) if closed_form else float(estimate)
