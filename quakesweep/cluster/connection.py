"""Starting a dask cluster, or joining one."""

import contextlib
import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask.config
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster, Security
from distributed.comm import inproc

from quakesweep.cluster.job_queue import JobQueue
from quakesweep.errors import InputError, RunError
from quakesweep.study_file.tables.cluster import ClusterSettings

_log = logging.getLogger("quakesweep")
_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 10

# dask's monitoring would take several per cent of a small machine from the solvers.
_QUIET_WORKER = {
    "distributed.worker.profile.enabled": False,
    "distributed.worker.memory.monitor-interval": "5s",
    "distributed.worker.http.routes": [],
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.system-monitor.disk": False,
    "distributed.admin.system-monitor.gil.enabled": False,
}
_QUIET_SCHEDULER = {
    "distributed.scheduler.work-stealing": False,
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.client.scheduler-info-interval": "60s",
}


@dataclass(frozen=True)
class Connection:
    client: Any
    queue: JobQueue | None = None
    is_local: bool = False
    """Its one worker is in this process."""


@contextlib.contextmanager
def connect(settings: ClusterSettings, study_folder: Path, job_logs: Path) -> Iterator[Connection]:
    """The cluster that `settings` describe. Paths in them are relative to `study_folder`."""
    tls = _tls_files(settings, study_folder)
    if settings.scheduler:
        with _join(settings.scheduler, tls) as client:
            yield Connection(client)
    elif settings.kind == "local":
        # inproc addresses carry an IP, which dask would find by routing towards the internet.
        inproc.global_manager._ip = inproc.global_manager._ip or _LOOPBACK
        with _start(
            settings,
            protocol="inproc://",
            n_workers=1,
            threads_per_worker=settings.workers or CPU_COUNT,
            memory_limit=0,
            worker_dashboard_address=f"{_LOOPBACK}:0",
        ) as client:
            yield Connection(client, is_local=True)
    else:
        interface = _interface(settings)
        options = {"security": _security(tls), "protocol": "tls://" if tls else "tcp://"}
        with _start(settings, n_workers=0, interface=interface, **options) as client:
            queue = JobQueue(settings, client, interface, job_logs, tls, _QUIET_WORKER)
            with contextlib.closing(queue):
                yield Connection(client, queue)


@contextlib.contextmanager
def _start(settings: ClusterSettings, **options: Any) -> Iterator[Any]:
    config = _QUIET_WORKER | _QUIET_SCHEDULER
    if not settings.dashboard:
        config["distributed.scheduler.http.routes"] = []
    with contextlib.ExitStack() as stack:
        with dask.config.set(config):
            cluster = stack.enter_context(
                LocalCluster(  # type: ignore[no-untyped-call]
                    processes=False,
                    silence_logs=logging.CRITICAL,
                    dashboard_address=f"{_LOOPBACK}:{settings.dashboard or 0}",
                    scheduler_kwargs={"dashboard": bool(settings.dashboard)},
                    scheduler_sync_interval=60,
                    **options,
                )
            )
            client = Client(cluster, set_as_default=False)  # type: ignore[no-untyped-call]
            stack.callback(client.close)
        yield client


def _join(address: str, tls: dict[str, str]) -> contextlib.closing[Any]:
    if "://" not in address:
        address = f"{'tls' if tls else 'tcp'}://{address}"
    try:
        return contextlib.closing(
            Client(  # type: ignore[no-untyped-call]
                address, security=_security(tls), timeout=_CONNECT_SECONDS, set_as_default=False
            )
        )
    except (OSError, RuntimeError, TypeError) as error:
        raise RunError(
            f"Cannot reach a dask scheduler at {address} ({error}). Check that it is running, "
            "and the TLS keys of [cluster] if it needs them."
        ) from error


def _interface(settings: ClusterSettings) -> str:
    import psutil

    known = psutil.net_if_addrs()
    if settings.interface is None:
        _log.warning(
            "[cluster] has no interface, so only jobs on this very machine can connect. "
            "For other nodes, set it to one of: %s.",
            ", ".join(known),
        )
        return "lo"
    if settings.interface not in known:
        raise InputError(
            f"cluster.interface: this machine has no '{settings.interface}'. "
            f"Choose from: {', '.join(known)}."
        )
    return settings.interface


def _tls_files(settings: ClusterSettings, folder: Path) -> dict[str, str]:
    files = {}
    for role in ("ca_file", "cert", "key"):
        if name := getattr(settings, f"tls_{role}"):
            path = (folder / Path(name).expanduser()).absolute()
            if not path.is_file():
                raise InputError(f"cluster.tls_{role}: there is no file {path}.")
            files[role] = str(path)
    return files


def _security(tls: dict[str, str]) -> Security | None:
    if not tls:
        return None
    files = {
        f"tls_{role}_{part}": tls.get(part)
        for role in ("client", "scheduler", "worker")
        for part in ("cert", "key")
    }
    return Security(require_encryption=True, tls_ca_file=tls["ca_file"], **files)  # type: ignore[no-untyped-call]
