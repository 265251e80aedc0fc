"""A solver's process, as its parent sees it."""

import contextlib
import fcntl
import os
import pickle
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from typing import Any

import psutil

from quakesweep.cluster.worker import child
from quakesweep.cluster.worker.messages import CRASHED, TIMED_OUT, Reply, Request, failure
from quakesweep.errors import RunError

_START_SECONDS = 300.0
_MOST_SHARED = 200
_MOST_GROWTH = 48e6
"""Bytes by which a solver may outgrow its early size before a new one takes over."""
_SETTLING_CALLS = 50
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_BROKEN = (EOFError, OSError, pickle.UnpicklingError)


class Solver:
    def __init__(self) -> None:
        self._shared: set[str] = set()
        self._calls = 0
        self._settled_size = 0
        self._output = tempfile.TemporaryFile()  # noqa: SIM115
        fcntl.fcntl(self._output, fcntl.F_SETFL, os.O_APPEND)
        self._channel, theirs = socket.socketpair()
        self._incoming = self._channel.makefile("rb")
        command = [sys.executable, "-P", "-u", "-m", child.__name__]
        with theirs:
            self.process = subprocess.Popen(
                [*command, str(theirs.fileno()), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._output,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                start_new_session=True,
            )

    def run(
        self, calls: bytes, shared: Mapping[str, bytes], timeout: float, seconds: float = 0.0
    ) -> list[Reply]:
        """Replies to the calls that begin within `seconds`, up to a fatal one; at least the first.

        Each call may take up to `timeout`.
        """
        self._hand_over(calls, shared, seconds)
        self._channel.settimeout(timeout)
        replies: list[Reply] = []
        started = time.monotonic()
        try:
            while reply := self._receive():
                replies.append(reply)
                started = time.monotonic()
        except _BROKEN as error:
            ending, output = self._how_it_ended(error)
            outcome = TIMED_OUT if isinstance(error, TimeoutError) else CRASHED
            message = f"The solver {ending}.{_last_lines(output)}"
            killed = outcome == CRASHED and self.process.returncode == -signal.SIGKILL
            seconds = time.monotonic() - started
            replies.append(failure(outcome, message, output, seconds, killed=killed))
        self._calls += len(replies)
        return replies

    def is_fit(self) -> bool:
        """Alive, and not swollen by leaks."""
        try:
            if self.process.poll() is not None:
                return False
            size = psutil.Process(self.process.pid).memory_info().rss
        except psutil.Error:
            return False
        if not self._settled_size or self._calls <= _SETTLING_CALLS:
            self._settled_size = size
        return bool(size <= self._settled_size + _MOST_GROWTH)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for file in (self._incoming, self._channel, self._output):
            file.close()

    def _hand_over(self, calls: bytes, shared: Mapping[str, bytes], seconds: float) -> None:
        forget = len(self._shared) > _MOST_SHARED
        if forget:
            self._shared.clear()
        new = {name: data for name, data in shared.items() if name not in self._shared}
        self._shared.update(new)
        self._channel.settimeout(_START_SECONDS)
        try:
            self._channel.sendall(pickle.dumps(Request(calls, new, forget, seconds)))
            trouble = self._receive()
        except _BROKEN as error:
            ending, output = self._how_it_ended(error)
            trouble = f"it {ending}.{_last_lines(output)}"
        if trouble:
            raise RunError(f"its solver does not start: {trouble}")

    def _receive(self) -> Any:
        return pickle.load(self._incoming)

    def _how_it_ended(self, error: Exception) -> tuple[str, str]:
        """How the process ended, and its last output."""
        if not isinstance(error, TimeoutError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(5)
        self.process.kill()
        code = self.process.wait()
        if isinstance(error, TimeoutError):
            ending = f"gave no answer within {self._channel.gettimeout():g} s"
        elif code < 0:
            ending = f"was ended by signal {-code} ({signal.strsignal(-code)})"
        else:
            ending = f"exited with status {code}"
        return ending, child.take_output(self._output.fileno())


def _last_lines(output: str) -> str:
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    # OpenSeesPy prints this whenever its process ends.
    lines = [line for line in lines if line != "Process 0 Terminating"]
    return f" It said: {' | '.join(lines[-3:])[-400:]}" if lines else ""


_lock = threading.Lock()
_idle: dict[Solver, str] = {}
_busy: dict[Solver, str] = {}
"""This worker's solvers, each with the driver it works for."""
_released: set[str] = set()


def run_batch(
    driver: str, calls: bytes, timeout: float, seconds: float, names: str, *shared: bytes
) -> list[Reply]:
    """The dask task. `names` are those of the shared values, with spaces between."""
    solver = _acquire_solver(driver)
    try:
        replies = solver.run(calls, dict(zip(names.split(), shared, strict=True)), timeout, seconds)
    except BaseException:
        solver.close()
        raise
    finally:
        with _lock:
            del _busy[solver]
            if solver.is_fit() and driver not in _released:
                _idle[solver] = driver
            else:
                solver.close()
    return replies


def release_solvers(driver: str) -> None:
    """End a driver's solvers at once, and refuse its tasks that are still on their way."""
    with _lock:
        _released.add(driver)
        for solver in [solver for solver, owner in _idle.items() if owner == driver]:
            del _idle[solver]
            solver.close()
        for solver, owner in _busy.items():
            if owner == driver:
                solver.process.kill()


def _acquire_solver(driver: str) -> Solver:
    with _lock:
        if driver in _released:
            raise RunError("the study was stopped")
        for solver in [solver for solver in _idle if solver.process.poll() is not None]:
            del _idle[solver]
            solver.close()
        solver = (
            next((solver for solver, owner in _idle.items() if owner == driver), None) or Solver()
        )
        _idle.pop(solver, None)
        _busy[solver] = driver
    return solver
