"""Gathers all that is wrong with a study, so that users can mend it in one go."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from quakesweep.errors import InputError, suggest
from quakesweep.study_file import schema

_MOST_SHOWN = 40
_WANTED = {
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number, with a decimal point and no unit",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list in [brackets]",
    "model_type": "a table",
    "dict_type": "a table",
}


@dataclass
class Problems:
    """The faults of one study. A fault that many cases share is told once."""

    source: str
    _cases: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def add(self, key: str, message: str, case: str = "") -> None:
        self._cases.setdefault((key, message), []).extend([case] if case else [])

    def __len__(self) -> int:
        return len(self._cases)

    @property
    def messages(self) -> list[str]:
        return [message for _, message in self._cases]

    @property
    def is_full(self) -> bool:
        """Whether there are so many that looking for more would only cost time."""
        return len(self) > _MOST_SHOWN

    def raise_if_any(self) -> None:
        lines = [
            f"{self.source}: {f'{key}: ' if key else ''}{message}{_in_cases(cases)}"
            for (key, message), cases in self._cases.items()
        ]
        if self.is_full:
            lines[_MOST_SHOWN:] = ["There are more problems. Mend these first."]
        if lines:
            raise InputError("\n".join(lines))


def explain(error: ValidationError, table: str = "") -> Iterator[tuple[str, str]]:
    """One (key, message) for each key that pydantic refused, in users' words."""
    by_key: dict[str, list[ErrorDetails]] = {}
    for detail in error.errors(include_url=False):
        path = [*([table] if table else []), *map(str, detail["loc"])]
        by_key.setdefault(schema.key_at(path), []).append(detail)
    for key, details in by_key.items():
        # A key that takes a number or a list fails as both; the branch that fits says more.
        fitting = [detail for detail in details if not detail["type"].endswith("_type")]
        yield key, _message(key, (fitting or details)[0])


def shown(value: Any) -> str:
    """A user's value for a message, cut short if it is long."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _message(key: str, detail: ErrorDetails) -> str:
    kind, value = detail["type"], detail["input"]
    if kind == "missing":
        options = schema.choices(key)
        return f"This key is required.{f' {_choose(options)}' if options else ''}"
    if kind == "extra_forbidden":
        return "This key does not apply here. Remove it."
    if kind in ("literal_error", "enum") and (options := schema.choices(key)):
        return f"{shown(value)} is not known. {suggest(str(value), options)}"
    if kind in _WANTED:
        return f"Give {_WANTED[kind]}, not {shown(value)}."
    if kind == "value_error":
        return sentence(detail["msg"].removeprefix("Value error, "))
    rule = detail["msg"].replace("Input", "It").replace("Tuple", "The list")
    return f"{shown(value)} is not allowed. {sentence(rule.split(' after validation')[0])}"


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def _choose(options: tuple[str, ...]) -> str:
    return f"Choose from: {', '.join(options)}."


def _in_cases(cases: list[str]) -> str:
    if not cases:
        return ""
    return f" (For {cases[0]}{f', and {len(cases) - 1:,} more' if len(cases) > 1 else ''}.)"
