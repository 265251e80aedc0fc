"""The median collapse scale of a frame that differs a little from one already searched.

The known frame tells where to begin, and which records are weak. So each record runs about once.
"""

import math
from collections.abc import Sequence

from quakesweep.workflows.ida.grid import SMALLEST_SCALE, nearest
from quakesweep.workflows.ida.trials import Bracket, Event, Search, Trace, probe, rounded

_MOST_UNDECIDED = 3
"""Scales at which solver failures leave the count open, before the search gives up."""


def edges(middle: float, resolution: float, max_scale: float) -> list[float]:
    """Scales one step apart, with `middle` halfway between two: no change then reads as none."""
    step = math.log1p(resolution)
    first, last = (round(math.log(end / middle) / step) for end in (SMALLEST_SCALE, max_scale))
    return [rounded(middle * math.exp((k + 0.5) * step)) for k in range(first, last)]


def median_bracket(traces: Sequence[Trace]) -> Bracket:
    """Of the counted median, as in FEMA P695."""
    sides = zip(*(trace.bracket(Event.COLLAPSE) for trace in traces), strict=True)
    return Bracket(*(sorted(side)[(len(traces) - 1) // 2] for side in sides))


def close_in(traces: Sequence[Trace], scales: Sequence[float], guess: float) -> Search:
    """Until no scale lies inside the median's bracket. `traces` begin with the weakest record."""
    tried: set[float] = set()
    while True:
        lower, upper = median_bracket(traces)
        inside = [scale for scale in scales if lower < scale < upper]
        untried = [scale for scale in inside if scale not in tried]
        if not untried or len(inside) - len(untried) >= _MOST_UNDECIDED:
            return
        # Strides double from the third scale on, until both sides are known.
        stride = min(2 ** max(len(tried) - 2, 0), len(untried))
        if lower < guess < upper and len(tried) < 2:
            scale = nearest(untried, guess)
        elif guess <= lower:
            scale = untried[min(stride - 1, (len(untried) - 1) // 2)]
        else:
            scale = untried[max(len(untried) - stride, len(untried) // 2)]
        tried.add(scale)
        yield from _count(traces, scale, expects_collapse=scale > guess)


def _count(traces: Sequence[Trace], scale: float, expects_collapse: bool) -> Search:
    """Run as few records as will tell whether half of them collapse at `scale`."""
    half = (len(traces) + 1) // 2
    while True:
        to_fall = half - sum(trace.lowest_collapse <= scale for trace in traces)
        to_stand = len(traces) - half + 1 - sum(t.highest_survival >= scale for t in traces)
        unknown = [
            trace
            for trace in traces
            if trace.highest_survival < scale < trace.lowest_collapse
            and scale not in trace.responses
        ]
        if min(to_fall, to_stand) <= 0 or not unknown:
            return
        # Fewer than this cannot settle it, whichever way they end.
        count = min(to_fall, to_stand)
        batch = unknown[:count] if expects_collapse else unknown[-count:]
        yield from probe(batch, scale, tail=False)
        fell = sum(trace.lowest_collapse <= scale for trace in batch)
        if fell == (0 if expects_collapse else len(batch)):
            expects_collapse = not expects_collapse
