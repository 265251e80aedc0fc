"""Reading a cube case by case, in the order of its flattened sweep."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from quakesweep.errors import AssessmentError
from quakesweep.storage.cube import variables
from quakesweep.study_file.naming import case_label


def sweep_axes(cube: xr.Dataset) -> list[str]:
    return [str(axis) for axis in cube["case_status"].dims]


def case_at(cube: xr.Dataset, place: int) -> xr.Dataset:
    index = np.unravel_index(place, cube["case_status"].shape)
    return cube.isel(dict(zip(sweep_axes(cube), index, strict=True)))


def each_case(cube: xr.Dataset) -> Iterator[xr.Dataset]:
    return (case_at(cube, place) for place in range(cube["case_status"].size))


def one_case(cube: xr.Dataset) -> xr.Dataset:
    """`cube` without its sweep axes, which must all have length one."""
    if axes := [axis for axis in sweep_axes(cube) if cube.sizes[axis] > 1]:
        choice = {axis: cube[axis].values.tolist()[0] for axis in axes}
        raise AssessmentError(f"Choose one case first, as in cube.sel({choice}).")
    return cube.squeeze(sweep_axes(cube))


def with_all_dimensions(cube: xr.Dataset) -> xr.Dataset:
    """`cube` with a dimension of length one for each record, storey and so on chosen alone."""
    raw = variables.OF_EVERY_CASE | variables.OF_PUSHOVERS | variables.OF_RUNS
    raw |= variables.OF_RECORDS
    if chosen := [name for name in variables.AXES if name in cube.coords and not cube[name].ndim]:
        labels = {name: (name, [cube[name].item()], cube[name].attrs) for name in chosen}
        cube = cube.drop_vars(chosen)
        for name in filter(cube.__contains__, raw):
            lost = [axis for axis in chosen if axis in raw[name].dimensions]
            cube[name] = cube[name].expand_dims(lost).transpose(..., *raw[name].dimensions)
        cube = cube.assign_coords(labels)
    return cube


def case_labels(cube: xr.Dataset) -> list[str]:
    columns = {axis: column(cube, cube[axis]) for axis in sweep_axes(cube)}
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return [case_label(row) for row in rows] or [str(cube.attrs.get("name", "frame"))]


def column(cube: xr.Dataset, values: xr.DataArray) -> list[Any]:
    """One value for each case."""
    cases = cube["case_status"]
    return list(values.broadcast_like(cases).transpose(*cases.dims).values.ravel().tolist())


def headline_value(cube: xr.Dataset, name: str) -> xr.DataArray:
    """A variable in the first mode, and in the modal pushover or else the first."""
    values = cube[name].isel(mode=0, drop=True, missing_dims="ignore")
    if "pattern" in values.dims:
        values = values.sel(pattern=main_pattern(cube), drop=True)
    return values


def main_pattern(cube: xr.Dataset) -> str:
    patterns = [str(pattern) for pattern in np.atleast_1d(cube["pattern"].values)]
    return "modal" if "modal" in patterns else patterns[0]


def json_list(text: object) -> list[Any]:
    return list(json.loads(str(text))) if text else []
