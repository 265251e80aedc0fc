"""What the runs prove about each record's capacity, and about their median."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import Array, take, where
from quakesweep.engine.results import Outcome


class Event(NamedTuple):
    """What a capacity is the intensity of, and the names of its variables in the cube."""

    name: str
    intensity: str
    median: str
    cmr: str
    acmr: str
    verdict: str


COLLAPSE = Event("collapse", "collapse_intensity", "s_ct", "cmr", "acmr", "verdict")
FIRST_FAILURE = Event(
    "first failure",
    "first_failure_intensity",
    "s_first_failure",
    "cmr_first_failure",
    "acmr_first_failure",
    "verdict_first_failure",
)
"""A component breaks, or the frame collapses with none broken."""
EVENTS = (COLLAPSE, FIRST_FAILURE)


class Runs(NamedTuple):
    """Flags over (record, run). An unused slot has none set."""

    survived: xr.DataArray
    """The run went to its end without the event."""
    reached: xr.DataArray
    unfinished: xr.DataArray
    """The solver failed before the event, which proves nothing either way."""
    is_told: xr.DataArray
    """By case: whether its runs record the event at all."""


def classify(cube: xr.Dataset, event: Event = COLLAPSE) -> Runs:
    def among(outcomes: list[Outcome]) -> xr.DataArray:
        flags = [cube["outcome"] == outcome.value for outcome in outcomes]
        return flags[0].copy(data=np.logical_or.reduce([flag.values for flag in flags]))

    stable = among([Outcome.STABLE])
    collapsed = among([outcome for outcome in Outcome if outcome.is_collapse])
    unfinished = among([outcome for outcome in Outcome if outcome.is_solver_failure])
    if event == COLLAPSE or "run_first_failure" not in cube:
        return Runs(stable, collapsed, unfinished, xr.DataArray(event == COLLAPSE))
    broke = cube["run_first_failure"] != ""
    # Runs of release 1 leave all three blank, which must not read as "nothing broke".
    signs = broke | (cube["run_ending"] != "") | cube["failure_demand"].notnull()
    is_told = signs.any(["record", "run"]) & ~cube.get("hides_failures", xr.DataArray(False))
    return Runs(stable & ~broke, collapsed | broke, unfinished & ~broke, is_told)


def event_bracket(
    cube: xr.Dataset, levels: xr.DataArray, runs: Runs
) -> tuple[xr.DataArray, xr.DataArray]:
    """`bracket` for the event of `runs`; NaN where they do not record it."""
    lower, upper = bracket(cube, levels, runs.survived, runs.reached)
    return lower.where(runs.is_told), upper.where(runs.is_told)


def bracket(
    cube: xr.Dataset, levels: xr.DataArray, below: xr.DataArray, beyond: xr.DataArray
) -> tuple[xr.DataArray, xr.DataArray]:
    """Per record, the lowest level `beyond` a limit and the highest one `below` it under that.

    An open side is 0 or infinity. Both are NaN for a record that is not in the case's set, and
    for a case that is unfinished or has no runs. Both are 0 if the frame fails under gravity.
    """
    fell = cube.get("fails_under_gravity", False)
    upper = where(fell, 0.0, where(beyond, levels, np.inf).min("run"))
    lower = where(below & (levels < upper), levels, 0.0).max("run")
    ran = (cube["outcome"] != "").any(["record", "run"]) | fell
    member = (cube["case_status"] == "done") & ran & cube.get("in_suite", True)
    return lower.where(member), upper.where(member)


def middle(lower: xr.DataArray, upper: xr.DataArray) -> xr.DataArray:
    """The geometric middle of a bracket; NaN where it is open."""
    return (lower.where((lower > 0) | (upper == 0)) * upper.where(upper < np.inf)) ** 0.5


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
