"""Running a study: the folder, the cluster and the loop between them."""

from __future__ import annotations

import contextlib
import json
import logging
import os
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

from pydantic import ValidationError

from quakesweep.cluster.driver_jobs import DriverJobs
from quakesweep.cluster.interruption import Interruption
from quakesweep.cluster.scheduler import Scheduler
from quakesweep.cluster.solver_log import log_reply
from quakesweep.cluster.worker.messages import SharedValue
from quakesweep.errors import InputError
from quakesweep.storage import Entry, Folder, Journal, Sweep
from quakesweep.storage.earlier import keep_earlier_results
from quakesweep.storage.progress import Progress, Tally
from quakesweep.storage.versions import stamp
from quakesweep.study_file import Case, StudyPlan
from quakesweep.study_file.tables.cluster import ClusterSettings
from quakesweep.workflows.pipeline import CasePipeline, Context
from quakesweep.workflows.suites import Suites
from quakesweep.workflows.tasks import Analyses

if TYPE_CHECKING:
    import xarray as xr

    from quakesweep.cluster.pool import Pool

Pipeline = Callable[[int, Case, Context], CasePipeline]

_log = logging.getLogger("quakesweep")
_REPORT_SECONDS = 0.5
_SYNC_SECONDS = 2.0
_WAIT_SECONDS = 0.25
_STARTING_SECONDS = 0.1
"""The longest spell of starting cases between two looks at the workers."""


