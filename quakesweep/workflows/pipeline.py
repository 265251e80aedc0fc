"""One case from start to end: design, modes, pushovers, IDA searches."""

import contextlib
import json
from collections import OrderedDict
from collections.abc import Generator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias, TypeVar

import numpy as np

from quakesweep import engine
from quakesweep.assessment.settings import AIMED
from quakesweep.cluster.scheduler import Concurrent, Routine
from quakesweep.cluster.worker.messages import Job, SharedValue
from quakesweep.engine import Modes, PushoverSettings, Response
from quakesweep.errors import QuakesweepError
from quakesweep.model.structure import Structure
from quakesweep.storage import CaseEntry, CaseStatus, Entry, Journal, RunLink, Store, codec, keys
from quakesweep.storage.lines import dumps
from quakesweep.storage.progress import Tally
from quakesweep.study_file import Case
from quakesweep.units import G
from quakesweep.workflows import ida, tasks
from quakesweep.workflows.facts import design_facts, structure_facts
from quakesweep.workflows.ida.aims import Aim
from quakesweep.workflows.suites import KeptSuite, Suites

_MOST_READINGS = 500
# Of the scale at which the first record probably causes collapse: well into yielding.
_STEP_CHECK_SHARE = 0.5

_T = TypeVar("_T")
_Stage: TypeAlias = Generator[list[Job] | Concurrent, list[Entry], _T]


@dataclass(frozen=True)
class Context:
    """What the cases of a sweep share."""

    folder: Path
    """Of the study file."""
    store: Store
    journal: Journal
    tally: Tally
    suites: Suites
    analyses: SharedValue
    version: str
    readings: OrderedDict[str, Entry] = field(default_factory=OrderedDict)
    """What the latest scripts gave, so that a search for q need not run them for each trial."""


class _CaseFailed(Exception):
    def __init__(self, status: CaseStatus, message: str) -> None:
        self.status, self.message = status, message


