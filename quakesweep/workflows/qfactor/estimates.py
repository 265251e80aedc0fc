"""Margins from runs that only bound them. They steer the search, and never give a verdict."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from quakesweep.assessment import brackets, groups
from quakesweep.assessment._arrays import Array, per_case, unit_margin_intensity
from quakesweep.assessment.case_inputs import flat

_USUAL_DISPERSION = 0.35
"""Of the records' capacities."""


def acmr_per_scale(cube: xr.Dataset) -> Array:
    """[case]: the ACMR if half of the records caused collapse at a scale of one."""
    return np.array(flat(cube, cube["ssf"] * cube["set_intensity"] / unit_margin_intensity(cube)))


def passing_scales(cube: xr.Dataset) -> Array:
    """[case]: a group passes if most records leave each member standing at its scale."""
    frames = groups.archetypes(cube)
    needed = frames.groupby("group")["most_group_acmr"].transform("max")
    return np.asarray(needed.to_numpy() / acmr_per_scale(cube))


def estimated_acmr(cube: xr.Dataset, frames: pd.DataFrame, event: brackets.Event) -> pd.Series:
    """The ACMR if bracketed; else from the share of records that fell at the passing scale."""
    sides = brackets.event_bracket(cube, cube["scale_factor"], brackets.classify(cube, event))
    lowers, uppers = (
        per_case(cube, side).values.reshape(len(frames), -1) * acmr_per_scale(cube)[:, None]
        for side in sides
    )
    estimates = []
    for case, needed in enumerate(frames["most_group_acmr"]):
        lower, upper = (side[case][~np.isnan(side[case])] for side in (lowers, uppers))
        if not (levels := [x for x in (*lower, *upper) if 0 < x < np.inf]):
            estimates.append(np.nan)
            continue
        level = min((x for x in levels if x >= needed), default=max(levels))
        fell = (np.sum(upper <= level) + np.sum(lower < level)) / 2
        share = (fell + 0.5) / (len(lower) + 1)
        estimates.append(level * np.exp(-_USUAL_DISPERSION * ndtri(share)))
    bounded = pd.Series(estimates).clip(
        *(frames[f"{event.acmr}_{end}"] for end in ("lower", "upper"))
    )
    is_resolved = flat(cube, cube[f"{event.median}_is_resolved"])
    return frames[event.acmr].where(is_resolved, bounded)


def least_margin(members: pd.DataFrame, acmr: Array) -> Array:
    """Of the tests on some rows of `groups.archetypes`.

    `acmr` is of all rows: [case], or [bound, case, resample] for a result of [bound, resample].
    """
    by_case = np.moveaxis(acmr, 1, 0) if acmr.ndim > 1 else acmr
    tests = [by_case[case] / needed for case, needed in members["acceptable_acmr"].items()]
    for _, group in members.groupby("group"):
        tests.append(by_case[group.index].mean(axis=0) / group["acceptable_group_acmr"].mean())
    return np.asarray(np.min(tests, axis=0))
