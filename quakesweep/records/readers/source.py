"""The lines of a record's file, and the numbers on them."""

import re
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakesweep.errors import InputError
from quakesweep.files import limits, parse_number
from quakesweep.records.record import Array

NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[EeDd][-+]?\d+)?"
_LONGEST_HEADER_LINE = 400
_MOST_HEADER_LINES = 1000
_MOST_COLUMNS = 4  # in a file of the greatest length
# Fixed-width fields touch where the next one is negative.
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+]\d*\.)")
# Fortran drops the E from an exponent of three digits.
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3}$)")


class NotARecord(InputError):
    """The file is something else, as opposed to a damaged record."""


class Series(NamedTuple):
    values: Array
    lines: NDArray[np.int64]
    """The line of each value, as an index into the source."""


@dataclass(frozen=True)
class Source:
    """The lines that hold something. Readers work with indices; messages give the file's own."""

    name: str
    lines: list[str]
    numbers: list[int]

    @classmethod
    def of(cls, text: str, name: str) -> "Source":
        if text.count("\n") > limits.SAMPLES + _MOST_HEADER_LINES:
            raise too_long(name)
        lines = text.split("\n")
        kept = [i for i, line in enumerate(lines) if line.strip(' \t\xa0\f,;|"')]
        if not kept:
            raise NotARecord(f"{name}: the file is empty.")
        return cls(name, [lines[i].rstrip() for i in kept], [i + 1 for i in kept])

    def text(self, index: int) -> str:
        """A line of a header; empty past the end of the file."""
        return self.lines[index][:_LONGEST_HEADER_LINE] if index < len(self.lines) else ""

    def where(self, index: int) -> str:
        return f"{self.name}, line {self.numbers[min(index, len(self.lines) - 1)]}"

    def error(self, index: int, message: str) -> InputError:
        return InputError(f"{self.where(index)}: {message}")

    def find(self, pattern: str, start: int, stop: int) -> tuple[int, re.Match[str]] | None:
        """The first line in a range that matches, in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        for index in range(start, min(stop, len(self.lines))):
            if found := search(self.text(index)):
                return index, found
        return None

    def positive(self, index: int, text: str, what: str) -> float:
        value = parse_number(text)
        if value is None or not 1e-30 < value < 1e30:
            raise self.error(index, f"{what} must be a positive number, not '{text[:30]}'.")
        return value

    def series(
        self,
        indices: Iterable[int],
        width: int = 0,
        split: Callable[[str], list[str]] | None = None,
    ) -> Series:
        """The numbers on these lines, row by row. `width` parts fields that fill their columns."""
        values, lines = array("d"), array("q")
        most = limits.SAMPLES * _MOST_COLUMNS
        for index in indices:
            line = self.lines[index]
            fields = split(line) if split else line.split(None, limits.SAMPLES)
            if len(fields) > limits.SAMPLES or len(values) > most:
                raise too_long(self.name)
            try:
                row = list(map(float, fields if "_" not in line else "_"))
            except ValueError:
                row = self._awkward(index, fields, width)
            values.extend(row)
            lines.extend([index] * len(row))
        series = Series(np.array(values), np.array(lines))
        if not (sound := np.abs(series.values) < 1e40).all():
            at = int(sound.argmin())
            raise self._not_a_number(int(series.lines[at]), str(series.values[at]))
        return series

    def counted(self, series: Series, count: float, stated_at: int) -> Series:
        """`series`, which must be as long as its header says, but for zeros that fill a row."""
        size, stated = len(series.values), int(count)
        if 0 < stated < size and series.lines[stated - 1] == series.lines[-1]:
            size = size if series.values[stated:].any() else stated
        if size != count:
            cause = "It may be cut short" if size < count else "It may hold more than one record"
            raise self.error(
                stated_at,
                f"the header gives {count:.10g} values, but the file has {size}. {cause}: "
                "fetch it again or, if it was edited on purpose, correct the header.",
            )
        return Series(series.values[:size], series.lines[:size])

    def _awkward(self, index: int, fields: list[str], width: int) -> list[float]:
        line, row = self.lines[index], []
        if width and len(line) % width == 0 and len(line) <= _LONGEST_HEADER_LINE:
            fixed = [parse_number(line[at : at + width]) for at in range(0, len(line), width)]
            if None not in fixed:
                return [value for value in fixed if value is not None]
        for field in fields:
            for part in _TOUCHING.split(field.rstrip(",;")):
                value = parse_number(_BARE_EXPONENT.sub("e", part) if "." in part else part)
                if value is None:
                    raise self._not_a_number(index, field)
                row.append(value)
        return row

    def _not_a_number(self, index: int, field: str) -> InputError:
        found = f"'{field[:30]}' is not a usable number" if field else "a value is missing"
        return self.error(index, f"{found}. Mend the line, or fetch the record again.")


def too_long(name: str) -> InputError:
    return InputError(
        f"{name}: over the limit of {limits.SAMPLES:,} samples. Cut it to the strong motion."
    )
