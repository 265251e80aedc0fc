"""The search itself, on whatever turns values of q into a cube."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, grouping, groups
from quakesweep.assessment.anchor import anchors_differ
from quakesweep.assessment.bootstrap import Resamples, resample
from quakesweep.assessment.hazard import HazardCurve
from quakesweep.errors import AssessmentError
from quakesweep.workflows.qfactor import bracket, criteria
from quakesweep.workflows.qfactor.findings import Finding, QFactorResult
from quakesweep.workflows.qfactor.reserve import code_limits
from quakesweep.workflows.qfactor.settings import QFactorSettings
from quakesweep.workflows.qfactor.survey import Survey, design_table, survey


@dataclass
class _System:
    """The archetypes that share one q, and their trials so far."""

    name: str
    selection: dict[str, Any]
    designs: pd.DataFrame
    survey: Survey
    trials: dict[float, criteria.Judgement] = field(default_factory=dict)

    def frames(self, cube: xr.Dataset, q: float) -> xr.Dataset:
        return cube.isel(self.selection).sel(q=q, drop=True)

    def wanted(self, settings: QFactorSettings, draws: Resamples | None) -> set[float]:
        if settings.exhaustive:
            return set(self.survey.grid) - self.trials.keys()
        # Drift and theta can make frames stronger again as q rises, and bisection leap the weakest.
        passes, _ = bracket.bracket({q: trial.verdict for q, trial in self.trials.items()})
        halving = bracket.next_trials(self.survey.grid, self.trials, draws)
        return halving or self.survey.weaker_than_tried(self.trials, passes)


def search(
    pushovers: xr.Dataset,
    analyse: Callable[[Sequence[float]], xr.Dataset],
    settings: QFactorSettings,
    separately: Sequence[str] = (),
    hazards: Sequence[HazardCurve] = (),
    announce: Callable[[str], None] | None = None,
) -> QFactorResult:
    """Bisect for every system's q and for the ends of its interval.

    `pushovers` is the cube of the whole grid without IDA. `analyse` gives the assessed cube of
    some values of q, and is asked for all values so far in each round.
    """
    systems = list(_systems(pushovers, separately))
    cube, draws = pushovers, None
    remarks: tuple[str, ...] = ()
    tried: set[float] = set()
    while wanted := {q for system in systems for q in system.wanted(settings, draws)}:
        tried |= wanted
        cube = analyse(sorted(tried))
        draws, remarks = _resamples(cube, settings)
        for system, q in product(systems, sorted(wanted)):
            if q not in system.survey.grid:
                continue
            if settings.criterion == "risk":
                trial = criteria.by_risk(system.frames(cube, q), draws, hazards, settings.risk)
            else:
                trial = criteria.by_p695(system.frames(cube, q), draws)
            system.trials[q] = trial
            if announce:
                announce(f"{system.name} q = {q:g}: {_in_brief(trial)}".strip())
    return QFactorResult(
        tuple(_finding(system, cube, settings, draws, remarks) for system in systems),
        cube,
        pd.concat([system.designs for system in systems], ignore_index=True),
        settings,
    )


def _in_brief(trial: criteria.Judgement) -> str:
    margins = {"least margin": trial.margin, "at first failure": trial.first_failure_margin}
    known = [f"{name} {value:.2f}" for name, value in margins.items() if not np.isnan(value)]
    return ", ".join([claims.with_caveats(trial.verdict, trial.caveats), *known])


def _systems(cube: xr.Dataset, separately: Sequence[str]) -> Iterator[_System]:
    for name, selection in grouping.parts(cube, separately):
        designs = design_table(cube.isel(selection))
        yield _System(name, selection, designs, survey(designs))


def _resamples(
    cube: xr.Dataset, settings: QFactorSettings
) -> tuple[Resamples | None, tuple[str, ...]]:
    """The record sets for the interval, or the reason why there is none."""
    if (cube["ida_mode"] == "p695").any():
        return None, ('An interval needs each record\'s capacity: use ida.mode = "capacity".',)
    try:
        return resample(cube["pair"].values.tolist(), settings.bootstrap), ()
    except AssessmentError as error:
        return None, (str(error),)


def _finding(
    system: _System,
    cube: xr.Dataset,
    settings: QFactorSettings,
    draws: Resamples | None,
    remarks: tuple[str, ...],
) -> Finding:
    trials = dict(sorted(system.trials.items()))
    interval = bracket.interval(system.survey.grid, trials, draws) if draws and trials else None
    q, _ = bracket.bracket({q: trial.verdict for q, trial in trials.items()})
    factors = None
    if trials and settings.criterion == "p695":
        frames = system.frames(cube, q or min(trials))
        factors = groups.system_factors(frames) if q else None
        remarks += _anchor_remarks(frames)
    if q:
        remarks += tuple(code_limits(system.frames(cube, q)))
    confidence = settings.bootstrap.confidence
    return Finding(system.name, trials, system.survey, interval, confidence, factors, remarks)


def _anchor_remarks(frames: xr.Dataset) -> tuple[str, ...]:
    """Both margins of each archetype whose anchor matters."""
    return tuple(
        f"At q = {row.design_q:g}, {row.archetype} has an ACMR of {row.acmr_design_period:.2f} "
        f"with the MCE read at its design period ({row.design_force_period:.2f} s), and "
        f"{row.acmr_code_period:.2f} at the code period ({row.code_period:.2f} s). The verdict is "
        f"that at {row.anchor_period:.2f} s."
        for row in groups.archetypes(frames).itertuples()
        if anchors_differ(row.acmr_design_period, row.acmr_code_period)
    )
