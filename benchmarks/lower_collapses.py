"""How often a frame collapses below the capacity that the `capacity` search finds.

python -m benchmarks.lower_collapses [FRAME ...]
"""

import math
import sys

import numpy as np

from benchmarks.ida_frames import Frame, capacity, search, silence_solver
from quakesweep.workflows.ida import Trial

STEP, STEPS = 1.04, 10


def lowest(frame, trace):
    """The capacity that a scan down from the search's highest survival gives."""
    scales = (trace.highest_survival / STEP**n for n in range(1, STEPS + 1))
    fallen = [s for s in scales if frame.shake(Trial(trace.record, s, False)).outcome.is_collapse]
    return min(fallen) / math.sqrt(STEP) if fallen else capacity(trace)


def main(names):
    print("| frame | records with a lower collapse | lowest over found | median capacity |")
    for name in names:
        frame = Frame(name)
        traces = search(frame.plan("capacity").searches(), frame.shake)
        found, scanned = np.array([(capacity(t), lowest(frame, t)) for t in traces]).T
        half = math.ceil(len(found) / 2) - 1
        print(
            f"| {name} | {np.sum(scanned < found)} of {len(found)} | {min(scanned / found):.2f} "
            f"| {np.sort(scanned)[half] / np.sort(found)[half] - 1:+.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    with silence_solver():
        main(sys.argv[1:] or ["mrf-4", "freedam-4"])
