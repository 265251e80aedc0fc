"""Disturbing a study that runs in a process of its own, and checking what it then gives.

The tests use the stand-in solver and a few kills. benchmarks/faults.py uses OpenSees and twenty.
"""

import contextlib
import pickle
import random
import resource
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import psutil
import xarray as xr

from quakesweep.storage import Folder
from quakesweep.storage.lines import parse_line, read_lines
from quakesweep.workflows import RunError, Runner, Stopped, open_results, status
from quakesweep.workflows.tasks import Analyses
from tests.workflows.stand_ins import lines, watched
from tests.workflows.studies import run

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Attempt:
    """One `run` of a study."""

    tables: dict
    analyses: Analyses
    out: Path
    retry: bool = False
    disk_size: int | None = None
    """No file can grow past this many bytes."""
    linger: bool = False
    """The process stays when the study is done, so that a late kill finds it."""

    resumer: type[Runner] = Runner
    """What runs the study where no fault is due."""

    def run(self, runner=Runner):
        return run(self.out, self.analyses, study=self.tables, runner=runner, retry=self.retry)

    @contextlib.contextmanager
    def started(self):
        """As a process, which is ended on leaving."""
        orders = self.out.with_suffix(".orders")
        orders.write_bytes(pickle.dumps(self))
        command = [sys.executable, "-m", "tests.workflows.faults", str(orders)]
        with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
            try:
                yield process
            finally:
                process.kill()

    def watching(self, **options):
        return replace(self, analyses=watched(self.analyses, **options))

    def stalling(self, undisturbed):
        """It hangs once, in a run of the last record. Also gives the file that appears then."""
        sign, victim = self.out.with_suffix(".stalled"), undisturbed["record"][-1].item()
        return self.watching(fault="hang", victim=victim, only_once=sign), sign

    def stored(self):
        """The lines of the store that hold runs, with any repeats."""
        whole = filter(None, map(parse_line, read_lines(Folder(self.out).analyses)))
        return [line for line in whole if line[0].startswith("run/")]

    def wait_for_runs(self, count, process):
        wait_until(lambda: len(self.stored()) >= count or process.poll() is not None)

    def check_resumes(self, undisturbed):
        """Running again gives the undisturbed cube, and neither loses nor repeats a stored run."""
        before = self.stored()
        assert_same(self.run(self.resumer), undisturbed)
        after = self.stored()
        assert after[: len(before)] == before
        if not self.retry:
            assert len(dict(after)) == len(after)


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def assert_same(cube, other):
    xr.testing.assert_identical(cube.drop_attrs(deep=False), other.drop_attrs(deep=False))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def kill_driver(attempt, undisturbed, kills, seed):
    """`kill -9`, mostly in the thick of it, some while it starts, the last while it ends."""
    chance, total = random.Random(seed), int((undisturbed["outcome"] != "").sum())
    moments = [*sorted(chance.sample(range(1, total // 2), kills - 1)), total]
    stored, counts = [], []
    for number, moment in enumerate(moments):
        with replace(attempt, linger=True).started() as process:
            if number % 5 == 1:
                time.sleep(chance.uniform(0.5, 3.0))
            else:
                attempt.wait_for_runs(min(max(moment, len(stored) + 1), total), process)
                time.sleep(chance.uniform(0, 0.1))
            assert process.poll() is None, process.stderr.read()
            solvers = psutil.Process(process.pid).children()
        assert process.returncode == -signal.SIGKILL
        wait_until(lambda: all(map(has_ended, solvers)), seconds=20)  # noqa: B023
        before, stored = stored, attempt.stored()
        assert stored[: len(before)] == before
        counts.append(len(stored))
        if stored:
            assert status(attempt.out).state != "running"
            open_results(attempt.out).load().close()
    attempt.check_resumes(undisturbed)
    return f"runs stored at each kill, of {total}: {counts}"


def kill_solvers(attempt, undisturbed):
    killed, (attempt, stalled) = 0, attempt.stalling(undisturbed)
    with attempt.started() as process:
        wait_until(stalled.exists)
        for solver in psutil.Process(process.pid).children():
            solver.kill()
            killed += 1
        assert process.wait() == 0, process.stderr.read()
    assert killed
    assert_same(open_results(attempt.out), undisturbed)
    return f"{killed} killed; the study went on"


@contextlib.contextmanager
def dask_worker(address, name, *options, environment=None):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--name", name]
    command += ["--nthreads=1", "--no-nanny", "--no-dashboard", *options]
    command += ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0"]
    with subprocess.Popen(command, cwd=ROOT, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def bare_scheduler(**options):
    from distributed import LocalCluster

    options = {"protocol": "tcp://", "n_workers": 0, "silence_logs": 50} | options
    return LocalCluster(
        host="127.0.0.1", processes=False, dashboard_address="127.0.0.1:0", **options
    )


def kill_workers(attempt, undisturbed):
    """The only worker of a running scheduler dies at work, and another comes later."""
    attempt, stalled = attempt.stalling(undisturbed)
    with bare_scheduler() as cluster:
        address = cluster.scheduler_address
        remote = replace(attempt, tables=attempt.tables | {"cluster": {"scheduler": address}})
        with remote.started() as process:
            with dask_worker(address, "first") as worker:
                wait_until(stalled.exists)
                solvers = psutil.Process(worker.pid).children()
            assert process.poll() is None
            with dask_worker(address, "second"):
                assert process.wait() == 0, process.stderr.read()
    assert solvers
    assert all(map(has_ended, solvers))
    assert_same(open_results(attempt.out), undisturbed)
    return "its solver died with it; the study went on"


def break_solver(attempt, undisturbed, fault, timeout):
    """Every run of one record fails, and then is retried on a sound solver."""
    victim, others = undisturbed["record"].values[0], undisturbed["record"].values[1:]
    attempt = replace(
        attempt, tables=attempt.tables | {"cluster": {"timeout": timeout, "workers": 1}}
    )
    cube = attempt.watching(fault=fault, victim=victim).run()
    failed = cube["outcome"].sel(record=victim).values
    assert set(failed.flat) - {""} == {"timed-out" if fault == "hang" else "crashed"}
    for name in ("outcome", "peak_drift"):
        spared, expected = (c[name].sel(record=others) for c in (cube, undisturbed))
        xr.testing.assert_equal(*xr.align(spared, expected))
    replace(attempt, retry=True).check_resumes(undisturbed)
    return cube["run_message"].sel(record=victim).values.flat[0]


def fill_disk(attempt, undisturbed, final_size):
    """Writing fails in the middle of a line of the store."""
    with replace(attempt, disk_size=final_size - 3000).started() as process:
        message = process.communicate()[1].strip()
    assert process.returncode == 1
    assert "run again to resume" in message
    assert "Traceback" not in message, message
    assert attempt.stored()
    attempt.check_resumes(undisturbed)
    return message


def truncate_store(attempt, undisturbed, seed):
    """`attempt.out` holds a finished study. Every file in it loses its end."""
    chance, starts = random.Random(seed), attempt.out.with_suffix(f".starts{seed}")
    total = len(attempt.stored())
    for path in sorted(attempt.out.rglob("*.*")):
        content = path.read_bytes()
        lost = chance.randrange(2000, 12_000) if path.name == "analyses.txt" else len(content) // 2
        path.write_bytes(content[:-lost])
    left = len(attempt.stored())
    assert left < total
    assert (open_results(attempt.out)["case_status"] == "unfinished").any()
    attempt.watching(starts=starts).check_resumes(undisturbed)
    assert len(lines(starts)) == total - left
    return f"{total - left} of {total} runs cut off, and only those repeated"


if __name__ == "__main__":
    orders = pickle.loads(Path(sys.argv[1]).read_bytes())
    if orders.disk_size:
        resource.setrlimit(resource.RLIMIT_FSIZE, (orders.disk_size, orders.disk_size))
    try:
        orders.run()
        time.sleep(600 if orders.linger else 0)
    except (RunError, Stopped) as error:
        sys.exit(str(error))
