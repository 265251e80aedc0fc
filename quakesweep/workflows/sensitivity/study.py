"""`rank_assumptions`: the study, then its variations, stored and resumed like any other runs."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import assess
from quakesweep.assessment.case_inputs import flat
from quakesweep.errors import AssessmentError, InputError
from quakesweep.storage import Folder, Sweep
from quakesweep.storage.results import open_results
from quakesweep.study_file import StudyPlan, load_study
from quakesweep.study_file.cases import Cases
from quakesweep.study_file.naming import CASE
from quakesweep.study_file.tables.sensitivity import FILES
from quakesweep.workflows.runner import Runner
from quakesweep.workflows.sensitivity import answer, budget
from quakesweep.workflows.sensitivity.archetype import (
    Archetype,
    governing,
    least_margin,
    margins,
    read_preparation,
)
from quakesweep.workflows.sensitivity.notes import notes
from quakesweep.workflows.sensitivity.probes import Basis, Probe, ProbePipeline
from quakesweep.workflows.sensitivity.ranking import Ranking, Tried, effect_of, ranked
from quakesweep.workflows.trial_plans import at_values

# These change how all cases are judged together, which one varied case cannot show.
_OF_THE_WHOLE_STUDY = ("p695.split_by_period", "p695.widest_bracket")


def rank_assumptions(
    plan: StudyPlan,
    out: str | os.PathLike[str],
    *,
    announce: Callable[[str], None] | None = None,
    runner: type[Runner] = Runner,
    **running: Any,
) -> Ranking:
    """Move each assumed value in turn, and write their ranking into `out`.

    `announce` is told of each stage. The other keywords are those of `run_study`.
    """
    folder, say = Path(out).expanduser(), announce or (lambda _: None)
    with runner(_with_margins(plan), folder, **running) as opened:
        earlier = _results_in(folder)
        is_current = earlier is not None and earlier.attrs.get("study_digest") == plan.digest
        found = answer.q_answer(folder)
        study = _at_found_q(plan, found if is_current else None) or _with_margins(plan)
        # The results of a search for q took long, and stay even if the study has changed since.
        is_kept = is_current or (earlier is not None and found is not None)
        cube = opened.cube_of(opened.run_aside(study)) if is_kept else opened.run(study)
        for name in FILES if answer.standing_of(cube, folder).ranking is None else ():
            (folder / name).unlink(missing_ok=True)
        table = margins(cube)
        archetypes = _prepare(opened, study, cube, table, say)
        _search(opened, study, archetypes, say)
        remarks = notes(archetypes, table, is_outdated=is_kept and not is_current)
        ranking = _ranking(archetypes, cube, remarks)
        answer.write_ranking(ranking, cube, folder)
        if earlier is not None and is_current:
            answer.name_in_q_answer(earlier, folder)
    return ranking


def _with_margins(plan: StudyPlan) -> StudyPlan:
    """The study with the analyses that an ACMR needs."""
    settings = plan.cases[0].settings
    if settings.ida and settings.ida.mode == "stripes":
        raise InputError(
            'ida.mode: "stripes" does not search for collapse, so small changes of the margin '
            'would not show. Use "capacity".'
        )
    if settings.p695 and not plan.qfactor:
        return plan
    tables = {"p695": {}, "ida": {}, **plan.tables}
    if settings.ida is None or (plan.qfactor and "mode" not in settings.ida.model_fields_set):
        tables["ida"] = {**tables["ida"], "mode": "capacity"}
    derived = load_study(tables, plan.folder)
    return replace(derived, text=plan.text, digest=plan.digest, cluster=plan.cluster)


def _results_in(folder: Path) -> xr.Dataset | None:
    if not Folder(folder).results.exists():
        return None
    try:
        with open_results(folder) as cube:
            return None if (cube["case_status"] == "unfinished").any() else cube.load()
    except InputError:
        return None


def _at_found_q(plan: StudyPlan, found: dict[str, Any] | None) -> StudyPlan | None:
    """The study as a search for q ran it, at the one q that the search found."""
    values = {finding.get("q") for finding in (found or {}).get("findings", ())}
    if len(values) != 1 or None in values:
        return None
    return at_values(plan, list(values))


def _prepare(
    runner: Runner,
    study: StudyPlan,
    cube: xr.Dataset,
    table: pd.DataFrame,
    say: Callable[[str], None],
) -> list[Archetype]:
    """Design and push every variation, which tells those that need time histories."""
    cases, archetypes, designs = cube["case_status"], [], flat(cube, cube["design"])
    for place in governing(table, study.sensitivity.archetypes):
        own = cube.isel(dict(zip(cases.dims, np.unravel_index(place, cases.shape), strict=True)))
        archetypes.append(Archetype.of(study.cases[place], own, table.iloc[place]))
    if not archetypes:
        reason = next(filter(None, [*flat(cube, cube["case_message"]), *table["message"]]), "")
        raise AssessmentError(f"No case has an ACMR to vary. {reason}".strip())
    _run(runner, study, [archetype.base for archetype in archetypes])
    assert isinstance(study.cases, Cases)
    for archetype in archetypes:
        archetype.vary(study.cases, designs[archetype.row["case"]], study.sensitivity)
    variations = [one for archetype in archetypes for one in archetype.variations if one.probe]
    if variations:
        say(f"Designing {len(variations):,} variations.")
        sweep = _run(runner, study, [one.probe for one in variations if one.probe])
        read_preparation(variations, runner.cube_of(sweep))
    for archetype in archetypes:
        archetype.share_probes()
    return archetypes


def _search(
    runner: Runner, study: StudyPlan, archetypes: list[Archetype], say: Callable[[str], None]
) -> None:
    allowed = study.sensitivity.budget
    for archetype in archetypes:
        budget.plan_screen(archetype, allowed)
    if probes := [probe for archetype in archetypes for probe in archetype.probes]:
        say(f"Screening the {len(probes):,} that change the analyses.")
        _run(runner, study, probes)
    while probes := [probe for one in archetypes for probe in budget.next_in_full(one, allowed)]:
        say(f"Running {len(probes):,} of them on all records.")
        _run(runner, study, probes)


def _run(runner: Runner, study: StudyPlan, probes: Sequence[Probe]) -> Sweep:
    cases, names = [probe.case for probe in probes], {CASE: tuple(map(str, range(len(probes))))}
    plan = replace(study, cases=cases, dimensions=names, coordinates={}, keys={}, sampled=())
    return runner.run_aside(plan, partial(ProbePipeline, probes))


def _ranking(archetypes: list[Archetype], cube: xr.Dataset, remarks: list[str]) -> Ranking:
    @cache
    def reassessed(key: str, value: Any) -> pd.DataFrame:
        return margins(assess(cube, **{key.removeprefix("p695."): value}))

    effects, everything = [], []
    for archetype in archetypes:
        row, tried = archetype.row, list(_tried(archetype, reassessed))
        for move in archetype.moves:
            own = Tried(move.key, archetype.label, move.value, row["acmr"], least_margin(row))
            effects.append(effect_of(move, own, [one for one in tried if one.key == move.key]))
        everything += tried
    probes = [probe for archetype in archetypes for probe in archetype.probes]
    return Ranking(
        effects=ranked(effects),
        tried=everything,
        cases=[archetype.label for archetype in archetypes],
        q=[float(one.row["design_q"]) for one in archetypes if one.row["design_q"] > 0],
        study_runs=int((cube["outcome"] != "").sum()),
        added_runs=sum(probe.runs for probe in probes),
        notes=remarks,
        has_failures=any(probe.is_in_doubt for probe in probes),
    )


def _tried(archetype: Archetype, reassessed: Callable[[str, Any], pd.DataFrame]) -> Iterator[Tried]:
    for one in archetype.tried():
        if one.key in _OF_THE_WHOLE_STUDY and one.basis == Basis.STUDY:
            row, was = reassessed(one.key, one.value).iloc[archetype.row["case"]], archetype.row
            differs = any(row[name] != was[name] for name in ("verdict", "group_verdict"))
            yield replace(one, margin=least_margin(row), changes_verdict=differs)
        else:
            yield one
