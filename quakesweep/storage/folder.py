"""Where things are in a study's folder, whose it is, and who may write to it."""

import contextlib
import fcntl
import json
import os
import socket
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from quakesweep.errors import InputError
from quakesweep.storage.analyses import Store
from quakesweep.storage.lines import (
    Entry,
    dumps,
    parse_line,
    read_lines,
    replace_file,
    writing,
)

FORMAT_VERSION = 1
_HEARTBEAT_LIFE = 60.0
_LOCK_PATIENCE = 1.0


class Folder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        self.results = self.path / "results.nc"
        self.solver_log = self.path / "solver.log"
        self.job_logs = self.path / "jobs"
        self.analyses = self.path / "store" / "analyses.txt"
        self.journal = self.path / "store" / "sweep.txt"
        self.side_journal = self.path / "store" / "aside.txt"
        self._heartbeat = self.path / "store" / "progress.json"
        self._lock = self.path / "store" / "lock"

    def owner(self) -> str | None:
        """The name of the study whose store this is. Refuses a format from the future."""
        first = parse_line(next(read_lines(self.analyses), b""))
        if first is None or first[0] != "store":
            return None
        header = json.loads(first[1])
        if header["format"] > FORMAT_VERSION:
            raise InputError(
                f"{self.analyses} has format {header['format']}, and this release reads up to "
                f"{FORMAT_VERSION}. Upgrade quakesweep."
            )
        return str(header["study"])

    @contextlib.contextmanager
    def claim(self, study: str) -> Iterator[Store]:
        """Become the folder's one writer."""
        self._check_owner(study)
        try:
            self._lock.parent.mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError, PermissionError) as error:
            raise InputError(
                f"Cannot make the folder {self.path}: {error.strerror}. Choose another."
            ) from None
        with writing(self._lock):
            lock = self._lock.open("ab")
        with lock:
            # `status` holds the lock for an instant too.
            give_up = time.monotonic() + _LOCK_PATIENCE
            while self._is_held(lock, fcntl.LOCK_EX):
                if time.monotonic() > give_up:
                    raise InputError(self._in_use_message())
                time.sleep(0.05)
            self._check_owner(study)
            try:
                with Store(self.analyses, writable=True) as store:
                    if "store" not in store:
                        store.put("store", dumps({"format": FORMAT_VERSION, "study": study}))
                        store.flush(durable=True)
                    self.beat(None)
                    yield store
            finally:
                self._heartbeat.unlink(missing_ok=True)

    def is_in_use(self) -> bool:
        try:
            with self._lock.open("rb") as lock:
                return self._is_held(lock, fcntl.LOCK_SH)
        except FileNotFoundError:
            return False

    def beat(self, progress: Entry | None) -> None:
        """Tell other processes who is at work here and how far it is."""
        beat = {"host": socket.gethostname(), "pid": os.getpid(), "time": time.time()}
        replace_file(self._heartbeat, dumps(beat | {"progress": progress}).encode(), durable=False)

    def last_beat(self) -> Entry | None:
        try:
            beat: Entry = json.loads(self._heartbeat.read_bytes())
        except (OSError, ValueError):
            return None
        return beat

    def _is_held(self, lock: IO[bytes], mode: int) -> bool:
        """Take the lock unless another process has it. The kernel frees that of a dead one."""
        try:
            fcntl.flock(lock, mode | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except OSError:
            # Some cluster file systems have no locks.
            return self._has_live_heartbeat()
        return False

    def _has_live_heartbeat(self) -> bool:
        beat = self.last_beat()
        if beat is None:
            return False
        if beat["host"] == socket.gethostname():
            return _is_alive(beat["pid"])
        return bool(time.time() - beat["time"] < _HEARTBEAT_LIFE)

    def _in_use_message(self) -> str:
        beat = self.last_beat()
        who = f" (process {beat['pid']} on {beat['host']})" if beat else ""
        return (
            f"A study is already running in {self.path}{who}. "
            "Wait for it, stop it, or choose another folder."
        )

    def _check_owner(self, study: str) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file. Give a folder for the results.")
        with contextlib.suppress(NotADirectoryError):
            owner = self.owner()
            if owner is None:
                owner = self._owner_of_results(study)
            if owner != study:
                whose = f"the study '{owner}'" if owner else "something else"
                raise InputError(
                    f"{self.path} holds the results of {whose}, not of '{study}'. "
                    "Choose another folder."
                )

    def _owner_of_results(self, default: str) -> str:
        """For a folder without a store, as when someone was sent only the cube and the report."""
        if not self.results.exists():
            foreign = (self.path / "report.html").exists() and not self._lock.exists()
            return "" if foreign else default
        import h5netcdf

        try:
            with h5netcdf.File(self.results, "r") as cube:
                return str(cube.attrs.get("name", ""))
        except OSError:
            return default if self._lock.exists() else ""


def _is_alive(pid: int) -> bool:
    import psutil

    return bool(psutil.pid_exists(pid))
