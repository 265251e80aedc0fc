"""Which q to try next, and what the trials so far imply. Margins need not fall steadily."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED
from quakesweep.assessment.bootstrap import Interval, Resamples
from quakesweep.workflows.qfactor.criteria import Judgement

# What leaves so many trials undecided will leave the others undecided too.
_MOST_UNDECIDED = 4


def bracket(verdicts: Mapping[float, str]) -> tuple[float, float]:
    """The largest q that passes below the first that fails, and that one; else 0 and infinity.

    A designer may use any q up to the one stated, so a pass above a failure does not count.
    """
    fails = min((q for q, verdict in verdicts.items() if verdict == FAIL), default=math.inf)
    passes = [q for q, verdict in verdicts.items() if verdict == PASS and q < fails]
    return max(passes, default=0.0), fails


def interval(
    grid: Sequence[float], trials: Mapping[float, Judgement], draws: Resamples
) -> Interval:
    """The bootstrap interval on q. An end beyond the grid is 0 or infinity.

    Each resample is one record set, under which all trials are judged again.
    """
    lowest, highest = np.zeros(len(draws.counts)), np.full(len(draws.counts), np.inf)
    unbroken = np.ones(len(draws.counts), bool)
    for q, trial in sorted(trials.items()):
        if trial.resampled is None or np.isnan(trial.resampled).all():
            continue
        least, most = trial.resampled
        unbroken &= least >= 1
        lowest[unbroken] = q
        below = max((value for value in grid if value < q), default=0.0)
        highest[most < 1] = np.minimum(highest[most < 1], below)
    return draws.interval(lowest, highest)


def next_trials(
    grid: Sequence[float], trials: Mapping[float, Judgement], draws: Resamples | None
) -> set[float]:
    """One step of bisection for q, and one for each end of its interval."""
    verdicts = {q: trial.verdict for q, trial in trials.items()}
    if list(verdicts.values()).count(UNDECIDED) >= _MOST_UNDECIDED:
        return set()
    gaps = [bracket(verdicts)]
    if draws is not None:
        for end in interval(grid, trials, draws):
            gaps.append(bracket({q: PASS if q <= end else FAIL for q in trials}))
    untried = ([q for q in grid if low < q < high and q not in trials] for low, high in gaps)
    return {values[len(values) // 2] for values in untried if values}
