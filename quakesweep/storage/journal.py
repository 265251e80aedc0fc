"""Which stored results belong to which case of the latest sweep.

It is begun afresh by every run of a study. With it a cube can be built at any moment, by any
later release, without the study file or its records.
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

from quakesweep.storage.lines import (
    Appender,
    Entry,
    dumps,
    format_line,
    parse_line,
    read_lines,
    replace_file,
)


class CaseStatus(StrEnum):
    DONE = "done"
    NOT_DESIGNED = "not-designed"
    NOT_ANALYSED = "not-analysed"
    UNFINISHED = "unfinished"


@dataclass
class CaseEntry:
    """What is known of a case so far. The keys are those of the store."""

    label: str
    status: str = CaseStatus.UNFINISHED
    message: str = ""
    facts: dict[str, Any] = field(default_factory=dict)
    """Values of cube variables, by name."""
    notices: list[str] = field(default_factory=list)
    settings_key: str = ""
    design_key: str = ""
    modes_key: str = ""
    pushover_keys: dict[str, str] = field(default_factory=dict)
    suite_key: str = ""
    unit_intensity: list[float] = field(default_factory=list)


class RunLink(NamedTuple):
    record: int
    """Its place in the case's suite."""
    scale: float
    tail: bool
    key: str
    outcome: str
    cpu_seconds: float


@dataclass
class Sweep:
    """A journal as read. Cases are numbered through the sweep, the last axis varying fastest."""

    layout: Entry
    """The cube's `dimensions`, `coordinates`, `keys` and `attributes`."""
    cases: dict[int, CaseEntry] = field(default_factory=dict)
    runs: dict[int, list[RunLink]] = field(default_factory=lambda: defaultdict(list))
    finished: bool = False
    """Its cube has been written."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.layout["dimensions"].values()))

    def runs_of(self, case: int) -> list[RunLink]:
        """In the cube's order, whatever the order in which they finished."""
        return sorted(set(self.runs.get(case, ())))

    @classmethod
    def read(cls, path: Path) -> Self | None:
        lines = filter(None, map(parse_line, read_lines(path)))
        key, text = next(lines, ("", b""))
        if key != "sweep":
            return None
        sweep = cls(json.loads(text))
        for key, text in lines:
            kind, _, number = key.partition("/")
            if kind == "case":
                sweep.cases[int(number)] = CaseEntry(**json.loads(text))
            elif kind == "runs":
                sweep.runs[int(number)].extend(map(RunLink._make, json.loads(text)))
            elif kind == "end":
                sweep.finished = True
        return sweep


def is_under_way(path: Path) -> bool:
    """Whether a sweep was begun and its cube not written. Quick, however long the journal."""
    first = parse_line(next(read_lines(path), b""))
    if first is None:
        return False
    end = format_line("end", "{}")
    with path.open("rb") as file:
        file.seek(-len(end), 2)
        return file.read() != end


class Journal:
    """The writer."""

    def __init__(self, path: Path, layout: Entry) -> None:
        first = format_line("sweep", dumps(layout))
        replace_file(path, first, durable=False)
        self._appender = Appender(path, len(first))

    def note_case(self, number: int, case: CaseEntry) -> None:
        self._appender.append(f"case/{number}", dumps(vars(case)))

    def note_runs(self, number: int, runs: Sequence[RunLink]) -> None:
        self._appender.append(f"runs/{number}", dumps(runs))

    def note_end(self) -> None:
        self._appender.append("end", "{}")
        self._appender.flush(durable=True)

    def flush(self) -> None:
        self._appender.flush()

    def close(self) -> None:
        self._appender.close()
