"""Judging the frames of one trial q, by FEMA P695 or by risk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import RiskSettings, brackets, causes, claims, grouping, groups
from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED
from quakesweep.assessment.bootstrap import Resamples, resampled_acmr
from quakesweep.assessment.case_inputs import flat
from quakesweep.assessment.hazard import HazardCurve
from quakesweep.assessment.risk import risk_checks
from quakesweep.workflows.ida.aims import Aim, Depth
from quakesweep.workflows.ida.trials import Event
from quakesweep.workflows.qfactor.bracket import Reading
from quakesweep.workflows.qfactor.estimates import estimated_acmr, least_margin
from quakesweep.workflows.qfactor.reserve import Reserve, reserve

INCOMPLETE = "incomplete"
"""In place of a verdict that the search did not need: no group failed, and not all were judged."""
EVENTS = {Event.COLLAPSE: brackets.COLLAPSE, Event.FIRST_FAILURE: brackets.FIRST_FAILURE}
# A frequency goes with about the third power of the capacity.
_HAZARD_EXPONENT = 3.0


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
    readings: Mapping[tuple[str, Event], Reading] = field(default_factory=dict, repr=False)
    """Of each group that has runs."""
    standing: claims.Standing = field(default_factory=claims.Standing)
    first_failure_margins: dict[str, float] = field(default_factory=dict)
    """The tests of P695 again, with the first failure of a component in place of collapse."""
    first_failure_verdict: str | None = None
    """Empty if the runs do not record what broke; None under a criterion without this test."""
    causes: str = ""
    reserve: Reserve | None = None
    frames: pd.DataFrame | None = field(default=None, repr=False)
    """Under P695: the table of `groups.archetypes`, with each `unit` and `estimate`."""

    @property
    def caveats(self) -> str:
        twin = self.first_failure_verdict
        return self.standing.caveats(
            self.verdict, PASS if twin is None else UNDECIDED if twin == INCOMPLETE else twin
        )

    @property
    def first_failure_margin(self) -> float:
        """The least; NaN unless all are known, or one of those that are known fails."""
        margins = pd.Series(self.first_failure_margins, dtype=float)
        return float(margins.min(skipna=margins.min() < 1))

    @property
    def margin(self) -> float:
        return self.margins[self.governing]


def units(cube: xr.Dataset) -> list[str]:
    """For each case, the archetypes that are run together: its group, whatever its q."""
    return grouping.group_labels(cube, for_any_q=True)


def by_p695(
    cube: xr.Dataset, draws: Resamples | None, aims: Sequence[Aim] | None = None
) -> Judgement:
    """Every group's mean ACMR and every archetype's own must be acceptable.

    `aims` tell how far each case was run; None if all were run in full.
    """
    frames = groups.archetypes(cube).assign(unit=units(cube))
    means, ruling = groups.group_table(frames), groups.ruling(frames)
    depths = {
        event: pd.Series([aim.depth(event) for aim in aims] if aims else Depth.BAND, frames.index)
        for event in Event
    }
    margins, readings = {}, {}
    for event, names in EVENTS.items():
        estimates = estimated_acmr(cube, frames, names)
        if event is Event.COLLAPSE:
            frames["estimate"] = estimates
        margins[event] = _margins(frames, means, frames[names.acmr])
        resampled = resampled_acmr(cube, draws, names) if draws else None
        for unit, members in frames.groupby("unit", sort=False):
            verdicts = means.loc[members["group"].unique(), names.verdict].tolist()
            depth = Depth(depths[event][members.index].min())
            if depth and (event is Event.COLLAPSE or "run_first_failure" in cube):
                readings[str(unit), event] = Reading(
                    groups.joint_verdict(verdicts),
                    float(least_margin(members, estimates.to_numpy())),
                    None if resampled is None else least_margin(members, resampled),
                    depth,
                )

    def verdict(event: Event, whole: str) -> str:
        is_partial = depths[event].min() < Depth.MEDIAN
        return INCOMPLETE if whole == UNDECIDED and is_partial else whole

    governing, archetype = _governing(frames, means)
    in_full = frames[depths[Event.COLLAPSE] >= Depth.MEDIAN]
    return Judgement(
        verdict(Event.COLLAPSE, ruling.verdict),
        margins[Event.COLLAPSE],
        governing,
        archetype,
        _joined(in_full["archetype"], in_full["message"]),
        readings,
        standing=ruling.standing,
        first_failure_margins=margins[Event.FIRST_FAILURE],
        first_failure_verdict=verdict(Event.FIRST_FAILURE, ruling.at_first_failure),
        causes=causes.tally(flat(cube, cube["collapse_cause"])),
        reserve=reserve(cube),
        frames=frames,
    )


def _margins(frames: pd.DataFrame, means: pd.DataFrame, acmr: pd.Series) -> dict[str, float]:
    own = dict(zip(frames["archetype"], acmr / frames["acceptable_acmr"], strict=True))
    return own | {
        f"group: {name}": float(values.mean(skipna=False) / means.loc[name, "acceptable_acmr"])
        for name, values in acmr.groupby(frames["group"], sort=False)
    }


def _governing(frames: pd.DataFrame, means: pd.DataFrame) -> tuple[str, str]:
    """Among the groups that fail, if any does. A test without runs governs last."""
    failing = frames[frames["group"].map(means["verdict"]) == FAIL]
    frames = frames if failing.empty else failing
    margins = pd.Series(_margins(frames, means, frames["estimate"])).fillna(np.inf)
    test = min(margins.index, key=lambda name: (margins[name], name))
    members = frames[("group: " + frames["group"] == test) | (frames["archetype"] == test)]
    return test, str(margins[members["archetype"]].idxmin())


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
    verdict = groups.joint_verdict([row["verdict"] for row in rows.values()])
    estimate = rows[governing]["margin"] ** (1 / _HAZARD_EXPONENT)
    return Judgement(
        verdict,
        {name: row["margin"] for name, row in rows.items()},
        governing,
        rows[governing]["archetype"],
        _joined(list(rows), [row["message"] for row in rows.values()]),
        {("", Event.COLLAPSE): Reading(verdict, estimate, resampled)},
        standing=claims.together(claims.risk_standings(cube)),
        causes=causes.tally(flat(cube, cube["collapse_cause"])),
        reserve=reserve(cube),
    )


def _joined(names: Sequence[str], messages: Sequence[str]) -> str:
    if len(set(messages)) == 1:
        return str(next(iter(messages)))
    return " ".join(f"[{name}] {text}" for name, text in zip(names, messages, strict=True) if text)
