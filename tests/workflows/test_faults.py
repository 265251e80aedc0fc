import shutil
import signal
from dataclasses import replace

import psutil
import pytest

from quakesweep.records.p695 import p695_records
from quakesweep.storage import Folder
from quakesweep.workflows import status
from tests.workflows import faults
from tests.workflows.stand_ins import INSTANT, lines
from tests.workflows.studies import InlineRunner, tables

ONE_STRIPE = {"mode": "stripes", "levels": [1]}
FIRST_RECORD = p695_records("far-field")[0].name


def stand_in(study, out):
    return faults.Attempt(study, INSTANT, out, resumer=InlineRunner)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    study = tables(ida={"mode": "stripes", "levels": [1, 2, 3, 4, 5, 6]})
    attempt = stand_in(study, tmp_path_factory.mktemp("faults") / "out")
    return attempt, attempt.run(InlineRunner)


@pytest.fixture
def undisturbed(finished):
    return finished[1]


@pytest.fixture
def attempt(finished, tmp_path):
    return replace(finished[0], out=tmp_path / "out")


def test_kill_9_of_the_driver(attempt, undisturbed):
    faults.kill_driver(attempt.watching(seconds=0.06), undisturbed, kills=3, seed=1)


def test_killed_solvers(attempt, undisturbed):
    faults.kill_solvers(attempt, undisturbed)


def test_a_killed_worker(attempt, undisturbed):
    faults.kill_workers(attempt, undisturbed)


@pytest.mark.parametrize(
    ("fault", "timeout", "message"),
    [("exit", 60, "exited with status 255"), ("hang", 2.5, "no answer within 2.5 s")],
)
def test_a_solver_that_exits_or_hangs(tmp_path, fault, timeout, message):
    study = tables(sweep=None, ida=ONE_STRIPE)
    attempt = stand_in(study, tmp_path / "a")
    undisturbed = replace(attempt, out=tmp_path / "b").run(InlineRunner)
    said = faults.break_solver(attempt, undisturbed, fault, timeout)
    assert message in said
    assert "element 7 has no length" in said


def test_runs_that_were_killed_from_outside_are_tried_again_unasked(tmp_path):
    attempt = stand_in(tables(sweep=None, ida=ONE_STRIPE), tmp_path)
    cube = attempt.watching(fault="kill", victim=FIRST_RECORD).run()
    assert cube["outcome"].values.ravel().tolist() == ["crashed", "stable", "stable"]
    [failed] = status(tmp_path).failed_runs
    assert (failed.record, failed.scale) == (FIRST_RECORD, 1)
    assert "signal 9" in failed.message
    assert (attempt.run(InlineRunner)["outcome"] == "stable").all()


def test_a_full_disk(attempt, finished):
    faults.fill_disk(attempt, finished[1], Folder(finished[0].out).analyses.stat().st_size)


def test_a_truncated_store(attempt, finished):
    shutil.copytree(finished[0].out, attempt.out)
    faults.truncate_store(attempt, finished[1], seed=1)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_even_a_hung_solver(attempt, undisturbed, tmp_path, number):
    victim, starts = undisturbed["record"][-1].item(), tmp_path / "starts"
    with attempt.watching(fault="hang", victim=victim, starts=starts).started() as process:
        faults.wait_until(lambda: victim in "".join(lines(starts)))
        [solver] = psutil.Process(process.pid).children()
        process.send_signal(number)
        said = process.communicate(timeout=60)[1]
    faults.wait_until(lambda: faults.has_ended(solver), seconds=20)
    assert said == f"Stopped by {number.name}. Every finished run is stored: run again to resume.\n"
    assert (status(attempt.out).state, status(attempt.out).has_failures) == ("stopped", False)
