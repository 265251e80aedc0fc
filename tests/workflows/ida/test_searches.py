import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep.engine import Outcome, Response
from quakesweep.workflows.ida import IdaSettings, searches
from quakesweep.workflows.ida.grid import Grid
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Trace

GRID = Grid(resolution=0.05, max_scale=100.0, offset=0.3)
FORECAST = Forecast(displacement=0.5, drift=0.08, periods=(1.0,))
scales = st.floats(0.05, 50.0)


def drive(search, outcome_of):
    """Answer a search from `outcome_of(record, scale)`; returns all that it asked for."""
    asked, responses = [], None
    while True:
        try:
            batch = search.send(responses)
        except StopIteration:
            return asked
        asked += batch
        responses = [
            Response(outcome_of(t.record, t.scale), peak_drift=np.array([0.02 * t.scale]))
            for t in batch
        ]


def collapsing_at(*capacities):
    return lambda record, scale: Outcome.STABLE if scale < capacities[record] else Outcome.COLLAPSED


@given(capacity=scales, guess=scales)
def test_any_guess_ends_on_the_one_bracket_that_holds_the_capacity(capacity, guess):
    trace = Trace(0)
    asked = drive(searches.bracket(trace, GRID, FORECAST, guess, False), collapsing_at(capacity))
    assert trace.highest_survival < capacity <= trace.lowest_collapse
    assert trace.lowest_collapse / trace.highest_survival == pytest.approx(1.05, rel=1e-4)
    assert len(asked) == len(set(asked)) <= 25


def test_a_collapse_below_a_survival_becomes_the_capacity():
    def resurrecting(record, scale):
        return Outcome.COLLAPSED if 1.4 < scale < 2.4 or scale > 3.5 else Outcome.STABLE

    trace = Trace(0)
    drive(searches.curve(trace, GRID, FORECAST, 3.4, runs=8), resurrecting)
    assert trace.highest_survival <= 1.4 < trace.lowest_collapse <= 1.4 * 1.05


def test_a_curve_is_filled_to_the_runs_asked_for():
    trace = Trace(0)
    asked = drive(searches.curve(trace, GRID, FORECAST, 3.0, runs=12), collapsing_at(3.3))
    assert len(asked) == 12
    assert all(trial.tail for trial in asked)
    assert np.diff([0, *trace.survivals]).max() < 3.3 / 4


@pytest.mark.parametrize("failure", [Outcome.NOT_CONVERGED, Outcome.CRASHED, Outcome.TIMED_OUT])
def test_a_solver_failure_is_stepped_around(failure):
    troubled = max(GRID.between(1.0, 3.0))

    def outcome(record, scale):
        return failure if scale == troubled else collapsing_at(3.0)(record, scale)

    trace = Trace(0)
    drive(searches.bracket(trace, GRID, FORECAST, 1.0, False), outcome)
    assert trace.failures == 1
    assert trace.highest_survival == pytest.approx(0.99 * troubled, rel=1e-5)
    assert 3.0 <= trace.lowest_collapse < 3.15


@pytest.mark.parametrize("outcome", list(Outcome))
def test_every_search_ends_when_all_runs_end_alike(outcome):
    for search in (
        searches.curve(Trace(0), GRID, FORECAST, 2.0, runs=8),
        searches.median([Trace(0)], GRID, FORECAST, [2.0]),
    ):
        asked = drive(search, lambda record, scale: outcome)
        assert 0 < len(asked) < 30
        assert max(trial.scale for trial in asked) <= 100


@given(st.lists(scales, min_size=1, max_size=44))
def test_the_median_search_brackets_the_scale_at_which_half_collapse(capacities):
    traces = [Trace(index) for index in range(len(capacities))]
    drive(searches.median(traces, GRID, FORECAST, [2.0] * len(traces)), collapsing_at(*capacities))
    half = math.ceil(len(capacities) / 2) - 1
    lower = sorted(trace.highest_survival for trace in traces)[half]
    upper = sorted(trace.lowest_collapse for trace in traces)[half]
    assert lower < sorted(capacities)[half] <= upper < 1.0501 * lower


def test_stripes_run_once_each():
    asked = drive(searches.stripes(3, [1.5, 0.5, 1.5]), collapsing_at(0, 0, 0, 1.0))
    assert [(trial.record, trial.scale) for trial in asked] == [(3, 0.5), (3, 1.5)]


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ({"mode": "stripes"}, "needs one of"),
        ({"levels": [1.0]}, "only run under"),
        ({"mode": "p695", "scaling": "record"}, "as a whole"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(keys, cure):
    with pytest.raises(ValidationError, match=cure):
        IdaSettings(**keys)
