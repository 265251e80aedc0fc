"""IDA curves and drift profiles, as arrays."""

import numpy as np
import xarray as xr

from quakesweep.engine import Outcome
from quakesweep.errors import AssessmentError, InputError

# Runs further apart than this share of a record's highest stable one are not interpolated between.
_WIDEST_GAP = 0.3


def require_runs(cube: xr.Dataset) -> xr.Dataset:
    if "outcome" not in cube or (cube["outcome"] == "").all():
        raise AssessmentError("These results hold no time histories.")
    return cube


def ida_curves(cube: xr.Dataset) -> xr.Dataset:
    """The stable runs below each record's first collapse. Other slots are NaN."""
    intensity = require_runs(cube)["intensity"]
    collapse = cube["collapse_intensity_upper"].fillna(np.inf)
    on_curve = (cube["outcome"] == Outcome.STABLE.value) & (intensity < collapse)
    drift = cube["peak_drift"].max("storey")
    return xr.Dataset(
        {
            "intensity": intensity.where(on_curve).assign_attrs(intensity.attrs),
            "peak_drift": drift.where(on_curve).assign_attrs(cube["peak_drift"].attrs),
            "collapse_intensity": cube["collapse_intensity"],
        }
    )


def drift_profiles(cube: xr.Dataset, intensity: float | xr.DataArray) -> xr.DataArray:
    """Peak drifts at `intensity`: infinite from a record's first collapse on, NaN if unknown."""
    if np.any(intensity <= 0):
        raise InputError("Give a positive intensity, in the unit of cube.intensity.")
    levels, drifts = ida_curves(cube)["intensity"], cube["peak_drift"]
    # A stripe at 0.5 g is stored as a scale factor times a spectral ordinate.
    levels = levels.where(~(abs(levels / intensity - 1) < 1e-6), intensity)
    below = levels.where(levels <= intensity).max("run").fillna(0.0)
    above = levels.where(levels >= intensity).min("run")
    low = drifts.where(levels == below).max("run").fillna(0.0)
    high = drifts.where(levels == above).max("run")
    gap = above - below
    between = low + (high - low) * ((intensity - below) / gap.where(gap > 0)).fillna(0.0)
    known = between.where(gap <= _WIDEST_GAP * levels.max("run"))
    collapsed = cube["collapse_intensity_upper"] * (1 - 1e-6) <= intensity
    profiles = known.where(~(collapsed & cube["storey_height"].notnull()), np.inf)
    return profiles.rename("peak_drift").assign_attrs(drifts.attrs)
