"""The script's calls to the solver: each is made, and those of its model are kept."""

import contextlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

from quakesweep.engine.scripted.vocabulary import shapes_the_model
from quakesweep.engine.solver import opensees
from quakesweep.model.scripted import Argument, Call
from quakesweep.scripts.scratch import Scratch

MARK = (
    'Put the line "# quakesweep: end of model" after its gravity load and its damping, '
    "in a file that it reaches by a relative path."
)
_GROUND_PATTERNS = ("UniformExcitation", "MultipleSupport", "MultiSupport")
_OF_GROUND_PATTERNS = ("groundMotion", "imposedMotion", "imposedSupportMotion")
_PUSHING = ("DisplacementControl", "ParallelDisplacementControl", "ArcLength", "MinUnbalDispNorm")
_INLINED = {"-filePath": "-values", "-fileTime": "-time"}


class SolverError(Exception):
    """The solver refused a call. The text is what it printed."""


def overruled(name: str) -> str:
    return f"The script sets {name} itself. List it in [script.parameters] to replace that value."


class Session:
    def __init__(self, folder: Path, scratch: Scratch) -> None:
        self.scratch, self._folder = scratch, folder
        self.where: Callable[[], str] = lambda: scratch.script.name
        """The script's file and line at this moment."""
        self.facts: Callable[[], dict[str, Any]] = dict
        """What the language's reader adds to the answer."""
        ops = opensees()
        self.functions = {
            name: function
            for name, function in vars(ops).items()
            if type(function) is type(ops.wipe) and not name.startswith("_")
        }
        self._calls: list[Call] = []
        self._pushed_at = ""
        self._before_wipe: tuple[list[Call], str] = ([], "")
        self._is_shaken = False
        # These outlive a solver that ends the process.
        self._where = (folder / "where").open("wb", buffering=0)
        self._said = (folder / "solver").open("w+", buffering=1, errors="replace")

    def call(self, name: str, arguments: Iterable[Any]) -> Any:
        values = tuple(_plain(arguments))
        if name == "logFile" or (name == "recorder" and not self._is_harmless(values)):
            return 0
        if shapes_the_model(name) or name == "restore":
            self._where.seek(0)
            self._where.write(f"{self.where()}\n".encode())
            if not self._admit(name, values):
                return None
            if name == "timeSeries":
                values = self._with_values(values)
        self._said.seek(0)
        self._said.truncate()
        try:
            with contextlib.redirect_stderr(self._said):
                result = self.functions[name](*values)
        except opensees().OpenSeesError:
            if name == "recorder":
                return 0
            self._said.seek(0)
            said = " ".join(self._said.read().split())[-400:]
            raise SolverError(f"OpenSees refused `{name}`. {said}".strip()) from None
        if name == "wipe":
            self._before_wipe = self._model()
            self._calls, self._pushed_at, self._is_shaken = [], "", False
        elif shapes_the_model(name):
            self._calls.append((name, *values))
        return result

    def has_model(self) -> bool:
        return bool(self._model()[0])

    def finish(self, **facts: Any) -> NoReturn:
        """End the process at once, so that no `except` or `catch` of the script can go on."""
        if not self.has_model():
            self.fail(
                "The script built no model with elements. If a function builds it, name that "
                "function `build`.",
                self.scratch.script.name,
            )
        calls, pushed_at = self._model()
        if pushed_at:
            self.fail(f"The script runs its own pushover. {MARK}", pushed_at)
        calls = _without_unused_series(calls)
        self._end({"calls": calls, **self.facts(), **facts, "files": self.scratch.files})

    def fail(self, message: str, where: str = "") -> NoReturn:
        if self._pushed_at and MARK not in message:
            message += f" The script has run its own pushover by then. {MARK}"
        self._end({"error": f"{where or self.where()}: {message}"})

    def _end(self, answer: dict[str, Any]) -> NoReturn:
        (self._folder / "answer").write_text(json.dumps(answer))
        os._exit(0)

    def _model(self) -> tuple[list[Call], str]:
        """The latest one, and where the script pushed it over, if it did."""
        has_elements = any(call[0] in ("element", "block2D", "block3D") for call in self._calls)
        return (self._calls, self._pushed_at) if has_elements else self._before_wipe

    def _admit(self, name: str, values: Call) -> bool:
        """The script's own earthquake is left out, and its first step ends the model."""
        if name in _OF_GROUND_PATTERNS or (name == "pattern" and values[0] in _GROUND_PATTERNS):
            self._is_shaken = True
            if name.startswith("imposed"):
                self._hold(*values[:2])
            return False
        if name == "restore":
            self.fail("A model that is restored from a database cannot be recorded. Build it anew.")
        if name == "analyze":
            if self._is_shaken and len(values) > 1:
                self.finish(ended_at=self.where())
            integrator = next((c for c in reversed(self._calls) if c[0] == "integrator"), ("", ""))
            if integrator[1] in _PUSHING:
                # It may be the test of a part, which a `wipe` will clear.
                self._pushed_at = self._pushed_at or self.where()
        return True

    def _hold(self, node: Argument, direction: Argument) -> None:
        """A support that the script's own earthquake would move must move with the ground."""
        if direction not in self.functions["getFixedDOFs"](node):
            count = len(self.functions["nodeDisp"](node))
            self.call("fix", (node, *(int(n == direction) for n in range(1, count + 1))))

    def _is_harmless(self, recorder: Call) -> bool:
        """A script may read its recorders' files back. They must not replace the user's own."""
        files = [str(b) for a, b in pairwise(recorder) if a == "-file"]
        if not (files and all(map(self.scratch.real, files))):
            return False
        for file in files:
            # An older result must not pass for this run's, even if the recorder fails.
            self.scratch.about_to_open(file, to_write=True)
            Path(file).unlink(missing_ok=True)
        return str(recorder[0]).removeprefix("Envelope") in ("Node", "Element")

    def _with_values(self, series: Call) -> Call:
        """Its files' numbers in place of their names, which no worker could open."""
        whole, rest = [], iter(series)
        for value in rest:
            if value in _INLINED:
                self.scratch.about_to_open(path := str(next(rest, "")))
                whole += [_INLINED[str(value)], *_numbers(Path(path))]
            else:
                whole.append(value)
        return tuple(whole)


def _numbers(path: Path) -> list[Argument]:
    """As the solver does, it takes a missing file as no load, and stops at the first word."""
    numbers: list[Argument] = []
    with contextlib.suppress(OSError, ValueError):
        for word in path.read_text(errors="replace").split():
            numbers.append(float(word))
    return numbers or [0.0]


def _plain(values: Iterable[Any]) -> Iterator[Argument]:
    for value in values:
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, list | tuple):
            yield from _plain(value)
        elif isinstance(value, int):
            yield int(value)
        else:
            yield float(value) if isinstance(value, float) else str(value)


def _without_unused_series(calls: list[Call]) -> list[Call]:
    used = {call[3] for call in calls if call[0] == "pattern" and len(call) > 3}
    return [call for call in calls if call[:2] != ("timeSeries", "Path") or call[2] in used]
