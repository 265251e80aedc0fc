import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quakesweep.assessment import fit_capacities, fit_censored, fit_fragility, fit_stripes
from quakesweep.errors import AssessmentError
from tests.assessment.cubes import frame, lognormal, sweep

INF = np.inf
SAMPLE = 1.2 * np.exp(0.45 * np.random.default_rng(7).standard_normal(20_000))


def test_every_fit_recovers_known_parameters():
    stripes = np.array([0.5, 0.9, 1.4, 2.5])
    fits = [
        fit_capacities(SAMPLE),
        fit_censored(np.minimum(SAMPLE, 1.1), np.where(SAMPLE < 1.1, SAMPLE, INF)),
        fit_censored(np.floor(2 * SAMPLE) / 2, np.ceil(2 * SAMPLE) / 2),
        fit_stripes(stripes, len(SAMPLE), (stripes > SAMPLE[:, None]).sum(axis=0)),
    ]
    for fit in fits:
        assert (fit.median, fit.beta) == pytest.approx((1.2, 0.45), rel=0.02)


def test_a_complete_sample_uses_n_minus_one():
    fit = fit_capacities(np.exp([-1.0, 0.0, 1.0]))
    assert (fit.median, fit.beta) == pytest.approx((1.0, 1.0))
    assert fit.probability([0.0, 1.0, np.e]) == pytest.approx([0, 0.5, 0.8413], abs=1e-4)


def test_mixed_censoring_agrees_with_scipy():
    lower, upper = [0, 0.7, 0.9, 1.0, 1.3, 1.5, 2.0], [0.8, 0.7, 1.2, 1.0, 1.6, INF, INF]
    with np.errstate(divide="ignore"):
        data = stats.CensoredData.interval_censored(np.log(lower), np.log(upper))
    mean, deviation = stats.norm.fit(data)
    fit = fit_censored(lower, upper)
    assert (fit.median, fit.beta) == pytest.approx((np.exp(mean), deviation), rel=1e-3)


@given(st.lists(st.integers(0, 10), min_size=2, max_size=6), st.floats(1e-3, 1e3))
def test_stripes_give_the_maximum_of_the_likelihood_or_a_message(collapses, unit):
    levels = unit * np.arange(1, len(collapses) + 1)
    try:
        fit = fit_stripes(levels, 10, collapses)
    except AssessmentError:
        return

    def likelihood(median, beta):
        chance = stats.norm.cdf(np.log(levels / median) / beta)
        return stats.binom.logpmf(collapses, 10, chance).sum()

    for a, b in [(1.01, 1), (0.99, 1), (1, 1.01), (1, 0.99)]:
        assert likelihood(fit.median, fit.beta) > likelihood(a * fit.median, b * fit.beta)


@pytest.mark.parametrize(
    ("fit", "data", "reason"),
    [
        (fit_stripes, ([1, 2], 10, [0, 0]), "No record reached"),
        (fit_stripes, ([1, 2], 10, [10, 10]), "All records reached"),
        (fit_stripes, ([1, 2], 10, [0, 10]), "no dispersion"),
        (fit_stripes, ([1, 2, 3], 10, [0, 5, 10]), "no dispersion"),
        (fit_stripes, ([1], 10, [4]), "no dispersion"),
        (fit_stripes, ([1, 2], 10, [7, 3]), "more frequent"),
        (fit_stripes, ([1, 2], 10, [10, 0]), "more frequent"),
        (fit_stripes, ([1, 2], 10, [5, 5]), "more frequent"),
        (fit_stripes, ([1, 2], 10, [3, 11]), "collapses <= trials"),
        (fit_stripes, ([1, 2], 10, [0.1, 0.6]), "counts"),
        (fit_stripes, ([0, 2], 10, [1, 5]), "positive"),
        (fit_stripes, ([1, 2, 3], 10, [1, 5]), "equal length"),
        (fit_stripes, ([], [], []), "Too few"),
        (fit_capacities, ([1.0, 2.0],), "Too few"),
        (fit_capacities, ([1.0, 2.0, np.nan],), "fit_censored"),
        (fit_capacities, ([1.0, 1.0, 1.0],), "no dispersion"),
        (fit_censored, ([1, 2, 0], [1, 2, INF]), "Too few"),
        (fit_censored, ([1, 2, 3], [1, 2, 2]), "lower <= upper"),
    ],
)
def test_data_that_allow_no_fit_give_a_reason(fit, data, reason):
    with pytest.raises(AssessmentError, match=reason):
        fit(*data)


@pytest.mark.parametrize("method", ["censored", "complete", "stripes"])
def test_a_cube_gives_the_fit_of_its_capacities(method):
    exact = fit_capacities(lognormal(1.5))
    fit = fit_fragility(frame(lognormal(1.5), ida_mode="stripes"), method=method)
    assert (fit.median, fit.beta) == pytest.approx((exact.median, exact.beta), rel=0.03)
    assert fit.measure == "set median Sa(1)"


def test_the_runs_of_a_search_are_not_taken_for_stripes():
    with pytest.raises(AssessmentError, match="no independent trials"):
        fit_fragility(frame(lognormal(1.5)), method="stripes")


def test_survivors_are_not_dropped_from_a_truncated_ida():
    cube = frame(lognormal(1.5), np.geomspace(0.2, 1.5, 40))
    assert fit_fragility(cube).median == pytest.approx(1.5, rel=0.05)
    with pytest.raises(AssessmentError, match="not bracketed"):
        fit_fragility(cube, method="complete")


def test_a_sweep_needs_a_choice_of_case():
    with pytest.raises(AssessmentError, match=r"cube.sel\(q=2\)"):
        fit_fragility(sweep("q", {2: frame(lognormal(1)), 3: frame(lognormal(1))}))
