"""Handing jobs to workers in small batches, and taking them back from workers that are lost.

The driver chooses the worker for each task itself. So it can leave out a worker that it refuses,
and knows which shared each one has.
"""

import asyncio
import concurrent.futures
import contextlib
import itertools
import logging
import math
import pickle
import queue
import time
import uuid
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from quakesweep.cluster.connection import Connection
from quakesweep.cluster.worker.messages import CRASHED, Job, Reply, SharedValue, failure
from quakesweep.cluster.worker.solver import release_solvers, run_batch
from quakesweep.errors import InputError, RunError
from quakesweep.storage.versions import versions

_log = logging.getLogger("quakesweep")
_SHORTEST_BATCH, _LONGEST_BATCH = 0.6, 15.0
"""In seconds: long enough that dask's cost for each task is small, short enough to lose little."""
_TASKS_PER_SECOND = 25
"""Batches lengthen as a cluster grows, so that the driver handles about so many."""
_LARGEST_BATCH = 128
_MOST_RUNS_AT_WORK = 10_000
_TASKS_PER_CORE = 2
"""One at work and one at hand, so that no core waits for the driver."""
_ROLL_CALL_SECONDS = 1.0
_PATIENCE_SECONDS = 60.0
_CLOSING_SECONDS = 5
_MOST_STRIKES = 4
_MOST_LOSSES = 5
"""A job that outlasts its worker, or takes its memory, must not go round for ever."""


def batch_seconds(cores: int) -> float:
    return min(max(cores / _TASKS_PER_SECOND, _SHORTEST_BATCH), _LONGEST_BATCH)


