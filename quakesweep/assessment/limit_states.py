"""The intensity at which each record brings a frame to a limit state; IDA fractiles."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from quakesweep.assessment import brackets
from quakesweep.assessment._arrays import described, intensity_units, per_case, require_runs, where
from quakesweep.assessment.acceptance import case_setting
from quakesweep.errors import AssessmentError, InputError, suggest

_REACH = 2.0  # an IDA curve is taken as straight over this ratio of intensities, and no farther
_NEAR = 1.25  # but a run that overshoots a limit by so little needs no close run below it
_EARLY = 1 / 3  # nor does one this far down its curve, which starts as a straight line


def demand_ratio(cube: xr.Dataset, drift: float | None, device: str | None) -> xr.DataArray:
    """Each run's largest demand over its limit; zero where only collapse counts."""
    require_runs(cube)
    ratio = xr.zeros_like(cube["intensity"])
    if drift is not None:
        if not 0 < drift < 0.5:
            raise InputError(f"A drift limit of {drift} is no ratio: write 0.02 for 2 %.")
        ratio = cube["peak_drift"].max("storey") / drift
    if device is not None:
        states = {_spelling(str(state)): state for state in cube["limit_state"].values}
        if _spelling(device) not in states:
            raise InputError(f"Unknown limit state '{device}'. {suggest(device, states)}")
        demand = cube["device_demand"].sel(limit_state=states[_spelling(device)], drop=True)
        ratio = demand if drift is None else xr.apply_ufunc(np.fmax, ratio, demand)
    return ratio


def _spelling(state: str) -> str:
    return state.lower().replace("_", "-").replace(" ", "-")


def classify(cube: xr.Dataset, first_failure: bool) -> brackets.Runs:
    return brackets.classify(cube, brackets.FIRST_FAILURE if first_failure else brackets.COLLAPSE)


def crossing(
    cube: xr.Dataset, levels: xr.DataArray, ratio: xr.DataArray, first_failure: bool = False
) -> tuple[xr.DataArray, xr.DataArray]:
    """Bounds on the level at which `ratio` first reaches 1, or the frame collapses.

    With `first_failure`, a run in which a component broke counts as one that collapsed.

    Between two stable runs that are close enough, the crossing is interpolated and the bounds
    are equal. The origin may serve as the lower run, though not for runs near collapse.
    """
    runs = classify(cube, first_failure)
    below = runs.survived & (ratio < 1)
    beyond = runs.reached | (runs.survived & (ratio >= 1))
    lower, upper = brackets.bracket(cube, levels, below, beyond)
    start = ratio.where(below & (levels == lower)).max("run").fillna(0.0)
    end = ratio.where(runs.survived & beyond & (levels == upper)).max("run")
    is_early = upper <= _EARLY * levels.where(runs.survived).max("run")
    close = end.notnull() & ((upper <= _REACH * lower) | (end <= _NEAR) | is_early)
    level = lower + (upper - lower).where(close) * (1 - start) / (end - start)
    measured = ~(runs.survived & ratio.isnull()).any(["record", "run"]) & runs.is_told
    return where(close, level, lower).where(measured), where(close, level, upper).where(measured)


def capacities(
    cube: xr.Dataset,
    *,
    drift: float | None = None,
    device: str | None = None,
    first_failure: bool = False,
) -> xr.Dataset:
    """Per record, `lower` and `upper` bounds on the intensity at a limit state, and their `middle`.

    The limit state is the first of collapse, a storey `drift` ratio, a `device` limit state such as
    "significant-damage" and the `first_failure` of a component. A frame without such a device
    limit gets NaN, and so do runs that do not record what broke.
    """
    ratio = demand_ratio(cube, drift, device)
    lower, upper = crossing(cube, cube["intensity"], ratio, first_failure)
    found = {"lower": lower, "upper": upper, "middle": brackets.middle(lower, upper)}
    return xr.Dataset(
        {
            name: described(per_case(cube, values), intensity_units(cube), f"capacity, {name}")
            for name, values in found.items()
        }
    )


def fractile(
    cube: xr.Dataset, lower: xr.DataArray, upper: xr.DataArray, fraction: float
) -> xr.DataArray:
    """A counted fractile over the records; NaN where their bounds do not pin it down."""
    low, high = (
        xr.apply_ufunc(brackets.counted_fractile, side, fraction, input_core_dims=[["record"], []])
        for side in (lower, upper)
    )
    narrow = high <= low * (1 + case_setting(cube, lambda s: s.widest_bracket))
    return per_case(cube, brackets.middle(low, high).where(narrow))


def ida_fractiles(
    cube: xr.Dataset,
    fractions: Sequence[float] = (0.16, 0.50, 0.84),
    drifts: ArrayLike | None = None,
) -> xr.DataArray:
    """The intensity by which a fraction of the records has reached each peak drift or collapsed.

    The result has the dimensions `fraction` and `drift`. It is NaN where the runs are too far
    apart to tell, as at small drifts after a search for the collapse capacity alone.
    """
    require_runs(cube)
    if not all(0 < fraction < 1 for fraction in fractions):
        raise AssessmentError("Fractions lie between 0 and 1: write 0.16 for 16 %.")
    limits = np.linspace(0.002, 0.10, 50) if drifts is None else np.atleast_1d(drifts)
    limit = xr.DataArray(limits, {"drift": limits}, "drift")
    lower, upper = crossing(cube, cube["intensity"], cube["peak_drift"].max("storey") / limit)
    curves = xr.concat([fractile(cube, lower, upper, share) for share in fractions], "fraction")
    curves = per_case(cube, curves.assign_coords(fraction=list(fractions)))
    return described(curves, intensity_units(cube), "IDA fractile")
