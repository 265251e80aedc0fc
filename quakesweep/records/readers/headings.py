"""What the free text above a plain file's numbers says about them."""

import re
from collections.abc import Callable
from typing import NamedTuple

from quakesweep.files.numbers import FULL_WIDTH
from quakesweep.records.readers.channel import quantity_of
from quakesweep.records.readers.source import NUMBER, Source
from quakesweep.records.readers.units import unit_name

_MOST_LINES = 200
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_STEP = (
    r"(?<![a-z])(?:dt|delta[ _]?t|time[ _]?(?:step|increment)|sampl\w+[ _](?:interval|period))"
    rf"\s*(?:[(\[](m?s)\w*[)\]])?(?:\s*[=:;]|,(?=\s|\d*\.)|\s+of)?\s*({NUMBER})(?![\d/])\s*(ms)?"
)
_RATE = rf"sampl\w+[ _](?:rate|freq\w*)\s*(?:[(\[]hz[)\]])?\s*[=:,;]?\s*({NUMBER})(?!\s*k)"
_COUNT = r"(?<![a-z])(?:npts|ndata|(?:number|no\.?) of (?:points|samples|data))\s*[=:,;]?\s*(\d+)"
_TIME = re.compile(r"(?i)(t|time|times|tempo|tiempo|temps|zeit|zaman|sec|secs|seconds)([ _]\w+)?")
_PEAK = re.compile(r"(?i)pga|peak|max")


class Stated(NamedTuple):
    dt: float | None
    unit: str
    quantity: str
    npts: tuple[int, int] | None
    """With its line."""


def read_titles(source: Source, stop: int) -> Stated:
    stop, dt = min(stop, _MOST_LINES), None
    if step := source.find(_STEP, 0, stop):
        in_ms = "ms" in ((step[1][1] or "").lower(), (step[1][3] or "").lower())
        dt = source.positive(step[0], step[1][2], "The time step") / (1000 if in_ms else 1)
    elif rate := source.find(_RATE, 0, stop):
        dt = 1 / source.positive(rate[0], rate[1][1], "The sampling rate")
    count = source.find(_COUNT, 0, stop)
    # The unit of a quoted peak need not be that of the values.
    lines = [source.text(i) for i in range(stop) if not _PEAK.search(source.text(i))]
    units = {unit for line in lines if (unit := unit_in(line, heading=False))}
    quantities = set(filter(None, map(quantity_of, lines))) - {"spectrum"}
    return Stated(
        dt,
        units.pop() if len(units) == 1 else "",
        quantities.pop() if len(quantities) == 1 and not units else "",
        (int(count[1][1]), count[0]) if count else None,
    )


def column_names(source: Source, stop: int, split: Callable[[str], list[str]], n: int) -> list[str]:
    """The headings of `n` columns, joined to a row of units if there is one; or n blanks."""
    rows: list[list[str]] = []
    for index in range(stop - 1, max(stop - 3, -1), -1):
        line = source.text(index).translate(FULL_WIDTH).lstrip("#%/! ")
        spaced = re.sub(r"\s+(?=[(\[])", "", line)
        ways = (split(line), split(spaced), re.split(r"\t|\s{2,}", line), re.split("[,;]", line))
        # pandas leaves the heading of its row numbers empty.
        blank = [["", *ways[0]]] if line[:1] in ",;\t" else []
        cells = next((way for way in (*ways, *blank) if len(way) == n), None)
        if cells is None or (rows and not _is_units(rows[0])):
            break
        rows.insert(0, [cell.strip(' "') for cell in cells])
    if len(rows) == 2:
        names = [f"{name} ({unit.strip('()[]')})" for name, unit in zip(*rows, strict=True)]
    elif rows and _is_units(rows[0]):
        names = [f"({unit.strip('()[]')})" for unit in rows[0]]
    else:
        names = rows[0] if rows else []
    # A title can have as many words as there are columns.
    telling = any(is_time(c) or unit_in(c) or quantity_in(c) or _is_direction(c) for c in names)
    titled = n > 1 and any(re.search(r"[=:]|^[\d.,]+$|^(in|of)$", name) for name in names)
    return names if telling and not titled and not (n == 1 and is_time(names[0])) else [""] * n


def is_time(heading: str) -> bool:
    return bool(_TIME.fullmatch(without_unit(heading))) or _bracketed(heading) in ("s", "sec", "ms")


def seconds_in(heading: str) -> float:
    return 0.001 if re.search(r"(?i)(?<![a-z])(ms|msec|millisec\w*)\b", heading) else 1.0


def without_unit(heading: str) -> str:
    return _BRACKETED.sub("", heading).strip()


def unit_in(text: str, heading: bool = True) -> str:
    """A unit that stands alone: in brackets, after 'unit' or 'in', or ending a heading."""
    if re.search(r"(?i)(?<![a-z])x\s*10|10\s*(\^|\*\*)|\*\s*\d", text):
        return ""  # a multiplier that we would miss
    spellings = _BRACKETED.findall(text)
    spellings += re.findall(r"(?i)(?:\bunits?(?:\s*[=:,;]|\s+of|\s+are)?|\bin)\s*([^\s,;]+)", text)
    if heading and (ending := re.fullmatch(r"[^\W\d_]+(?:[_ ][^\W\d_]+)??[_ ,/]+(\S+)", text)):
        spellings += [ending[1], re.split("[_ ,/]+", text, maxsplit=1)[1]]
    units = set(filter(None, map(unit_name, spellings)))
    return units.pop() if len(units) == 1 else ""


def quantity_in(heading: str) -> str:
    unit = _bracketed(heading)
    if re.fullmatch(r"([cm]?m|in)/s(ec)?", unit):
        return "velocity"
    return "displacement" if re.fullmatch("[cm]?m|in", unit) else quantity_of(heading)


def _bracketed(heading: str) -> str:
    found = _BRACKETED.search(heading)
    return found[1].strip().lower() if found else ""


def _is_units(cells: list[str]) -> bool:
    bare = [cell.strip("()[]").lower() for cell in cells]
    return all(unit_name(c) or re.fullmatch(r"m?s|sec|-|[cm]?m(/s)?", c) for c in bare)


def _is_direction(heading: str) -> bool:
    return bool(re.fullmatch(r"(?i)n-?s|e-?w|u-?d|a?[xyz]|h[12]|[bh][ngl][enz]|up", heading))
