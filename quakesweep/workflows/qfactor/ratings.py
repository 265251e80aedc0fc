"""Quality ratings: which the evidence suggests, and what q the neighbouring ones would give.

FEMA P695 leaves the ratings to judgement and peer review. The rules here are our own.
"""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd
import xarray as xr

from quakesweep import devices
from quakesweep.assessment import P695Settings, claims, p695
from quakesweep.assessment.case_inputs import flat, from_json, study_values
from quakesweep.devices.base import LOWER_BOUND, POOR_FIT
from quakesweep.workflows.qfactor.bracket import crossing
from quakesweep.workflows.qfactor.estimates import least_margin

_GRADES = "ABCD"
_USERS_OWN = "generic"


class Suggestion(NamedTuple):
    rating: str
    reason: str


class Alternative(NamedTuple):
    """Ratings that differ from the study's, and about the q that they would give."""

    changes: Mapping[str, str]
    q: float
    """A step of the grid; 0 below it, and infinity beyond it."""


def suggest_ratings(frames: xr.Dataset) -> dict[str, Suggestion]:
    """By key of `[p695]`. Never A, which asks for evidence that a study does not hold."""
    if "three_d_factor" in frames:
        return {}  # nothing is known of how a user's own model was designed and tested
    kinds = {str(kind) for kind in study_values(frames, "device.type") if kind}
    kinds |= {str(kind) for kind in study_values(frames, "joint.type") if kind}
    kinds -= {devices.CONVENTIONAL}
    remarks: list[list[str]] = from_json(frames, "design", lambda d: d.get("notes", []), [])
    notes = " ".join(note for own in remarks for note in own)
    found = _of_design(frames, kinds), _of_tests(frames, kinds, notes), _of_model(frames, notes)
    return dict(zip(claims.RATINGS, found, strict=True))


def _is_users_own(frames: xr.Dataset, kinds: set[str]) -> bool:
    files = [*study_values(frames, "device.file"), *study_values(frames, "joint.file")]
    return any(files) or any(kind.startswith(_USERS_OWN) for kind in kinds)


def _of_design(frames: xr.Dataset, kinds: set[str]) -> Suggestion:
    if any(claims.failed_checks(frames)):
        return Suggestion("D", "the frames do not meet the design rules")
    if _is_users_own(frames, kinds):
        return Suggestion("C", "the device has no published design rules of its own")
    return Suggestion("B", "the frames follow a code's or the device's published rules")


def _of_tests(frames: xr.Dataset, kinds: set[str], notes: str) -> Suggestion:
    if not kinds:
        return Suggestion("B", "the laws of plain steel members come from databases of tests")
    if not _is_users_own(frames, kinds):
        return Suggestion("C", "the device's law rests on few published tests")
    tables = json.loads(frames.attrs.get("study", "{}"))
    given = [tables.get(name) or {} for name in ("device", "joint")]
    if not any(table.get(key) for table in given for key in ("test", "history", "law")):
        return Suggestion("D", "the study holds no test of the device")
    return Suggestion(
        "C",
        "the device was tested on its own, with no frame around it"
        + ", and not to failure" * (LOWER_BOUND in notes),
    )


def _of_model(frames: xr.Dataset, notes: str) -> Suggestion:
    if "hinge_laws" in frames and set(flat(frames, frames["hinge_laws"])) - {"", "deteriorating"}:
        return Suggestion("D", "the laws neither deteriorate nor break")
    if POOR_FIT in notes:
        return Suggestion("D", "the law fits the test poorly")
    causes = pd.Series([cause for cause in flat(frames, frames["collapse_cause"]) if cause])
    keys = from_json(frames, "assumptions", lambda entries: {e["key"] for e in entries}, set[str]())
    is_assumed = any(key.startswith(("device.", "joint.")) for own in keys for key in own)
    if is_assumed and causes.isin(["device", "joint"]).mean() > 0.5:
        return Suggestion("C", "most collapses begin in the device, which has assumed values")
    return Suggestion("B", "the model is planar, and follows its members to failure")


def alternatives(
    trials: Mapping[float, pd.DataFrame],
    grid: Sequence[float],
    stated: P695Settings,
    suggested: Mapping[str, Suggestion],
) -> Iterator[Alternative]:
    """One grade up and down in each rating, and then the suggested ratings together.

    `trials` hold the archetypes of each q, with the `estimate` of their ACMR.
    """
    changes = [
        {name: _GRADES[place]}
        for name in claims.RATINGS
        for step in (-1, 1)
        if 0 <= (place := _GRADES.index(getattr(stated, name)) + step) < len(_GRADES)
    ]
    advice = {n: own.rating for n, own in suggested.items() if own.rating != getattr(stated, n)}
    for change in [*changes, *[advice] * (len(advice) > 0 and advice not in changes)]:
        limit = _limit(trials, stated, stated.model_copy(update=change))
        if not math.isnan(limit):
            steps = [q for q in grid if q <= limit]
            is_beyond = len(steps) == len(grid)
            yield Alternative(change, math.inf if is_beyond else max(steps, default=0.0))


def _limit(
    trials: Mapping[float, pd.DataFrame], stated: P695Settings, other: P695Settings
) -> float:
    margins: dict[str, dict[float, float]] = {}
    for q, frames in trials.items():
        beta = p695.total_uncertainty(
            other.design_requirements,
            other.test_data,
            other.modelling,
            frames["ductility"].fillna(1),
        )
        rated = frames.assign(
            acceptable_acmr=p695.acceptable_acmr(beta, stated.archetype_probability),
            acceptable_group_acmr=p695.acceptable_acmr(beta, stated.group_probability),
        )
        for unit, members in rated.groupby("unit"):
            margin = float(least_margin(members, frames["estimate"].to_numpy()))
            margins.setdefault(str(unit), {})[q] = margin
    return float(pd.Series([crossing(own) for own in margins.values()]).min(skipna=False))
