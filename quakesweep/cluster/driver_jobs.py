"""The few jobs that need the user's files, and so run beside the driver and not on a worker."""

import os
import threading
import time
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from quakesweep.cluster.worker.messages import Job, Reply
from quakesweep.storage.lines import Entry, dumps

_MOST_AT_ONCE = 4  # the driver may be on a login node


class DriverJobs:
    """Each function gets its arguments, the time it may take, and an event that tells it to end."""

    def __init__(self, timeout: float) -> None:
        self._timeout, self._stop = timeout, threading.Event()
        self._threads = ThreadPoolExecutor(max(min(_MOST_AT_ONCE, os.cpu_count() or 1), 2))
        self._running: dict[Future[Entry], tuple[Job, float]] = {}

    def __len__(self) -> int:
        return len(self._running)

    def exchange(self, ready: deque[Job], seconds: float) -> list[tuple[Job, Reply]]:
        """Start all of `ready`, and wait that long for a reply."""
        while ready:
            job = ready.pop()
            future = self._threads.submit(job.function, *job.arguments, self._timeout, self._stop)
            self._running[future] = job, time.monotonic()
        done, _ = wait(self._running, seconds, FIRST_COMPLETED)
        ended = ((future.result(), *self._running.pop(future)) for future in done)
        return [(job, Reply(dumps(entry), "", time.monotonic() - at)) for entry, job, at in ended]

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown(cancel_futures=True)
