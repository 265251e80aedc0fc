"""Advancing many generators that ask for jobs, from the store if possible, else from a pool.

A generator is sent its results in the order it asked, so the order of finishing never shows.
"""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from quakesweep.cluster.worker.messages import CRASHED, TIMED_OUT, Job, Reply
from quakesweep.storage import Entry, Store


class Concurrent(NamedTuple):
    """Yielded to run these side by side, and go on when all have ended."""

    routines: list[Routine]


Routine: TypeAlias = Generator[list[Job] | Concurrent, list[Entry], None]


@dataclass(eq=False, slots=True)
class _Cursor:
    routine: Routine
    parent: _Cursor | None
    missing: int = 0
    entries: list[Entry] = field(default_factory=list)


class Scheduler:
    def __init__(self, store: Store, retry: bool, retried: set[str]) -> None:
        """With `retry`, stored crashes and time-outs run again, unless `retried` has their key."""
        self.ready: deque[Job] = deque()
        """Jobs for the pool to take."""
        self.for_driver: deque[Job] = deque()
        self.active = 0
        """Routines started and not ended."""
        self.preparing = 0
        """Open jobs other than runs."""
        self.runs_reused = 0
        self._store, self._retry, self._retried = store, retry, retried
        self._waiting: dict[str, list[tuple[_Cursor, int]]] = {}
        self._failed_once: set[str] = set()

    @property
    def open_jobs(self) -> int:
        """Ready or with a worker."""
        return len(self._waiting)

    def start(self, routine: Routine) -> None:
        self.active += 1
        self._advance(_Cursor(routine, None), begin=True)

    def deliver(self, job: Job, reply: Reply) -> None:
        if reply.failed and job.key not in self._failed_once:
            # The cause may lie outside the run: a killed process, a stalled node, earlier runs.
            self._failed_once.add(job.key)
            self.ready.appendleft(job)
            return
        if reply.failed:
            self._retried.add(job.key)
        self.preparing -= not job.is_run
        entry = json.loads(reply.text)
        if not job.needs_files:
            self._store.put(job.key, reply.text)
        for cursor, place in self._waiting.pop(job.key):
            cursor.entries[place] = entry
            cursor.missing -= 1
            if not cursor.missing:
                self._advance(cursor)

    def _advance(self, cursor: _Cursor, begin: bool = False) -> None:
        while not cursor.missing:
            try:
                asked = next(cursor.routine) if begin else cursor.routine.send(cursor.entries)
            except StopIteration:
                self._end(cursor)
                return
            begin = False
            if isinstance(asked, Concurrent):
                # The extra one keeps children that end at once from resuming it from within.
                cursor.entries, cursor.missing = [], len(asked.routines) + 1
                for routine in asked.routines:
                    self._advance(_Cursor(routine, cursor), begin=True)
                cursor.missing -= 1
            else:
                cursor.entries = [self._look_up(job, cursor, i) for i, job in enumerate(asked)]

    def _end(self, cursor: _Cursor) -> None:
        if cursor.parent is None:
            self.active -= 1
            return
        cursor.parent.missing -= 1
        if not cursor.parent.missing:
            self._advance(cursor.parent)

    def _look_up(self, job: Job, cursor: _Cursor, place: int) -> Entry:
        """The stored entry, or an empty one while the job is queued."""
        entry = self._store.get(job.key)
        if entry is not None and not self._is_due_again(job.key, entry):
            self.runs_reused += job.is_run
            return entry
        if job.key in self._waiting:
            self.runs_reused += job.is_run
        elif job.is_run:
            self.ready.append(job)
        else:
            (self.for_driver if job.needs_files else self.ready).appendleft(job)
            self.preparing += 1
        self._waiting.setdefault(job.key, []).append((cursor, place))
        cursor.missing += 1
        return {}

    def _is_due_again(self, key: str, entry: Entry) -> bool:
        failed = entry.get("outcome") in (CRASHED, TIMED_OUT)
        return failed and (self._retry or entry["killed"]) and key not in self._retried
