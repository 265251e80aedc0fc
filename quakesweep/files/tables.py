"""Tables as spreadsheets save them: any separator, decimal commas, titles and empty rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from quakesweep.errors import InputError
from quakesweep.files.numbers import FULL_WIDTH, may_be_thousands, parse_number
from quakesweep.files.text import AnyPath, read_text

_SEPARATORS = "\t;|, "
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_UNIT = re.compile(r"[(\[].*[)\]]|-|%|g|s|sec|[cm]?m|k?N|kNm|rad|MPa|years?|\w+/[\w^/]+|")


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]
    """Trimmed, and one for each column."""


def plain_name(heading: str) -> str:
    """A heading without its case, spacing or unit: 'Time step (s)' gives 'time_step'."""
    return re.sub(r"[\s_-]+", "_", _BRACKETED.sub("", heading[:200]).strip().casefold())


@dataclass(frozen=True)
class Sheet:
    """A table of text cells. Ask it for numbers, since their spelling depends on the whole."""

    name: str
    titles: tuple[str, ...]
    """Comments, and the lines above the header."""
    header: tuple[str, ...]
    """Empty if the table starts with numbers. A row of units is joined to it, in brackets."""
    rows: tuple[Row, ...]
    separator: str

    def column(self, *names: str) -> int | None:
        """The column with one of these headings, compared by `plain_name`."""
        wanted = {plain_name(name) for name in names}
        found = [i for i, heading in enumerate(self.header) if plain_name(heading) in wanted]
        if len(found) > 1:
            both = " and ".join(f"'{self.header[i]}'" for i in found[:2])
            raise InputError(f"{self.name}: the columns {both} give the same thing. Keep one.")
        return found[0] if found else None

    def unit(self, column: int) -> str:
        """What a heading has in brackets at its end, or ''."""
        found = _BRACKETED.search(self.header[column][:200]) if self.header else None
        return found[1].strip() if found else ""

    def where(self, row: Row) -> str:
        return f"{self.name}, line {row.line}"

    def value(self, row: Row, column: int) -> float | str:
        """A cell's number if it holds one, or else its text."""
        cell = row.cells[column]
        if may_be_thousands(cell) and (mark := cell[-4]) != self._decimal_mark:
            raise InputError(
                f"{self.where(row)}: '{cell}' may mean {cell.replace(mark, '')} or "
                f"{cell.replace(mark, '.')}0. Write whichever is meant, with no thousands mark."
            )
        number = parse_number(cell)
        return cell if number is None else number

    def number(self, row: Row, column: int) -> float:
        value = self.value(row, column)
        if isinstance(value, str):
            heading = f"'{self.header[column]}'" if self.header else column + 1
            found = f"'{value[:40]}'" if value else "an empty cell"
            raise InputError(f"{self.where(row)}: column {heading} needs a number, not {found}.")
        return value

    def numbers(self, column: int) -> list[float]:
        return [self.number(row, column) for row in self.rows]

    @cached_property
    def _decimal_mark(self) -> str:
        """As the numbers that leave no doubt have it; '' if they disagree."""
        cells = {cell for row in self.rows for cell in row.cells if parse_number(cell) is not None}
        marks = {max(",.", key=cell.rfind) for cell in cells if {",", "."} & set(cell)}
        sure = {
            max(",.", key=cell.rfind)
            for cell in cells
            if {",", "."} & set(cell) and not may_be_thousands(cell)
        }
        if sure:
            return sure.pop() if len(sure) == 1 else ""
        return "," if self.separator == ";" and "," in marks else "."


def read_table(path: AnyPath, headings: Collection[str] = ()) -> Sheet:
    """Read a table. Some `headings` to expect tell the header from a title, if all is text."""
    return parse_table(read_text(path), str(path), headings)


