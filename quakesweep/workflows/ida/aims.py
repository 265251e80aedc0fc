"""An IDA that goes only as far as a question needs, and can be taken further later."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from quakesweep.workflows.ida import searches
from quakesweep.workflows.ida.grid import Grid, nearest
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Event, Search, Trace, probe

# The rank of a resampled median has a standard deviation of about 0.63 sqrt(n), with the records
# in pairs. The band reaches 2.5 of those to each side. Beyond it the runs still give bounds.
_BAND_REACH = 1.6
_BAND_STEPS = 4
"""Of the grid, between two levels of the band."""
_BAND_STRIDE = 1.25


class Depth(IntEnum):
    NONE = 0
    LEVEL = 1
    """Every record runs once, at the scale at which the frame would just pass."""
    MEDIAN = 2
    """The scale at which half of the records reach the event is bracketed."""
    BAND = 3
    """So is every record that can be the median of a resampled set, though more coarsely."""


class Aim(NamedTuple):
    """The steps are taken in order, so a further one only adds runs. By default there are none."""

    level: float = math.nan
    """The scale of `Depth.LEVEL`."""
    steps: tuple[tuple[Event, Depth], ...] = ()

    def depth(self, event: Event) -> Depth:
        """The first level serves both events."""
        least = Depth.LEVEL if self.steps else Depth.NONE
        return max([least, *(depth for own, depth in self.steps if own is event)])

    def further(self, event: Event, depth: Depth) -> "Aim":
        if depth <= self.depth(event):
            return self
        return self._replace(steps=(*self.steps, (event, depth)))

    def expected_runs(self, records: int) -> float:
        beyond = sum(max(self.depth(event) - Depth.LEVEL, 0) for event in Event)
        return records * (1 + 0.7 * beyond) * bool(self.steps)


def aimed(aim: Aim, grid: Grid, forecast: Forecast, guesses: Sequence[float]) -> Search:
    """One search for the whole set, which is scaled as one."""
    traces = [Trace(index) for index in range(len(guesses))]
    if aim.steps and (above := grid.between(aim.level, math.inf)):
        yield from probe(traces, above[0], tail=False)
    sought: set[Event] = set()
    for event, depth in aim.steps:
        if depth >= Depth.MEDIAN:
            sought.add(event)
        events = [event for event in Event if event in sought]
        if depth is Depth.BAND:
            yield from _medians(traces, grid, forecast, guesses, events)
            yield from _band(traces, grid, event)
        # Also after the band, where a collapse below a survival may have opened a median again.
        yield from _medians(traces, grid, forecast, guesses, events)


def _medians(
    traces: Sequence[Trace],
    grid: Grid,
    forecast: Forecast,
    guesses: Sequence[float],
    events: Sequence[Event],
) -> Search:
    """With a look below each run that all but collapsed, as for a single record's capacity."""
    while True:
        yield from searches.median(traces, grid, forecast, guesses, events=events)
        misses = [
            (trace, scale)
            for trace in traces
            if (scale := searches.under_a_near_miss(trace, grid, forecast.collapse_drift))
        ]
        if not misses:
            return
        for trace, scale in misses:
            yield from probe([trace], scale, tail=False)


def _band(traces: Sequence[Trace], grid: Grid, event: Event) -> Search:
    reach = math.ceil(_BAND_REACH * math.sqrt(len(traces)))
    levels = set(grid.between(0.0, math.inf)[::_BAND_STEPS])
    while True:
        choices = searches.open_scales(traces, grid, event, reach)
        if not (scales := [scale for scale in choices if scale in levels]):
            return
        # A first stride to each side sorts out most of the records for all the levels within it.
        lower, upper = searches.median_bracket(traces, event, reach)
        if upper == math.inf:
            scale = nearest(scales, _BAND_STRIDE * max(t.bracket(event).lower for t in traces) or 1)
        elif not lower:
            scale = nearest(scales, min(t.bracket(event).upper for t in traces) / _BAND_STRIDE)
        else:
            scale = scales[len(scales) // 2]
        yield from probe(choices[scale], scale, tail=False)
