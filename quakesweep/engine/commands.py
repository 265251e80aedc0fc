"""OpenSees commands as data, to be run live or written into a script."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeAlias

from quakesweep.engine.solver import opensees

Argument: TypeAlias = str | int | float


class Command(NamedTuple):
    name: str
    arguments: tuple[Argument, ...]
    label: str = ""
    """The part of the model that it creates."""


class Listing:
    """A growing list of commands, and the tags they have taken."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self._last_tag: Counter[str] = Counter()
        self._defined: dict[Hashable, int] = {}

    def add(self, name: str, *arguments: Argument, label: str = "") -> None:
        self.commands.append(Command(name, arguments, label))

    def new_tag(self, name: str) -> int:
        self._last_tag[name] += 1
        return self._last_tag[name]

    def create(self, name: str, kind: str, *arguments: Argument, label: str = "") -> int:
        """Add `name kind tag arguments...` and return the new tag."""
        tag = self.new_tag(name)
        self.add(name, kind, tag, *arguments, label=label)
        return tag

    def define(self, name: str, kind: str, *arguments: Argument) -> int:
        """Like `create`, but once only: elements copy their materials and transformations."""
        key = (name, kind, arguments)
        if key not in self._defined:
            self._defined[key] = self.create(name, kind, *arguments)
        return self._defined[key]


def execute(commands: Iterable[Command]) -> None:
    ops = opensees()
    for name, arguments, _ in commands:
        getattr(ops, name)(*arguments)
