"""Which q to try next, and what the trials so far imply. Margins need not fall steadily.

A system passes if all its groups do. So the limit is sought on the group that seems weakest, and
the others have only to pass there.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED
from quakesweep.workflows.ida.aims import Depth

# What leaves so many trials undecided will leave the others undecided too.
_MOST_UNDECIDED = 4
# Of the margin against q, both as logarithms. These and the estimates only steer the search.
_USUAL_SLOPE, _SLOPES = -0.8, (-1.3, -0.3)
_TRUSTED_TRIALS = 6
_CLOSE = 1.1
"""A margin that is estimated within this factor of 1 gets its median bracketed."""


@dataclass(frozen=True, eq=False)
class Reading:
    """What the runs say of one group at one q, for collapse or for first failure."""

    verdict: str
    estimate: float
    """Of the least margin: the margin itself where the medians are bracketed."""
    resampled: NDArray[np.float64] | None = field(default=None, repr=False)
    """[2, resample]: bounds on the least margin."""
    depth: Depth = Depth.BAND


Track: TypeAlias = Mapping[float, Reading]
"""One group's readings, by q."""


class Ask(NamedTuple):
    q: float
    group: str
    depth: Depth


def bracket(verdicts: Mapping[float, str]) -> tuple[float, float]:
    """The largest q that passes below the first that fails, and that one; else 0 and infinity.

    A designer may use any q up to the one stated, so a pass above a failure does not count.
    """
    fails = min((q for q, verdict in verdicts.items() if verdict == FAIL), default=math.inf)
    passes = [q for q, verdict in verdicts.items() if verdict == PASS and q < fails]
    return max(passes, default=0.0), fails


def joint_bracket(tracks: Mapping[str, Track]) -> tuple[float, float]:
    """`bracket` of the system: a q passes if every group does, and fails if one does."""
    verdicts = {}
    for q in {q for track in tracks.values() for q in track}:
        each = [track[q].verdict if q in track else UNDECIDED for track in tracks.values()]
        verdicts[q] = FAIL if FAIL in each else PASS if set(each) == {PASS} else UNDECIDED
    return bracket(verdicts)


def depth_at(track: Track, q: float) -> Depth:
    return track[q].depth if q in track else Depth.NONE


def nearest(values: Sequence[float], target: float) -> float:
    target = min(max(target, values[0]), values[-1])
    return min(values, key=lambda q: abs(math.log(q / target)))


def crossing(margins: Mapping[float, float], level: float = 1.0) -> float:
    """The q at which the margins first fall to `level`, by a power law. NaN if there are none."""
    known = sorted((q, max(m, 0.05)) for q, m in margins.items() if math.isfinite(m))
    if not known:
        return math.nan
    logs = np.log(known) - [0.0, math.log(level)]
    below = next((n for n, (_, margin) in enumerate(logs) if margin < 0), len(logs))
    if 0 < below < len(logs):
        (low, over), (high, under) = logs[below - 1 : below + 1]
        return math.exp(low + (high - low) * over / (over - under))
    end, others = (logs[0], logs[1:]) if below == 0 else (logs[-1], logs[-2::-1])
    # Neighbouring trials differ more by their sections than by q.
    far = next((other - end for other in others if abs(other[0] - end[0]) > 0.15), None)
    slope = _USUAL_SLOPE if far is None else np.clip(far[1] / far[0], *_SLOPES)
    return math.exp(end[0] - end[1] / slope)


def likely_limit(track: Track, level: float = 1.0) -> float:
    return crossing({q: reading.estimate for q, reading in track.items()}, level)


def next_trials(grid: Sequence[float], tracks: Mapping[str, Track], start: float) -> set[Ask]:
    """What to run next, until neighbours of which one passes and one fails. Then nothing."""
    readings = [(q, group, r) for group, track in tracks.items() for q, r in track.items()]
    if not readings:
        return {Ask(nearest(grid, start), group, Depth.LEVEL) for group in tracks}
    undecided = {q for q, _, r in readings if r.verdict == UNDECIDED and r.depth >= Depth.MEDIAN}
    if len(undecided) >= _MOST_UNDECIDED:
        return set()
    passes, fails = joint_bracket(tracks)
    # Neither a close verdict from a wide bracket nor a likely failure below a pass may stand.
    if doubtful := {
        Ask(q, group, Depth.MEDIAN)
        for q, group, r in readings
        if r.depth < Depth.MEDIAN
        and r.estimate < _CLOSE
        and (q < passes if r.verdict == UNDECIDED else r.estimate > 1 / _CLOSE and q <= fails)
    }:
        return doubtful

    below = [q for q in grid if q < fails]
    gaps = {group: gap for group, track in tracks.items() if (gap := _gap(track, below))}
    if not gaps:
        return set()
    top = below[-1]
    untried = {Ask(top, group, Depth.LEVEL) for group in gaps if top not in tracks[group]}
    if untried and any(top in track and track[top].verdict == PASS for track in tracks.values()):
        return untried
    group = min(gaps, key=lambda group: np.nan_to_num(likely_limit(tracks[group]), nan=math.inf))
    q = _next_in(gaps[group], tracks[group])
    return {Ask(q, group, Depth.MEDIAN if q in tracks[group] else Depth.LEVEL)}


def _gap(track: Track, below: Sequence[float]) -> list[float]:
    """The values above the group's highest pass on which more runs can tell more."""
    passes = max((q for q in below if q in track and track[q].verdict == PASS), default=0.0)
    return [q for q in below if q > passes and depth_at(track, q) < Depth.MEDIAN]


def _next_in(gap: Sequence[float], track: Track) -> float:
    likely_fails = min((q for q in gap if q in track and track[q].estimate < 1), default=math.inf)
    left, target = [q for q in gap if q <= likely_fails], likely_limit(track)
    # Where the margins keep misleading, every second step halves what is left.
    if math.isnan(target) or (len(track) >= _TRUSTED_TRIALS and len(track) % 2 and len(left) > 3):
        return left[len(left) // 2]
    return nearest(left, target)
