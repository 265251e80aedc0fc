"""`find_q`: the search on a study, with its runs stored and resumed like any other's."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from quakesweep.assessment.grouping import SYSTEM_KEYS
from quakesweep.assessment.risk import read_hazards
from quakesweep.engine import PushoverSettings
from quakesweep.errors import InputError, suggest
from quakesweep.workflows import Runner
from quakesweep.workflows.qfactor.findings import QFactorResult, remove_answers
from quakesweep.workflows.qfactor.search import search
from quakesweep.workflows.qfactor.settings import QFactorSettings
from quakesweep.workflows.sensitivity.answer import name_in_q_answer
from quakesweep.workflows.study_file import StudyPlan, load_study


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
    if "design.q" in plan.keys.values():
        raise InputError(
            "sweep: design.q: The search chooses q itself. Remove it from the sweep, and set "
            "lowest, highest and step in [qfactor]."
        )
    if plan.cases[0].settings.inputs.frame.archetype == "rc":
        raise InputError(
            "frame.archetype: An existing frame is not designed with a q, so there is none to "
            "search for. Use `quakesweep run`, which checks it by N2 and IDA."
        )
    separately, hazards = _system_axes(plan, settings), read_hazards(settings.risk, plan.folder)
    with_ida = _at(plan, settings, settings.grid)
    folder = Path(out).expanduser()
    with Runner(with_ida, folder, **running) as runner:
        remove_answers(folder)
        result = search(
            runner.run(_without_ida(with_ida)),
            lambda values: runner.run(_at(plan, settings, values)),
            settings,
            separately,
            hazards,
            announce,
        )
        result.write(folder)
        name_in_q_answer(result.cube, folder)
    return result


def _at(plan: StudyPlan, settings: QFactorSettings, values: Sequence[float]) -> StudyPlan:
    """The study at these values of q, with the analyses that the search needs."""
    tables = {"p695": {}, "ida": {}, **plan.tables}
    tables["sweep"] = {**tables.get("sweep", {}), "design.q": list(values)}
    ida = plan.cases[0].settings.ida
    if ida is None or "mode" not in ida.model_fields_set:
        # Life safety lies well below collapse, so it needs the whole curve.
        curves = settings.criterion == "risk" and "life-safety" in settings.risk.limit_states
        tables["ida"] = {**tables["ida"], "mode": "curves" if curves else "capacity"}
    derived = load_study(tables, plan.folder)
    return replace(derived, text=plan.text, digest=plan.digest, cluster=plan.cluster)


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