def parse_table(text: str, name: str, headings: Collection[str] = ()) -> Sheet:
    try:
        declared = re.match(r'"?sep=([^\w\n"])"?\n', text)
        text = text[declared.end() - 1 :] if declared else text
        separator = declared[1] if declared else _separator(text, headings)
        rows = list(_split(text, separator))
    except csv.Error as error:
        raise InputError(
            f"{name}: cannot be read as a table ({error}). Check its quotes."
        ) from None
    titles = [row for row in rows if _is_comment(row)]
    rows = [row for row in rows if not _is_comment(row)]
    if not rows:
        raise InputError(f"{name}: the table is empty.")
    at, start = _find_header(rows, headings)
    header = rows[at].cells if at < start else ()
    if start > at + 1:
        units = [unit.strip("()[]") for unit in rows[at + 1].cells] + [""] * len(header)
        pairs = zip(header, units, strict=False)
        header = tuple(f"{h} ({u})" if u.strip("-") and f"({u})" not in h else h for h, u in pairs)
    titles, body = sorted(titles + rows[:at]), [r for r in rows[start:] if r.cells != header]
    if not body:
        raise InputError(f"{name}: the table has a header but no rows.")
    if not header and titles and titles[-1].line < body[0].line and _is_comment(titles[-1]):
        header = _commented_header(titles[-1], len(body[0].cells))
    width = len(header or body[0].cells)
    for row in body:
        if len(row.cells) > width:
            raise InputError(
                f"{name}, line {row.line}: {len(row.cells)} cells in a table of {width} columns. "
                "With decimal commas, separate the cells by semicolons."
            )
    # Spreadsheets keep the empty columns to the left of a table.
    first = min(
        next(i for i, c in enumerate(r) if c) for r in [header, *(b.cells for b in body)] if r
    )
    return Sheet(
        name,
        tuple(separator.join(row.cells).strip(separator) for row in titles),
        tuple(heading.translate(FULL_WIDTH) for heading in header[first:]),
        tuple(Row(r.line, (r.cells + ("",) * (width - len(r.cells)))[first:]) for r in body),
        separator,
    )


def _split(text: str, separator: str) -> Iterator[Row]:
    """The rows that hold something, without their empty last cells."""
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    for written in reader:
        cells = [cell.strip() for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(reader.line_num, tuple(cells))


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|##+\d*#|#\d+", first)


def _commented_header(row: Row, width: int) -> tuple[str, ...]:
    """numpy.savetxt writes the header as a comment."""
    cells = tuple(filter(None, (row.cells[0].lstrip("# "), *row.cells[1:])))
    return cells if len(cells) == width else ()


def _separator(text: str, headings: Collection[str]) -> str:
    """The one that uncovers most of the expected headings, or else the first to split most rows."""
    samples = {
        separator: [row for row in islice(_split(text, separator), 200) if not _is_comment(row)]
        for separator in _SEPARATORS
    }
    named = {
        separator: max(((_names(row, headings), len(row.cells)) for row in rows), default=(0, 0))
        for separator, rows in samples.items()
    }
    best = max(named, key=lambda separator: (named[separator][0], separator != " "))
    if named[best][0] > (best == " ") and named[best][1] > 1:
        return best
    if named["\t"] == (1, 1) and named[best][0] == 1:
        return "\t"  # one column, whose cells may hold spaces and commas
    for separator, sample in samples.items():
        rows = [row for row in sample if re.search(r"\d", "".join(row.cells))] or sample
        if sum(len(row.cells) > 1 for row in rows) < len(rows) / 2:
            continue
        # In '0,1 0,02' the commas are decimal marks.
        spaced = (
            re.fullmatch(r"[\dEe+-]+ +[\d+-]+", row.cells[1]) for row in rows if row.cells[2:]
        )
        if separator == "," and sum(map(bool, spaced)) > len(rows) / 2:
            continue
        if separator != " " or _has_number(cell for row in rows for cell in row.cells):
            return separator
    return "\t"  # one column


def _names(row: Row, headings: Collection[str]) -> int:
    return len({plain_name(cell) for cell in row.cells} & {plain_name(h) for h in headings})


def _has_number(cells: Iterable[str]) -> bool:
    return any(parse_number(cell) is not None for cell in cells)


def _find_header(rows: list[Row], headings: Collection[str]) -> tuple[int, int]:
    """Where the header is and where the data start. Without a header, the two are equal."""
    top = rows[:100]
    scores = [_names(row, headings) for row in top]
    if max(scores):
        at = scores.index(max(scores))
        return at, at + 1 + (at + 1 < len(rows) and _is_units(rows[at + 1]))
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    full = [i for i, row in enumerate(top) if len(row.cells) >= width] or [0]
    counts = [sum(parse_number(cell) is not None for cell in row.cells) for row in top]
    # A title such as 'Year, 2024' holds fewer numbers than the rows of data do.
    usual = Counter(filter(None, reversed(counts))).most_common(1)
    if not usual:
        return full[0], full[0] + 1
    start = next(i for i, count in enumerate(counts) if count >= usual[0][0])
    while start and counts[start - 1] and start - 1 in full and any(i < start - 1 for i in full):
        start -= 1
    at = start - 1 - (start > 1 and _is_units(rows[start - 1]) and start - 2 in full)
    return (at, start) if at in full else (start, start)


def _is_units(row: Row) -> bool:
    return all(_UNIT.fullmatch(cell) for cell in row.cells)
