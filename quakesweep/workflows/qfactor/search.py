"""The search itself, on whatever turns values of q into a cube."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, grouping
from quakesweep.assessment.bootstrap import Resamples, resample
from quakesweep.assessment.case_inputs import by_case, flat, from_json
from quakesweep.assessment.hazard import HazardCurve
from quakesweep.errors import AssessmentError
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.ida.aims import Aim, Depth
from quakesweep.workflows.ida.trials import Event
from quakesweep.workflows.qfactor import bracket, criteria, intervals
from quakesweep.workflows.qfactor.bracket import Ask, Track
from quakesweep.workflows.qfactor.conclusion import conclude
from quakesweep.workflows.qfactor.estimates import passing_scales
from quakesweep.workflows.qfactor.findings import QFactorResult
from quakesweep.workflows.qfactor.survey import Survey, design_table, survey

Aims = Mapping[tuple[float, int], Aim]
"""By q, and by the case's number among those of one q."""


class Frames(Protocol):
    """The study's frames at some values of q, as assessed cubes with a dimension `q`."""

    @property
    def count(self) -> int:
        """At one q."""

    @property
    def takes_aims(self) -> bool:
        """False if every trial is run in full, in the study's own IDA mode."""

    def pushed(self, values: Sequence[float]) -> xr.Dataset:
        """Without IDA."""

    def shaken(self, values: Sequence[float], aims: Aims) -> xr.Dataset:
        """If it takes aims, a case that has none gets no runs."""


@dataclass
class _System:
    """The archetypes that share one q, and their trials so far."""

    name: str
    selection: dict[str, Any]
    settings: QFactorSettings
    cases: list[int]
    archetypes: list[str]
    units: list[str]
    """Those three are by case."""
    start: float
    designs: pd.DataFrame
    survey: Survey = field(init=False)
    trials: dict[float, criteria.Judgement] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.survey = survey(self.designs, self.settings.grid)

    def frames(self, cube: xr.Dataset, q: float) -> xr.Dataset:
        return cube.isel(self.selection).sel(q=q, drop=True)

    def learn(self, pushovers: xr.Dataset) -> None:
        designs = pd.concat([self.designs, design_table(pushovers.isel(self.selection))])
        self.designs = designs.sort_values("q", kind="stable", ignore_index=True)
        self.survey = survey(self.designs, self.settings.grid)

    def tracks(self, event: Event) -> dict[str, Track]:
        return {
            unit: {
                q: trial.readings[unit, event]
                for q, trial in self.trials.items()
                if (unit, event) in trial.readings
            }
            for unit in dict.fromkeys(self.units)
        }

    @property
    def grid(self) -> list[float]:
        """A trial counts even if later designs show that its q weakens no frame."""
        return sorted({*self.survey.grid, *self.trials})

    def wanted(self, event: Event, draws: Resamples | None) -> set[Ask]:
        """The first stage that still lacks runs: q, weaker frames below it, margins, interval."""
        grid, tracks = self.grid, self.tracks(event)
        if not grid or (event is Event.FIRST_FAILURE and not any(tracks.values())):
            return set()
        passes, fails = bracket.joint_bracket(tracks)

        def lacking(values: Sequence[float], depth: Depth) -> set[Ask]:
            asks = (Ask(q, unit, depth) for q in values for unit in tracks)
            return {ask for ask in asks if bracket.depth_at(tracks[ask.group], ask.q) < depth}

        if self.settings.exhaustive:
            return lacking(grid, Depth.BAND)
        stated = passes or (fails if fails == grid[0] else 0.0)
        return (
            bracket.next_trials(grid, tracks, self.start)
            or self._weaker_than_tried(tracks, passes)
            or lacking([stated] if stated else [], Depth.MEDIAN)
            or (intervals.next_trials(grid, tracks, draws) if draws and stated else set())
        )

    def _weaker_than_tried(self, tracks: Mapping[str, Track], passes: float) -> set[Ask]:
        """Drift and theta can make frames stronger again as q rises, so a step may leap one."""
        return {
            Ask(q, unit, Depth.LEVEL)
            for archetype, unit in zip(self.archetypes, self.units, strict=True)
            for q in self.survey.weaker_than_tried(archetype, tracks[unit], passes)
        }

    def unexplored(self) -> set[float]:
        """Values to design before it is said that no q fails."""
        _, fails = bracket.joint_bracket(self.tracks(Event.COLLAPSE))
        return set(self.survey.near_ceiling) if fails == np.inf else set()


