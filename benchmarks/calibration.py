"""How closely `calibrate` follows laboratory tests: `python -m benchmarks.calibration FOLDER`.

FOLDER holds third-party tests that are not shipped. Add `five`, `brbs`, `columns` or `together`
to run those parts only. Errors are over the whole record, and come from the table in `fit.csv`.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import trapezoid

from quakesweep.calibration import calibrate

FIVE = (
    "brb-pc250",
    "brace-w8x28-tcbf3",
    "link-hjelmstad1983-3",
    "beam-rbs-engelhardt2000-dbbw",
    "rc-column-sezen-1",
)


def errors(table):
    """In per cent: of the force along the path over the peak, and of the energy."""
    path, test, model = table[["deformation", "test_force", "model_force"]].to_numpy().T
    travel = np.abs(np.diff(path, prepend=path[0])).cumsum()
    force = np.sqrt(trapezoid((model - test) ** 2, travel) / travel[-1]) / np.abs(test).max()
    return 100 * force, 100 * (trapezoid(model, path) / trapezoid(test, path) - 1)


def alone(name, path, **options):
    start = time.process_time()
    found = calibrate(path, **options)
    force, energy = errors(found.table())
    return {
        "test": name,
        "slot": found.slot,
        "law": found.law.family,
        "specimen": found.comparisons[0].ending.kind,
        "force": force,
        "energy": energy,
        "force to fracture": 100 * found.law.force_error,
        "cpu_s": time.process_time() - start,
    }


def database(folder, name, every=1):
    """The first specimen of the table, and every so many after it."""
    specimens = pd.read_csv(folder / "databases" / f"{name}.csv", comment="#")["specimen"]
    path = folder / "databases" / f"{name}-histories.csv"
    return [alone(specimen, path, specimen=[specimen]) for specimen in specimens[::every]]


def together(folder):
    """One law for all the braces, scaled by their cores' yield forces and yielding lengths."""
    braces = pd.read_csv(folder / "databases" / "brbs.csv", comment="#")
    found = calibrate(
        folder / "databases" / "brbs-histories.csv",
        specimen=braces["specimen"].tolist(),
        size=(braces["core_fy_MPa"] * braces["core_area_mm2"]).tolist(),
        length=(braces["yielding_length_mm"] / 1000).tolist(),
    )
    return [
        {
            "test": one.test.name,
            "law": found.law.family,
            "force": 100 * one.errors_until_fracture.force,
            "energy": 100 * (one.errors_until_fracture.energy_ratio - 1),
            "force left out": 100 * one.left_out.force,
            "energy left out": 100 * (one.left_out.energy_ratio - 1),
        }
        for one in found.comparisons
    ]


PARTS = {
    "five": lambda folder: [alone(name, folder / f"{name}.csv") for name in FIVE],
    "brbs": lambda folder: database(folder, "brbs"),
    "columns": lambda folder: database(folder, "rc-columns", every=10),
    "together": together,
}

if __name__ == "__main__":
    for part in sys.argv[2:] or PARTS:
        rows = pd.DataFrame(PARTS[part](Path(sys.argv[1])))
        spread = rows.select_dtypes("number").agg(["min", "median", "max"])
        print(part, rows.round(1).to_string(index=False), spread.round(1), "", sep="\n", flush=True)
