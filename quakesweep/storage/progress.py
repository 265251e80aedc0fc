"""How far a sweep is, and how long the rest will take."""

import time
from dataclasses import dataclass

_SETUP_WEIGHT = 3.0
"""A design with its modes and pushover, counted in runs."""


@dataclass(frozen=True)
class Progress:
    """A moment of a running study. The counts of what is done include what failed."""

    cases: int
    cases_done: int
    cases_failed: int
    runs_done: int
    runs_reused: int
    """Found in the store, or shared with an equal case."""
    runs_failed: int
    fraction: float
    """An estimate, as the number of runs that a search takes is not known beforehand."""
    seconds_left: float | None
    workers: int
    """Solver processes available now."""


class Tally:
    """Counts work in runs, and corrects the expected number by the cases that are done."""

    def __init__(self, cases: int) -> None:
        self.cases = cases
        self.started = self._ended = self._cases_failed = self._runs = self._runs_failed = 0
        self._expected: dict[int, float] = {}
        self._done: dict[int, float] = {}
        self._expected_of_ended = self._done_of_ended = 0.0
        self._computing_since: float | None = None
        self._work_before = 0.0

    def begin(self, case: int, expected_runs: float) -> None:
        self.started += 1
        self._expected[case], self._done[case] = _SETUP_WEIGHT + expected_runs, 0.0

    def prepared(self, case: int) -> None:
        self._done[case] += _SETUP_WEIGHT

    def ran(self, case: int, runs: int, failed: int) -> None:
        self._done[case] += runs
        self._runs += runs
        self._runs_failed += failed

    def end(self, case: int, failed: bool) -> None:
        self._ended += 1
        self._cases_failed += failed
        self._expected_of_ended += self._expected.pop(case)
        self._done_of_ended += self._done.pop(case)

    def progress(self, runs_reused: int, workers: int) -> Progress:
        done, left = self._done_of_ended + sum(self._done.values()), self._work_left()
        computed, now = done - runs_reused, time.monotonic()
        # Waiting in a queue says nothing of the pace.
        if workers and self._computing_since is None:
            self._computing_since, self._work_before = now, computed
        seconds_left = None if left else 0.0
        if left and workers and self._computing_since and computed > self._work_before + workers:
            seconds_left = left * (now - self._computing_since) / (computed - self._work_before)
        return Progress(
            cases=self.cases,
            cases_done=self._ended,
            cases_failed=self._cases_failed,
            runs_done=self._runs,
            runs_reused=min(runs_reused, self._runs),
            runs_failed=self._runs_failed,
            fraction=done / (done + left) if left else 1.0,
            seconds_left=seconds_left,
            workers=workers,
        )

    def _work_left(self) -> float:
        if not self.started:
            return float(self.cases)
        usual = (self._expected_of_ended + sum(self._expected.values())) / self.started
        correction = (self._done_of_ended + usual) / (self._expected_of_ended + usual)
        under_way = sum(
            max(correction * expected - self._done[case], 0.02 * expected)
            for case, expected in self._expected.items()
        )
        return under_way + (self.cases - self.started) * correction * usual
