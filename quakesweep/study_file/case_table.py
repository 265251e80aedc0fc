"""Listed cases from a spreadsheet: a column for each key, a row for each case."""

import re
import tomllib
from pathlib import Path
from typing import Any

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.study_file import naming, schema
from quakesweep.study_file.spelling import key_of, plain

_UNIT = re.compile(r"\s*[(\[][^()\[\]]*[)\]]\s*$")
# Case tables could use these short names before another key came to end in them.
_FIRST_OWNERS = (
    "concrete.simulated.span_over_depth",
    "model.gravity",
    "retrofit.spans",
    "site.code_period",
)


def read_case_table(path: Path) -> list[dict[str, Any]]:
    """One table of keys and values for each row. An empty cell leaves the study's own value."""
    short = _short_names()
    sheet = files.read_table(path, [naming.CASE, *schema.all_keys(), *short])
    if not sheet.header:
        raise InputError(f"{path}: the first row must name a key in each column, as frame.storeys.")
    if len(sheet.rows) > files.limits.CASES:
        raise InputError(f"{path}: more than {files.limits.CASES:,} cases. List fewer.")
    written = [_UNIT.sub("", heading) for heading in sheet.header]
    names = [known.name if (known := key_of(name)) else plain(name) for name in written]
    keys = [short.get(name, name) for name in names]
    faults = [fault for column in range(len(keys)) if (fault := _column_fault(sheet, keys, column))]
    entries: list[dict[str, Any]] = [{} for _ in sheet.rows]
    for entry, row in zip(entries, sheet.rows, strict=True):
        for column, key in enumerate(keys):
            try:
                if row.cells[column]:
                    entry[key] = _value(sheet, row, column, schema.find(key))
            except InputError as error:
                faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return entries


def _short_names() -> dict[str, str]:
    """`storeys` for `frame.storeys`, and `device` for `device.type`, where only one key fits."""
    owners: dict[str, list[str]] = {}
    for key in schema.all_keys():
        owners.setdefault(naming.short_name(key), []).append(key)
    unique = {name: keys[0] for name, keys in owners.items() if len(keys) == 1}
    # The frame's own keys keep their short names, whichever other table has them too.
    of_frame = (key for key in schema.keys_of("frame") if key.count(".") == 1)
    return unique | {naming.short_name(key): key for key in (*_FIRST_OWNERS, *of_frame)}


def _column_fault(sheet: files.Sheet, keys: list[str], column: int) -> str:
    where, key, unit = f"{sheet.name}, column {column + 1}", keys[column], sheet.unit(column)
    if not key:
        filled = any(row.cells[column] for row in sheet.rows)
        return f"{where}: it has values but no heading. Name its key." * filled
    if key in keys[:column]:
        return f"{where}: {key} has a column already. Keep one."
    known = schema.find(key)
    if known and unit not in ("", "-", "1") and not known.is_in(unit):
        return f"{where}: {key} is not given in {unit}. Convert the column. {known.description}"
    return ""


def _value(sheet: files.Sheet, row: files.Row, column: int, key: schema.Key | None) -> Any:
    cell = row.cells[column]
    if key is None:
        return cell
    if cell.startswith("["):
        if sheet.separator != "," and "." not in cell and re.search(r"\d,\d", cell):
            cure = "In a list, write decimal points, and a space after each comma."
            raise InputError(f"{sheet.where(row)}: '{cell[:40]}' has two readings. {cure}")
        try:
            return tomllib.loads(f"value = {cell}")["value"]
        except (ValueError, RecursionError):
            cure = 'Write a list as [6.0, 7.5] or ["IPE", "HEA"].'
            raise InputError(f"{sheet.where(row)}: cannot read '{cell[:40]}'. {cure}") from None
    if key.is_list and key.is_numeric and re.search(r"\d[\s;]+\d|,\s", cell):
        raise InputError(f"{sheet.where(row)}: put the list '{cell[:40]}' in [brackets].")
    if key.is_list and "," in cell and sheet.separator == ",":
        cure = "Put a list in [brackets], or write one number with a decimal point."
        raise InputError(f"{sheet.where(row)}: '{cell[:40]}' may be one value or several. {cure}")
    if key.is_flag:
        return {"true": True, "yes": True, "false": False, "no": False}.get(cell.lower(), cell)
    value = sheet.value(row, column) if key.is_numeric else cell
    return int(value) if isinstance(value, float) and value.is_integer() else value
