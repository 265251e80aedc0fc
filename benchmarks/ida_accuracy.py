"""The fast profile against `reference`, and condensed hinges against springs.

python -m benchmarks.ida_accuracy [FRAME ...] [--springs] [--records N] [--workers N]
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import repeat
from unittest import mock

import numpy as np

from benchmarks.ida_frames import Frame, capacity, search, silence_solver
from quakesweep.engine import Outcome, dynamic
from quakesweep.engine.balance import yielding_members
from quakesweep.workflows.ida import Trial

# Searches keep near collapse, so each record also runs at one of these shares of its capacity.
SHARES = (0.25, 0.5, 0.75)

prepared = cache(Frame)


def with_springs(frame, trial):
    """The fast profile, with every hinge a spring between nodes of its own."""
    with mock.patch.object(dynamic, "balanced", lambda m, attempt: attempt(yielding_members(m))):
        return frame.shake(trial)


def one_record(name, count, record, springs):
    """Both sides' traces, and their pairs of runs below 80 % of the other side's capacity."""
    with silence_solver():
        frame = prepared(name, count)
        other = (
            partial(with_springs, frame) if springs else partial(frame.shake, profile="reference")
        )
        ours, theirs = (
            search([frame.plan("capacity").searches()[record]], shake)[0]
            for shake in (frame.shake, other)
        )
        limit = capacity(theirs)
        if not 0 < limit < math.inf:
            return ours, theirs, []
        extra = SHARES[record % len(SHARES)] * limit
        runs = theirs.responses | {extra: other(Trial(record, extra, tail=True))}
        pairs = [
            (frame.shake(Trial(record, scale, tail=scale == extra)), run)
            for scale, run in runs.items()
            if scale < 0.8 * limit and run.outcome is Outcome.STABLE
        ]
        return ours, theirs, pairs


def errors(pairs, quantity):
    """[pair, 2]: of the frame's peak, and of the storey that is furthest off."""
    rows = []
    for ours, theirs in pairs:
        mine, true = getattr(ours, quantity), getattr(theirs, quantity)
        rows.append(
            (abs(mine.max() / true.max() - 1), abs(mine / true - 1).max())
            if ours.outcome is Outcome.STABLE
            else (1.0, 1.0)
        )
    return np.array(rows)


def report(name, results):
    ours, theirs, pairs = zip(*results, strict=True)
    pairs = [pair for of_record in pairs for pair in of_record]
    mine, true = (np.array([capacity(trace) for trace in side]) for side in (ours, theirs))
    half = math.ceil(len(mine) / 2) - 1
    runs = [run for trace in ours for run in trace.responses.values()] + [p[0] for p in pairs]
    drift, acceleration = (
        np.quantile(errors(pairs, quantity), 0.9, axis=0, method="higher")
        for quantity in ("peak_drift", "peak_floor_acceleration")
    )
    residuals = [abs(a.residual_drift.max() - b.residual_drift.max()) for a, b in pairs]
    print(
        f"| {name} | {np.sort(mine)[half] / np.sort(true)[half] - 1:+.1%} "
        f"| {np.sum(abs(mine / true - 1) < 0.01)} of {len(mine)} | {len(pairs)} "
        f"| {drift[0]:.1%} ({drift[1]:.1%}) | {acceleration[0]:.1%} ({acceleration[1]:.1%}) "
        f"| {np.nanquantile(residuals, 0.9, method='higher'):.2%} "
        f"| {sum(run.outcome.is_solver_failure for run in runs)} of {len(runs)} "
        f"| {sum(trace.failures for trace in theirs)} |",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frames", nargs="*", default=["mrf-4", "mrf-8", "stiff-3", "cbf-4"])
    parser.add_argument("--springs", action="store_true", help="compare with the spring model")
    parser.add_argument("--records", type=int, default=44)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    print(
        "| frame | median capacity | same bracket | runs compared | peak drift (worst storey) "
        "| floor acceleration (worst floor) | residual drift | not converged | on the other side |"
    )
    with ProcessPoolExecutor(options.workers) as pool:
        for name in options.frames:
            count, springs = options.records, repeat(options.springs)
            report(name, pool.map(one_record, repeat(name), repeat(count), range(count), springs))


if __name__ == "__main__":
    main()
