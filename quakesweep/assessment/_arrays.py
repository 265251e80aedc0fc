"""Small helpers for arrays and cubes, shared by this package."""

from typing import Any, TypeAlias

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from quakesweep.errors import AssessmentError

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]


def described(values: xr.DataArray, units: str, long_name: str) -> xr.DataArray:
    """`values` with these two attributes and none inherited."""
    values = values.copy(deep=False)
    values.attrs = {"units": units, "long_name": long_name}
    values.encoding = {}
    return values


def where(condition: Any, if_true: Any, if_false: Any) -> xr.DataArray:
    """`xarray.where`, typed."""
    chosen: xr.DataArray = xr.where(condition, if_true, if_false)  # type: ignore[no-untyped-call]
    return chosen


def take(values: Array, index: NDArray[np.intp]) -> Array:
    """One element of each row, along the last axis."""
    return np.take_along_axis(values, index[..., None], axis=-1)[..., 0]


def per_case(cube: xr.Dataset, values: xr.DataArray) -> xr.DataArray:
    """`values` spread over all sweep axes, with those axes first."""
    cases = cube["case_status"]
    if values.dims[: cases.ndim] == cases.dims and set(cases.dims) <= set(values.coords):
        return values  # the usual case, in which aligning would take a third of `assess`
    return values.broadcast_like(cases).transpose(*cases.dims, ...)


def is_cut(cube: xr.Dataset, axis: str) -> bool:
    """Whether a selection has left out a part of one of the cube's own axes."""
    if axis not in cube.dims:
        return True
    return bool(cube.sizes[axis] < cube[axis].attrs.get("size", 0))


def intensity_units(cube: xr.Dataset) -> str:
    return str(cube["intensity"].attrs.get("units", "g"))


def has_runs(cube: xr.Dataset) -> bool:
    return "outcome" in cube and cube["outcome"].size > 0


def require_runs(cube: xr.Dataset) -> None:
    if not has_runs(cube):
        raise AssessmentError("These results hold no time histories. Add [ida] to the study.")


def require_one_case(cube: xr.Dataset) -> xr.Dataset:
    """The cube without its sweep axes, which must all have length one."""
    sizes = cube["case_status"].sizes
    if axes := [str(axis) for axis, size in sizes.items() if size > 1]:
        choice = ", ".join(f"{axis}={cube[axis].values.tolist()[0]!r}" for axis in axes)
        raise AssessmentError(f"Choose one case first, as in cube.sel({choice}).")
    return cube.squeeze(list(sizes))


def three_d_factor(cube: xr.Dataset) -> xr.DataArray | float:
    """On the CMR of a model that meets both components of a recording at once."""
    return cube["three_d_factor"].fillna(1.0) if "three_d_factor" in cube else 1.0


def unit_margin_intensity(cube: xr.Dataset) -> xr.DataArray:
    """The `s_ct` at which the CMR is one."""
    return cube["mce_set_intensity"] / three_d_factor(cube)
