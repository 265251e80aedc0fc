"""The base of every table of a study file, and the origin of each default."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict, Field
from pydantic.fields import FieldInfo


class Origin(StrEnum):
    """Where an engineering value comes from."""

    PUBLISHED = "published"  # read in the source named
    DERIVED = "derived"  # back-calculated from published numbers
    RECALLED = "recalled"  # attributed to a source, but not checked against its text
    ASSUMED = "assumed"  # our own choice


class Table(BaseModel):
    """One table of a study file: immutable, hashable, and strict about unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


OPEN_TABLE = object()
"""Marks a table whose keys the user names. Each can be swept like a key of our own."""


class Designed(NamedTuple):
    """What a default of None can be worked out from. Their types lie in higher packages."""

    table: Any
    """The one that holds the key."""
    inputs: Any
    summary: Any
    model: Any

    def size(self, name: str) -> float | None:
        """Of the lowest device that has it."""
        sizes = (device.sizes for device in self.summary.devices)
        return next((float(of_one[name]) for of_one in sizes if name in of_one), None)


@dataclass(frozen=True)
class Spread:
    """The values to which `quakesweep sensitivity` moves a key. They are all our own choice."""

    values: tuple[Any, ...]
    are_factors: bool = False
    """On the value in force."""
    in_force: Callable[[Designed], float | None] | None = None
    """For a default of None. It gives None where the frame has no use for the key."""


def times(*factors: float, of: Callable[[Designed], float | None] | None = None) -> Spread:
    return Spread(factors, are_factors=True, in_force=of)


def setting(
    default: Any,
    description: str,
    origin: Origin | None = None,
    source: str = "",
    **limits: Any,
) -> Any:
    """Declare a key. `origin` and `source` describe the default of an engineering value.

    `limits` are pydantic's, and `spread`: other plausible values of an assumed or recalled key,
    usually a low and a high. An empty spread marks a value under test, which is never moved.
    """
    spread: Sequence[Any] | Spread | None = limits.pop("spread", None)
    extra: dict[str, Any] = {"origin": origin.value, "source": source} if origin else {}
    field = Field(default, description=description, json_schema_extra=extra or None, **limits)
    if spread is not None:
        field.metadata.append(spread if isinstance(spread, Spread) else Spread(tuple(spread)))
    return field


def declared_spread(field: FieldInfo) -> Spread | None:
    return next((note for note in field.metadata if isinstance(note, Spread)), None)


def doubtful_origin(field: FieldInfo) -> Origin | None:
    """Assumed or recalled, if the key's default is one of these."""
    extra = field.json_schema_extra
    origin = extra.get("origin") if isinstance(extra, dict) else None
    return Origin(str(origin)) if origin in (Origin.ASSUMED, Origin.RECALLED) else None


def is_uncertain(field: FieldInfo) -> bool:
    """Whether it is fair to ask what a result owes to this key, even where the user states it."""
    return bool(doubtful_origin(field)) and declared_spread(field) != Spread(())


@dataclass(frozen=True)
class Assumption:
    """A default in force that no checked source backs."""

    key: str
    value: Any
    origin: Origin
    description: str
    source: str


def assumptions(table: Table, prefix: str = "") -> Iterator[Assumption]:
    """The assumed and recalled defaults of `table` and its sub-tables that the user left alone."""
    for name, field in type(table).model_fields.items():
        value, extra = getattr(table, name), field.json_schema_extra
        if isinstance(value, Table):
            yield from assumptions(value, f"{prefix}{name}.")
        elif (origin := doubtful_origin(field)) and name not in table.model_fields_set:
            assert isinstance(extra, dict)
            source = str(extra["source"])
            yield Assumption(prefix + name, value, origin, field.description or "", source)


def is_users_own(kind: type) -> bool:
    return issubclass(kind, Table) and not kind.__module__.startswith("quakesweep.")
