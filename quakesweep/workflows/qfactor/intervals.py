"""The bootstrap interval on q, and the trials that its ends need.

Each resample is one record set, under which all trials are judged again. Between a trial that
passes and a near one that fails, the margin is interpolated.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from quakesweep.assessment._arrays import Array, Flags
from quakesweep.assessment.bootstrap import Interval, Resamples
from quakesweep.workflows.ida.aims import Depth
from quakesweep.workflows.qfactor.bracket import Ask, Track, depth_at, joint_bracket, likely_limit

_WIDEST_GAP = 1.4
"""The largest ratio of two values of q between which margins are interpolated."""
_SETTLED = 1.06
"""An end is known well enough if its bounds are within this ratio. The outer one is given."""
# These only steer: a usual end of the interval on a margin, and the least stride beyond a trial.
_USUAL_SPREAD, _STRIDE = 1.2, 1.15
_MOST_TRIALS = 10


class _Limits(NamedTuple):
    """[resample]: bounds on one group's q, and the trials that they lie between."""

    lowest: Array
    highest: Array
    passes: Array
    fails: Array


def interval(grid: Sequence[float], tracks: Mapping[str, Track], draws: Resamples) -> Interval:
    """An end beyond the grid is 0 or infinity. What the runs leave open widens it."""
    return draws.interval(*_joint([_limits(grid, track, draws) for track in tracks.values()]))


def _joint(limits: Sequence[_Limits]) -> tuple[Array, Array]:
    return np.min([x.lowest for x in limits], axis=0), np.min([x.highest for x in limits], axis=0)


def _limits(grid: Sequence[float], track: Track, draws: Resamples) -> _Limits:
    count = len(draws.counts)
    passes, fails = np.zeros(count), np.full(count, np.inf)
    at_pass, at_fail = np.full((2, count), np.nan), np.full((2, count), np.nan)
    for q, reading in sorted(track.items()):
        if (bounds := reading.resampled) is not None:
            holds, breaks = (bounds[0] >= 1) & (fails > q), (bounds[1] < 1) & (fails > q)
            passes[holds], at_pass[:, holds] = q, bounds[:, holds]
            fails[breaks], at_fail[:, breaks] = q, bounds[:, breaks]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.log(at_pass) / np.log(at_pass / at_fail)
        between = passes * (fails / passes) ** shares
    is_known = (fails <= _WIDEST_GAP * passes) & np.isfinite(between)
    steps = np.array([0.0, *grid])
    lowest, highest = np.where(is_known, between, [passes, fails])
    lowest, highest = (
        steps[np.searchsorted(steps, np.minimum(end + 1e-9, fails - 1e-9), "right") - 1]
        for end in (lowest, highest)
    )
    return _Limits(lowest, np.where(fails < np.inf, highest, np.inf), passes, fails)


def next_trials(grid: Sequence[float], tracks: Mapping[str, Track], draws: Resamples) -> set[Ask]:
    """One step towards each end of the interval, once q itself is found."""
    limits = {group: _limits(grid, track, draws) for group, track in tracks.items()}
    passes, fails = joint_bracket(tracks)
    asks = {_towards_low_end(grid, tracks, limits, draws, passes)}
    if failing := [group for group, track in tracks.items() if fails in track]:
        # The other groups could only lower this end, so it is safe to leave them out.
        group = min(failing, key=lambda group: tracks[group][fails].estimate)
        own = limits[group]
        least, most = (draws.interval(end, end).high for end in (own.lowest, own.highest))
        if most > _SETTLED * least:
            target = max(likely_limit(tracks[group], 1 / _USUAL_SPREAD), fails)
            doubt = (own.lowest < most) & (own.highest > least)
            asks.add(_ask(grid, group, tracks[group], own, doubt, target))
    return {ask for ask in asks if ask}


def _towards_low_end(
    grid: Sequence[float],
    tracks: Mapping[str, Track],
    limits: Mapping[str, _Limits],
    draws: Resamples,
    passes: float,
) -> Ask | None:
    lowest, highest = _joint(list(limits.values()))
    least, most = (min(draws.interval(end, end).low, passes) for end in (lowest, highest))
    if most <= _SETTLED * least:
        return None
    doubts = {group: (own.lowest < most) & (highest > least) for group, own in limits.items()}
    for group in sorted(doubts, key=lambda group: -doubts[group].sum()):
        target = min(passes, likely_limit(tracks[group], _USUAL_SPREAD))
        if ask := _ask(grid, group, tracks[group], limits[group], doubts[group], target):
            return ask
    return None


def _ask(
    grid: Sequence[float], group: str, track: Track, limits: _Limits, doubt: Flags, target: float
) -> Ask | None:
    """A deeper or a new trial, within the gap that leaves most of the resamples in `doubt`."""
    if not doubt.any() or sum(r.depth is Depth.BAND for r in track.values()) >= _MOST_TRIALS:
        return None
    gaps = Counter(zip(limits.passes[doubt].tolist(), limits.fails[doubt].tolist(), strict=True))
    for (low, high), _ in gaps.most_common():
        if values := [q for q in grid if low <= q <= high and depth_at(track, q) < Depth.BAND]:
            if not low and depth_at(track, high) is Depth.BAND:
                target = min(target, high / _STRIDE)
            elif high == math.inf and depth_at(track, low) is Depth.BAND:
                target = max(target, low * _STRIDE)
            elif low and high < math.inf:
                target = math.sqrt(low * high)
            # A trial that has begun is half paid for.
            costs = [abs(math.log(q / target)) - 0.2 * (q in track) for q in values]
            return Ask(values[int(np.argmin(costs))], group, Depth.BAND)
    return None
