"""The state of a study's folder, at any moment and from any process."""

import math
import os
from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple

from quakesweep.engine import Outcome
from quakesweep.errors import InputError
from quakesweep.storage import CaseEntry, CaseStatus, Folder, RunLink, Store, Sweep
from quakesweep.storage.progress import Progress

_SOLVER_FAILURES = {outcome.value for outcome in Outcome if outcome.is_solver_failure}


class FailedCase(NamedTuple):
    case: str
    status: str
    message: str


class FailedRun(NamedTuple):
    """A time history that the solver did not finish, or a pushover that it gave no curve for."""

    case: str
    record: str
    """Its name, or "<pattern> pushover"."""
    scale: float
    """NaN for a pushover."""
    outcome: str
    message: str


@dataclass(frozen=True)
class Status:
    """The latest sweep in a folder."""

    name: str
    state: Literal["running", "stopped", "finished"]
    cases: int
    cases_done: int
    """With those that failed."""
    outcomes: dict[str, int]
    """The number of time histories that ended in each way."""
    failed_cases: tuple[FailedCase, ...]
    failed_runs: tuple[FailedRun, ...]
    cpu_seconds: float
    """Of the time histories, whenever they were run. A shared one counts once."""
    progress: Progress | None
    """While it is running."""

    @property
    def has_failures(self) -> bool:
        return bool(self.failed_cases or self.failed_runs)


def status(out: str | os.PathLike[str]) -> Status:
    """How far the study in the folder `out` is, and what has failed."""
    folder = Folder(out)
    running, owner = folder.is_in_use(), folder.owner()
    sweep = Sweep.read(folder.journal)
    if sweep is None:
        if owner is None:
            raise InputError(f"{folder.path} holds no study. Give the folder that was run's --out.")
        return Status(owner, "running" if running else "stopped", 0, 0, {}, (), (), 0.0, None)
    cases = dict(sorted(sweep.cases.items()))
    ended = [case for case in cases.values() if case.status != CaseStatus.UNFINISHED]
    runs = {number: sweep.runs_of(number) for number in cases}
    links = [link for group in runs.values() for link in group]
    with Store(folder.analyses) as store:
        failed_runs = [run for n, case in cases.items() for run in _failures(case, runs[n], store)]
    progress = (folder.last_beat() or {}).get("progress") if running else None
    return Status(
        name=sweep.layout["attributes"]["name"],
        state="running" if running else "finished" if sweep.finished else "stopped",
        cases=math.prod(sweep.shape),
        cases_done=len(ended),
        outcomes=dict(Counter(link.outcome for link in links).most_common()),
        failed_cases=tuple(
            FailedCase(case.label, case.status, case.message)
            for case in ended
            if case.status != CaseStatus.DONE
        ),
        failed_runs=tuple(failed_runs),
        cpu_seconds=sum({link.key: link.cpu_seconds for link in links}.values()),
        progress=Progress(**progress) if progress else None,
    )


def _failures(case: CaseEntry, links: list[RunLink], store: Store) -> list[FailedRun]:
    failures = []
    for pattern, key in case.pushover_keys.items():
        entry = store.get(key)
        if entry and "shear" not in entry:
            name = f"{pattern} pushover"
            failures.append(
                FailedRun(case.label, name, math.nan, entry["outcome"], entry["message"])
            )
    for link in links:
        if link.outcome in _SOLVER_FAILURES:
            entry, suite = store.get(link.key), store.get(case.suite_key)
            name = suite["records"][link.record][0] if suite else ""
            message = entry["message"] if entry else ""
            failures.append(FailedRun(case.label, name, link.scale, link.outcome, message))
    return failures