def run_study(
    plan: StudyPlan,
    out: str | os.PathLike[str],
    *,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> xr.Dataset:
    """Run or resume a study in the folder `out`, write `results.nc` there and return it.

    A dask `client`, a `scheduler` address or a number of local `workers` overrides `[cluster]`.
    `retry` runs again whatever is stored as crashed or timed out. `progress` is called about
    twice a second.
    """
    with Runner(
        plan,
        out,
        client=client,
        workers=workers,
        scheduler=scheduler,
        retry=retry,
        progress=progress,
    ) as runner:
        return runner.run(plan)


class Runner:
    """Holds a study's folder and cluster open for several sweeps. See `run_study`.

    The cluster starts with the first job that is not in the store.
    """

    def __init__(
        self,
        plan: StudyPlan,
        out: str | os.PathLike[str],
        *,
        client: Any = None,
        workers: int | None = None,
        scheduler: str | None = None,
        retry: bool = False,
        progress: Callable[[Progress], None] | None = None,
        analyses: Analyses | None = None,
    ) -> None:
        if sum(choice is not None for choice in (client, workers, scheduler)) > 1:
            raise InputError("Give one of workers, scheduler and client, not several.")
        self._plan, self._folder, self._client = plan, Folder(out), client
        self._cluster = _overridden(plan.cluster, workers, scheduler)
        self._retry, self._report = retry, progress
        self._analyses = analyses or Analyses()
        self._shared_analyses = SharedValue(self._analyses)
        self._suites = Suites()
        self._readings: OrderedDict[str, Entry] = OrderedDict()
        self._retried: set[str] = set()
        self._pool: Pool | None = None

    def __enter__(self) -> Self:
        first = self._plan.cases[0].settings
        if first.ida:
            # Unreadable records are bad input, and must leave the folder as it is.
            self._suites.load(first, self._plan.folder)
        with contextlib.ExitStack() as stack:
            self._interruption = stack.enter_context(Interruption())
            self._store = stack.enter_context(self._folder.claim(self._plan.name))
            keep_earlier_results(self._folder)
            self._driver_jobs = stack.enter_context(
                contextlib.closing(DriverJobs(self._cluster.timeout))
            )
            self._stack = stack.pop_all()
        if damaged := self._store.damaged_lines:
            _log.warning(
                "%s has %d damaged line(s). What they held is computed again where needed.",
                self._store.path,
                damaged,
            )
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._stack.__exit__(kind, error, traceback)

    def run(self, plan: StudyPlan, pipeline: Pipeline = CasePipeline) -> xr.Dataset:
        """Run `plan`, and write its cube in place of the folder's last one."""
        from quakesweep.storage.cube import write_cube

        with self._sweep(plan, self._folder.journal, pipeline) as (journal, sweep):
            cube = self.cube_of(sweep)
            write_cube(cube, self._folder.results)
            journal.note_end()
        return cube

    def run_aside(self, plan: StudyPlan, pipeline: Pipeline = CasePipeline) -> Sweep:
        """Run `plan` into the store alone. The folder's results stay those of its last `run`."""
        with self._sweep(plan, self._folder.side_journal, pipeline) as (_, sweep):
            return sweep

    def cube_of(self, sweep: Sweep) -> xr.Dataset:
        from quakesweep.storage.cube import build_cube

        return build_cube(sweep, self._store)

    @contextlib.contextmanager
    def _sweep(
        self, plan: StudyPlan, path: Path, pipeline: Pipeline
    ) -> Iterator[tuple[Journal, Sweep]]:
        self._interruption.check()
        with contextlib.closing(Journal(path, _layout(plan))) as journal:
            context = Context(
                plan.folder,
                self._store,
                journal,
                Tally(len(plan.cases)),
                self._suites,
                self._shared_analyses,
                self._analyses.version,
                self._readings,
            )
            self._work((pipeline(*case, context) for case in enumerate(plan.cases)), context)
            sweep = Sweep.read(path)
            assert sweep is not None
            yield journal, sweep

    def _work(self, cases: Iterator[CasePipeline], context: Context) -> None:
        scheduler, tally = Scheduler(self._store, self._retry, self._retried), context.tally
        reported = synced = 0.0
        while True:
            may_start_more = self._start_cases(cases, scheduler)
            if scheduler.open_jobs:
                self._exchange(scheduler, tally, 0.0 if may_start_more else _WAIT_SECONDS)
            now, is_done = time.monotonic(), tally.started == tally.cases and not scheduler.active
            sync = is_done or now - synced > _SYNC_SECONDS
            # In this order, so that the journal names nothing that the store lacks.
            self._store.flush(durable=sync)
            context.journal.flush()
            if sync or now - reported > _REPORT_SECONDS:
                reported = now
                state = tally.progress(scheduler.runs_reused, self._pool.cores if self._pool else 0)
                if sync:
                    synced = now
                    self._folder.beat(asdict(state))
                if self._report:
                    self._report(state)
            self._interruption.check()
            if is_done:
                return

    def _start_cases(self, cases: Iterator[CasePipeline], scheduler: Scheduler) -> bool:
        """Open just enough cases to feed the workers. True if it stopped for lack of time."""
        cores, capacity = (self._pool.cores, self._pool.capacity) if self._pool else (0, 0)
        if scheduler.for_driver or self._driver_jobs:
            # A script that hangs must not hold up the next case.
            cores, capacity = max(cores, 1), max(capacity, 1)
        deadline = time.monotonic() + _STARTING_SECONDS
        # A case that is being designed has one job now and dozens soon.
        while not scheduler.active or (
            scheduler.open_jobs < 2 * capacity and scheduler.preparing < 2 * cores
        ):
            if time.monotonic() > deadline:
                return True
            upcoming = next(cases, None)
            if upcoming is None:
                break
            scheduler.start(upcoming.routine())
        return False

    def _exchange(self, scheduler: Scheduler, tally: Tally, wait: float) -> None:
        is_idle = scheduler.open_jobs == len(scheduler.for_driver) + len(self._driver_jobs)
        for job, reply in self._driver_jobs.exchange(scheduler.for_driver, wait * is_idle):
            scheduler.deliver(job, reply)
        if is_idle and self._pool is None:
            return
        pool = self._pool = self._pool or self._open_pool()
        to_come = (tally.cases - tally.started) / max(scheduler.active, 1)
        demand = scheduler.open_jobs * (1 + to_come)
        for job, reply in pool.exchange(scheduler.ready, demand, wait * (not is_idle)):
            scheduler.deliver(job, reply)
            log_reply(self._folder.solver_log, job, reply)

    def _open_pool(self) -> Pool:
        # dask takes a while to import, and a finished study does without it.
        from quakesweep.cluster.connection import Connection, connect
        from quakesweep.cluster.pool import Pool

        if self._client is None:
            opening = connect(self._cluster, self._plan.folder, self._folder.job_logs)
            connection = self._stack.enter_context(opening)
        else:
            connection = Connection(self._client)
        return self._stack.enter_context(
            contextlib.closing(Pool(connection, self._cluster.timeout))
        )


def _overridden(
    cluster: ClusterSettings, workers: int | None, scheduler: str | None
) -> ClusterSettings:
    if workers is None and scheduler is None:
        return cluster
    kept = cluster.model_dump(
        include={"timeout", "dashboard", "tls_ca_file", "tls_cert", "tls_key"}
    )
    try:
        return ClusterSettings(workers=workers, scheduler=scheduler, **kept)
    except ValidationError as error:
        problem = error.errors()[0]
        cure = problem["msg"].removeprefix("Value error, ")
        raise InputError(f"{problem['loc'][0]} = {problem['input']!r}: {cure}.") from None


def _layout(plan: StudyPlan) -> Entry:
    return {
        "dimensions": dict(plan.dimensions),
        "coordinates": {name: [c.dimension, c.values] for name, c in plan.coordinates.items()},
        "keys": dict(plan.keys),
        "notices": plan.notices,
        "attributes": {
            "name": plan.name,
            "study": json.dumps(plan.resolved),
            "study_text": plan.text,
            "study_digest": plan.digest,
            "sampled_keys": json.dumps(plan.sampled),
            **stamp(),
        },
    }
