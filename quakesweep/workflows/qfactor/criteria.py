"""Judging the frames of one trial q, by FEMA P695 or by risk."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from quakesweep.assessment import RiskSettings, causes, claims, groups
from quakesweep.assessment.acceptance import PASS
from quakesweep.assessment.bootstrap import Resamples, resampled_acmr
from quakesweep.assessment.case_inputs import flat
from quakesweep.assessment.hazard import HazardCurve
from quakesweep.assessment.risk import risk_checks
from quakesweep.workflows.qfactor.reserve import Reserve, reserve


@dataclass(frozen=True, eq=False)
class Judgement:
    """A margin is what is provided over what is required, so 1 just passes."""

    verdict: str
    margins: dict[str, float]
    """Of every test, by name. NaN where the runs only bound it."""
    governing: str
    """The test with the least margin."""
    archetype: str
    """The archetype of that test, or the weakest one of its group."""
    message: str = ""
    resampled: NDArray[np.float64] | None = field(default=None, repr=False)
    """[2, resample]: bounds on the least margin."""
    standing: claims.Standing = field(default_factory=claims.Standing)
    first_failure_margins: dict[str, float] = field(default_factory=dict)
    """The tests of P695 again, with the first failure of a component in place of collapse."""
    first_failure_verdict: str | None = None
    """Empty if the runs do not record what broke; None under a criterion without this test."""
    causes: str = ""
    reserve: Reserve | None = None

    @property
    def caveats(self) -> str:
        twin = self.first_failure_verdict
        return self.standing.caveats(self.verdict, PASS if twin is None else twin)

    @property
    def first_failure_margin(self) -> float:
        """The least; NaN unless all are known."""
        return float(np.min(list(self.first_failure_margins.values()) or np.nan))

    @property
    def margin(self) -> float:
        return self.margins[self.governing]


def by_p695(cube: xr.Dataset, draws: Resamples | None) -> Judgement:
    """Every group's mean ACMR and every archetype's own must be acceptable."""
    frames = groups.archetypes(cube)
    means, ruling = groups.group_table(frames), groups.ruling(frames)
    frames["margin"] = frames["acmr"] / frames["acceptable_acmr"]
    frames["least_margin"] = (frames["least_acmr"] / frames["acceptable_acmr"]).fillna(0.0)
    margins = dict(zip(frames["archetype"], frames["margin"], strict=True))
    twin = frames["acmr_first_failure"] / frames["acceptable_acmr"]
    twins = dict(zip(frames["archetype"], twin, strict=True))
    tests = [(row.least_margin, row.archetype, row.archetype) for row in frames.itertuples()]
    for name, members in frames.groupby("group", sort=False):
        required = means.loc[name, "acceptable_acmr"]
        margins[f"group: {name}"] = float(means.loc[name, "acmr"] / required)
        twins[f"group: {name}"] = float(means.loc[name, "acmr_first_failure"] / required)
        least = np.nan_to_num(members["least_acmr"].mean(skipna=False) / required)
        weakest = members.loc[members["least_margin"].idxmin(), "archetype"]
        tests.append((least, f"group: {name}", weakest))
    _, governing, archetype = min(tests)

    resampled = None
    if draws is not None:
        acmr = resampled_acmr(cube, draws)
        each = [acmr[:, case] / needed for case, needed in enumerate(frames["acceptable_acmr"])]
        for name, members in frames.groupby("group"):
            each.append(acmr[:, members.index].mean(axis=1) / means.loc[name, "acceptable_acmr"])
        resampled = np.min(each, axis=0)
    message = _joined(frames["archetype"], frames["message"])
    return Judgement(
        ruling.verdict,
        margins,
        governing,
        archetype,
        message,
        resampled,
        standing=ruling.standing,
        first_failure_margins=twins,
        first_failure_verdict=ruling.at_first_failure,
        causes=causes.tally(flat(cube, cube["collapse_cause"])),
        reserve=reserve(cube),
    )


def by_risk(
    cube: xr.Dataset,
    draws: Resamples | None,
    hazards: Sequence[HazardCurve],
    settings: RiskSettings,
) -> Judgement:
    """Every archetype must meet every target at every site."""
    checks = list(risk_checks(cube, hazards, settings))
    rows = {f"{c.archetype}: {c.limit_state} at {c.hazard.name}": c.row() for c in checks}
    governing = min(rows, key=lambda name: np.nan_to_num(rows[name]["margin"]))
    resampled = None
    if draws is not None:
        resampled = np.array([check.resampled_margins(draws) for check in checks]).min(axis=0)
    return Judgement(
        groups.joint_verdict([row["verdict"] for row in rows.values()]),
        {name: row["margin"] for name, row in rows.items()},
        governing,
        rows[governing]["archetype"],
        _joined(list(rows), [row["message"] for row in rows.values()]),
        resampled,
        standing=claims.together(claims.risk_standings(cube)),
        causes=causes.tally(flat(cube, cube["collapse_cause"])),
        reserve=reserve(cube),
    )


def _joined(names: Sequence[str], messages: Sequence[str]) -> str:
    if len(set(messages)) == 1:
        return str(next(iter(messages)))
    return " ".join(f"[{name}] {text}" for name, text in zip(names, messages, strict=True) if text)
