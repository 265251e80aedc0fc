"""The search for the median of a frame that is known nearly."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.engine import Outcome, Response
from quakesweep.workflows.ida.trials import Trace
from quakesweep.workflows.sensitivity.median import close_in, edges, median_bracket

SCALES = edges(2.0, 0.05, 100.0)


def search(capacities, outcome=None):
    traces = [Trace(n) for n in range(len(capacities))]
    steps, responses = close_in(traces, SCALES, 2.0), None
    try:
        while True:
            responses = [
                Response(outcome or (Outcome.COLLAPSED if s >= capacities[n] else Outcome.STABLE))
                for n, s, _ in steps.send(responses)
            ]
    except StopIteration:
        return median_bracket(traces), sum(len(trace.responses) for trace in traces)


@given(st.lists(st.floats(0.01, 90), min_size=1, max_size=15))
def test_it_finds_the_counted_median_however_wrong_the_guess_and_the_order(capacities):
    (lower, upper), _ = search(capacities)
    assert lower < sorted(capacities)[math.ceil(len(capacities) / 2) - 1] <= upper < 1.0501 * lower


def test_an_unchanged_frame_takes_one_run_for_each_record_and_reads_as_unchanged():
    (lower, upper), runs = search(2.0 * np.exp(0.03 * (np.arange(44) - 21)))
    assert runs == 45 and math.isclose(lower * upper, 4.0, rel_tol=1e-5)


def test_a_frame_that_never_falls_or_never_stands_gives_a_bound_in_few_runs():
    (lower, upper), runs = search([1e3])
    assert lower > 90 and upper == math.inf and runs < 15
    (lower, upper), runs = search([0.0])
    assert lower == 0 and upper < 0.002 and runs < 16


def test_a_solver_that_always_fails_proves_nothing_and_is_given_up():
    bracket, runs = search([2.0] * 3, Outcome.NOT_CONVERGED)
    assert bracket == (0, math.inf) and runs <= 27
