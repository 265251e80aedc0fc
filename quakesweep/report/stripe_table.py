"""The response at each level of a study that runs given stripes."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from quakesweep.engine import Outcome
from quakesweep.report.cases import case_labels, column, each_case
from quakesweep.report.text_table import TextTable, number, text_table

_COLLAPSES = [outcome.value for outcome in Outcome if outcome.is_collapse]
_HEADERS = (
    *("Case", "Level", "Sa (g)", "Stable", "Of those, broken", "Collapsed", "Failed"),
    *("Mean drift (%)", "Largest (%)", "Mean residual (%)", "Mean floor acceleration (g)"),
)


def stripe_table(cube: xr.Dataset) -> TextTable:
    """A row for each case and level. The figures are of each stable run's worst storey."""
    modes = column(cube, cube["ida_mode"]) if "ida_mode" in cube else []
    rows = []
    if "stripes" in modes:
        for label, mode, case in zip(case_labels(cube), modes, each_case(cube), strict=True):
            rows += [[label, *row] for row in _levels(case)] if mode == "stripes" else []
    return text_table("Peak response of the stable runs at each level", _HEADERS, rows)


def _levels(case: xr.Dataset) -> Iterator[list[str]]:
    ran = case["outcome"].values != ""
    outcome = case["outcome"].values[ran]
    broke = case["run_first_failure"].values[ran] != "" if "run_first_failure" in case else False
    scale, intensity = (case[name].values[ran].round(8) for name in ("scale_factor", "intensity"))
    drift, residual, acceleration = (
        case[name].max("storey").values[ran]
        for name in ("peak_drift", "residual_drift", "peak_floor_acceleration")
    )
    # The records of one level share their factor, their intensity, or both.
    levels = scale if len(set(scale)) <= len(set(intensity)) else intensity
    for level in np.unique(levels):
        here = levels == level
        stable = here & (outcome == Outcome.STABLE.value)
        collapsed = here & np.isin(outcome, _COLLAPSES)
        counts = map(np.sum, (stable, stable & broke, collapsed, here & ~stable & ~collapsed))
        figures = [np.nan] * 4
        if stable.any():
            drifts = drift[stable].mean(), drift[stable].max(), residual[stable].mean()
            figures = [*(100 * value for value in drifts), acceleration[stable].mean()]
        yield [
            *(f"{v[here][0]:.3g}" if np.ptp(v[here]) < 1e-6 else "" for v in (scale, intensity)),
            *(str(count or "") for count in counts),
            *map(number, figures),
        ]
