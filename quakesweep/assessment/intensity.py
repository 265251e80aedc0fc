"""Intensity measures, and changing a cube's measure without new runs."""

import re
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from quakesweep.assessment._arrays import Array, described, per_case, require_one_case
from quakesweep.assessment.accelerograms import other_components, stored_records
from quakesweep.assessment.case_inputs import by_case
from quakesweep.assessment.margins import assess
from quakesweep.assessment.settings import Component
from quakesweep.errors import InputError
from quakesweep.records import Record, response_spectrum
from quakesweep.units import G

_FORM = re.compile(r"(pga|pgv|avgsa|sa_?avg|sa)\s*(?:\((.*)\))?", re.IGNORECASE)
_FORMS = "Write PGA, PGV, Sa(1.0), Sa(T1), AvgSA(0.5, 1.0, 1.5) or AvgSA(0.3:2.9:0.2)."
_MOST_PERIODS = 500


@dataclass(frozen=True)
class Measure:
    """PGA, PGV, Sa at one period or AvgSA over several. Spectra have 5 % damping."""

    kind: str
    periods: tuple[float, ...] = ()
    """Empty for an AvgSA whose periods are not stated, as in an OpenQuake export."""

    def __str__(self) -> str:
        periods = ", ".join(f"{period:.4g}" for period in self.periods)
        return f"{self.kind}({periods})" if periods else self.kind

    @property
    def units(self) -> str:
        return "m/s" if self.kind == "PGV" else "g"

    def of(self, record: Record) -> float:
        if self.kind == "PGV":
            return record.pgv
        if self.kind == "PGA":
            return record.pga / G
        if not self.periods:
            raise InputError(f"AvgSA needs its periods. {_FORMS}")
        return float(np.exp(np.log(response_spectrum(record, self.periods)).mean())) / G


def parse_measure(text: str) -> Measure:
    """Read "Sa(1.0)" and the like. A range of periods is first:last:step."""
    match = _FORM.fullmatch(text.strip())
    if match:
        kind, periods = match[1].upper(), _periods(match[2] or "")
        if kind in ("PGA", "PGV") and not match[2]:
            return Measure(kind)
        if kind not in ("PGA", "PGV") and len(periods) == 1:
            return Measure("Sa", periods)
        if "AVG" in kind and (periods or not match[2]):
            return Measure("AvgSA", periods)
    raise InputError(f"'{text}' is not an intensity measure. {_FORMS}")


def _periods(text: str) -> tuple[float, ...]:
    """Empty unless `text` is a list or a range of periods."""
    try:
        numbers = [float(re.sub(r"^\s*[Tt]\s*=|s\s*$", "", n)) for n in re.split("[,:]", text)]
    except ValueError:
        return ()
    if not all(0 < number < 100 for number in numbers):
        return ()
    if ":" in text:
        if "," in text or len(numbers) != 3:
            return ()
        first, last, step = numbers
        if not 0 <= (last - first) / step < _MOST_PERIODS:
            return ()
        numbers = np.arange(first, last + step * 1e-6, step).tolist()
    return tuple(sorted(round(number, 9) for number in numbers))


def with_intensity(
    cube: xr.Dataset, measure: str, *, component: Component = "arbitrary"
) -> xr.Dataset:
    """The cube with `intensity`, and all that follows from it, in another measure.

    "Sa(T1)" takes each frame's own first period. S_CT and the margins of P695 do not change.
    The intensity is that of the one component that was run or, as most hazard curves define it,
    the "geometric-mean" of its recording's two. `has_pair` flags the records that allow that.
    """
    if component not in get_args(Component):
        raise InputError(f"component is 'geometric-mean' or 'arbitrary', not {component!r}.")
    records, cases = stored_records(cube), cube["case_status"]
    pool, others = other_components(cube, records)
    if component == "arbitrary":
        pool = records
    if measure.replace(" ", "").lower() == "sa(t1)":
        periods = per_case(cube, cube["period"].isel(mode=0, drop=True)).values.ravel()
        distinct, index = np.unique(periods, return_inverse=True)
        known = distinct[~np.isnan(distinct)]
        spectra: Array = np.full((len(distinct), len(pool)), np.nan)
        spectra[: len(known)] = np.transpose([response_spectrum(r, known) for r in pool]) / G
        values, units = spectra[index], "g"
        names = ["" if np.isnan(t) else str(Measure("Sa", (float(t),))) for t in periods]
    else:
        chosen = parse_measure(measure)
        values = np.tile([chosen.of(record) for record in pool], (cases.size, 1))
        names, units = [str(chosen)] * cases.size, chosen.units
    if component == "geometric-mean":
        values = np.sqrt(values[:, : len(records)] * np.take_along_axis(values, others, axis=1))

    def by_record(rows: NDArray[Any]) -> xr.DataArray:
        return xr.DataArray(rows.reshape(*cases.shape, -1), dims=[*cases.dims, "record"])

    unit = by_record(values).where(cube.get("in_suite", True))
    return assess(
        cube.drop_vars("intensity_period", errors="ignore").assign(
            unit_intensity=described(unit, units, "intensity of the record at a scale factor of 1"),
            intensity=described(per_case(cube, cube["scale_factor"] * unit), units, measure),
            intensity_measure=described(by_case(cube, names), "1", "the measure of `intensity`"),
            intensity_component=described(
                by_case(cube, [component] * cases.size), "1", "geometric-mean or arbitrary"
            ),
            has_pair=described(
                by_record(others != np.arange(len(records))), "1", "the other component is known"
            ),
        )
    )


def component_name(cube: xr.Dataset) -> str:
    """Whether the `intensity` of one case is that of one component or the mean of two."""
    case = require_one_case(cube)
    return str(case["intensity_component"].item()) if "intensity_component" in case else "arbitrary"


def measure_name(cube: xr.Dataset) -> str:
    """What the `intensity` of one case means."""
    case = require_one_case(cube)
    if "intensity_measure" in case:
        return str(case["intensity_measure"].item())
    name = str(Measure("Sa", (float(case["intensity_period"]),)))
    return name if case["ida_scaling"].item() == "record" else f"set median {name}"
