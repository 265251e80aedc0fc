"""Watched columns against fibre columns with imperfections, in sound and weak braced frames.

    python -m benchmarks.columns [--records 6] [--continuous] [--factor 1.0] [FRAME ...]

The median collapse intensity must be within 15 % of the fibre model's, and not above it by more
than the searches can tell. The exit status says whether it is. The fibre model is searched twice:
for the first column to buckle, which is what ends a watched run, and for the fall of a floor.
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
from quakesweep.components.steel_members import SteelMember

TOLERANCE, RESOLUTION, STRIDE = 0.15, 0.04, 1.17
# A fibre column that has bowed by this share of its height is well past its peak load.
BUCKLED = 1 / 50
SOLVER = engine.SolverSettings()
# Of the braced bay, in storeys 1 and 2 and in storeys 3 and 4. The first are those of the design,
# and the others have about 70, 55 and 40 % of their buckling load.
COLUMNS = {
    "sound": ("HEB260", "HEB160"),
    "30": ("HEB220", "HEB140"),
    "45": ("HEB200", "HEB140"),
    "60": ("HEB180", "HEB120"),
}
SINGLE_COLUMNS = {
    "HEB180": (1.5, 2.5, 3.5, 5, 7),
    "HEB260": (3.5,),
    "HEB500": (2, 3.5, 6, 10),
    "HEM300": (3.5, 6),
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


def bracket(runs, shake, has_failed, start):
    """The scale at which `has_failed` turns true. `runs` keeps what `shake` gives, by scale."""
    stride = STRIDE
    while True:
        sound = {s: run for s, run in runs.items() if not run[0].outcome.is_solver_failure}
        upper = min((s for s, run in sound.items() if has_failed(*run)), default=math.inf)
        lower = max((s for s in sound if s < upper), default=0.0)
        if upper <= (1 + RESOLUTION) * lower or len(runs) - len(sound) >= 4:
            return math.sqrt(lower * upper)
        if lower and upper < math.inf:
            scale = math.sqrt(lower * upper)
        else:
            scale = stride * lower or (upper / stride if sound else start)
            stride *= STRIDE
        while scale in runs:
            scale *= 0.99
        runs[scale] = shake(scale)


def capacities(model, modes, records, starts, criteria, bow=(0.0,)):
    """By the name of each criterion, every record's scale factor."""
    found, endings = {name: [] for name in criteria}, Counter()
    for record, start in zip(records, starts, strict=True):

        def shake(scale, record=record):
            with silence_solver():
                run = engine.time_history(model, modes, record, scale, SOLVER, COLLAPSE, tail=False)
            endings[run.ending or run.outcome.value] += 1
            return run, bow[0]

        runs = {}
        for name, has_failed in criteria.items():
            found[name].append(bracket(runs, shake, has_failed, start))
    for name, scales in found.items():
        print(f"  {name}:", *(f"{scale:.3f}" for scale in scales))
    print(f"    runs: {dict(endings)}", flush=True)
    return {name: np.array(scales) for name, scales in found.items()}


def has_collapsed(run, bow):
    return run.outcome.is_collapse


def has_buckled(run, bow):
    return run.outcome.is_collapse or bow >= BUCKLED


def compare(name, count, continuous, factor):
    FRAMES[name] = brb_frame(*COLUMNS[name]) | {"model": {"column_buckling_factor": factor}}
    frame = Frame(name, count)
    inputs, records, steel = frame.inputs, frame.suite.records, sections.steel("S355")
    print(f"{name}: {' and '.join(COLUMNS[name])}; collapse scale factors")
    starts, criteria = [1.0] * count, {"watched": has_collapsed}
    watched = capacities(frame.model, frame.modes, records, starts, criteria)["watched"]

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
    criteria = {"fibres buckle": has_buckled, "fibres collapse": has_collapsed}
    with fibre_columns.in_fibres(columns, steel, weights, continuous) as bow:
        fibres = capacities(model, modes, records, 1.03 * watched, criteria, bow)
    medians = {name: np.median(watched) / np.median(scales) for name, scales in fibres.items()}
    for name, median in medians.items():
        ratios = watched / fibres[name]
        print(
            f"  over {name}: median {median:.3f}, records {ratios.min():.2f} to {ratios.max():.2f}"
        )
    return all(1 - TOLERANCE <= median <= 1 + RESOLUTION / 2 for median in medians.values())


def single_columns():
    """The watched buckling load over the peak of one fibre column between pins."""
    ratios = []
    for steel in map(sections.steel, ("S235", "S355")):
        for name, lengths in SINGLE_COLUMNS.items():
            for length in lengths:
                column = SteelMember(
                    sections.section(name), steel, steel.expected_ratio, length, length
                )
                with silence_solver():
                    peak = fibre_columns.peak_load(column.section, steel, length)
                ratios.append(column.buckling_load / peak)
    spread = f"{min(ratios):.3f} to {max(ratios):.3f}, mean {np.mean(ratios):.3f}"
    print(f"{len(ratios)} single columns: {spread}")


def swaying_columns():
    """The drifts behind the product's limit on hinge rotations near the buckling load."""
    steel, shares = sections.steel("S355"), (0.95, 0.9, 0.8, 0.7)
    print("drift that a fibre column stands, at", *shares, "of the buckling load")
    for name, length in (("HEB160", 3.5), ("HEB220", 3.5), ("HEB300", 3.5), ("HEB500", 4.0)):
        column = SteelMember(sections.section(name), steel, steel.expected_ratio, length, length)
        for head_turns in (False, True):
            with silence_solver():
                drifts = [
                    fibre_columns.stable_drift(
                        column.section, steel, length, share * column.buckling_load, head_turns
                    )
                    for share in shares
                ]
            print(f"  {name}, head {'free to turn' if head_turns else 'held'}:", *drifts)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("frames", nargs="*", default=list(COLUMNS), help=", ".join(COLUMNS))
    parser.add_argument("--records", type=int, default=6)
    parser.add_argument("--continuous", action="store_true", help="out of the plane too")
    parser.add_argument("--factor", type=float, default=1.0, help="model.column_buckling_factor")
    options = parser.parse_args()
    single_columns()
    swaying_columns()
    choices = options.records, options.continuous, options.factor
    holds = [compare(name, *choices) for name in options.frames]
    return 0 if all(holds) else 1


if __name__ == "__main__":
    sys.exit(main())
