import importlib
import json
import os
import pickle
import sys
import time
import uuid

import pytest

from quakesweep.cluster.worker import solver
from quakesweep.cluster.worker.messages import Job, SharedValue
from tests.workflows.stand_ins import INSTANT


def chatter(_, text):
    os.write(1, b"from C\n")
    print(text, file=sys.stderr)
    return {"pid": os.getpid()}


def leak(_, megabytes, hoard=[]):  # noqa: B006
    hoard.append(b"x" * megabytes * 10**6)
    return {"pid": os.getpid()}


def divide(_, number):
    return {"value": 1 / number}


def nap(_, seconds):
    time.sleep(seconds)
    return {}


def strength_of(_, device):
    return {"value": device.strength()}


@pytest.fixture(scope="module")
def run():
    driver, analyses = uuid.uuid4().hex, SharedValue(INSTANT)

    def run(function, *arguments, value=None, seconds=60):
        shared = (analyses, value) if value else (analyses,)
        jobs = [Job("", "", function, shared, each) for each in zip(arguments, strict=True)]
        calls = pickle.dumps([job.call() for job in jobs or [Job("", "", function, shared)]])
        names = " ".join(each.name for each in shared)
        return solver.run_batch(
            driver, calls, 60, seconds, names, *(each.content for each in shared)
        )

    yield run
    solver.release_solvers(driver)


def test_each_call_gets_its_own_output(run, capfd):
    first, second = run(chatter, "one", "x" * 100_000 + " end")
    assert first.output == "from C\none"
    assert second.output.endswith("x end")
    assert len(second.output) <= 2000
    assert capfd.readouterr() == ("", "")


def test_an_exception_costs_that_call_only(run):
    broken, sound = run(divide, 0, 4)
    assert json.loads(broken.text) == {
        "outcome": "crashed",
        "message": "ZeroDivisionError: division by zero",
        "killed": False,
    }
    assert "in divide" in broken.output
    assert json.loads(sound.text) == {"value": 0.25}


def test_a_slow_batch_comes_back_early(run):
    assert len(run(nap, 0.2, 0.2, 0.2, seconds=0.1)) == 1


def test_a_solver_is_kept_until_it_has_leaked(run):
    run(divide, *[1] * 60)
    run(divide, 1)
    pids = [json.loads(run(leak, size)[0].text)["pid"] for size in (1, 100, 1)]
    assert pids[0] == pids[1] != pids[2]


def test_a_users_package_travels_with_its_code(run, tmp_path, monkeypatch):
    (tmp_path / "my_fuses").mkdir()
    (tmp_path / "my_fuses/__init__.py").write_text("def twice(x): return 2 * x\n")
    (tmp_path / "my_fuses/pin.py").write_text(
        "from quakesweep.settings import Table\n"
        "from my_fuses import twice\n"
        "class Fuse(Table):\n"
        "    area: float\n"
        "    def strength(self): return twice(self.area)\n"
    )
    with monkeypatch.context() as patch:
        patch.syspath_prepend(tmp_path)
        value = SharedValue(importlib.import_module("my_fuses.pin").Fuse(area=21))
    assert json.loads(run(strength_of, value=value)[0].text) == {"value": 42}
