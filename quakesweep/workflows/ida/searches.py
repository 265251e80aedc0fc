"""The searches behind the IDA modes."""

import math
import statistics
from collections.abc import Sequence
from itertools import pairwise

from quakesweep.workflows.ida.grid import Grid, nearest
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Search, Trace, Trial, probe, rounded

# A record is given up after so many solver failures; the cube shows the bracket that they leave.
_MOST_FAILURES = 6


def bracket(trace: Trace, grid: Grid, forecast: Forecast, first_guess: float, tail: bool) -> Search:
    """Close in on the record's lowest known collapse."""
    while trace.failures < _MOST_FAILURES:
        scales = grid.untried(trace, trace.highest_survival, trace.lowest_collapse)
        if not scales:
            return
        yield from probe([trace], nearest(scales, forecast.next_scale(trace, first_guess)), tail)


def curve(trace: Trace, grid: Grid, forecast: Forecast, first_guess: float, runs: int) -> Search:
    """Bracket, then halve the widest gaps below. A collapse among those is bracketed anew."""
    while True:
        yield from bracket(trace, grid, forecast, first_guess, tail=True)
        gaps = [gap for gap in pairwise([0.0, *trace.survivals]) if grid.untried(trace, *gap)]
        if not gaps or len(trace.responses) >= runs or trace.failures >= _MOST_FAILURES:
            return
        lower, upper = max(gaps, key=lambda gap: gap[1] - gap[0])
        scale = nearest(grid.untried(trace, lower, upper), (lower + upper) / 2)
        yield from probe([trace], scale, tail=True)


def stripes(record: int, scales: Sequence[float]) -> Search:
    yield [Trial(record, scale, tail=True) for scale in sorted(set(map(rounded, scales)))]


def median(traces: list[Trace], grid: Grid, forecast: Forecast, guesses: list[float]) -> Search:
    """Bracket the scale at which half of the records collapse.

    A record runs only at scales inside its own bracket, so most of them run once or twice.
    """
    half = math.ceil(len(traces) / 2) - 1
    tried: set[float] = set()
    while True:
        lower = sorted(trace.highest_survival for trace in traces)[half]
        upper = sorted(trace.lowest_collapse for trace in traces)[half]
        scales = [scale for scale in grid.between(lower, upper) if scale not in tried]
        if not scales:
            return
        likely = statistics.median(map(forecast.next_scale, traces, guesses))
        scale = nearest(scales, likely)
        tried.add(scale)
        undecided = [
            trace
            for trace in traces
            if trace.highest_survival < scale < trace.lowest_collapse
            and trace.failures < _MOST_FAILURES
        ]
        yield from probe(undecided, scale, tail=False)
