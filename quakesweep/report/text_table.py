"""A table of plain text, which the terminal and the report each lay out in their own way."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class TextTable(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]


def text_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> TextTable:
    """A table without the columns that are empty in every row."""
    cells = list(rows)
    kept = [n for n in range(len(headers)) if any(row[n] for row in cells)]
    return TextTable(title, [headers[n] for n in kept], [[row[n] for n in kept] for row in cells])


def is_numeric(cells: Iterable[str]) -> bool:
    """Whether a column holds only figures, and so is to be aligned to the right."""
    return not any(cell.strip("0123456789.,+-<>%e") for cell in cells)


def verdict_of(cell: str) -> str:
    """The verdict in a cell such as "pass (screening)", for its colour; a caveat dims a pass."""
    word, _, caveats = cell.partition(" (")
    if word not in ("pass", "fail", "undecided"):
        return ""
    return "undecided" if word == "pass" and caveats else word


def number(value: float, digits: int = 2) -> str:
    return f"{value:.{digits}f}" if math.isfinite(value) else ""


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
