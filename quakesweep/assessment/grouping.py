"""The names of cases, and which of them form a performance group."""

import json
import tomllib
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import acceptance
from quakesweep.assessment._arrays import per_case
from quakesweep.assessment.settings import BUILDING, GROUP, LONG_PERIOD, SHORT_PERIOD, P695Settings

SYSTEM_KEYS = (
    "frame.archetype",
    "device.type",
    "joint.type",
    "design.method",
    "design.ductility_class",
)
"""Cases that differ in one of these belong to different systems, each with factors of its own."""
_CASE = "case"


def case_parameters(cube: xr.Dataset) -> dict[str, list[Any]]:
    """Every swept parameter's value for every case, in the order of the flattened cube."""
    cases = cube["case_status"]
    names = [str(name) for name, values in cases.coords.items() if values.ndim]
    names += [str(axis) for axis in cases.dims if axis not in names]
    order = {axis: position for position, axis in enumerate(cases.dims)}
    names.sort(key=lambda name: (order[cases[name].dims[0]], name not in order))
    return {name: per_case(cube, cases[name]).values.ravel().tolist() for name in names}


def labels(cube: xr.Dataset, names: Collection[str]) -> list[str]:
    """For each case, the named parameters as "storeys=4, q=3"."""
    shown = {name: values for name, values in case_parameters(cube).items() if name in names}
    return [
        ", ".join(f"{name}={_short(values[case])}" for name, values in shown.items())
        for case in range(cube["case_status"].size)
    ]


def case_labels(cube: xr.Dataset) -> list[str]:
    return [label or "frame" for label in labels(cube, list(map(str, cube["case_status"].dims)))]


def sampled_names(cube: xr.Dataset) -> list[str]:
    """The coordinates that `[sweep.sample]` draws."""
    along = [name for name, values in cube["case_status"].coords.items() if values.dims == (_CASE,)]
    keys = {str(name): cube[name].attrs.get("long_name") for name in along if name != _CASE}
    if "sampled_keys" in cube.attrs:
        return [name for name, key in keys.items() if key in json.loads(cube.attrs["sampled_keys"])]
    # Release 1 did not tell them from the keys of listed cases.
    sweep = tomllib.loads(cube.attrs.get("study_text", "") if keys else "").get("sweep", {})
    return list(keys) if "sample" in sweep and "cases" not in sweep else []


def samples_of(cube: xr.Dataset) -> dict[str, list[int]]:
    """The cases of each archetype: all its samples, or else just itself."""
    names = case_labels(cube)
    if sampled_names(cube):
        # A listed case meets each sample as "name/1".
        listed = [str(name).rpartition("/")[0] for name in cube[_CASE].values]
        axes = [str(axis) for axis in cube["case_status"].dims if axis != _CASE or any(listed)]
        names = [label or "frame" for label in labels(cube.assign_coords({_CASE: listed}), axes)]
    found: dict[str, list[int]] = {}
    for case, name in enumerate(names):
        found.setdefault(name, []).append(case)
    return found


def _without_samples(cube: xr.Dataset) -> xr.Dataset:
    """With nothing left that could put an archetype's samples in different groups."""
    if not (sampled := sampled_names(cube)):
        return cube
    cases, medians = cube["case_status"], {}
    for name in ("anchor_period", "corner_period"):
        values = pd.Series(per_case(cube, cube[name]).values.ravel(), copy=True)
        for members in samples_of(cube).values():
            values[members] = values[members].dropna().median()
        medians[name] = (cases.dims, values.to_numpy().reshape(cases.shape))
    return cube.assign(medians).drop_vars(sampled)


def _short(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def parts(cube: xr.Dataset, names: Sequence[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """The label and the `isel` of each combination of the named parameters that has cases."""
    values = [pd.unique(cube[name].values) for name in names]
    for choice in product(*values):
        selection: dict[str, Any] = {}
        for name, value in zip(names, choice, strict=True):
            axis, along = str(cube[name].dims[0]), cube[name].values
            matches = pd.isna(along) if pd.isna(value) else along == value
            selection[axis] = selection.get(axis, True) & matches
        if all(chosen.any() for chosen in selection.values()):
            yield labels(cube.isel(selection), names)[0], selection


def shared_settings(cube: xr.Dataset) -> P695Settings:
    """The `[p695]` of the first case, for the keys that concern the study as a whole."""
    return acceptance.parse_settings(str(cube["p695_settings"].values.flat[0]))


def group_labels(cube: xr.Dataset, *, for_any_q: bool = False) -> list[str]:
    """Each case's performance group, named by what its members share.

    `for_any_q` joins the groups that only the periods part, since q can move those.
    """
    cube = _without_samples(cube)
    settings, cases = shared_settings(cube), cube["case_status"]
    parameters = case_parameters(cube)
    within = (*settings.group_over, BUILDING)
    # The name of a listed case parts nothing, and its parameters part groups like axes.
    parting = [
        name
        for name in parameters
        if name not in (*within, "case") and cases[name].dims[0] not in within
    ]
    names = labels(cube, parting)
    endings = [""] * len(names)
    if GROUP in cube.coords and not {BUILDING, GROUP} & set(settings.group_over):
        # The space fixes each period domain, so that a group has the same members at every q.
        endings = per_case(cube, cube[GROUP]).values.ravel().tolist()
        if not settings.split_by_period:
            endings = [ending.rpartition(", ")[0] for ending in endings]
    elif settings.split_by_period and not for_any_q:
        endings = period_domains(cube)
    return [", ".join(filter(None, both)) or "all" for both in zip(names, endings, strict=True)]


def period_domains(cube: xr.Dataset) -> list[str]:
    is_short = per_case(cube, cube["anchor_period"] <= cube["corner_period"]).values.ravel()
    unknown = per_case(cube, cube["anchor_period"].isnull()).values.ravel()
    domains = np.where(unknown, "no period", np.where(is_short, SHORT_PERIOD, LONG_PERIOD))
    return list(map(str, domains))
