"""Terminal output. Markup is off throughout, so that users' text is shown as they wrote it."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from quakesweep.report.text_table import TextTable, is_numeric, verdict_of

console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
error_console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)
if not console.is_terminal:
    console.width = 200  # a log or a pipe has no margin to fold tables at

_COLOURS = {"pass": "green", "fail": "red", "undecided": "yellow"}


def table(headers: Sequence[str], rows: Iterable[Sequence[str | Text]], title: str = "") -> Table:
    """A table of plain text, with its columns of numbers aligned to the right."""
    cells = [[Text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    heading = Text(title, "bold") if title else None
    result = Table(title=heading, title_justify="left", min_width=len(title), box=box.SIMPLE_HEAD)
    for column, header in enumerate(headers):
        numeric = is_numeric(row[column].plain for row in cells)
        result.add_column(Text(header), justify="right" if numeric else "left", overflow="fold")
    for row in cells:
        result.add_row(*row)
    return result


def show(content: TextTable, most: int | None = None) -> None:
    """Print a table, or its first rows, with its verdicts in colour."""
    if not content.rows:
        return
    shown = content.rows[:most]
    natural = sum(3 + max(map(len, cells)) for cells in zip(content.headers, *shown, strict=True))
    footnotes: dict[str, int] = {}
    rows: list[list[str | Text]] = []
    for *cells, last in shown:
        colour = _COLOURS.get(verdict_of(last), "")
        word, _, caveats = last.removesuffix(")").partition(" (")
        if colour and caveats and console.is_terminal and natural > console.width:
            # Folded into a narrow column, the caveats could not be read.
            last = f"{word}[{footnotes.setdefault(caveats, len(footnotes) + 1)}]"
        rows.append([*cells, Text(last, colour)])
    drawn = table(content.headers, rows, content.title)
    drawn.columns[-1].no_wrap = bool(footnotes)
    console.print(drawn, soft_wrap=False)
    for caveats, mark in footnotes.items():
        console.print(f"  [{mark}] {caveats}" + "\n" * (mark == len(footnotes)))
    if len(rows) < len(content.rows):
        console.print(f"... and {len(content.rows) - len(rows):,} more rows.\n")
