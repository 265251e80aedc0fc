"""What each retrofit of a cube gains over its bare frame, and every case's N2 check."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from quakesweep.design import DesignSummary
from quakesweep.design.summary import governing
from quakesweep.report.cases import case_labels, column
from quakesweep.report.text_table import TextTable, number, text_table

# A bare frame compares with a retrofitted one only where these are equal.
_CONDITIONS = ("site_settings", "solver_settings", "collapse_settings", "set_intensity")


class Gain(NamedTuple):
    case: int
    bare_case: int | None
    """Its bare frame, if the cube has that too."""
    added_steel: float
    n2_before: float
    n2_after: float
    """At the retrofit's limit state, under the worse load pattern."""
    s_ct_before: float
    s_ct_after: float
    governed_by: str
    passed: bool


def gains(cube: xr.Dataset) -> Iterator[Gain]:
    conditions = [map(str, column(cube, cube[name])) for name in _CONDITIONS if name in cube]
    keys = list(zip(column(cube, cube["model_digest"]), *conditions, strict=True))
    places = {key: place for place, key in enumerate(keys)}
    medians = column(cube, cube["s_ct"]) if "s_ct" in cube else [math.nan] * len(keys)
    for place, text in enumerate(column(cube, cube["design"])):
        # Most cubes have none, and parsing every design would take seconds.
        if '"bare_digest"' not in text:
            continue
        design = DesignSummary.model_validate_json(text)
        if not (existing := design.existing) or not existing.after:
            continue
        bare = places.get((existing.bare_digest, *keys[place][1:]))
        before, after = (
            governing(side, existing.state).ratios[existing.state] if side else math.nan
            for side in (existing.before, existing.after)
        )
        median = math.nan if bare is None else medians[bare]
        figures = design.steel_mass, before, after, median, medians[place]
        yield Gain(place, bare, *figures, design.governed_by, design.passed)


def retrofit_table(cube: xr.Dataset) -> TextTable:
    labels = case_labels(cube)
    rows = [
        [
            labels[gain.case],
            number(gain.added_steel, 1),
            *map(number, (gain.n2_before, gain.n2_after, gain.s_ct_before, gain.s_ct_after)),
            number(gain.s_ct_after / gain.s_ct_before),
            gain.governed_by,
            "pass" if gain.passed else "fail",
        ]
        for gain in gains(cube)
    ]
    headers = ["Case", "Added steel (t)", "N2 before", "N2 after", "S_CT before (g)"]
    headers += ["S_CT after (g)", "Gain", "Governed by", "Checks"]
    title = "Retrofits" + ", with S_CT at the code period" * ("s_ct" in cube)
    return text_table(title, headers, rows)


def n2_table(cube: xr.Dataset) -> TextTable:
    if "n2_ratio" not in cube or not {"pattern", "limit_state"} <= set(cube.dims):
        return TextTable("", [], [])
    worst = cube["n2_ratio"].min("pattern")
    is_bound = (cube["n2_ratio_is_lower_bound"] & (cube["n2_ratio"] == worst)).any("pattern")
    columns = {"Case": case_labels(cube)}
    for state in cube["limit_state"].values.tolist():
        ratios, bounds = (column(cube, v.sel(limit_state=state)) for v in (worst, is_bound))
        columns[state.replace("-", " ").capitalize()] = [
            ">" * bound + number(ratio) for ratio, bound in zip(ratios, bounds, strict=True)
        ]
    rows = zip(*columns.values(), strict=True) if np.isfinite(worst).any() else ()
    *others, last = cube["pattern"].values.tolist()
    pushed = f"the lowest of {', '.join(others)} and {last}" if others else f"{last} pushover"
    return text_table(f"N2: capacity over demand, {pushed}", list(columns), rows)
