"""The spectrum that a suite is scaled to: the site's, or a table of the user's."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quakesweep import files
from quakesweep.codes import Site
from quakesweep.errors import InputError
from quakesweep.records.readers.headings import unit_in
from quakesweep.records.readers.units import SIZES
from quakesweep.records.record import Array
from quakesweep.units import G

_PERIOD = ("t", "period", "periods", "t_s", "period_s")
_PEAKS = (0.01, 8.0)  # g


@dataclass(frozen=True)
class Target:
    """A 5 %-damped elastic spectrum, in m/s2."""

    name: str
    at: Callable[[Array], Array]
    shortest: float = 0.0
    longest: float = np.inf

    @property
    def pga(self) -> float | None:
        return None if self.shortest else float(self.at(np.zeros(1))[0])


def site_target(site: Site) -> Target:
    return Target(f"the {site.code} elastic spectrum", site.elastic)


def read_target(path: Path) -> Target:
    """Two columns: the period in seconds, and the acceleration with its unit in the heading."""
    sheet = files.read_table(path, _PERIOD)
    if len(sheet.rows[0].cells) != 2 or len(sheet.rows) < 3:
        raise InputError(
            f"{path}: a spectrum has two columns, T (s) and Sa (g), and 3 rows or more."
        )
    first = sheet.column(*_PERIOD) or 0
    unit = unit_in(sheet.header[1 - first]) if sheet.header else ""
    if not unit or re.search("(?i)freq|hz", sheet.header[first]):
        raise InputError(
            f"{path}: the header must say what the columns are, as in 'T (s), Sa (g)' or "
            "'T (s), Sa (m/s2)'."
        )
    periods = np.array(sheet.numbers(first))
    values = np.array(sheet.numbers(1 - first)) * SIZES[unit]
    if (np.diff(periods) < 0).all():
        periods, values = periods[::-1], values[::-1]
    # A table of a code's branches gives each corner twice.
    repeated = (np.diff(periods) == 0) & np.isclose(values[1:], values[:-1], rtol=0.01)
    faulty = (periods < 0) | (values <= 0) | np.r_[False, (np.diff(periods) <= 0) & ~repeated]
    if faulty.any():
        where = sheet.where(sheet.rows[int(faulty.argmax())])
        raise InputError(f"{where}: periods must rise, and accelerations be positive.")
    if not _PEAKS[0] <= (peak := values.max() / G) <= _PEAKS[1]:
        raise InputError(
            f"{path}: a peak of {peak:.3g} g is not plausible. Is it really in {unit}?"
        )

    def at(wanted: Array) -> Array:
        # A falling branch is straight on log axes; from T = 0 only a plain line is possible.
        positive = periods > 0
        start = periods[positive][0]
        logs = (
            np.log(np.maximum(wanted, start)),
            np.log(periods[positive]),
            np.log(values[positive]),
        )
        straight = np.interp(wanted, periods, values)
        return np.asarray(np.where(wanted < start, straight, np.exp(np.interp(*logs))))

    if periods[-1] <= 0:
        raise InputError(f"{path}: the spectrum has no period above zero.")
    return Target(path.name, at, float(periods[0]), float(periods[-1]))
