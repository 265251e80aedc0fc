"""`find_q`: the search on a study, with its runs stored and resumed like any other's."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import xarray as xr

from quakesweep.assessment.grouping import SYSTEM_KEYS
from quakesweep.assessment.risk import read_hazards
from quakesweep.engine import PushoverSettings
from quakesweep.errors import InputError, suggest
from quakesweep.study_file import Case, StudyPlan
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.ida.aims import Aim
from quakesweep.workflows.pipeline import CasePipeline, Context
from quakesweep.workflows.qfactor.findings import QFactorResult, remove_answers
from quakesweep.workflows.qfactor.search import Aims, search
from quakesweep.workflows.runner import Runner
from quakesweep.workflows.sensitivity.answer import name_in_q_answer
from quakesweep.workflows.trial_plans import at_values, refusal, whole_trial_mode


def find_q(
    plan: StudyPlan,
    out: str | os.PathLike[str],
    *,
    announce: Callable[[str], None] | None = None,
    **running: Any,
) -> QFactorResult:
    """Search for the largest q that passes, and write the results into `out`.

    `announce` is told of each trial's verdict. The other keywords are those of `run_study`.
    """
    settings = plan.qfactor or QFactorSettings()
    if reason := refusal(plan):
        raise InputError(reason)
    separately, hazards = _system_axes(plan, settings), read_hazards(settings.risk, plan.folder)
    folder = Path(out).expanduser()
    with Runner(at_values(plan, [settings.lowest]), folder, **running) as runner:
        remove_answers(folder)
        result = search(_StudyFrames(plan, runner), settings, separately, hazards, announce)
        result.write(folder)
        name_in_q_answer(result.cube, folder)
    return result


@dataclass(frozen=True)
class _StudyFrames:
    plan: StudyPlan
    runner: Runner

    @property
    def count(self) -> int:
        return len(self.plan.cases)

    @property
    def takes_aims(self) -> bool:
        return whole_trial_mode(self.plan) is None

    def pushed(self, values: Sequence[float]) -> xr.Dataset:
        return self.runner.run(_without_ida(at_values(self.plan, values)))

    def shaken(self, values: Sequence[float], aims: Aims) -> xr.Dataset:
        def aimed(number: int, case: Case, context: Context) -> CasePipeline:
            own, step = divmod(number, len(values))  # q is the last axis
            return CasePipeline(number, case, context, aims.get((values[step], own), Aim()))

        plan = at_values(self.plan, values)
        return self.runner.run(plan, aimed if self.takes_aims else CasePipeline)


def _without_ida(plan: StudyPlan) -> StudyPlan:
    cases = []
    for case in plan.cases:
        pushover = case.settings.pushover or PushoverSettings()
        modal = pushover.model_copy(update={"patterns": ("modal",)})
        cases.append(replace(case, settings=replace(case.settings, pushover=modal, ida=None)))
    return replace(plan, cases=cases)


def _system_axes(plan: StudyPlan, settings: QFactorSettings) -> list[str]:
    if settings.separately is None:
        return [name for name, key in plan.keys.items() if key in SYSTEM_KEYS]
    axes = [*plan.dimensions, *plan.coordinates]
    for name in settings.separately:
        if name not in axes:
            cure = suggest(name, axes) if axes else "The study has no sweep."
            raise InputError(f"qfactor.separately: '{name}' is not an axis of the sweep. {cure}")
    return list(settings.separately)
