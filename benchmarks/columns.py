"""Watched columns against fibre columns with imperfections, in sound and weak braced frames.

    python -m benchmarks.columns [--records 6] [FRAME ...]

The median collapse intensity must be within 15 % of the fibre model's, and not above it by more
than the searches can tell. The exit status says whether it is.
"""

import argparse
import math
import sys
from collections import Counter

import numpy as np

from benchmarks import fibre_columns
from benchmarks.ida_frames import COLLAPSE, FRAMES, Frame, silence_solver
from quakesweep import engine, sections
from quakesweep.archetypes.layout import Layout

TOLERANCE, RESOLUTION, STRIDE = 0.15, 0.02, 1.2
# Of the braced bay, in storeys 1 and 2 and in storeys 3 and 4. The first are those of the design,
# and the others have about 70 and 40 % of their buckling load.
COLUMNS = {
    "sound": ("HEB260", "HEB160"),
    "30": ("HEB220", "HEB140"),
    "60": ("HEB180", "HEB120"),
}


def brb_frame(lower, upper):
    """Four storeys with buckling-restrained braces, designed to Eurocode 8 for q = 2."""
    return {
        "device": {"type": "brb", "core_area_mm2": [3540, 3140, 2490, 1500]},
        "design": {"method": "given", "check_by": "ec8", "q": 2.0},
        "members": {
            "beams": [["IPE220", f"IPE{depth}", "IPE220"] for depth in (300, 270, 220, 220)],
            "braces": "SHS200x8",
            "columns": [["HEB140", lower, lower, "HEB140"]] * 2
            + [["HEB120", upper, upper, "HEB120"]] * 2,
        },
    }


def capacity(shake, start):
    """The scale of collapse and the run there, and how many runs found no equilibrium."""
    lower, upper, scale, collapse, failures = 0.0, math.inf, start, None, 0
    while upper > (1 + RESOLUTION) * lower and failures < 6:
        response = shake(scale)
        if response.outcome.is_solver_failure:
            failures, scale = failures + 1, 0.993 * scale
            continue
        if response.outcome.is_collapse:
            upper, collapse = scale, response
        else:
            lower = scale
        is_open = not lower or upper == math.inf
        scale = (STRIDE * lower or upper / STRIDE) if is_open else math.sqrt(lower * upper)
    return math.sqrt(lower * upper), collapse, failures


def capacities(label, model, modes, records, starts):
    def shake(record):
        solver = engine.SolverSettings()
        return lambda s: engine.time_history(model, modes, record, s, solver, COLLAPSE, tail=False)

    with silence_solver():
        found = [capacity(shake(r), start) for r, start in zip(records, starts, strict=True)]
    scales, collapses, failures = zip(*found, strict=True)
    endings = dict(Counter(run.ending for run in collapses if run))
    listed = " ".join(f"{scale:.3f}" for scale in scales)
    print(f"  {label}: {listed}; ended by {endings}; {sum(failures)} not converged", flush=True)
    return np.array(scales)


def compare(name, count):
    FRAMES[name] = brb_frame(*COLUMNS[name])
    frame = Frame(name, count)
    inputs, records, steel = frame.inputs, frame.suite.records, sections.steel("S355")
    print(f"{name}: {' and '.join(COLUMNS[name])}; collapse scale factors")
    watched = capacities("watched", frame.model, frame.modes, records, [1.0] * count)

    lines = (inputs.frame.braced[0], inputs.frame.braced[0] + 1)
    gravity = Layout(inputs.frame, inputs.loads).column_compression(inputs.analysis_gravity)
    on_floors, columns, weights = -np.diff(gravity, axis=0, append=0.0), {}, {}
    for storey, line in np.ndindex(len(gravity), max(lines) + 1):
        if line in lines:
            place = f"{storey + 1}.{line + 1}"
            columns[f"column {place}"] = sections.section(inputs.members.columns[storey][line])
            weights[f"joint {place}"] = float(on_floors[storey, line])
    model = fibre_columns.with_elastic_columns(frame.model, columns, steel)
    modes = engine.modal_analysis(model)
    model = fibre_columns.without_their_p_delta(model, weights)
    with fibre_columns.in_fibres(columns, steel, weights):
        fibre = capacities("fibre", model, modes, records, 1.01 * watched)
    median, ratios = np.median(watched) / np.median(fibre), watched / fibre
    print(
        f"  watched over fibre: median {median:.3f}; records {ratios.min():.2f} to {ratios.max():.2f}"
    )
    return 1 - TOLERANCE <= median <= 1 + RESOLUTION


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("frames", nargs="*", default=list(COLUMNS), help=", ".join(COLUMNS))
    parser.add_argument("--records", type=int, default=6)
    options = parser.parse_args()
    return 0 if all([compare(name, options.records) for name in options.frames]) else 1  # noqa: C419


if __name__ == "__main__":
    sys.exit(main())
