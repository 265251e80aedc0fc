"""The anchor: the period at which the records are scaled to the MCE.

FEMA P695 reads the MCE at CuTa because that period sets the design forces under ASCE 7. Under
Eurocode 8 the model's own first period sets them, and may be twice that of the code's formula.
"""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import compress
from typing import Any

import numpy as np
import xarray as xr

from quakesweep.assessment import brackets
from quakesweep.assessment._arrays import described, has_runs, where
from quakesweep.assessment.accelerograms import stored_records
from quakesweep.assessment.acceptance import case_setting
from quakesweep.assessment.case_inputs import by_case, flat, from_json, study_values
from quakesweep.codes import Site
from quakesweep.errors import AssessmentError
from quakesweep.records import Record, response_spectrum
from quakesweep.records.p695 import p695_records

NOTABLE_DIFFERENCE = 0.10
"""Margins at the two periods that differ by more than this get a warning."""
_PERIOD_STEP = 1.005  # spectra are read on a grid, so that thousands of cases share their work
_site = cache(Site.model_validate_json)


def at_design_period(cube: xr.Dataset) -> xr.Dataset:
    """The period that set the design forces, and the two spectra there.

    The period and the set's spectrum are kept if the cube has them: a selection may have lost the
    coordinates and the records that they came from.
    """
    found = xr.Dataset()
    if "design_force_period" in cube:
        period = cube["design_force_period"]
    else:
        period = found["design_force_period"] = described(
            by_case(cube, _force_periods(cube), float), "s", "period that set the design forces"
        )
    if has_runs(cube):
        periods = flat(cube, period)
        mce = _moved(cube, "mce_intensity", periods, _mce_spectra(cube))
        found["design_period_mce"] = described(mce, "g", "MCE spectrum at design_force_period")
        if "design_period_set_intensity" not in cube:
            of_set = _moved(cube, "set_intensity", periods, _RecordSets(cube).median)
            found["design_period_set_intensity"] = described(
                of_set, "g", "median Sa of the unscaled set at design_force_period"
            )
    return found


def anchor(cube: xr.Dataset) -> xr.Dataset:
    """The period that `p695.anchor` chooses, and the MCE as read there."""
    by_design = is_by_design(cube)
    period = where(by_design, cube["design_force_period"], cube["code_period"])
    found = {"anchor_period": described(period, "s", "period at which the MCE is read")}
    if has_runs(cube):
        mce = where(by_design, cube["design_period_mce"], cube["mce_intensity"])
        level = where(by_design, mce_level_by_design(cube), cube["mce_intensity"])
        found["anchor_s_mt"] = described(mce, "g", "S_MT: MCE spectrum at the anchor period")
        found["mce_set_intensity"] = described(
            level, "g", "Sa of the set at the code period when it meets the MCE at the anchor"
        )
    return xr.Dataset(found)


def is_by_design(cube: xr.Dataset) -> xr.DataArray:
    """Whether each case is anchored at its design period."""
    by_design = case_setting(cube, lambda settings: settings.anchor == "design-period")
    if str(cube.attrs.get("engine_revision")) == "1" and has_runs(cube):
        # Release 1 gave margins also without [p695], and they stay as they were stored.
        is_newer = brackets.classify(cube, brackets.FIRST_FAILURE).is_told
        return by_design & ((cube["p695_settings"] != "") | is_newer)
    return by_design


def mce_level_by_design(cube: xr.Dataset) -> xr.DataArray:
    """The set's intensity, as `s_ct` measures it, when it meets the MCE at the design period."""
    return cube["design_period_mce"] * (cube["set_intensity"] / cube["design_period_set_intensity"])


def anchors_differ(one: Any, other: Any) -> Any:
    """Whether the margins at the two periods call for a warning."""
    return np.maximum(one, other) > (1 + NOTABLE_DIFFERENCE) * np.minimum(one, other)


def _force_periods(cube: xr.Dataset) -> list[float]:
    cases = zip(
        flat(cube, cube["code_period"]),
        from_json(cube, "design", lambda design: design.get("design_period"), None),
        flat(cube, cube["sdc"]),
        study_values(cube, "design.analysis"),
        study_values(cube, "design.period"),
        strict=True,
    )
    periods = []
    for by_formula, by_analysis, sdc, analysis, choice in cases:
        if sdc or by_analysis is None or (analysis, choice) == ("lateral-force", "code"):
            periods.append(by_formula)
        else:
            is_known = analysis == "modal" or choice == "analysis"
            periods.append(by_analysis if is_known else np.nan)
    return periods


def _moved(
    cube: xr.Dataset, name: str, periods: list[float], spectrum: Callable[[int, float], float]
) -> xr.DataArray:
    """An ordinate at the code period, moved along each case's `spectrum` to its other period."""
    values = flat(cube, cube[name])
    for case, (start, end) in enumerate(zip(flat(cube, cube["code_period"]), periods, strict=True)):
        if start != end and values[case] > 0:
            values[case] *= spectrum(case, end) / spectrum(case, start) if end > 0 else np.nan
    return by_case(cube, values, float)


def _mce_spectra(cube: xr.Dataset) -> Callable[[int, float], float]:
    sites = flat(cube, cube.get("site_settings", xr.DataArray("")))
    return lambda case, period: _site(sites[case]).mce(period)


class _RecordSets:
    """The median spectra of the cases' sets. A P695 set counts whole, as in `set_intensity`."""

    def __init__(self, cube: xr.Dataset) -> None:
        self._cube, self._kinds = cube, flat(cube, cube["record_set"])
        self._known: dict[tuple[str, int], float] = {}

    @cached_property
    def _own_sets(self) -> list[list[Record]]:
        try:
            stored = stored_records(self._cube)
        except AssessmentError:  # some records were selected, so the set is lost
            return [[]] * len(self._kinds)
        rows = np.reshape(flat(self._cube, self._cube["in_suite"]), (len(self._kinds), -1))
        return [list(compress(stored, row)) for row in rows]

    def median(self, case: int, period: float) -> float:
        kind = self._kinds[case]
        records = self._own_sets[case] if kind == "user" else p695_records(kind)
        if not records:
            return np.nan
        name = f"{kind}: {[record.name for record in records]}"
        place = np.log(period) / np.log(_PERIOD_STEP)
        steps = int(np.floor(place)), int(np.floor(place)) + 1
        for step in steps:
            if (name, step) not in self._known:
                spectra = [response_spectrum(record, _PERIOD_STEP**step) for record in records]
                self._known[name, step] = float(np.log(spectra).mean())
        return float(np.exp(np.interp(place, steps, [self._known[name, step] for step in steps])))
