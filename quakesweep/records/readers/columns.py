"""Plain files: one column, time and values, or several values a row, under any header or none."""

import csv
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.records.readers import headings
from quakesweep.records.readers.channel import ACCELERATION, Channel, is_vertical, quantity_of
from quakesweep.records.readers.source import NotARecord, Series, Source
from quakesweep.records.record import Array

Split = Callable[[str], list[str]]

UNNAMED = "unnamed column"
_MISSING = re.compile(r"(?i)\b(nan|inf|infinity|null|none|n/?a)\b|#[a-z/0]+[!?]?")
_STARTS_AS_NUMBER = re.compile(r"""[\s,;|"']*[-+\u2212]?[.,]?\d""")
_WORD = re.compile(r"[^\W\d_]{2}")
_COMMENT = re.compile(r'\s*"?(#(?![A-Z/0]+[!?]|N/A|##+$)|%|//|!)')
_FOOTER = re.compile(r"(?i)\W*(end|eof)\b")


def read(source: Source) -> list[Channel]:
    data = _data_lines(source)
    split = _splitter(source, data)
    stated = headings.read_titles(source, data[0])
    series = source.series(data, split=split)
    series, stated = _without_size_line(series, stated)
    table = _as_table(source, series)
    names = headings.column_names(source, data[0], split, table.shape[1])

    columns = [Series(column, series.lines[:: table.shape[1]][: len(table)]) for column in table.T]
    whole = table.size == len(series.values)
    dt = None
    # A column of row numbers may come before the time.
    if len(columns) > 1 and _counts_rows(columns[0].values) and not headings.is_time(names[0]):
        columns, names = columns[1:], names[1:]
    clock = next((i for i, name in enumerate(names) if headings.is_time(name)), 0)
    if headings.is_time(names[clock]) or (len(columns) > 1 and _rises(columns[0].values)):
        time, name = columns.pop(clock), names.pop(clock)
        if len(columns) > 2 and not any(names) and _rises(series.values[::2], 1.0):
            # Several pairs of time and value on each line.
            time, values = (Series(series.values[i::2], series.lines[i::2]) for i in (0, 1))
            columns, names, whole = [values], [""], len(series.values) % 2 == 0
        dt = _step(source, time) * headings.seconds_in(name)
    elif len(columns) == table.shape[1] and not any(names) and not _side_by_side(table, whole):
        columns, names, whole = [series], [""], True
    if not whole:
        raise source.error(data[-1], "this row is incomplete. Mend it, or remove it.")
    if not columns or (len(columns[0].values) > 20 and _rises(columns[0].values, 1.0)):
        raise InputError(f"{source.name}: it has times, but no column of accelerations.")
    if dt and stated.dt and abs(dt / stated.dt - 1) > 0.01:
        raise InputError(
            f"{source.name}: the header gives a step of {stated.dt:g} s, but the times rise by "
            f"{dt:g} s. Correct whichever is wrong."
        )
    if stated.npts:
        columns = [source.counted(column, *stated.npts) for column in columns]

    several = len(columns) > 1
    notes = _doubtful_title(source, data[0]) + (() if dt else _gaps(source, data))
    channels = [
        Channel(
            "plain text",
            column,
            dt or stated.dt,
            headings.unit_in(name) or stated.unit,
            headings.without_unit(name) or UNNAMED if several else "",
            is_vertical(headings.without_unit(name)),
            headings.quantity_in(name) or ("" if several else stated.quantity) or ACCELERATION,
            source.name if several else "",
            notes=notes,
            plain=True,
        )
        for column, name in zip(columns, names, strict=True)
    ]
    return channels if several else [_as_the_file_is_named(channels[0], source.name)]


def _data_lines(source: Source) -> list[int]:
    lines = [i for i, line in enumerate(source.lines) if not _COMMENT.match(line)]
    if lines and _FOOTER.match(source.text(lines[-1])):
        lines.pop()
    first = next((n for n, i in enumerate(lines) if _is_data(source.text(i))), len(lines))
    sample = lines[first : first + 200]
    if len(lines) - first < 1 or sum(_is_data(source.text(i)) for i in sample) <= len(sample) / 2:
        raise NotARecord(
            f"{source.name}: no series of numbers was found. A record is in a network's format, "
            "or has columns of numbers and none of text."
        )
    # A title may be a bare date or number; the data start below the last line of words.
    words = [
        n for n in range(first, min(first + 5, len(lines) - 2)) if _is_heading(source, lines[n])
    ]
    return lines[words[-1] + 1 if words and words[-1] - first <= len(words) else first :]


def _is_data(line: str) -> bool:
    """A damaged first row counts too, so that it is reported and not taken for a title."""
    line = _MISSING.sub("0", line)
    return bool(_STARTS_AS_NUMBER.match(line)) and not _WORD.search(line)


def _doubtful_title(source: Source, first: int) -> tuple[str, ...]:
    line = source.text(first - 1) if first else ""
    if re.search(r"\d[.,]\d+([Ee][-+]?\d+)?$", line) and not re.search("[=:#]", line):
        return (f"'{line[:40]}' on line {source.numbers[first - 1]} was taken for a title.",)
    return ()


def _gaps(source: Source, data: list[int]) -> tuple[str, ...]:
    """Without times, nothing tells an empty row from a lost value."""
    steps = np.diff([source.numbers[index] for index in data])
    if not len(steps) or steps.min() == steps.max():
        return ()
    line = source.numbers[data[int((steps > steps.min()).argmax())]] + 1
    return (f"line {line} holds no value, and was passed over. Check that none is lost.",)


