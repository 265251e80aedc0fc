"""What dashpots that follow the frame's stiffness do to each family's collapse intensity.

    python -m benchmarks.damping [--records 6] [FRAME ...]

Each figure is the median with `damping.stiffness = "tangent"` over that with `"initial"`.
"""

import argparse

import numpy as np

from benchmarks.ida_frames import FRAMES, Frame, capacity, search, silence_solver

FAMILIES = ("mrf", "freedam", "cbf-x", "cbf-v", "dual", "ebf", "brb", "fuseis-beam-link", "rc")
FACTORS = (2.0, 8.0)


def median_capacity(name, q, stiffness, count):
    tables = FRAMES[name]
    design = tables["design"] | ({"q": q} if q else {})
    FRAMES["variant"] = tables | {"design": design, "damping": {"stiffness": stiffness}}
    frame = Frame("variant", count)
    with silence_solver():
        traces = search(frame.plan("capacity").searches(), frame.shake)
    return np.median([capacity(trace) for trace in traces])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("frames", nargs="*", default=FAMILIES)
    parser.add_argument("--records", type=int, default=6)
    options = parser.parse_args()
    print("| Frame |", " | ".join(f"q = {q:g}" for q in FACTORS), "|")
    for name in options.frames:
        ratios = []
        # An existing frame is not designed with a q.
        for q in (None,) if name == "rc" else FACTORS:
            tangent, initial = (
                median_capacity(name, q, stiffness, options.records)
                for stiffness in ("tangent", "initial")
            )
            ratios.append(f"{tangent / initial:.2f}")
        print(f"| `{name}` |", " | ".join(ratios), "|", flush=True)


if __name__ == "__main__":
    main()
