import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep.archetypes import FrameInputs
from quakesweep.codes import Site
from quakesweep.engine import CollapseSettings, Outcome, Pushover, Response
from quakesweep.records import RecordSettings, load_suite
from quakesweep.study_file.tables.ida import IdaSettings
from quakesweep.workflows.ida import plan, searches
from quakesweep.workflows.ida.grid import Grid
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Event, Trace
from tests.workflows import stand_ins

GRID = Grid(resolution=0.05, max_scale=100.0, offset=0.3)
FORECAST = Forecast(displacement=0.5, drift=0.08, periods=(1.0,))
scales = st.floats(0.05, 50.0)


def drive(search, outcome_of):
    """Answer a search from `outcome_of(record, scale)`, or a response; returns its trials."""
    asked, responses = [], None
    while True:
        try:
            batch = search.send(responses)
        except StopIteration:
            return asked
        asked += batch
        responses = [
            told
            if isinstance(told, Response)
            else Response(told, peak_drift=np.array([0.02 * t.scale]))
            for t in batch
            for told in [outcome_of(t.record, t.scale)]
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


def test_a_search_looks_under_runs_that_all_but_collapse():
    def level(record, scale):
        if 2.0 < scale < 2.2 or scale > 3.0:
            return Outcome.COLLAPSED
        return Response(Outcome.STABLE, peak_drift=np.array([min(0.045 * scale, 0.098)]))

    trace = Trace(0)
    drive(searches.bracket(trace, GRID, FORECAST, 2.6, False), level)
    assert trace.highest_survival <= 2.0 < trace.lowest_collapse <= 2.0 * 1.05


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


def breaking_at(failures, capacities, demand=lambda ratio: ratio**2):
    def respond(record, scale):
        return Response(
            collapsing_at(*capacities)(record, scale),
            peak_drift=np.array([0.08 * scale / capacities[record]]),
            steps=100,
            first_failure="brace" if scale >= failures[record] else "",
            failure_demand=demand(scale / failures[record]),
        )

    return respond


shares = st.floats(0.2, 1.0)
# The second stays level until it leaps, like the force in a member; the last two tell nothing.
DEMANDS = [lambda r: r**2, lambda r: 0.9 if r < 1 else 1e4, lambda r: math.nan, lambda r: 0.0]


@given(capacity=scales, share=shares, guess=scales, demand=st.sampled_from(DEMANDS))
@pytest.mark.parametrize("mode", ["capacity", "curves"])
def test_the_first_failure_is_bracketed_as_closely_as_collapse(
    mode, capacity, share, guess, demand
):
    start = (trace := Trace(0)), GRID, FORECAST, guess
    search = searches.curve(*start, 8) if mode == "curves" else searches.bracket(*start, False)
    asked = drive(search, breaking_at([share * capacity], [capacity], demand))
    for event, true in zip(Event, (capacity, share * capacity), strict=True):
        lower, upper = trace.bracket(event)
        assert lower < true <= upper == pytest.approx(1.05 * lower, rel=1e-4)
    assert len(asked) == len(set(asked)) <= 30


@given(st.lists(st.tuples(scales, shares), min_size=1, max_size=44))
def test_the_median_search_also_brackets_the_scale_at_which_half_have_failed(records):
    capacities, failures = [c for c, _ in records], [c * share for c, share in records]
    traces, half = list(map(Trace, range(len(records)))), math.ceil(len(records) / 2) - 1
    search = searches.median(traces, GRID, FORECAST, [2.0] * len(traces))
    asked = drive(search, breaking_at(failures, capacities))
    for event, true in zip(Event, (capacities, failures), strict=True):
        lower, upper = np.sort([trace.bracket(event) for trace in traces], axis=0)[half]
        assert lower < sorted(true)[half] <= upper < 1.0501 * lower
    assert len(asked) == len(set(asked))


@given(st.lists(scales, min_size=1, max_size=10))
def test_the_first_failure_costs_no_run_where_nothing_breaks_before_collapse(capacities):
    def asked():
        traces = list(map(Trace, range(len(capacities))))
        search = searches.median(traces, GRID, FORECAST, [2.0] * len(traces))
        return drive(search, breaking_at(capacities, capacities))

    both = asked()
    with mock.patch.object(searches, "median", partial(searches.median, events=[Event.COLLAPSE])):
        assert asked() == both


@pytest.mark.parametrize("share", [0.8, 0.6, 0.2])
def test_a_first_failure_below_collapse_takes_few_more_runs(share):
    def runs():
        capacities, forecast = np.geomspace(2.0, 3.0, 20), replace(FORECAST, drift=0.08 * share)
        return sum(
            len(drive(searches.bracket(Trace(0), GRID, forecast, 2.5 * share, False), respond))
            for respond in (breaking_at([share * c], [c]) for c in capacities)
        ) / len(capacities)

    both = runs()
    with mock.patch.object(searches, "median", partial(searches.median, events=[Event.COLLAPSE])):
        # A second search from nothing would take about four.
        assert 0 < both - runs() < 3


def test_a_collapse_met_while_seeking_the_first_failure_lowers_the_capacity():
    def respond(record, scale):
        return breaking_at([2.0], [2.0 if scale < 2.4 else 3.5])(record, scale)

    trace = Trace(0)
    drive(searches.bracket(trace, GRID, FORECAST, 3.4, False), respond)
    assert max(s for s, run in trace.responses.items() if run.outcome is Outcome.STABLE) > 3.3
    assert trace.highest_survival < 2.0 <= trace.lowest_collapse < 2.1


def test_solver_failures_near_collapse_do_not_hide_the_first_failure():
    def respond(record, scale):
        return (
            Outcome.NOT_CONVERGED if 2.5 < scale < 4 else breaking_at([1.5], [3.0])(record, scale)
        )

    trace = Trace(0)
    drive(searches.bracket(trace, GRID, FORECAST, 2.2, False), respond)
    assert trace.failures >= 6
    lower, upper = trace.bracket(Event.FIRST_FAILURE)
    assert lower < 1.5 <= upper < 1.0501 * lower


def test_a_drift_that_stays_level_does_not_make_the_search_creep():
    def respond(record, scale):
        return Response(collapsing_at(3.0)(record, scale), peak_drift=np.array([0.079]))

    # The capacity lies 22 steps of the grid above the guess.
    assert len(drive(searches.bracket(Trace(0), GRID, FORECAST, 1.0, False), respond)) <= 11


@pytest.mark.parametrize("mode", ["capacity", "curves", "p695"])
def test_a_frame_that_fails_under_gravity_takes_two_runs_a_record(mode):
    inputs = FrameInputs.model_validate({"frame": {"archetype": "mrf", "storeys": 2}})
    model, fell = stand_ins.design_frame(inputs).model, Outcome.COMPONENT_FAILED
    pushover = Pushover("modal", np.zeros(1), np.zeros((1, 2)), {}, {}, fell)
    suite, modes = (
        load_suite(RecordSettings(count=3), Path(), Site()),
        stand_ins.modal_analysis(model),
    )
    planned = plan(
        IdaSettings(mode=mode), suite, Site(), 0.5, model, modes, pushover, CollapseSettings()
    )
    response = Response(fell, peak_drift=np.zeros(2), first_failure="column", failure_demand=1.3)
    asked = [t for search in planned.searches() for t in drive(search, lambda *_: response)]
    for record in range(3):
        *earlier, last = (trial.scale for trial in asked if trial.record == record)
        assert len(earlier) <= 1
        assert last <= 1e-3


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
