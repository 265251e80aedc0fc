import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.cluster.scheduler import Concurrent, Scheduler
from quakesweep.cluster.worker.messages import CRASHED, Job, Reply, failure
from quakesweep.storage import Store


def job(number):
    return Job(f"run/{number}", "", print, (), (number,), is_run=True)


def square(asked):
    return Reply(f'{{"value":{asked.arguments[0] ** 2}}}', "", 0.0)


def chain(number, seen):
    """Each step asks for what the answers to the last one imply."""
    for _ in range(4):
        entries = yield [job(number), job(number + 1)]
        seen.append([entry["value"] for entry in entries])
        number = sum(seen[-1]) % 17


def case(seen):
    yield []
    yield Concurrent([chain(number, seen.setdefault(number, [])) for number in range(5)])
    seen["after"] = sum(map(len, seen.values()))


def drive(store, choose):
    scheduler, seen, computed = Scheduler(store, False, set()), {}, []
    scheduler.start(case(seen))
    while scheduler.ready:
        chosen = choose(scheduler.ready)
        scheduler.ready.remove(chosen)
        computed.append(chosen.key)
        scheduler.deliver(chosen, square(chosen))
    assert (scheduler.active, scheduler.open_jobs) == (0, 0)
    return seen, computed


@given(st.integers())
def test_order_never_shows_and_nothing_is_computed_twice(tmp_path_factory, seed):
    folder = tmp_path_factory.mktemp("order")
    with Store(folder / "a", writable=True) as store:
        expected, _ = drive(store, lambda ready: ready[0])
    with Store(folder / "b", writable=True) as store:
        seen, computed = drive(store, random.Random(seed).choice)
        assert drive(store, None) == (expected, [])
    assert seen == expected
    assert seen["after"] == 20
    assert len(computed) == len(set(computed))


@pytest.mark.parametrize(("retry", "attempts"), [(False, 0), (True, 2)])
def test_a_crash_is_tried_twice_and_then_only_on_request(tmp_path, retry, attempts):
    def ask_twice():
        for _ in range(2):
            [entry] = yield [job(1)]
            assert entry["outcome"] == CRASHED

    def count_attempts(store, retry):
        scheduler, count = Scheduler(store, retry, set()), 0
        scheduler.start(ask_twice())
        while scheduler.ready:
            count += 1
            scheduler.deliver(scheduler.ready.pop(), failure(CRASHED, "", "", 0.0))
        assert not scheduler.active
        return count

    with Store(tmp_path / "a", writable=True) as store:
        assert count_attempts(store, False) == 2
        assert count_attempts(store, retry) == attempts
