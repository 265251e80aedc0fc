"""The searches behind the IDA modes."""

import math
import statistics
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from quakesweep.workflows.ida.grid import Grid, nearest
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Bracket, Event, Search, Trace, Trial, probe, rounded

# A record is given up after so many solver failures; the cube shows the bracket that they leave.
_MOST_FAILURES = 6
# Of the drift of collapse.
_NEAR_MISS = 0.95


def bracket(trace: Trace, grid: Grid, forecast: Forecast, first_guess: float, tail: bool) -> Search:
    """Close in on the record's lowest known collapse, and on its first failure."""
    while True:
        yield from median([trace], grid, forecast, [first_guess], tail)
        if not (scale := under_a_near_miss(trace, grid, forecast.collapse_drift)):
            return
        yield from probe([trace], scale, tail)


def under_a_near_miss(trace: Trace, grid: Grid, collapse_drift: float) -> float | None:
    """The next scale down from a run that all but collapsed, well below the collapse found.

    The curve is then level along the drift limit, and may cross it anywhere.
    """
    for lower, upper in pairwise([0.0, *trace.survivals[:-1]]):
        if _NEAR_MISS < trace.responses[upper].peak_drift.max(initial=0.0) / collapse_drift < 1:
            beneath = grid.between(lower, upper)[-1:]
            if beneath and beneath[0] not in trace.responses:
                return beneath[0]
    return None


def curve(trace: Trace, grid: Grid, forecast: Forecast, first_guess: float, runs: int) -> Search:
    """Bracket, then halve the widest gaps below. A failure among those is bracketed anew."""
    while True:
        yield from bracket(trace, grid, forecast, first_guess, tail=True)
        gaps = [gap for gap in pairwise([0.0, *trace.survivals]) if grid.untried(trace, *gap)]
        if not gaps or len(trace.responses) >= runs or _is_given_up(trace, Event.COLLAPSE):
            return
        lower, upper = max(gaps, key=lambda gap: gap[1] - gap[0])
        scale = nearest(grid.untried(trace, lower, upper), (lower + upper) / 2)
        yield from probe([trace], scale, tail=True)


def stripes(record: int, scales: Sequence[float]) -> Search:
    yield [Trial(record, scale, tail=True) for scale in sorted(set(map(rounded, scales)))]


def median(
    traces: Sequence[Trace],
    grid: Grid,
    forecast: Forecast,
    guesses: Sequence[float],
    tail: bool = False,
    events: Sequence[Event] = tuple(Event),
) -> Search:
    """Bracket the scale at which half of the records collapse, and that at which half have failed.

    A record runs only at scales inside its own bracket, so most of them run once or twice. Every
    run counts for both events: where nothing breaks before collapse the second costs no run, and a
    collapse that is met while seeking it opens the first again.
    """
    while True:
        for event in events:
            if choices := open_scales(traces, grid, event):
                break
        else:
            return
        likely = statistics.median(
            forecast.next_scale(trace, guess, event)
            for trace, guess in zip(traces, guesses, strict=True)
        )
        scale = nearest(list(choices), likely)
        yield from probe(choices[scale], scale, tail)


def median_bracket(traces: Sequence[Trace], event: Event, reach: int = 0) -> Bracket:
    """Of the counted median, or of all within `reach` ranks of it."""
    lowers, uppers = map(sorted, zip(*(trace.bracket(event) for trace in traces), strict=True))
    half = math.ceil(len(traces) / 2) - 1
    return Bracket(lowers[max(half - reach, 0)], uppers[min(half + reach, len(traces) - 1)])


def open_scales(
    traces: Sequence[Trace], grid: Grid, event: Event, reach: int = 0
) -> dict[float, list[Trace]]:
    """The scales inside the median's bracket, ascending, with the records yet to run at each."""
    lower, upper = median_bracket(traces, event, reach)
    undecided: dict[float, list[Trace]] = defaultdict(list)
    for trace in traces:
        if not _is_given_up(trace, event):
            own = trace.bracket(event)
            for scale in grid.untried(trace, max(lower, own.lower), min(upper, own.upper)):
                undecided[scale].append(trace)
    return dict(sorted(undecided.items()))


def _is_given_up(trace: Trace, event: Event) -> bool:
    """Trouble near collapse is no reason to give up a first failure that lies below it."""
    broke = trace.bracket(event).upper
    below = broke if broke < trace.lowest_collapse else math.inf
    return trace.failures_below(below) >= _MOST_FAILURES
