"""A manifest: a table with a row for each record file."""

import difflib
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.records.readers.headings import seconds_in
from quakesweep.records.readers.units import require_unit

COLUMNS = {
    "file": ("file", "files", "filename", "file_name", "path", "record_file"),
    "dt": ("dt", "dt_s", "dt_sec", "dt_ms", "step", "time_step", "timestep", "delta_t", "δt"),
    "unit": ("unit", "units"),
    "scale": ("scale", "scale_factor", "scalefactor", "scaling", "scaling_factor", "factor", "sf"),
    "pair": ("pair", "pairing", "pair_id"),
    "name": ("name", "label"),
    "channel": ("channel",),
    "npts": ("npts", "points", "samples"),
}
_HEADINGS = [heading for headings in COLUMNS.values() for heading in headings]


class Entry(NamedTuple):
    where: str
    file: str
    dt: float | None
    unit: str | None
    scale: float
    pair: str | None
    """None if the manifest leaves pairing to the files."""
    name: str
    channel: str | None
    npts: float | None


class Manifest(NamedTuple):
    entries: list[Entry]
    errors: list[str]
    notices: list[str]


def read_manifest(path: Path) -> Manifest:
    sheet = files.read_table(path, _HEADINGS)
    columns = {key: sheet.column(*headings) for key, headings in COLUMNS.items()}
    if columns["file"] is None:
        raise InputError(
            f"{path}: a manifest needs a header with a column 'file'. It may also have "
            f"{', '.join(list(COLUMNS)[1:])}."
        )
    manifest = Manifest([], [], [])
    unknown = [h for i, h in enumerate(sheet.header) if h and i not in columns.values()]
    # A misspelt 'scale' would leave the records unscaled.
    absent = {h: key for key, names in COLUMNS.items() for h in names if columns[key] is None}
    for heading in unknown:
        plain = files.plain_name(heading)
        near = difflib.get_close_matches(plain, absent, n=1, cutoff=0.75)
        near += [word for word in plain.split("_") if absent.get(word) == "scale"]
        if near:
            manifest.errors.append(
                f"{path}: unknown column '{heading}'. Did you mean '{absent[near[0]]}'?"
            )
    if unknown:
        manifest.notices.append(f"{path.name}: these columns are not used: {', '.join(unknown)}.")
    for row in sheet.rows:
        try:
            manifest.entries.append(_entry(sheet, row, columns))
        except InputError as error:
            manifest.errors.append(str(error))
    for pair, count in Counter(entry.pair for entry in manifest.entries if entry.pair).items():
        if count > 3:
            manifest.errors.append(
                f"{path}: {count} rows have the pair '{pair}'. Give each its own."
            )
    return manifest


def _entry(sheet: files.Sheet, row: files.Row, columns: dict[str, int | None]) -> Entry:
    text = {key: "" if at is None else row.cells[at] for key, at in columns.items()}
    numbers = {
        key: sheet.number(row, at)
        for key in ("dt", "scale", "npts")
        if (at := columns[key]) is not None and text[key] not in ("", "-")
    }
    if "dt" in numbers:
        numbers["dt"] *= seconds_in(sheet.header[columns["dt"] or 0])
    if "scale" in numbers and "%" in sheet.header[columns["scale"] or 0]:
        numbers["scale"] /= 100
    try:
        if not text["file"]:
            raise InputError("the row names no file. Name one, or remove the row.")
        if not 1e-4 <= abs(numbers.get("scale", 1)) <= 1e4:
            raise InputError(f"a scale of {text['scale']} is not plausible. Give a factor, as 1.5.")
        unit = require_unit(text["unit"]) if text["unit"].strip("-") else None
    except InputError as error:
        raise InputError(f"{sheet.where(row)}: {error}") from None
    return Entry(
        sheet.where(row),
        text["file"],
        numbers.get("dt"),
        unit,
        numbers.get("scale", 1.0),
        None if columns["pair"] is None else text["pair"].strip("-"),
        text["name"],
        text["channel"] or None,
        numbers.get("npts"),
    )