def batch_size(cores: int, run_seconds: float) -> int:
    most = min(_LARGEST_BATCH, _MOST_RUNS_AT_WORK // max(cores, 1))
    return max(1, min(int(batch_seconds(cores) / run_seconds), most))


@dataclass(eq=False)
class _Worker:
    address: str
    cores: int
    name: str = ""
    admitted: bool = False
    refusal: str = ""
    strikes: int = 0
    """Tasks that failed in a row, which no fault of a run can cause."""
    tasks: dict[str, "_Task"] = field(default_factory=dict)
    shared: WeakKeyDictionary[SharedValue, Any] = field(default_factory=WeakKeyDictionary)
    """dask's futures. The worker drops a shared value when the driver does."""


@dataclass(eq=False)
class _Task:
    future: Any
    watcher: Any
    jobs: list[Job]


class Pool:
    def __init__(self, connection: Connection, timeout: float) -> None:
        self._connection, self._client, self._timeout = connection, connection.client, timeout
        self._driver = uuid.uuid4().hex[:12]
        self._serials = itertools.count()
        self._workers: dict[str, _Worker] = {}
        self._arrivals: queue.SimpleQueue[tuple[_Worker, str, Any]] = queue.SimpleQueue()
        self._run_seconds = _SHORTEST_BATCH
        self._next_roll_call = 0.0
        self._warn_at = time.monotonic() + _PATIENCE_SECONDS

    @property
    def cores(self) -> int:
        return sum(worker.cores for worker in self._workers.values() if worker.admitted)

    @property
    def capacity(self) -> int:
        """How many jobs it can hold."""
        return self.cores * _TASKS_PER_CORE * batch_size(self.cores, self._run_seconds)

    def exchange(self, ready: deque[Job], demand: float, wait: float) -> list[tuple[Job, Reply]]:
        """Take jobs from `ready`, wait up to `wait` seconds for replies, and put back lost jobs.

        `demand` is the number of cores that the whole study could use.
        """
        replies: list[tuple[Job, Reply]] = []
        if time.monotonic() >= self._next_roll_call:
            replies += self._call_roll(ready, demand)
        self._hand_out(ready)
        with contextlib.suppress(queue.Empty):
            arrival = self._arrivals.get(timeout=wait)
            while True:
                replies += self._take(*arrival, ready)
                arrival = self._arrivals.get_nowait()
        return replies

    def close(self) -> None:
        watchers = [task.watcher for w in self._workers.values() for task in w.tasks.values()]
        for worker in self._workers.values():
            self._recall(worker, deque())
        concurrent.futures.wait(watchers, _CLOSING_SECONDS)
        if self._connection.is_local:
            release_solvers(self._driver)
        elif addresses := [w.address for w in self._workers.values() if w.admitted]:
            # Solvers that this misses end by themselves once idle.
            with contextlib.suppress(Exception):
                self._client.run(
                    release_solvers,
                    self._driver,
                    workers=addresses,
                    on_error="ignore",
                    callback_timeout=_CLOSING_SECONDS,
                )

    def _call_roll(self, ready: deque[Job], demand: float) -> list[tuple[Job, Reply]]:
        """Note who has come and gone. Gives the jobs that were lost once too often."""
        now = time.monotonic()
        self._next_roll_call = now + _ROLL_CALL_SECONDS
        try:
            present = self._client.nthreads()
        except Exception as error:
            raise RunError(
                f"Lost the dask scheduler ({error}). Every finished run is stored: run again."
            ) from error
        lost: deque[Job] = deque()
        for address in self._workers.keys() - present.keys():
            self._recall(self._workers.pop(address), lost)
        for address, cores in present.items():
            worker = self._workers.setdefault(address, _Worker(address, cores))
            if not (worker.admitted or worker.refusal or worker.tasks):
                self._submit(worker, [], _introduction())
        workers = self._workers.values()
        if self._connection.queue:
            busy = {worker.name for worker in workers if worker.tasks}
            self._connection.queue.adapt(demand, {worker.name for worker in workers}, busy)
        if workers:
            self._warn_at = now + _PATIENCE_SECONDS
        elif now > self._warn_at:
            _log.warning("No worker is connected. The study goes on as soon as one is.")
            self._warn_at = math.inf
        return _put_back(lost, ready)

    def _hand_out(self, ready: deque[Job]) -> None:
        cores = self.cores
        largest = batch_size(cores, self._run_seconds)
        for depth in range(1, _TASKS_PER_CORE + 1):
            # Near the end, a job must not wait behind a long one while another worker is idle.
            reserve = 0 if depth == 1 or len(self._workers) == 1 else cores
            for worker in self._workers.values():
                room = worker.cores * depth - len(worker.tasks) if worker.admitted else 0
                while room > 0 and len(ready) > reserve:
                    size = min(largest, math.ceil(len(ready) / (cores + 1)))
                    jobs = [ready.popleft()]
                    while len(jobs) < size and _can_share(jobs[0]) and _can_share(ready[0]):
                        jobs.append(ready.popleft())
                    self._send(worker, jobs, 1.5 * batch_seconds(cores))
                    room -= 1

    def _send(self, worker: _Worker, jobs: list[Job], seconds: float) -> None:
        shared = list(dict.fromkeys(value for job in jobs for value in job.shared))
        for value in shared:
            if value not in worker.shared:
                worker.shared[value] = self._pin(worker, "shared", bytes, value.content)
        calls = pickle.dumps([job.call() for job in jobs])
        names = " ".join(value.name for value in shared)
        futures = [worker.shared[value] for value in shared]
        limits = (self._timeout, seconds)
        self._submit(worker, jobs, run_batch, self._driver, calls, *limits, names, *futures)

    def _pin(self, worker: _Worker, kind: str, function: Callable[..., Any], *values: Any) -> Any:
        key = f"{kind}-{self._driver}-{next(self._serials)}"
        return self._client.submit(function, *values, key=key, workers=[worker.address])

    def _submit(
        self, worker: _Worker, jobs: list[Job], function: Callable[..., Any], *values: Any
    ) -> None:
        future = self._pin(worker, "analyses", function, *values)

        # Fetching from a worker that has just died never returns, so it is not done in line.
        async def watch() -> None:
            try:
                result = await self._client.gather(future, asynchronous=True)
            except (Exception, asyncio.CancelledError) as error:
                result = error
            self._arrivals.put((worker, future.key, result))

        watcher = asyncio.run_coroutine_threadsafe(watch(), self._client.loop.asyncio_loop)
        worker.tasks[future.key] = _Task(future, watcher, jobs)

    def _take(
        self, worker: _Worker, key: str, result: Any, ready: deque[Job]
    ) -> list[tuple[Job, Reply]]:
        task = worker.tasks.pop(key, None)
        if task is None:
            return []
        if isinstance(result, BaseException):
            ready.extendleft(reversed(task.jobs))
            worker.shared.clear()
            worker.strikes += 1
            if worker.strikes >= _MOST_STRIKES:
                self._refuse(worker, str(result) or type(result).__name__, ready, RunError)
            return []
        if not task.jobs:
            self._vet(worker, result[0], result[1], ready)
            return []
        worker.strikes = 0
        ready.extendleft(reversed(task.jobs[len(result) :]))
        replies = list(zip(task.jobs, result, strict=False))
        for job, reply in replies:
            if job.is_run and not reply.failed:
                self._run_seconds += 0.2 * (max(reply.seconds, 1e-4) - self._run_seconds)
        return replies

    def _vet(
        self, worker: _Worker, name: str, theirs: dict[str, str] | str, ready: deque[Job]
    ) -> None:
        worker.name = name
        if isinstance(theirs, str):
            self._refuse(worker, f"it cannot load quakesweep ({theirs})", ready, InputError)
        elif differences := [
            f"{what} {theirs.get(what)} where the driver has {ours}"
            for what, ours in versions().items()
            if theirs.get(what) != ours
        ]:
            self._refuse(worker, f"it has {differences[0]}", ready, InputError)
        else:
            worker.admitted = True

    def _refuse(
        self, worker: _Worker, reason: str, ready: deque[Job], error: type[Exception]
    ) -> None:
        who = "This machine" if self._connection.is_local else "Worker"
        if not self._connection.is_local:
            who += f" '{worker.name}' at {worker.address}"
        worker.admitted, worker.refusal = False, f"{who} is refused: {reason.rstrip('.')}."
        self._recall(worker, ready)
        if all(other.refusal for other in self._workers.values()):
            raise error(f"{worker.refusal} No other worker is left to run the study.")
        _log.warning("%s The others go on.", worker.refusal)

    def _recall(self, worker: _Worker, ready: deque[Job]) -> None:
        for task in worker.tasks.values():
            task.future.release()  # which ends its watcher
            ready.extendleft(reversed(task.jobs))
        worker.tasks.clear()
        worker.shared.clear()


def _can_share(job: Job) -> bool:
    """Whether it may go in a batch. One that is lost again and again goes alone."""
    return job.is_run and job.losses < 2


def _put_back(lost: deque[Job], ready: deque[Job]) -> list[tuple[Job, Reply]]:
    given_up = []
    for job in reversed(lost):
        job.losses += 1
        if job.losses < _MOST_LOSSES:
            ready.appendleft(job)
        else:
            message = f"It was lost with {job.losses} workers. Check their memory and time limit."
            given_up.append((job, failure(CRASHED, message, killed=True)))
    return given_up


def _introduction() -> Callable[[], tuple[str, dict[str, str] | str]]:
    # Being nested, this travels by value, and so runs even on a worker without quakesweep.
    def introduce() -> tuple[str, dict[str, str] | str]:
        from distributed import get_worker

        name = str(get_worker().name)
        try:
            from quakesweep.storage.versions import versions as their_versions

            return name, their_versions()
        except Exception as error:
            return name, f"{type(error).__name__}: {error}"

    return introduce
