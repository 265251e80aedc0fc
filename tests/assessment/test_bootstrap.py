import numpy as np
import pytest

from quakesweep.assessment import BootstrapSettings, assess, fragility_intervals, margin_intervals
from quakesweep.assessment.bootstrap import resample
from quakesweep.assessment.case_fragility import censored_intervals
from quakesweep.errors import AssessmentError
from tests.assessment.cubes import (
    BETA,
    MEDIAN,
    PAIRS,
    coverage,
    frame,
    lognormal,
    record_sets,
    sweep,
)


def test_components_of_a_recording_are_drawn_together():
    counts = resample([*PAIRS, "", ""]).counts
    assert (counts[:, :44:2] == counts[:, 1:44:2]).all()
    assert (counts[:, -1] != counts[:, -2]).any()


def test_the_interval_on_a_counted_median_covers_it_nine_times_in_ten():
    draws = resample(PAIRS, BootstrapSettings(resamples=500))
    medians = map(draws.counted_medians, record_sets(1000))
    assert 0.85 <= coverage([draws.interval(m, m) for m in medians], MEDIAN) <= 0.95


@pytest.mark.parametrize("highest", [np.inf, 1.8])
def test_intervals_on_a_fit_cover_its_parameters_nine_times_in_ten(highest):
    draws = resample(PAIRS, BootstrapSettings(resamples=100))
    found = [
        censored_intervals(np.minimum(c, highest), np.where(c < highest, c, np.inf), draws)
        for c in record_sets(200)
    ]
    assert 0.85 <= coverage([each.median for each in found], MEDIAN) <= 0.95
    assert 0.85 <= coverage([each.beta for each in found], BETA) <= 0.95


def test_the_seed_alone_decides_the_interval():
    cube = frame(lognormal(1.5))
    first, again, other = (fragility_intervals(cube, BootstrapSettings(seed=s)) for s in (1, 1, 2))
    assert first == again != other
    assert first.median.low < 1.5 < first.median.high


def test_margins_lie_within_their_intervals():
    cube = assess(sweep("q", {2: frame(lognormal(2.0)), 4: frame(lognormal(1.0))}))
    ends = margin_intervals(cube)
    for name in ("s_ct", "cmr", "acmr"):
        low, high = (ends[name].sel(end=end) / cube[name] for end in ("low", "high"))
        assert ((low > 0.8) & (low < 1) & (high > 1) & (high < 1.25)).all()


def test_runs_that_bracket_only_the_median_leave_the_interval_open():
    cube = assess(frame(lognormal(1.8), [1.75, 1.85]))
    assert margin_intervals(cube).acmr.values.tolist() == [0, np.inf]


def test_few_records_give_no_interval():
    with pytest.raises(AssessmentError, match="4 independent recording"):
        margin_intervals(assess(frame(lognormal(1.8, count=8))))
