"""`cube.quakesweep`: the usual questions, asked of a cube or of any selection of it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from quakesweep import assessment
from quakesweep.assessment import causes
from quakesweep.design import DesignSummary
from quakesweep.errors import AssessmentError
from quakesweep.report import curves
from quakesweep.report.cases import column, each_case, headline_value, with_all_dimensions
from quakesweep.report.display import cube_html
from quakesweep.report.retrofits import Gain, gains

_PER_CASE = (
    *("case_status", "design_q", "steel_mass", "design_base_shear", "period", "overstrength"),
    *("overstrength_is_lower_bound", "ductility", "ductility_is_lower_bound", "s_ct", "cmr"),
    *("ssf", "acmr", "acmr_lower", "acmr_upper", "acceptable_acmr", "verdict"),
    *("case_message", "assessment_message", "verdict_in_full", "failed_checks", "p695_missing"),
    *("cmr_first_failure", "acmr_first_failure", "verdict_first_failure", "anchor_period"),
    *("acmr_design_period", "acmr_code_period", "overstrength_at_slip", "margin_message"),
)
_CAUSES = ("run_ending", "run_first_failure", "run_first_failure_kind")


class Accessor:
    """Tables are tidy pandas frames: a column for each swept parameter, then the results.

    What depends on the records, such as the ACMR, is computed afresh from those selected.
    """

    def __init__(self, cube: xr.Dataset) -> None:
        self._selection = cube

    @cached_property
    def _cube(self) -> xr.Dataset:
        if "case_status" not in self._selection:
            raise AssessmentError(
                "This is not a cube of quakesweep, or variables were dropped from it. Select "
                "along its dimensions only, with sel or isel."
            )
        return assessment.assess(with_all_dimensions(self._selection.compute()))

    def _repr_html_(self) -> str:
        return cube_html(self._cube)

    def cases(self) -> pd.DataFrame:
        """A row for each case, with its first period and its modal pushover."""
        cube = self._cube
        results = {n: column(cube, headline_value(cube, n)) for n in _PER_CASE if n in cube}
        if "collapse_cause" in cube:
            results["causes"] = causes.tallies(cube, "collapse_cause")
        return pd.DataFrame(self._parameters() | results)

    def runs(self) -> pd.DataFrame:
        """A row for each time history, with the peaks of its worst storey."""
        cube = curves.require_runs(self._cube)
        peaks = cube[["peak_drift", "residual_drift", "peak_floor_acceleration"]].max("storey")
        told = [name for name in _CAUSES if name in cube]
        runs = cube[["scale_factor", "intensity", "outcome"]].assign(peaks).assign(cube[told])
        table = _tidy(runs, "outcome")
        return table[table["outcome"] != ""].reset_index(drop=True)

    def pushover_curves(self) -> pd.DataFrame:
        """A row for each step of each pushover."""
        if "pushover_shear" not in self._cube:
            raise AssessmentError("These results hold no pushover. Add [pushover] to the study.")
        table = _tidy(self._cube[["pushover_displacement", "pushover_shear"]], "pushover_shear")
        return table.dropna(subset="pushover_shear", ignore_index=True)

    def sections(self) -> pd.DataFrame:
        """A row for each member, with its governing check."""
        return self._rows(lambda design: (member.model_dump() for member in design.members))

    def devices(self) -> pd.DataFrame:
        """A row for each group of like devices, with a column for each of their sizes."""
        return self._rows(
            lambda design: (d.model_dump(exclude={"sizes"}) | d.sizes for d in design.devices)
        )

    def checks(self) -> pd.DataFrame:
        """A row for each design rule, at its worst place."""
        return self._rows(lambda design: (check.model_dump() for check in design.checks))

    def retrofits(self) -> pd.DataFrame:
        """A row for each retrofit: its steel, and N2 and S_CT before and after.

        `s_ct_before` and `gain` need the bare frame among the cases.
        """
        found = pd.DataFrame(gains(self._cube), columns=Gain._fields)
        found["gain"] = found["s_ct_after"] / found["s_ct_before"]
        parameters = pd.DataFrame(self._parameters(), index=range(self._cube["design"].size))
        own = parameters.iloc[found["case"].tolist()].reset_index(drop=True)
        return pd.concat([own, found.drop(columns=["case", "bare_case"])], axis=1)

    def p695_table(self) -> pd.DataFrame:
        """The table of FEMA P695 as text for print: each group's archetypes, then its mean."""
        return assessment.p695_table(self._cube)

    def performance_groups(self) -> pd.DataFrame:
        """A row for each performance group, with its means and its verdict."""
        return assessment.performance_groups(self._cube)

    def fragility(
        self, *, drift: float | None = None, device: str | None = None, first_failure: bool = False
    ) -> pd.DataFrame:
        """Each case's lognormal `median` and `beta`, or NaN and a `message` that says why not.

        The limit state is the first of collapse, a storey `drift` ratio, a `device` limit
        state such as "significant-damage" and the `first_failure` of a component.
        """
        rows = []
        for case in each_case(curves.require_runs(self._cube)):
            try:
                fit = assessment.fit_fragility(
                    case, drift=drift, device=device, first_failure=first_failure
                )
                rows.append((fit.median, fit.beta, fit.measure, ""))
            except AssessmentError as error:
                rows.append((np.nan, np.nan, "", str(error)))
        fits = pd.DataFrame(rows, columns=["median", "beta", "measure", "message"])
        return pd.concat([pd.DataFrame(self._parameters()), fits], axis=1)

    def ida_curves(self) -> xr.Dataset:
        """`intensity` and `peak_drift` of each record's stable runs below its first collapse."""
        return curves.ida_curves(self._cube)

    def ida_fractiles(
        self, fractions: Sequence[float] = (0.16, 0.50, 0.84), drifts: ArrayLike | None = None
    ) -> xr.DataArray:
        """The intensity by which a `fraction` of the records has reached each `drift`."""
        return assessment.ida_fractiles(self._cube, fractions, drifts)

    def drift_profiles(self, intensity: float | xr.DataArray) -> xr.DataArray:
        """Each record's peak drift by storey at an intensity, between its neighbouring runs.

        It is infinite where the frame has collapsed by then, and NaN where no runs are near.
        """
        return curves.drift_profiles(self._cube, intensity)

    def _parameters(self) -> dict[str, list[Any]]:
        cube = self._cube
        return {str(name): column(cube, cube[name]) for name in cube["case_status"].coords}

    def _rows(self, of: Callable[[DesignSummary], Iterator[dict[str, Any]]]) -> pd.DataFrame:
        parameters, rows = self._parameters(), []
        for case, text in enumerate(column(self._cube, self._cube["design"])):
            own = {name: values[case] for name, values in parameters.items()}
            for row in of(DesignSummary.model_validate_json(text)) if text else ():
                rows.append(own | {f"sized_{k}" if k in own else k: v for k, v in row.items()})
        return pd.DataFrame(rows, columns=None if rows else list(parameters))


def _tidy(data: xr.Dataset, like: str) -> pd.DataFrame:
    table = data.to_dataframe(dim_order=data[like].dims).reset_index()
    return table[[*(name for name in table if name not in data.data_vars), *data.data_vars]]
