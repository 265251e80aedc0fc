"""The base of every table of a study file, and the origin of each default."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Origin(StrEnum):
    """Where an engineering value comes from."""

    PUBLISHED = "published"  # read in the source named
    DERIVED = "derived"  # back-calculated from published numbers
    RECALLED = "recalled"  # attributed to a source, but not checked against its text
    ASSUMED = "assumed"  # our own choice


class Table(BaseModel):
    """One table of a study file: immutable, hashable, and strict about unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def setting(
    default: Any, description: str, origin: Origin | None = None, source: str = "", **limits: Any
) -> Any:
    """Declare a key. `origin` and `source` describe the default of an engineering value."""
    extra: dict[str, Any] = {"origin": origin.value, "source": source} if origin else {}
    return Field(default, description=description, json_schema_extra=extra or None, **limits)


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
        elif isinstance(extra, dict) and name not in table.model_fields_set:
            origin = Origin(str(extra["origin"]))
            if origin in (Origin.ASSUMED, Origin.RECALLED):
                yield Assumption(
                    prefix + name, value, origin, field.description or "", str(extra["source"])
                )
