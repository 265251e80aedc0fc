"""The fragility of one case of a cube, with its intervals."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr

from quakesweep.assessment import limit_states
from quakesweep.assessment._arrays import Array, require_one_case
from quakesweep.assessment.bootstrap import Interval, Resamples, resample
from quakesweep.assessment.fragility import Fragility, fit_capacities, fit_censored, fit_stripes
from quakesweep.assessment.intensity import component_name, measure_name
from quakesweep.assessment.likelihood import maximise_likelihood
from quakesweep.assessment.settings import AIMED, BootstrapSettings
from quakesweep.errors import AssessmentError, InputError


class FragilityIntervals(NamedTuple):
    median: Interval
    beta: Interval


def fit_fragility(
    cube: xr.Dataset,
    *,
    drift: float | None = None,
    device: str | None = None,
    first_failure: bool = False,
    method: Literal["censored", "complete", "stripes"] = "censored",
) -> Fragility:
    """The fragility of one case, for collapse or for a limit state as in `capacities`.

    "censored" uses each record's bounds, and suits every IDA mode. "complete" takes moments of the
    mid-bracket capacities. "stripes" counts every run of a stripe analysis as an independent trial.
    """
    case = require_one_case(cube)
    lower, upper, _ = _bounds(case, drift, device, first_failure)
    if method == "censored":
        fit = fit_censored(lower, upper)
    elif method == "complete":
        if unbracketed := np.count_nonzero((lower == 0) | (upper == np.inf)):
            raise AssessmentError(
                f"{unbracketed} of {len(lower)} records are not bracketed on both sides, so the "
                "sample is not complete. Use method='censored'."
            )
        fit = fit_capacities(np.sqrt(lower * upper))
    elif method == "stripes":
        if case["ida_mode"].item() != "stripes":
            # A search crowds its runs around each record's capacity, which would inflate beta.
            raise AssessmentError(
                'These runs come from a search, not from ida.mode = "stripes", so they are no '
                "independent trials. Use method='censored'."
            )
        runs = limit_states.classify(case, first_failure)
        ratio = limit_states.demand_ratio(case, drift, device)
        counted = (runs.survived | runs.reached).values
        reached = (runs.reached | (ratio >= 1)).values
        fit = fit_stripes(case["intensity"].values[counted], 1, reached[counted])
    else:
        raise InputError(f"Unknown method '{method}'. Use 'censored', 'complete' or 'stripes'.")
    return replace(fit, measure=measure_name(case), component=component_name(case))


def fragility_intervals(
    cube: xr.Dataset,
    settings: BootstrapSettings | None = None,
    *,
    drift: float | None = None,
    device: str | None = None,
    first_failure: bool = False,
) -> FragilityIntervals:
    """Bootstrap intervals on the censored fit of one case."""
    lower, upper, pairs = _bounds(require_one_case(cube), drift, device, first_failure)
    return censored_intervals(lower, upper, resample(pairs, settings))


def caution(ida_mode: str) -> str:
    """What to bear in mind about a fit to the runs of this mode."""
    rough = 'ida.mode = "p695" bounds each record only loosely, so the fit is rough.'
    return rough if ida_mode in ("p695", AIMED) else ""


def censored_intervals(lower: Array, upper: Array, draws: Resamples) -> FragilityIntervals:
    """Intervals symmetric in the logarithm: percentiles would double the low bias of beta."""
    fit = fit_censored(lower, upper)
    medians, betas = maximise_likelihood(lower, upper, draws.counts)
    if np.isnan(medians).mean() > draws.tail:
        raise AssessmentError(
            "Too many resampled record sets allow no fit, so there is no interval. "
            "Run more records or more intensities."
        )

    def around(estimate: float, resampled: Array) -> Interval:
        logarithms = np.log(resampled)
        centre = 2 * np.log(estimate) - np.nanmean(logarithms)
        reach = draws.width * np.nanstd(logarithms)
        return Interval(float(np.exp(centre - reach)), float(np.exp(centre + reach)))

    return FragilityIntervals(around(fit.median, medians), around(fit.beta, betas))


def _bounds(
    case: xr.Dataset, drift: float | None, device: str | None, first_failure: bool
) -> tuple[Array, Array, list[str]]:
    """The bounds and the pairs of the records in the case's set."""
    found = limit_states.capacities(case, drift=drift, device=device, first_failure=first_failure)
    member = found["lower"].notnull().values
    if not member.any():
        lacks = ", or its frame has no device with limits" if device else ""
        lacks += ", or its runs do not record what broke" if first_failure else ""
        raise AssessmentError(f"This case has no finished IDA{lacks}.")
    if case.get("fails_under_gravity", False):
        raise AssessmentError("The frame fails under gravity alone, so there is nothing to fit.")
    lower, upper = found["lower"].values[member], found["upper"].values[member]
    return lower, upper, case["pair"].values[member].tolist()