class CasePipeline:
    def __init__(self, number: int, case: Case, context: Context, aim: Aim | None = None) -> None:
        """`aim` is how far the search for q takes the IDA, in place of its mode."""
        self._number, self._settings, self._context = number, case.settings, context
        self._entry, self._aim = CaseEntry(case.label), aim

    def routine(self) -> Routine:
        entry = self._entry
        try:
            yield from self._stages()
            entry.status = CaseStatus.DONE
        except _CaseFailed as failure:
            entry.status, entry.message = failure.status, failure.message
        self._context.journal.note_case(self._number, entry)
        self._context.tally.end(self._number, failed=entry.status != CaseStatus.DONE)

    def _stages(self) -> Routine:
        context = self._context
        self._state_settings()
        records = self._load_records()
        model = yield from self._design()
        shared_model = SharedValue(model)
        modes = yield from self._modes(model, shared_model)
        pushovers = yield from self._pushovers(model, shared_model)
        context.tally.prepared(self._number)
        if records is None:
            return
        plan = self._plan_ida(records, model, modes, pushovers["modal"])
        self._entry.notices += records.suite.notices_at(float(modes.periods[0]))
        if model.takes_record_pairs:
            try:
                records = records.in_pairs()
            except QuakesweepError as error:
                raise _CaseFailed(CaseStatus.NOT_ANALYSED, str(error)) from error
        if model.needs_time_step:
            scale = _STEP_CHECK_SHARE * plan.forecast.scale(records.suite.records[0])
            model = yield from self._time_step(model, modes, records, float(f"{scale:.2g}"))
        context.journal.note_case(self._number, self._entry)
        setup, key = self._setup(model, modes)
        searches = self._searches(plan, model)
        yield Concurrent([self._search(search, records, setup, key) for search in searches])

    def _setup(self, model: Structure, modes: Modes) -> tuple[SharedValue, str]:
        solver, collapse = self._settings.solver, self._settings.collapse
        key = keys.setup(model, solver, collapse, self._context.version)
        return SharedValue(tasks.RunSetup(model, modes, solver, collapse)), key

    def _searches(self, plan: ida.IdaPlan, model: Structure) -> list[ida.Search]:
        return plan.searches(self._aim)

    def _state_settings(self) -> None:
        settings, site = self._settings, self._settings.inputs.site
        texts = {
            "assumptions": json.dumps(list(map(vars, settings.assumptions())), default=str),
            "site_settings": site.model_dump_json(exclude_unset=True),
            "hinge_laws": settings.inputs.model.hinges * settings.inputs.depends_on("model.hinges"),
            "sdc": site.sdc or "",
            "p695_settings": settings.p695.model_dump_json() if settings.p695 else "",
        }
        if settings.ida:
            texts |= {
                "ida_mode": AIMED if self._aim else settings.ida.mode,
                "ida_scaling": settings.ida.scaling,
                "solver_settings": settings.solver.model_dump_json(),
                "collapse_settings": settings.collapse.model_dump_json(),
                "shortcuts": json.dumps(engine.shortcuts(settings.solver)),
            }
        self._entry.settings_key = self._context.store.keep("settings", texts)
        self._entry.facts["corner_period"] = float(site.corner_period)

    def _load_records(self) -> KeptSuite | None:
        settings, context = self._settings, self._context
        expected_runs = 0.0
        try:
            if settings.ida is None:
                return None
            suite = context.suites.load(settings, context.folder)
            expected_runs = ida.expected_runs(settings.ida, len(suite.records))
            if self._aim:
                expected_runs = self._aim.expected_runs(len(suite.records))
        except QuakesweepError as error:
            raise _CaseFailed(CaseStatus.NOT_ANALYSED, str(error)) from error
        finally:
            context.tally.begin(self._number, expected_runs)
        records = context.suites.keep(suite, context.store)
        self._entry.suite_key, self._entry.notices = records.key, list(suite.notices)
        self._entry.facts["record_set"] = suite.kind
        return records

    def _design(self) -> _Stage[Structure]:
        inputs, context = self._settings.inputs, self._context
        key = keys.design(inputs, context.version)
        shared: tuple[SharedValue, ...] = (context.analyses, SharedValue(inputs))
        if inputs.system.read_files:
            read = yield from self._read_files()
            key = keys.design_from_files(inputs, dumps(read), context.version)
            shared += (SharedValue(read),)
        [design] = yield [Job(key, self._label("design"), tasks.design, shared)]
        if "model" not in design:
            raise _CaseFailed(CaseStatus.NOT_DESIGNED, design["message"])
        model = self._keep_model(design)
        self._entry.design_key = key
        self._entry.facts |= design_facts(json.loads(design["summary"]), inputs.site)
        return model

    def _read_files(self) -> _Stage[Entry]:
        inputs, readings = self._settings.inputs, self._context.readings
        if (key := keys.reading(inputs)) not in readings:
            job = Job(key, self._label("files"), tasks.read_files, (), (inputs,), needs_files=True)
            [readings[key]] = yield [job]
        entry = readings[key]
        if len(readings) > _MOST_READINGS:
            readings.popitem(last=False)
        if "read" not in entry:
            raise _CaseFailed(CaseStatus.NOT_DESIGNED, entry["message"])
        read: Entry = entry["read"]
        return read

    def _keep_model(self, entry: Entry) -> Structure:
        model: Structure = codec.decode_model(entry["model"])
        if keys.model(model.digest) not in self._context.store:
            self._context.store.put(keys.model(model.digest), dumps(entry["model"]))
        self._entry.facts |= structure_facts(model, self._settings.solver)
        return model

    def _time_step(
        self, model: Structure, modes: Modes, records: KeptSuite, scale: float
    ) -> _Stage[Structure]:
        setup, key = self._setup(model, modes)
        key = keys.time_step(key, records.motions[0].digest, scale)
        shared = (self._context.analyses, setup, records.shared[0])
        [found] = yield [Job(key, self._label("time step"), tasks.time_step, shared, (scale,))]
        if "model" not in found:
            message = f"The check of the time step failed. {found['message']}"
            raise _CaseFailed(CaseStatus.NOT_ANALYSED, message)
        self._entry.facts |= found["facts"]
        return self._keep_model(found)

    def _modes(self, model: Structure, shared_model: SharedValue) -> _Stage[Modes]:
        key = keys.modes(model, self._context.version)
        shared = (self._context.analyses, shared_model)
        [modes] = yield [Job(key, self._label("modes"), tasks.modes, shared)]
        if "periods" not in modes:
            raise _CaseFailed(CaseStatus.NOT_ANALYSED, modes["message"])
        self._entry.modes_key = key
        return codec.decode_modes(modes)

    def _pushovers(self, model: Structure, shared_model: SharedValue) -> _Stage[dict[str, Entry]]:
        asked, context = self._settings.pushover, self._context
        settings = asked or PushoverSettings()
        patterns = list(asked.patterns) if asked else []
        if self._settings.ida and "modal" not in patterns:
            patterns.append("modal")
        jobs = {
            pattern: Job(
                keys.pushover(model, pattern, settings, self._settings.collapse, context.version),
                self._label(f"{pattern} pushover"),
                tasks.pushover,
                (context.analyses, shared_model),
                (pattern, settings, self._settings.collapse),
            )
            for pattern in patterns
        }
        entries = yield list(jobs.values())
        self._entry.pushover_keys = {pattern: job.key for pattern, job in jobs.items()}
        return dict(zip(patterns, entries, strict=True))

    def _plan_ida(
        self, records: KeptSuite, model: Structure, modes: Modes, pushover: Entry
    ) -> ida.IdaPlan:
        settings, period = self._settings, self._entry.facts["code_period"]
        assert settings.ida is not None
        if "shear" not in pushover:
            message = (
                f"The modal pushover, which the IDA starts from, failed. {pushover['message']}"
            )
            raise _CaseFailed(CaseStatus.NOT_ANALYSED, message)
        curve, site = codec.decode_pushover(pushover, "modal"), settings.inputs.site
        try:
            plan = ida.plan(
                settings.ida, records.suite, site, period, model, modes, curve, settings.collapse
            )
            self._entry.unit_intensity = plan.unit_intensity.tolist()
            set_intensity = records.suite.median_spectrum(np.array([period]))[0] / G
        except QuakesweepError as error:
            raise _CaseFailed(CaseStatus.NOT_ANALYSED, str(error)) from error
        self._entry.facts |= {"intensity_period": plan.period, "set_intensity": set_intensity}
        return plan

    def _search(
        self, search: ida.Search, records: KeptSuite, setup: SharedValue, key: str
    ) -> Routine:
        context = self._context
        with contextlib.suppress(StopIteration):
            trials = next(search)
            while True:
                trials = [ida.Trial(int(t.record), float(t.scale), bool(t.tail)) for t in trials]
                jobs = [self._run(trial, records, setup, key) for trial in trials]
                responses: list[Response] = list(map(codec.decode_response, (yield jobs)))
                links = [
                    RunLink(record, scale, tail, job.key, run.outcome, run.cpu_seconds)
                    for (record, scale, tail), job, run in zip(trials, jobs, responses, strict=True)
                ]
                context.journal.note_runs(self._number, links)
                failed = sum(run.outcome.is_solver_failure for run in responses)
                context.tally.ran(self._number, len(responses), failed)
                trials = search.send(responses)

    def _run(self, trial: ida.Trial, records: KeptSuite, setup: SharedValue, key: str) -> Job:
        record, scale = records.motions[trial.record], trial.scale
        return Job(
            keys.run(key, record.digest, scale, trial.tail),
            self._label(f"{record.name} x {scale:g}"),
            tasks.time_history,
            (self._context.analyses, setup, records.shared[trial.record]),
            (scale, trial.tail),
            is_run=True,
        )

    def _label(self, job: str) -> str:
        return f"{self._entry.label}: {job}" if self._entry.label else job
