"""What the runs prove about each record's collapse capacity, and about their median."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import Array, take, where
from quakesweep.engine.results import Outcome


class Runs(NamedTuple):
    """Flags over (record, run). An unused slot has none set."""

    stable: xr.DataArray
    collapsed: xr.DataArray
    failed: xr.DataArray
    """The solver failed, which proves neither collapse nor survival."""


def classify(cube: xr.Dataset) -> Runs:
    def among(outcomes: list[Outcome]) -> xr.DataArray:
        flags = [cube["outcome"] == outcome.value for outcome in outcomes]
        return flags[0].copy(data=np.logical_or.reduce([flag.values for flag in flags]))

    return Runs(
        among([Outcome.STABLE]),
        among([outcome for outcome in Outcome if outcome.is_collapse]),
        among([outcome for outcome in Outcome if outcome.is_solver_failure]),
    )


def bracket(
    cube: xr.Dataset, levels: xr.DataArray, below: xr.DataArray, beyond: xr.DataArray
) -> tuple[xr.DataArray, xr.DataArray]:
    """Per record, the lowest level `beyond` a limit and the highest one `below` it under that.

    An open side is 0 or infinity. Both are NaN for a record that is not in the case's set, and
    for a case that is unfinished or has no runs.
    """
    upper = where(beyond, levels, np.inf).min("run")
    lower = where(below & (levels < upper), levels, 0.0).max("run")
    finished = (cube["case_status"] == "done") & (cube["outcome"] != "").any(["record", "run"])
    member = finished & cube.get("in_suite", True)
    return lower.where(member), upper.where(member)


def middle(lower: xr.DataArray, upper: xr.DataArray) -> xr.DataArray:
    """The geometric middle of a bracket; NaN where it is open."""
    return (lower.where(lower > 0) * upper.where(upper < np.inf)) ** 0.5


def counted_fractile(values: Array, fraction: float = 0.5) -> Array:
    """Along the last axis, the least value that `fraction` of them do not exceed.

    So the median of 44 is the 22nd, as P695 counts it. NaN marks a value that is no member.
    """
    members = np.count_nonzero(~np.isnan(values), axis=-1)
    rank = np.ceil(np.round(members * fraction, 9)).astype(np.intp)
    return take(np.sort(values, axis=-1), np.asarray(np.maximum(rank - 1, 0)))


def counted_median(values: xr.DataArray) -> xr.DataArray:
    median: xr.DataArray = xr.apply_ufunc(counted_fractile, values, input_core_dims=[["record"]])
    return median


def set_levels(cube: xr.Dataset) -> xr.DataArray:
    """S_T of each run: the median Sa, at the code period, of the set scaled by the run's factor."""
    return cube["scale_factor"] * cube["set_intensity"]
