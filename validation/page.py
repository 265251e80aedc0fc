"""The validation page, from stored results."""

import inspect
import math
import re
from collections.abc import Iterator, Sequence

from validation.case import Row
from validation.store import Result

_INTRODUCTION = """\
# Validation

Published values beside ours. The ratio is ours over the published one. A miss stays in its table,
in bold, with its reason. A row without a target is a comparison only.

`python -m validation` runs every case and writes this page. `python -m validation NAME` runs one
file of `validation/cases/` and takes the others from `validation/results/`. A case whose
third-party data are absent keeps its stored results.
"""


def page(results: Sequence[Result], never_run: Sequence[str] = ()) -> str:
    lines = [_INTRODUCTION, "| Case | Rows with a target | Met | Missed |", "|---|--:|--:|--:|"]
    for result in results:
        targets = sum(row.tolerance is not None for row in result.rows)
        missed = sum(row.missed for row in result.rows)
        link = f"[{_cell(result.title)}](#{_anchor(result.title)})"
        lines.append(f"| {link} | {targets} | {targets - missed} | {missed} |")
    if never_run:
        lines += ["", f"Not run yet: {', '.join(f'`{name}`' for name in never_run)}."]
    for result in results:
        lines += _section(result)
    return "\n".join(lines) + "\n"


def _section(result: Result) -> Iterator[str]:
    yield from ("", f"## {result.title}", "", f"Source: {result.source.rstrip('.')}.", "")
    yield from (inspect.cleandoc(result.about), "")
    reasons: list[str] = []
    yield "| Quantity | Published | Ours | Ratio | Target | Note |"
    yield "|---|--:|--:|--:|--:|---|"
    for row in result.rows:
        reason = reason_for(row)
        if reason and reason not in reasons:
            reasons.append(reason)
        yield _line(row, f"({reasons.index(reason) + 1})" if reason else "")
    if reasons:
        yield ""
        yield from (f"{number}. {reason}" for number, reason in enumerate(reasons, start=1))
    for image, caption in result.plots.items():
        yield from ("", f"![{caption}]({image})", "", f"*{caption}*")
    yield from ("", f"Run by `python -m validation {result.file}` on OpenSeesPy {result.solver}.")


def reason_for(row: Row) -> str:
    if row.missed:
        return " ".join(row.reason.split()) or "Not explained."
    return " ".join(row.reason.split()) if row.tolerance is None else ""


def _line(row: Row, note: str) -> str:
    quantity = _cell(f"{row.quantity}, {row.unit}" if row.unit else row.quantity)
    ratio = f"{row.ratio:.3f}" if math.isfinite(row.ratio) else "none"
    target = "" if row.tolerance is None else f"{100 * row.tolerance:g} %"
    numbers = f"{_number(row.published)} | {_number(row.ours)}"
    shown = f"**{ratio}**" if row.missed else ratio
    return f"| {quantity} | {numbers} | {shown} | {target} | {note} |"


def _number(value: float) -> str:
    if not math.isfinite(value):
        return "none"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


def _anchor(title: str) -> str:
    return re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
