"""Print every name, argument, flag and study key that later releases must keep.

python -m tools.public_surface > tests/fixtures/public-surface.txt
"""

import importlib
import inspect
from collections.abc import Iterator

import typer.main

from quakesweep.cli import app
from quakesweep.study_file.json_schema import json_schema

PACKAGES = ("", ".assessment", ".calibration", ".devices", ".records", ".report", ".workflows")
SINGLE_NAMES = {".model": ("Limits",), ".settings": ("Origin", "setting")}


def _python(name: str, thing: object) -> Iterator[str]:
    yield name
    if inspect.isfunction(thing):
        for place, argument in enumerate(inspect.signature(thing).parameters.values()):
            position = "" if argument.kind is argument.KEYWORD_ONLY else f"{place}: "
            if argument.name not in ("self", "cls"):
                yield f"{name}({position}{argument.name})"
    elif inspect.isclass(thing):
        for member in vars(thing):
            if not member.startswith(("_", "model_")):
                found = getattr(thing, member, None)
                yield from _python(f"{name}.{member}", getattr(found, "__func__", found))


def _commands(name: str, command) -> Iterator[str]:
    yield name
    yield from (f"{name} {flag}" for option in command.params for flag in option.opts)
    for word, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", below)


def _keys(name: str, node: object) -> Iterator[str]:
    if isinstance(node, list):
        for part in node:
            yield from _keys(name, part)
    elif isinstance(node, dict):
        # A sweep's dotted keys repeat those of the tables.
        own = ((k, below) for k, below in node.get("properties", {}).items() if "." not in k)
        for key, below in own:
            yield f"{name}.{key}"
            yield from _keys(f"{name}.{key}", below)
        for word in ("anyOf", "oneOf", "allOf", "then", "items", "additionalProperties"):
            yield from _keys(name, node.get(word))


def surface() -> list[str]:
    lines = set(_commands("$ quakesweep", typer.main.get_command(app)))
    lines.update(_keys("study", json_schema()))
    for package in (*PACKAGES, *SINGLE_NAMES):
        module = importlib.import_module(f"quakesweep{package}")
        for name in SINGLE_NAMES.get(package) or module.__all__:
            lines.update(_python(f"{module.__name__}.{name}", getattr(module, name)))
    return sorted(lines)


if __name__ == "__main__":
    print("\n".join(surface()))