def _is_heading(source: Source, index: int) -> bool:
    return bool(re.search(r"(?i)\b(time|acc\w*|dt|units?)\b", source.text(index)))


def _splitter(source: Source, data: list[int]) -> Split:
    sample = [source.text(i) for i in data[:: max(1, len(data) // 200)]]
    text = "\n".join(sample)
    separator = next((mark for mark in ";|\t" if mark in text), "")
    if not separator and "," in text and not _commas_are_decimal(sample):
        separator = ","

    def split(line: str) -> list[str]:
        if not separator or (separator == "\t" and '"' not in line):
            return line.replace('"', " ").split(None, limits.SAMPLES)
        if '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            return [cell for cell in cells if cell.strip()]
        return line.strip(f"{separator} \t").split(separator, limits.SAMPLES)

    return split


def _commas_are_decimal(sample: list[str]) -> bool:
    fields = [field for line in sample for field in line.split()]
    if not all(re.fullmatch(r"[-+\u2212]?\d+(,\d+)?([Ee][-+]?\d+)?", field) for field in fields):
        return False
    # '1,15', '2,17', '3,12' are row numbers with whole values.
    wholes = [field.partition(",")[0] for field in fields]
    counts = len(fields) == len(sample) > 2 and all(whole.isdecimal() for whole in wholes)
    return not (counts and _rises(np.array(wholes, float), 1.0))


def _without_size_line(series: Series, stated: headings.Stated) -> tuple[Series, headings.Stated]:
    """Some programs start with the count and the step, bare, in either order."""
    values, lines = series
    if len(values) < 10 or values[:2].max() < 8:
        return series, stated
    count, step = values[:2].max(), values[:2].min()
    for skip in (2, 1):
        rows = len(np.unique(lines[skip:]))
        fits = lines[skip] != lines[skip - 1] and count in (len(values) - skip, rows)
        if fits and (0 < step <= 0.2 if skip == 2 else count == values[0]):
            dt = float(step) if skip == 2 else stated.dt
            return Series(values[skip:], lines[skip:]), stated._replace(dt=dt)
    return series, stated


def _as_table(source: Source, series: Series) -> Array:
    """The full rows. Only the last may be short."""
    lines, widths = np.unique(series.lines, return_counts=True)
    if len(lines) == 1:
        return series.values[:, None]
    width = int(np.bincount(widths[:-1]).argmax())
    odd = widths != width
    odd[-1] = widths[-1] > width
    if odd.any():
        at = int(odd.argmax())
        raise source.error(
            int(lines[at]),
            f"{widths[at]} value(s), where other lines have {width}. Mend the line or, if it is "
            "a remark, start it with #.",
        )
    return series.values[: len(series.values) // width * width].reshape(-1, width)


def _rises(values: Array, share: float = 0.7) -> bool:
    """Whether these are times. Those printed with too few digits repeat, but never fall."""
    steps = np.diff(values)
    never_falls = share < 1 and len(steps) > 20 and steps.min() >= 0 and steps.sum() > 0
    sweeps = len(steps) > 0 and values.min() >= values[0] - np.ptp(values) / 4
    steady = sweeps and np.isclose(steps, np.median(steps), rtol=0.5, atol=0).mean() >= share
    return bool(never_falls or (steady and np.median(steps) > 0))


def _counts_rows(values: Array) -> bool:
    return len(values) > 1 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _side_by_side(table: Array, whole: bool) -> bool:
    """Whether each column is a series of its own: a motion is smooth along its own order."""
    if not whole or table.shape[1] < 2 or len(table) < 20:
        return False
    return bool(np.abs(np.diff(table, axis=0)).mean() < 0.8 * np.abs(np.diff(table, axis=1)).mean())


def _step(source: Source, time: Series) -> float:
    """The even step of these times, which may have been rounded for printing."""
    times = time.values
    if len(times) < 2:
        raise InputError(f"{source.name}: one row is not a record. Check that the file is whole.")
    steps = np.diff(times)
    usual, dt = float(np.median(steps)), float(times[-1] - times[0]) / len(steps)
    digits = next((d for d in range(9) if np.abs(times - times.round(d)).max() < 1e-11), 9)
    slack = max(0.02 * dt, min(1.01 * 10.0**-digits, 0.34 * dt))
    drift = np.abs(times - times[0] - dt * np.arange(len(times)))
    uneven = (np.abs(steps - usual) > slack) | (steps <= 0)
    if uneven.any() or drift.max() > slack:
        at = int(uneven.argmax()) + 1 if uneven.any() else int(drift.argmax())
        raise source.error(
            int(time.lines[at]),
            f"the time goes from {times[at - 1]:g} to {times[at]:g}, off the even step of "
            f"{usual:g}. Restore a lost row, print the times with more digits, or resample the "
            "record evenly.",
        )
    return float(f"{dt:.9g}")


def _as_the_file_is_named(channel: Channel, name: str) -> Channel:
    """A plain file often has only its name to say that it is vertical, or not an acceleration."""
    path = PurePath(name)
    ending = " ".join([re.split(r"[-_. ]", path.stem)[-1], path.suffix[1:]])
    vertical = re.search(r"(?i:\b(up|dwn|ud|vert|vertical|[bh][ngl]z)\b)|\b[VZ] ", ending)
    kind = {".vt2": "velocity", ".dt2": "displacement"}.get(
        path.suffix.lower(), quantity_of(ending)
    )
    return replace(
        channel,
        vertical=channel.vertical or bool(vertical),
        quantity=kind if kind in ("velocity", "displacement") else channel.quantity,
    )
