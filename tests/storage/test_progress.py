import pytest

from quakesweep.storage import progress


@pytest.fixture
def clock(monkeypatch):
    now = [1000.0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: now[0])
    return now


def finish(tally, case, expected, runs):
    tally.begin(case, expected)
    tally.prepared(case)
    tally.ran(case, runs, failed=0)
    tally.end(case, failed=False)


def test_time_left_follows_the_pace_and_not_the_wait_or_the_reused_runs(clock):
    tally = progress.Tally(4)
    assert tally.progress(0, workers=0).seconds_left is None
    finish(tally, 0, 97, 97)
    clock[0] += 3600
    assert tally.progress(97, workers=2).seconds_left is None
    finish(tally, 1, 97, 97)
    clock[0] += 50
    now = tally.progress(97, workers=2)
    assert (now.fraction, now.seconds_left) == pytest.approx((0.5, 100))


def test_cases_that_take_more_runs_than_expected_correct_the_estimate():
    tally = progress.Tally(100)
    for case in range(50):
        finish(tally, case, 100, 200)
    assert tally.progress(0, 1).fraction == pytest.approx(0.5, abs=0.01)