class _Search:
    def __init__(
        self,
        frames: Frames,
        settings: QFactorSettings,
        separately: Sequence[str],
        hazards: Sequence[HazardCurve],
        announce: Callable[[str], None] | None,
    ) -> None:
        self._frames, self._settings = frames, settings
        self._hazards, self._announce = hazards, announce
        self._surveyed = set(settings.first_designs(frames.count))
        self._pushovers = frames.pushed(sorted(self._surveyed))
        self._systems = list(_systems(self._pushovers, separately, settings))
        self._aims: dict[tuple[float, int], Aim] = {}
        self._draws: Resamples | None = None
        self._remarks: tuple[str, ...] = ()

    def run(self) -> QFactorResult:
        while True:
            asks = [
                (system, event, ask)
                for system in self._systems
                for event in Event
                for ask in sorted(system.wanted(event, self._draws))
            ]
            values = {ask.q for _, _, ask in asks}
            if not asks:
                values = {q for system in self._systems for q in system.unexplored()}
            if new := sorted(values - self._surveyed):
                # One of these may give no frame, so all is decided again.
                self._survey(new)
            elif asks:
                self._try(asks)
            else:
                return self._result()

    def _survey(self, values: Sequence[float]) -> None:
        self._surveyed.update(values)
        pushovers = self._frames.pushed(values)
        for system in self._systems:
            system.learn(pushovers)

    def _try(self, asks: Sequence[tuple[_System, Event, Ask]]) -> None:
        values = sorted({ask.q for _, _, ask in asks})
        if self._frames.takes_aims:
            self._aim(asks, [q for q in values if (q, 0) not in self._aims])
        cube = self._frames.shaken(values, self._aims)
        self._draws, self._remarks = _resamples(cube, self._settings)
        for system in self._systems:
            asked = {ask.q for own, _, ask in asks if own is system or not self._frames.takes_aims}
            for q in sorted(asked & set(system.grid)):
                trial = system.trials[q] = self._judge(system, system.frames(cube, q), q)
                if self._announce:
                    self._announce(f"{system.name} q = {q:g}: {_in_brief(trial)}".strip())

    def _aim(self, asks: Sequence[tuple[_System, Event, Ask]], fresh: Sequence[float]) -> None:
        if fresh:
            cube = self._frames.shaken(fresh, {})
            for q in fresh:
                scales = passing_scales(cube.sel(q=q, drop=True)).tolist()
                self._aims |= {(q, case): Aim(scale) for case, scale in enumerate(scales)}
        for system, event, (q, group, depth) in asks:
            for case, unit in zip(system.cases, system.units, strict=True):
                if unit == group:
                    self._aims[q, case] = self._aims[q, case].further(event, depth)

    def _judge(self, system: _System, frames: xr.Dataset, q: float) -> criteria.Judgement:
        if self._settings.criterion == "risk":
            return criteria.by_risk(frames, self._draws, self._hazards, self._settings.risk)
        aims = [self._aims[q, case] for case in system.cases] if self._aims else None
        return criteria.by_p695(frames, self._draws, aims)

    def _result(self) -> QFactorResult:
        settings, systems = self._settings, self._systems
        if tried := sorted({q for system in systems for q in system.trials}):
            cube = self._frames.shaken(tried, self._aims)
        else:
            cube = self._frames.pushed(sorted(self._surveyed & set(settings.grid)))
        findings = []
        for system in systems:
            tracks = {event: system.tracks(event) for event in Event}
            ends = {
                event: intervals.interval(system.grid, own, self._draws)
                for event, own in tracks.items()
                if self._draws and any(own.values())
            }
            own = cube.isel(system.selection)
            trials = dict(sorted(system.trials.items()))
            findings.append(
                conclude(system.name, own, trials, system.survey, ends, settings, self._remarks)
            )
        designs = pd.concat([system.survey.designs for system in systems], ignore_index=True)
        return QFactorResult(tuple(findings), cube, designs, settings)


def search(
    frames: Frames,
    settings: QFactorSettings,
    separately: Sequence[str] = (),
    hazards: Sequence[HazardCurve] = (),
    announce: Callable[[str], None] | None = None,
) -> QFactorResult:
    """Bracket every system's q at collapse and at first failure, and find their intervals.

    What is run next depends on the results so far alone, so a restart repeats the same steps.
    """
    return _Search(frames, settings, separately, hazards, announce).run()


def _in_brief(trial: criteria.Judgement) -> str:
    if trial.verdict == criteria.INCOMPLETE:
        own = [r.estimate for (_, event), r in trial.readings.items() if event is Event.COLLAPSE]
        return f"least margin so far about {np.min(own):.2f}"
    margins = {"least margin": trial.margin, "at first failure": trial.first_failure_margin}
    known = [f"{name} {value:.2f}" for name, value in margins.items() if not np.isnan(value)]
    return ", ".join([claims.with_caveats(trial.verdict, trial.caveats), *known])


def _systems(
    cube: xr.Dataset, separately: Sequence[str], settings: QFactorSettings
) -> Iterator[_System]:
    one_q = cube.isel(q=0, drop=True)
    numbers = by_case(one_q, range(one_q["case_status"].size), int)
    for name, selection in grouping.parts(cube, separately):
        own, frames = cube.isel(selection), one_q.isel(selection)
        labels = grouping.case_labels(frames)
        advised = from_json(own, "design", lambda design: design.get("recommended_q"), None)
        yield _System(
            name,
            selection,
            settings,
            flat(frames, numbers.isel(selection)),
            labels,
            criteria.units(frames) if settings.criterion == "p695" else [""] * len(labels),
            min(filter(None, advised), default=(settings.lowest * settings.highest) ** 0.5),
            design_table(own),
        )


def _resamples(
    cube: xr.Dataset, settings: QFactorSettings
) -> tuple[Resamples | None, tuple[str, ...]]:
    """The record sets for the interval, or the reason why there is none."""
    if (cube["ida_mode"] == "p695").any():
        return None, ('An interval needs more runs: remove ida.mode, or set it to "capacity".',)
    try:
        return resample(cube["pair"].values.tolist(), settings.bootstrap), ()
    except AssessmentError as error:
        return None, (str(error),)
