"""Reading a device's cyclic test from a table."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.model.laws import Points

# Steps shorter than this share of the range are dropped, which also removes the noise.
_LEAST_STEP = 0.002
_LEAST_POINTS, _MOST_POINTS = 20, 5000


class Quantity(NamedTuple):
    headings: tuple[str, ...]
    """Words that mark its column."""
    units: Mapping[str, float]
    """The first is the one that inputs are given in."""


_TRAVEL = ("deformation", "displacement", "disp", "elongation", "slip", "stroke")
LINEAR = (
    Quantity(_TRAVEL, {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}),
    Quantity(
        ("force", "load", "shear"),
        {"kN": 1.0, "N": 1e-3, "MN": 1e3, "kip": 4.44822, "kips": 4.44822, "lbf": 4.44822e-3},
    ),
)
ANGULAR = (
    Quantity(("rotation", "deformation"), {"mrad": 1.0, "rad": 1000.0}),
    Quantity(("moment",), {"kNm": 1.0, "Nm": 1e-3, "kNmm": 1e-3, "kip-in": 0.112985}),
)
RACKING = ANGULAR[0], LINEAR[1]
"""Of a link: its rotation and its shear."""


def work(deformations: NDArray[np.float64], forces: NDArray[np.float64]) -> float:
    return float((forces[1:] + forces[:-1]) @ np.diff(deformations) / 2)


def read_test(path: Path, quantities: tuple[Quantity, Quantity], units: tuple[str, ...]) -> Points:
    """The history, thinned, in the quantities' first units. `units` stand in for the headings'."""
    sheet = files.read_table(path)
    columns = [_column(sheet, quantity, place) for place, quantity in enumerate(quantities)]
    if columns[0] == columns[1]:
        raise InputError(f"{sheet.name}: one column cannot be both deformation and force.")
    deformations, forces = (
        _unit(sheet, column, quantity, stated) * np.array(sheet.numbers(column))
        for column, quantity, stated in zip(columns, quantities, units or ("", ""), strict=True)
    )
    kept = _thinned(deformations)
    history = tuple(zip(deformations[kept].tolist(), forces[kept].tolist(), strict=True))
    try:
        check_history(history)
    except InputError as error:
        raise InputError(f"{sheet.name}: {error}") from None
    return history


def check_history(history: Points) -> None:
    if not _LEAST_POINTS <= len(history) <= _MOST_POINTS:
        raise InputError(
            f"A test needs {_LEAST_POINTS} to {_MOST_POINTS} distinct points, not {len(history)}. "
            "Give a few cycles of each amplitude."
        )
    deformations, forces = np.transpose(history)
    if abs(deformations[0]) > 0.1 * np.abs(deformations).max():
        raise InputError("The test must start at rest. Subtract the first deformation from all.")
    if min(forces.max(), -forces.min()) < 0.05 * np.abs(forces).max() or not forces.any():
        raise InputError("The force never reverses. Give a cyclic test, or a backbone instead.")
    if work(deformations, forces) <= 0:
        raise InputError(
            "These loops give off energy. Reverse the sign of the force, or check that the "
            "columns are not swapped."
        )


def _words(heading: str) -> list[str]:
    return re.findall(r"kip-in|[^\W\d_]+", heading)


def _column(sheet: files.Sheet, quantity: Quantity, place: int) -> int:
    named = [
        column
        for column, heading in enumerate(sheet.header)
        if {word.lower() for word in _words(heading)} & set(quantity.headings)
    ]
    if len(named) == 1:
        return named[0]
    if not named and sheet.rows and all(len(row.cells) == 2 for row in sheet.rows):
        return place
    raise InputError(
        f"{sheet.name}: exactly one column must have '{quantity.headings[0]}' in its heading, "
        "unless there are only two: deformation, then force."
    )


def _unit(sheet: files.Sheet, column: int, quantity: Quantity, stated: str) -> float:
    factors = {unit.lower(): factor for unit, factor in quantity.units.items()}
    words = _words(sheet.header[column]) if sheet.header else []
    headed = words[-1].lower() if words and words[-1].lower() in factors else ""
    unit = stated.lower() or headed
    if unit not in factors:
        raise InputError(
            f"{sheet.name}: the unit of the {quantity.headings[0]} is not known. End its heading "
            f"with one of {', '.join(quantity.units)}, or give test_units."
        )
    if headed and factors[headed] != factors[unit]:
        raise InputError(f"{sheet.name}: a heading says {headed}, but test_units says {stated}.")
    return factors[unit]


def _thinned(deformations: NDArray[np.float64]) -> list[int]:
    """The rows that are a step apart, and the tip of every excursion."""
    if not len(deformations):
        return []
    values, step = deformations.tolist(), _LEAST_STEP * float(np.ptp(deformations))
    while True:
        kept, tip, sense = [0], 0, 0.0
        for row, value in enumerate(values):
            if (value - values[tip]) * sense > 0:
                tip = row
            if abs(value - values[kept[-1]]) > step:
                onward = 1.0 if value > values[kept[-1]] else -1.0
                kept += [tip, row] if onward != sense and tip != kept[-1] else [row]
                tip, sense = row, onward
        if len(kept) <= _MOST_POINTS:
            return kept
        step *= 2
