"""Holding as many jobs in Slurm, PBS or another queue as there is work for."""

import importlib
import itertools
import logging
import math
import shlex
import subprocess
import sys
import time
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from quakesweep.errors import InputError, RunError
from quakesweep.study_file.tables.cluster import ClusterSettings, is_plain_path

_log = logging.getLogger("quakesweep")
_JOB_NAME = "quakesweep"
_JOB_CLASSES = {"htcondor": "HTCondorJob", "moab": "MoabJob"}
_LEAST_MARGIN, _MOST_MARGIN = 20, 300
"""Seconds before its time limit at which a worker retires."""
_STAGGER = 0.25
"""Of the margin, either way, so that workers that began together do not all leave together."""
_SURPLUS_SECONDS = 60.0
"""How long a job may be spare before it is given back."""
_ASK_SECONDS = 15.0
_REFUSAL_SECONDS = 300.0
_MOST_STILLBORN = 3


def job_options(
    settings: ClusterSettings,
    interface: str,
    logs: Path,
    tls: Mapping[str, str],
    config: Mapping[str, object],
) -> dict[str, Any]:
    """The keywords of a dask-jobqueue job: one worker, with a thread for each core."""
    seconds = settings.walltime_seconds
    margin = min(max(seconds // 10, _LEAST_MARGIN), _MOST_MARGIN)
    # Even without a dashboard a worker serves HTTP, by default on every interface.
    arguments = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    arguments += ["--lifetime", f"{seconds - margin}s"]
    arguments += ["--lifetime-stagger", f"{int(margin * _STAGGER)}s"]
    for role, path in tls.items():
        arguments += [f"--tls-{role.replace('_', '-')}", shlex.quote(path)]
    exports = [
        f"export DASK_{key.upper().replace('.', '__').replace('-', '_')}={shlex.quote(str(value))}"
        for key, value in config.items()
    ]
    options: dict[str, Any] = {
        "job_name": _JOB_NAME,
        "cores": settings.cores,
        "processes": 1,
        "nanny": False,
        "memory": settings.memory or f"{settings.cores} GB",
        "interface": interface,
        "protocol": "tls://" if tls else "tcp://",
        "python": shlex.quote(settings.python or sys.executable),
        "worker_extra_args": arguments,
        "job_script_prologue": [*exports, *settings.prologue],
        # Directives cannot be quoted alike in every queue. Without one, the queue chooses.
        "log_directory": settings.log_folder or (str(logs) if is_plain_path(str(logs)) else None),
    }
    if settings.kind == "htcondor":
        return options | {"disk": "1 GB"}
    walltime = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return options | {
        "queue": settings.queue,
        "project" if settings.kind in ("sge", "lsf", "oar") else "account": settings.account,
        "walltime": walltime[:-3] if settings.kind == "lsf" else walltime,
        "job_extra_directives": list(settings.directives),
    }


def job_class(kind: str) -> Any:
    try:
        module = importlib.import_module(f"dask_jobqueue.{kind}")
    except ImportError:
        raise InputError(
            f'cluster.kind = "{kind}" needs dask-jobqueue: pip install "quakesweep[cluster]"'
        ) from None
    return getattr(module, _JOB_CLASSES.get(kind, f"{kind.upper()}Job"))


class JobQueue:
    """dask's own adaptive scaling goes by the tasks it sees, and we show it few at a time."""

    def __init__(
        self,
        settings: ClusterSettings,
        client: Any,
        interface: str,
        logs: Path,
        tls: Mapping[str, str],
        config: Mapping[str, object],
    ) -> None:
        self._settings, self._client = settings, client
        self._class = job_class(settings.kind)
        self._options = job_options(settings, interface, logs, tls, config)
        self._names = (f"{_JOB_NAME}-{number}" for number in itertools.count(1))
        self._jobs: dict[str, Any] = {}
        self._joined: set[str] = set()
        self._stillborn = 0
        self._asked = self._all_needed = time.monotonic()
        self._refused_until = 0.0

    def adapt(self, demand: float, present: Collection[str], busy: Collection[str]) -> None:
        """Scale to `demand` cores, given the names of the workers present and of those at work."""
        for name in self._joined - set(present):
            self._cancel(name)
        if arrivals := (self._jobs.keys() & present) - self._joined:
            self._joined |= arrivals
            self._stillborn = 0
        now = time.monotonic()
        if self._settings.kind == "slurm" and now - self._asked > _ASK_SECONDS:
            self._asked = now
            self._drop_stillborn()
        wanted = min(self._settings.jobs, max(math.ceil(demand / self._settings.cores), 1))
        if len(self._jobs) <= wanted:
            self._all_needed = now
        elif now - self._all_needed > _SURPLUS_SECONDS:
            spare = sorted(self._jobs.keys() - set(busy), key=self._joined.__contains__)
            for name in spare[: len(self._jobs) - wanted]:
                self._cancel(name)
        # A few at a time, as submitting holds up the driver.
        for _ in range(min(wanted - len(self._jobs), 10)):
            if not self._submit():
                break

    def close(self) -> None:
        for name in list(self._jobs):
            self._cancel(name)

    def _submit(self) -> bool:
        if time.monotonic() < self._refused_until:
            return False
        name = next(self._names)
        try:
            job = self._class(self._client.scheduler.address, name=name, **self._options)
            self._client.sync(job.start)
        except FileNotFoundError as error:
            raise InputError(
                f'cluster.kind = "{self._settings.kind}", but this machine has no '
                f"'{error.filename}'. Run on the cluster's login node, or give --workers."
            ) from None
        except (OSError, RuntimeError, ValueError) as error:
            reason = str(error).rpartition("stderr:")[2].strip()
            if not self._jobs:
                raise RunError(f"The queue refused a job: {reason}") from error
            # Such as a limit on jobs for each user.
            _log.warning("The queue refused a job, so %d go on: %s", len(self._jobs), reason)
            self._refused_until = time.monotonic() + _REFUSAL_SECONDS
            return False
        self._jobs[name] = job
        return True

    def _cancel(self, name: str) -> None:
        self._joined.discard(name)
        self._client.sync(self._jobs.pop(name).close)
        if not self._jobs:
            self._refused_until = 0.0

    def _drop_stillborn(self) -> None:
        """Find the jobs that left Slurm's queue without their worker ever connecting."""
        waiting = self._jobs.keys() - self._joined
        if not waiting:
            return
        command = ["squeue", "--noheader", "--format=%i", f"--name={_JOB_NAME}"]
        try:
            listed = subprocess.run(command, capture_output=True, text=True, check=True, timeout=20)
        except (OSError, subprocess.SubprocessError):
            return  # a busy controller; ask again later
        gone = [name for name in waiting if self._jobs[name].job_id not in listed.stdout.split()]
        for name in gone:
            self._cancel(name)
        self._stillborn += bool(gone)
        if self._stillborn >= _MOST_STILLBORN and not self._joined:
            logs = self._options["log_directory"] or "the current folder"
            raise RunError(
                "The jobs keep ending before their workers connect. Check interface, python and "
                f"prologue in [cluster], and the jobs' output in {logs}. If the nodes cannot see "
                "that folder, set log_folder."
            )
