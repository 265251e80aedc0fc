"""Hazard curves from tables and from OpenQuake exports. What a file leaves open is asked for."""

import logging
import os
import re
from typing import NamedTuple

import numpy as np

from quakesweep import files
from quakesweep.assessment._arrays import Array
from quakesweep.assessment.hazard import HazardCurve, annual_rate
from quakesweep.assessment.intensity import Measure, parse_measure
from quakesweep.assessment.settings import Component, HazardValues
from quakesweep.errors import InputError
from quakesweep.units import G

_log = logging.getLogger("quakesweep")

_ACCELERATIONS = {"g": 1.0, "%g": 0.01, "m/s2": 1 / G, "cm/s2": 0.01 / G, "gal": 0.01 / G}
_VELOCITIES = {"m/s": 1.0, "cm/s": 0.01}
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$|[ _,]+(g|gal|[a-z]+/s\S*)$")
_FAMILY = re.compile(r"(pga|pgv|avgsa|sa_?avg|sa)(?![a-z])")
_KINDS: dict[HazardValues, re.Pattern[str]] = {
    "annual-rate": re.compile(r"(?<![a-z])(rates?|frequency|maf[e]?|afe|lambda|λ)(?![a-z])"),
    "return-period": re.compile(r"return|^(tr|rp)(?![a-z])"),
    "probability": re.compile(r"prob|(?<![a-z])(a?poe|aep)(?![a-z])"),
}
_YEARS = re.compile(r"(\d+(?:\.\d+)?)[ _-]*(?:y|yrs?|years?)(?![a-z])")
_DECLARED = re.compile(r"(?<!%)(?<!% )probabilit\w+ of exceed\w+ in (\d+) years")
_DESIGN_RATE, _MOST_PLAUSIBLE = 1 / 475, 4.0  # no site reaches 4 g or 4 m/s that often


class _Listing(NamedTuple):
    """A curve as its file has it."""

    levels: Array
    numbers: Array
    measure: Measure
    unit: str
    values: HazardValues | None
    years: float | None


def read_hazard(
    path: str | os.PathLike[str],
    measure: str | None = None,
    *,
    values: HazardValues | None = None,
    years: float | None = None,
    site: int | None = None,
    component: Component = "geometric-mean",
) -> HazardCurve:
    """Read one curve from a table or from an OpenQuake CSV export.

    `measure` chooses among several curves, or names that of a file that does not. `values` and
    `years` say what the numbers are. `site` is a row of an export, from 1. Any of them that
    contradicts the file is refused. `component` is what the curve is for, which no file states.
    """
    if values not in (None, *_KINDS):
        raise InputError(f"`values` is one of {', '.join(_KINDS)}; not '{values}'.")
    if years is not None and not 0 < years < np.inf:
        raise InputError(f"`years` must be a positive number, not {years}.")
    if measure and measure.replace(" ", "").lower() == "sa(t1)":
        raise InputError(f'{path}: a hazard curve holds for one period. Name it, as in "Sa(1.0)".')
    sheet, wanted = files.read_table(path), parse_measure(measure) if measure else None
    if any(heading.lower().startswith("poe-") for heading in sheet.header[2:]):
        listing = _from_openquake(sheet, wanted, site)
    elif site not in (None, 1):
        raise InputError(f"{sheet.name} is no OpenQuake export with several sites. Remove `site`.")
    else:
        listing = _from_table(sheet, wanted, values)

    order = np.argsort(listing.levels)
    levels = listing.levels[order] * _unit_size(sheet, listing)
    rates = _rates(sheet, listing, values, years)[order]
    # A probability of 1 or 0 is where the source ran out of digits.
    known = (levels != 0) & (rates != 0) & (rates != np.inf)
    curve = HazardCurve(levels[known], rates[known], str(listing.measure), sheet.name, component)
    if (curve.rate[curve.intensity > _MOST_PLAUSIBLE] > _DESIGN_RATE).any():
        raise InputError(
            f"{sheet.name}: {_MOST_PLAUSIBLE:g} {listing.measure.units} would be exceeded more "
            "often than once in 475 years. State the unit in the heading, as in 'PGA (cm/s2)', "
            "and check `values`."
        )
    return curve


