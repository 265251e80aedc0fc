"""The cheap brace against the fibre brace: collapse capacities and cost, in one chevron frame.

    python -m benchmarks.braces [RECORDS]

The cheap brace may be the default while its median is within 10 % of the fibre brace's, at a fifth
of the cost or less. The exit status says whether it is.
"""

import sys

import numpy as np

from benchmarks.ida_frames import FRAMES, Frame, capacity, search

TOLERANCE, MOST_COST = 0.10, 0.2


def measure(model, records):
    """Each record's collapse scale factor, the processor time and the solver's failures."""
    FRAMES[model] = {
        "frame": {"archetype": "cbf-v", "storeys": 4},
        "design": {"method": "ec8"},
        "model": {"braces": model},
    }
    frame = Frame(model, records)
    traces = search(frame.plan("capacity").searches(), frame.shake)
    runs = [response for trace in traces for response in trace.responses.values()]
    capacities = np.array([capacity(trace) for trace in traces])
    failures = sum(run.outcome.is_solver_failure for run in runs)
    print(f"{model}: {len(runs)} runs, {failures} without convergence; collapse scale factors")
    print("  " + " ".join(f"{scale:.2f}" for scale in capacities), flush=True)
    return capacities, sum(run.cpu_seconds for run in runs)


def main(records=10):
    (cheap, cheap_cost), (fibre, fibre_cost) = (
        measure(model, records) for model in ("phenomenological", "fibre")
    )
    median, cost = np.median(cheap) / np.median(fibre), cheap_cost / fibre_cost
    ratios = cheap / fibre
    print(
        f"cheap over fibre: median {median:.3f}, geometric mean {np.exp(np.log(ratios).mean()):.3f}"
    )
    print(f"  by record {ratios.min():.2f} to {ratios.max():.2f}; cost {cost:.3f}")
    return 0 if abs(median - 1) <= TOLERANCE and cost <= MOST_COST else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
