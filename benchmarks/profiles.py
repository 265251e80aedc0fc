"""`fast` against `reference` for every archetype and device: capacities, balance and convergence.

    python -m benchmarks.profiles [--records 6] [FRAME ...]

It prints a row of a table for each frame. The exit status says whether the median capacities agree
within 5 %, no member was out of balance by 1 %, and under 0.5 % of the runs did not converge.
"""

import argparse
import math
import sys
from collections import Counter
from functools import partial

import numpy as np

from benchmarks import catalogue
from benchmarks.ida_frames import Frame, capacity, first_failure, search, silence_solver

TOLERANCE, MOST_UNBALANCE, MOST_FAILURES = 0.05, 0.01, 0.005


def measure(frame, profile):
    """The median capacities at collapse and at first failure, and every record's trace."""
    with silence_solver():
        traces = search(frame.plan("capacity").searches(), partial(frame.shake, profile=profile))
    medians = [np.median([limit(trace) for trace in traces]) for limit in (capacity, first_failure)]
    return np.array(medians), traces


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("frames", nargs="*", default=list(catalogue.frames()))
    parser.add_argument("--records", type=int, default=6)
    options = parser.parse_args()
    print("| Frame | Collapse | First failure | Unbalance | Not converged | Endings | CPU s |")
    worst, unbalance, failures, total = 0.0, 0.0, 0, 0
    for name in options.frames:
        frame = Frame(name, options.records)
        (fast, traces), (reference, others) = (measure(frame, p) for p in ("fast", "reference"))
        runs = [run for trace in (*traces, *others) for run in trace.responses.values()]
        errors, own = fast / reference - 1, max(run.unbalance for run in runs)
        stuck = sum(run.outcome.is_solver_failure for run in runs)
        collapses = (t.responses[t.lowest_collapse] for t in traces if t.lowest_collapse < math.inf)
        endings = ", ".join(f"{k} {n}" for k, n in Counter(run.ending for run in collapses).items())
        seconds = sum(run.cpu_seconds for run in runs)
        print(
            f"| `{name}` | {errors[0]:+.1%} | {errors[1]:+.1%} | {own:.2%} "
            f"| {stuck} of {len(runs)} | {endings} | {seconds:.0f} |",
            flush=True,
        )
        worst, unbalance = np.max([worst, *abs(errors)]), max(unbalance, own)
        failures, total = failures + stuck, total + len(runs)
    print(
        f"worst median {worst:.1%}; unbalance {unbalance:.2%}; {failures} of {total} not converged"
    )
    holds = worst <= TOLERANCE and unbalance <= MOST_UNBALANCE and failures < MOST_FAILURES * total
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
