"""What travels between the driver, a worker and its solver."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from quakesweep.storage.lines import Entry, dumps

CRASHED, TIMED_OUT = "crashed", "timed-out"


class SharedValue:
    """A value that many jobs need, such as a record. It goes to each worker once."""

    def __init__(self, value: object) -> None:
        self._value = value

    @cached_property
    def content(self) -> bytes:
        from quakesweep.cluster.worker.pickling import pickled

        return pickled(self._value)

    @cached_property
    def name(self) -> str:
        return hashlib.sha256(self.content).hexdigest()[:24]


@dataclass(eq=False, slots=True)
class Job:
    """One analysis: `function(*the shared values, *arguments)` gives the entry for `key`."""

    key: str
    label: str
    function: Callable[..., Entry]
    shared: tuple[SharedValue, ...]
    arguments: tuple[Any, ...] = ()
    is_run: bool = False
    """A time history, as against the few jobs that prepare a case for hundreds of those."""
    needs_files: bool = False
    """It runs beside the driver: see `DriverJobs`."""
    losses: int = 0
    """How often a worker has vanished with it."""

    def call(self) -> "Call":
        return Call(self.function, tuple(value.name for value in self.shared), self.arguments)


class Call(NamedTuple):
    function: Callable[..., Entry]
    shared: tuple[str, ...]
    arguments: tuple[Any, ...]


class Request(NamedTuple):
    """A batch as the solver gets it."""

    calls: bytes
    """A pickled list of `Call`."""
    shared: dict[str, bytes]
    """Those it does not have yet."""
    forget: bool
    """First drop the values that it has."""
    seconds: float
    """No more calls are begun after this long, so that results are soon stored."""


class Reply(NamedTuple):
    text: str
    """The entry, as JSON."""
    output: str
    """What the solver printed meanwhile."""
    seconds: float
    failed: bool = False
    """It crashed or timed out."""


def failure(
    outcome: str, message: str, output: str = "", seconds: float = 0.0, *, killed: bool = False
) -> Reply:
    """A job that was `killed` from outside is tried again whenever its study is."""
    entry = {"outcome": outcome, "message": message, "killed": killed}
    return Reply(dumps(entry), output, seconds, failed=True)
