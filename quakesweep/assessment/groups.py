"""Performance groups, their test, and the system factors of FEMA P695."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import acceptance, p695
from quakesweep.assessment._arrays import per_case, require_runs
from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED, case_setting, modal
from quakesweep.assessment.settings import P695Settings, check_group_axes
from quakesweep.errors import AssessmentError

USUAL_GROUP_SIZE = 3
SYSTEM_KEYS = (
    "frame.archetype",
    "device.type",
    "joint.type",
    "design.method",
    "design.ductility_class",
)
"""Cases that differ in one of these belong to different systems, each with factors of its own."""


class SystemFactors(NamedTuple):
    r: float
    overstrength: float
    """Omega_0: the largest group mean of the overstrength, within its caps."""
    deflection_amplification: float
    """Cd"""
    overstrength_is_lower_bound: bool
    """A pushover ended while still rising, and no cap applies."""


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


def group_labels(cube: xr.Dataset) -> list[str]:
    """Each case's performance group, named by what its members share."""
    settings, cases = shared_settings(cube), cube["case_status"]
    parameters = case_parameters(cube)
    check_group_axes(settings, [*parameters, *map(str, cases.coords)])
    within = settings.group_over
    # The name of a listed case parts nothing, and its parameters part groups like axes.
    parting = [
        name
        for name in parameters
        if name not in (*within, "case") and cases[name].dims[0] not in within
    ]
    names = labels(cube, parting)
    if settings.split_by_period:
        is_short = per_case(cube, cube["code_period"] <= cube["corner_period"]).values.ravel()
        unknown = per_case(cube, cube["code_period"].isnull()).values.ravel()
        domains = np.where(unknown, "no period", np.where(is_short, "short period", "long period"))
        names = [f"{name}, {d}".removeprefix(", ") for name, d in zip(names, domains, strict=True)]
    return [name or "all" for name in names]


def archetypes(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each case, with what P695 tabulates and what its verdicts rest on."""
    require_runs(cube)
    known = acceptance.evidence(cube)
    probability = case_setting(cube, lambda s: s.group_probability)
    stored = (
        *("design_q", "code_period", "mce_intensity", "s_ct", "cmr", "ssf", "acmr", "acmr_lower"),
        *("acmr_upper", "beta_total", "acceptable_acmr", "acceptable_group_acmr", "verdict"),
    )
    columns = {name: cube[name] for name in stored} | {
        "period": cube["period"].isel(mode=0, drop=True),
        "overstrength": modal(cube, "overstrength"),
        "overstrength_is_lower_bound": modal(cube, "overstrength_is_lower_bound", False),
        "ductility": modal(cube, "ductility"),
        "ductility_is_lower_bound": modal(cube, "ductility_is_lower_bound", False),
        "least_acmr": known.least_acmr,
        "most_acmr": known.most_acmr,
        "most_group_acmr": xr.apply_ufunc(p695.acceptable_acmr, known.most_beta, probability),
        "message": cube["assessment_message"],
    }
    return pd.DataFrame(
        {"archetype": case_labels(cube), "group": group_labels(cube)}
        | {name: per_case(cube, values).values.ravel() for name, values in columns.items()}
    )


def performance_groups(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each group: its means, the test of its mean ACMR, and its whole verdict.

    `verdict` passes if the mean passes and so does every member on its own.
    """
    rows = []
    for name, members in archetypes(cube).groupby("group", sort=False):
        mean = members.select_dtypes("number").mean(skipna=False)
        test = acceptance.decide(
            *mean[["least_acmr", "most_acmr", "acceptable_group_acmr", "most_group_acmr"]]
        ).item()
        rows.append(
            {
                "group": name,
                "archetypes": len(members),
                "overstrength": mean["overstrength"],
                "acmr": mean["acmr"],
                "acceptable_acmr": mean["acceptable_group_acmr"],
                "mean_verdict": test,
                "verdict": joint_verdict([test, *members["verdict"]]),
                "message": f"P695 expects {USUAL_GROUP_SIZE} archetypes or more in a group."
                * (len(members) < USUAL_GROUP_SIZE),
            }
        )
    return pd.DataFrame(rows).set_index("group")


def joint_verdict(verdicts: Collection[str]) -> str:
    """One failure fails all; anything else short of a pass leaves it open."""
    if FAIL in verdicts:
        return FAIL
    return PASS if all(verdict == PASS for verdict in verdicts) else UNDECIDED


def system_factors(cube: xr.Dataset) -> SystemFactors:
    """Omega_0 and Cd of one system, designed with one R."""
    trial = np.unique(cube["design_q"].values)
    overstrength = performance_groups(cube)["overstrength"].max(skipna=False)
    if np.isnan(overstrength):
        raise AssessmentError("Omega_0 needs the modal pushover of every archetype.")
    if np.isnan(trial).any():
        raise AssessmentError(
            "Omega_0 and Cd are for new designs. An existing frame has no R or q."
        )
    if len(trial) != 1:
        raise AssessmentError("These cases differ in R or q. Choose one, as in cube.sel(q=4).")
    r, settings = float(trial[0]), shared_settings(cube)
    capped = min(overstrength, settings.overstrength_cap, settings.overstrength_cap_over_r * r)
    is_bound = capped == overstrength and modal(cube, "overstrength_is_lower_bound", False).any()
    return SystemFactors(r, float(capped), r / settings.damping_coefficient, bool(is_bound))
