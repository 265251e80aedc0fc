"""Performance groups, their test, and the system factors of FEMA P695."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import acceptance, causes, claims, grouping, p695
from quakesweep.assessment._arrays import per_case, require_runs
from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED, case_setting, modal
from quakesweep.assessment.brackets import FIRST_FAILURE
from quakesweep.assessment.margins import up_to_date
from quakesweep.assessment.pooling import pooled
from quakesweep.assessment.settings import LEAST_GROUP_SIZE, check_group_axes
from quakesweep.errors import AssessmentError


class SystemFactors(NamedTuple):
    r: float
    overstrength: float
    """Omega_0: the largest group mean of the overstrength, within its caps."""
    deflection_amplification: float
    """Cd"""
    overstrength_is_lower_bound: bool
    """A pushover ended while still rising, and no cap applies."""


def archetypes(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each archetype: a case, or the medians of the cases that are its samples."""
    return pooled(cases(cube), grouping.samples_of(cube))


def cases(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each case, with what P695 tabulates and what its verdicts rest on."""
    require_runs(cube)
    cube = up_to_date(cube)
    axes = [*grouping.case_parameters(cube), *map(str, cube["case_status"].coords)]
    check_group_axes(grouping.shared_settings(cube), axes)
    known, twin = acceptance.evidence(cube), acceptance.evidence(cube, FIRST_FAILURE)
    probability = case_setting(cube, lambda s: s.group_probability)
    for_one = case_setting(cube, lambda s: s.archetype_probability)
    stored = (
        *("design_q", "anchor_period", "anchor_s_mt", "anchor_s_ct", "cmr", "ssf", "acmr"),
        *("acmr_lower", "acmr_upper", "beta_total", "acceptable_acmr", "acceptable_group_acmr"),
        *("verdict", "cmr_first_failure", "acmr_first_failure", "acmr_first_failure_lower"),
        *("acmr_first_failure_upper", "verdict_first_failure", "code_period"),
        *("design_force_period", "acmr_code_period", "acmr_design_period"),
    )
    columns = {name: cube[name] for name in stored} | {
        "period": cube["period"].isel(mode=0, drop=True),
        "overstrength": modal(cube, "overstrength"),
        "overstrength_is_lower_bound": modal(cube, "overstrength_is_lower_bound", False),
        "overstrength_at_slip": slip_overstrength(cube),
        "ductility": modal(cube, "ductility"),
        "ductility_is_lower_bound": modal(cube, "ductility_is_lower_bound", False),
        "least_acmr": known.least_acmr,
        "most_acmr": known.most_acmr,
        "least_acmr_first_failure": twin.least_acmr,
        "most_acmr_first_failure": twin.most_acmr,
        "most_group_acmr": xr.apply_ufunc(p695.acceptable_acmr, known.most_beta, probability),
        "most_acceptable_acmr": xr.apply_ufunc(p695.acceptable_acmr, known.most_beta, for_one),
        "message": cube["assessment_message"],
        "margin_message": cube["margin_message"],
    }
    table = pd.DataFrame(
        {"archetype": grouping.case_labels(cube), "group": grouping.group_labels(cube)}
        | {name: per_case(cube, values).values.ravel() for name, values in columns.items()}
    )
    standings = claims.standings(cube)
    verdicts = zip(standings, table["verdict"], table["verdict_first_failure"], strict=True)
    return table.assign(
        case=range(len(table)),
        causes=causes.tallies(cube, "collapse_cause"),
        caveats=[standing.caveats(verdict, twin) for standing, verdict, twin in verdicts],
        standing=pd.Series(standings, dtype=object),
    )


def slip_overstrength(
    cube: xr.Dataset, read: Callable[[xr.Dataset, str], xr.DataArray] = modal
) -> xr.DataArray:
    """The overstrength before any joint bears on its slots; NaN unless that is below the peak."""
    if "overstrength_at_slip" not in cube:
        return per_case(cube, xr.DataArray(np.nan))
    at_slip = read(cube, "overstrength_at_slip")
    return at_slip.where(at_slip < 0.995 * read(cube, "overstrength"))


def performance_groups(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each group: its means, the test of its mean ACMR, and its whole verdict.

    `verdict` passes if the mean passes and so does every member on its own. Quote it with its
    `caveats`; `missing` for a qualification and `failed_checks` spell them out.
    """
    return group_table(archetypes(cube))


def group_table(frames: pd.DataFrame) -> pd.DataFrame:
    """`performance_groups`, from the table of `archetypes`."""
    rows = []
    for name, members in frames.groupby("group", sort=False):
        mean = members.select_dtypes("number").mean(skipna=False)
        needed = mean[["acceptable_group_acmr", "most_group_acmr"]]
        test, twin_test = (
            acceptance.decide(mean[f"least_{acmr}"], mean[f"most_{acmr}"], *needed).item()
            for acmr in ("acmr", "acmr_first_failure")
        )
        verdict, twins = joint_verdict([test, *members["verdict"]]), members[FIRST_FAILURE.verdict]
        twin = joint_verdict([twin_test, *twins]) if any(twins) else ""
        standing = claims.together(members["standing"])
        rows.append(
            {
                "group": name,
                "archetypes": len(members),
                "overstrength": mean["overstrength"],
                "acmr": mean["acmr"],
                "acceptable_acmr": mean["acceptable_group_acmr"],
                "mean_verdict": test,
                "verdict": verdict,
                "message": f"P695 expects {LEAST_GROUP_SIZE} archetypes or more in a group."
                * (claims.FEW_ARCHETYPES in standing.missing),
                "acmr_first_failure": mean["acmr_first_failure"],
                "verdict_first_failure": twin,
                "caveats": standing.caveats(verdict, twin),
                "missing": "; ".join(standing.missing),
                "failed_checks": "; ".join(standing.failed_checks),
            }
        )
    return pd.DataFrame(rows).set_index("group")


class Ruling(NamedTuple):
    """On all groups of a cube together."""

    verdict: str
    at_first_failure: str
    """Empty if the runs do not record it."""
    standing: claims.Standing

    @property
    def caveats(self) -> str:
        return self.standing.caveats(self.verdict, self.at_first_failure)


def ruling(frames: pd.DataFrame) -> Ruling:
    """From the table of `archetypes`."""
    means = group_table(frames)
    twins = means["verdict_first_failure"].tolist()
    return Ruling(
        joint_verdict(means["verdict"].tolist()),
        joint_verdict(twins) if any(twins) else "",
        claims.together(frames["standing"]),
    )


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
    r, settings = float(trial[0]), grouping.shared_settings(cube)
    capped = min(overstrength, settings.overstrength_cap, settings.overstrength_cap_over_r * r)
    is_bound = capped == overstrength and modal(cube, "overstrength_is_lower_bound", False).any()
    return SystemFactors(r, float(capped), r / settings.damping_coefficient, bool(is_bound))