def _from_openquake(sheet: files.Sheet, wanted: Measure | None, site: int | None) -> _Listing:
    count, title = len(sheet.rows), " ".join(sheet.titles)
    if not 1 <= (site if site is not None else count == 1) <= count:
        raise InputError(f"{sheet.name} holds {count} site(s). Give `site`, from 1 to {count}.")
    row = sheet.rows[(site or 1) - 1]
    levels = {
        column: files.parse_number(heading[4:])
        for column, heading in enumerate(sheet.header)
        if heading.lower().startswith("poe-")
    }
    imt = re.search(r"imt\W{1,4}(\w+(?:\([^)]*\))?)", title, re.IGNORECASE)
    time = re.search(r"investigation_time\W{1,3}(\d+(?:\.\d+)?)", title, re.IGNORECASE)
    if imt and not _FAMILY.match(imt[1].lower()):
        raise InputError(f"{sheet.name} is a curve for {imt[1]}. Use PGA, PGV, SA or AvgSA.")
    measure = _agreed(sheet, imt[1] if imt else "", wanted)
    return _Listing(
        np.array(list(levels.values()), float),
        np.array([sheet.number(row, column) for column in levels]),
        measure,
        "cm/s" if measure.kind == "PGV" else "g",
        "probability",
        float(time[1]) if time else None,
    )


def _from_table(
    sheet: files.Sheet, wanted: Measure | None, values: HazardValues | None
) -> _Listing:
    headings = [
        heading[:200].lower() for heading in sheet.header or [""] * len(sheet.rows[0].cells)
    ]
    kinds = {column: kind for column, text in enumerate(headings) if (kind := _kind(text))}
    if len(headings) < 2 or len(kinds) == len(headings):
        raise InputError(f"{sheet.name}: give a column of intensities and one of annual rates.")
    others = [column for column in range(len(headings)) if column not in kinds]
    if kinds:
        of_level = named = _choose(sheet, others, wanted)
        best = values if values in kinds.values() else min(kinds.values(), key=list(_KINDS).index)
        of_number = _choose(sheet, [c for c in kinds if kinds[c] == best], None)
    else:
        # Beside a column for each measure, the intensities are in the one that names none.
        unnamed = [column for column in others if not _measure_in(headings[column])]
        of_level = unnamed[0] if len(unnamed) == 1 and len(others) > 2 else 0
        of_number = _choose(sheet, [column for column in others if column != of_level], wanted)
        named = of_number if _FAMILY.match(headings[of_number]) else of_level

    rows = [row for row in sheet.rows if row.cells[of_level] or row.cells[of_number]]
    while len(headings) > 2 and rows and not rows[-1].cells[of_number]:
        rows.pop()  # curves side by side may end at different intensities
    heading = headings[of_number]
    span = _YEARS.search(heading)
    return _Listing(
        np.array([sheet.number(row, of_level) for row in rows]),
        np.array([sheet.number(row, of_number) for row in rows]) / (100 if "%" in heading else 1),
        _agreed(sheet, _name_and_unit(headings[named])[0], wanted),
        _name_and_unit(headings[of_level])[1],
        kinds.get(of_number),
        float(span[1]) if span else 1.0 if re.search("annual|apoe|aep", heading) else None,
    )


def _kind(heading: str) -> HazardValues | None:
    return next((kind for kind, words in _KINDS.items() if words.search(heading)), None)


def _name_and_unit(heading: str) -> tuple[str, str]:
    """'sa(1.0) [g]' gives 'sa(1.0)' and 'g'. Brackets that hold a period hold no unit."""
    found = _UNIT.search(heading)
    if not found or re.match(r"t\d?\b|t_|[\d.]", found[1] or ""):
        return heading, ""
    return heading[: found.start()].strip(), found[1] or found[2] or ""


