"""Tests from the files that laboratories save, and the slot that their units point to."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from quakesweep import files
from quakesweep.calibration.columns import Column, find_columns
from quakesweep.errors import InputError, suggest

SlotName: TypeAlias = Literal["brace", "apex", "joint", "link"]

_ACROSS = {"shear", "lateral", "horizontal"}
_SHORTENING = {"shortening", "compression", "compressive"}
_MISSING = {"", "nan", "na", "n/a", "#n/a", "-", "--", "null"}
_MOST_MISSING = 0.05


class Reading(NamedTuple):
    """One test as its file has it, in mm or mrad, and kN or kNm."""

    name: str
    deformation: np.ndarray
    force: np.ndarray
    columns: tuple[Column, Column]
    notes: tuple[str, ...]

    @property
    def quantities(self) -> tuple[str, str]:
        return self.columns[0].quantity, self.columns[1].quantity

    @property
    def slot(self) -> SlotName:
        """A brace and an apex have the same units, so the headings decide between them."""
        if self.quantities == ("length", "moment"):
            raise InputError(
                f"{self.name}: a moment goes with a rotation, not with a displacement. Divide "
                "the displacement by its lever, or choose other columns with --columns."
            )
        if self.quantities[0] == "rotation":
            return "joint" if self.quantities[1] == "moment" else "link"
        return "apex" if _ACROSS & (self.columns[0].words | self.columns[1].words) else "brace"

    @property
    def counts_shortening(self) -> bool:
        return bool(_SHORTENING & self.columns[0].words)


def read_tests(
    path: Path,
    chosen: tuple[str, str] | None = None,
    units: tuple[str, str] | None = None,
    specimens: Sequence[str] = (),
) -> list[Reading]:
    """One test, or one for each name in a column 'specimen'. `specimens` keeps some of those."""
    sheet = files.read_table(path)
    columns, label = find_columns(sheet, chosen, units), sheet.column("specimen")
    rows: dict[str, list[files.Row]] = {}
    for row in sheet.rows:
        name = "" if label is None else row.cells[label] or next(reversed(rows), "")
        rows.setdefault(name, []).append(row)
    if label is None:
        return [_reading(path.name, sheet, rows[""], columns)]
    if specimens and not set(specimens) & set(rows):
        known = suggest(specimens[0], rows)
        raise InputError(f"{sheet.name}: there is no specimen '{specimens[0]}'. {known}")
    kept = [name for name in specimens or rows if name in rows]
    return [_reading(name or path.name, sheet, rows[name], columns) for name in kept]


def _reading(
    name: str, sheet: files.Sheet, rows: list[files.Row], columns: tuple[Column, Column]
) -> Reading:
    places, rows, notes = [column.place for column in columns], list(rows), []
    while rows and all(files.parse_number(rows[-1].cells[place]) is None for place in places):
        notes = [f"The text from line {rows.pop().line} on is left out."]
    whole = [row for row in rows if not _MISSING & {row.cells[p].lower() for p in places}]
    if gaps := len(rows) - len(whole):
        if gaps > _MOST_MISSING * len(rows):
            raise InputError(
                f"{sheet.name}: {gaps} of {len(rows)} rows lack a deformation or a force. Fill "
                "or remove them, or choose other columns with --columns."
            )
        notes.append(f"Rows left out, since they lack a value: {gaps}.")
    deformation, force = (
        column.factor * np.array([sheet.number(row, column.place) for row in whole])
        for column in columns
    )
    return Reading(name, deformation, force, columns, tuple(notes))