def _measure_in(heading: str) -> Measure | None:
    try:
        return parse_measure(_name_and_unit(heading.lower())[0])
    except InputError:
        return None


def _choose(sheet: files.Sheet, columns: list[int], wanted: Measure | None) -> int:
    """The only column, or that of the measure wanted, or the mean beside its fractiles."""
    if len(columns) == 1:
        return columns[0]
    if not sheet.header:
        raise InputError(f"{sheet.name} has more than two columns. Give them a row of headings.")
    measures = {column: _measure_in(sheet.header[column]) for column in columns}
    chosen = [column for column, measure in measures.items() if measure]
    if len(chosen) > 1:
        chosen = [column for column in chosen if measures[column] == wanted]
    elif not chosen:
        chosen = [column for column in columns if "mean" in sheet.header[column].lower()]
    if len(chosen) == 1:
        return chosen[0]
    listed = ", ".join(sheet.header[column] for column in columns[:20])
    if any(measures.values()):
        lacks = f"has no single curve for {wanted}" if wanted else "holds several curves"
        raise InputError(f"{sheet.name} {lacks}. Give `measure` as one of: {listed}.")
    raise InputError(f"{sheet.name}: which column is meant? Keep one of: {listed}.")


def _agreed(sheet: files.Sheet, name: str, wanted: Measure | None) -> Measure:
    """The file's measure. The user may complete it, as with the periods of AvgSA, but no more."""
    stated = _measure_in(name)
    if not stated and (family := _FAMILY.match(name.lower())):
        stated = Measure("Sa") if family[1] == "sa" else parse_measure(family[1])
    if wanted and stated and stated not in (wanted, Measure(wanted.kind)):
        raise InputError(
            f"{sheet.name} is a hazard curve for {stated}, not for {wanted}. "
            "Use that measure, or another curve."
        )
    measure = wanted or stated
    if measure is None or measure == Measure("Sa"):
        raise InputError(
            f'{sheet.name} does not name its intensity measure. Give `measure`, as "Sa(1.0)".'
        )
    return measure


def _unit_size(sheet: files.Sheet, listing: _Listing) -> float:
    sizes = _VELOCITIES if listing.measure.kind == "PGV" else _ACCELERATIONS | {"": 1.0}
    unit = re.sub(r"[\s^*]", "", listing.unit).replace("²", "2").replace("/s/s", "/s2")
    if unit not in sizes:
        raise InputError(
            f"{sheet.name}: end the heading of the intensities with their unit in brackets: "
            f"{', '.join(filter(None, sizes))}."
        )
    return sizes[unit]


def _rates(
    sheet: files.Sheet, listing: _Listing, values: HazardValues | None, years: float | None
) -> Array:
    kind = listing.values or values or ("probability" if years else None)
    if values not in (None, kind):
        raise InputError(f"{sheet.name} lists the {kind}, not the {values}. Remove `values`.")
    numbers = listing.numbers
    if kind in ("annual-rate", "return-period"):
        with np.errstate(divide="ignore"):
            return numbers if kind == "annual-rate" else 1 / numbers

    if years and listing.years not in (None, years):
        raise InputError(f"{sheet.name} is for {listing.years:g} years. Remove `years`.")
    years = years or listing.years
    if not years and (declared := _DECLARED.search(" ".join(sheet.titles).lower())):
        years = float(declared[1])
        _log.warning("%s: read as probabilities in %g years, as its title says.", sheet.name, years)
    if not years:
        raise InputError(
            f"{sheet.name} does not say what its numbers are. Give `years` for probabilities in "
            'so many years, or `values` as "annual-rate" or "return-period".'
        )
    if ((numbers < 0) | (numbers > 1)).any():
        raise InputError(
            f"{sheet.name}: probabilities lie between 0 and 1. For per cent, head them with (%)."
        )
    with np.errstate(divide="ignore"):
        return annual_rate(numbers, years)
