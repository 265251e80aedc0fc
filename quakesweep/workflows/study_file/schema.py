"""Every table and key that a study file may hold, gathered from the packages that own them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from quakesweep import archetypes, devices
from quakesweep.assessment import P695Settings
from quakesweep.engine import CollapseSettings, PushoverSettings, SolverSettings
from quakesweep.records import RecordSettings
from quakesweep.settings import Table
from quakesweep.workflows.cluster import ClusterSettings
from quakesweep.workflows.ida import IdaSettings
from quakesweep.workflows.qfactor import QFactorSettings


def _leaves(annotation: Any) -> Iterator[Any]:
    """The plain types and literal values that an annotation is made of."""
    if get_origin(annotation) is None:
        yield annotation
    elif get_origin(annotation) is Literal:
        yield from get_args(annotation)
    else:
        for argument in get_args(annotation):
            yield from _leaves(argument)


def _table_in(annotation: Any) -> type[Table] | None:
    """The table that a field is, if it is one, or one or None."""
    options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    tables = [option for option in options if option is not NoneType]
    is_table = len(tables) == 1 and isinstance(tables[0], type) and issubclass(tables[0], Table)
    return tables[0] if is_table else None


FRAME_TABLES: Mapping[str, type[Table]] = {
    name: table
    for name, field in archetypes.FrameInputs.model_fields.items()
    if (table := _table_in(field.annotation))
}
RUN_TABLES: Mapping[str, type[Table]] = {
    "records": RecordSettings,
    "solver": SolverSettings,
    "collapse": CollapseSettings,
    "pushover": PushoverSettings,
    "ida": IdaSettings,
    "p695": P695Settings,
}
STUDY_TABLES: Mapping[str, type[Table]] = {"qfactor": QFactorSettings, "cluster": ClusterSettings}
"""These hold for the whole study, so they cannot be swept."""
TABLES = {**FRAME_TABLES, **RUN_TABLES, **STUDY_TABLES}

ANALYSES = ("pushover", "ida", "p695")
"""Tables whose presence asks for an analysis."""
DEVICE_TABLES = tuple(name for name, table in TABLES.items() if issubclass(table, devices.Device))


@dataclass(frozen=True)
class Key:
    name: str  # dotted, as "frame.storeys"
    choices: tuple[str, ...]  # empty if its value is not one of a few names
    is_numeric: bool


def keys() -> Mapping[str, Key]:
    """Every key by its name in lower case, with the inputs of all devices known by now."""
    return _keys(tuple(devices.catalogue().items()), tuple(archetypes.catalogue()))


def keys_of(table: str) -> list[str]:
    return [key.name for key in keys().values() if key.name.startswith(f"{table}.")]


def choices(name: str) -> tuple[str, ...]:
    key = keys().get(name.lower())
    return key.choices if key else ()


def key_at(path: Sequence[str]) -> str:
    """The key or table that holds `path`, which may go on into a list or a union's branch."""
    names = [".".join(path[:length]) for length in range(len(path), 1, -1)]
    known = (name for name in names if name.lower() in keys() or keys_of(name))
    return next(known, ".".join(path[:1]))


def fields(table: type[Table], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    """The keys of `table` and of the tables within it."""
    for name, field in table.model_fields.items():
        if inner := _table_in(field.annotation):
            yield from fields(inner, f"{prefix}{name}.")
        else:
            yield prefix + name, field


@cache
def _keys(
    known_devices: tuple[tuple[str, type[Table]], ...], systems: tuple[str, ...]
) -> Mapping[str, Key]:
    leaves: dict[str, list[Any]] = {"frame.archetype": list(systems)}
    for name, table in TABLES.items():
        if name in DEVICE_TABLES:
            leaves[f"{name}.type"] = list(dict(known_devices))
        for variant in dict(known_devices).values() if name in DEVICE_TABLES else [table]:
            for key, field in fields(variant, f"{name}."):
                leaves.setdefault(key, []).extend(_leaves(field.annotation))
    return {name.lower(): _key(name, found) for name, found in leaves.items()}


def _key(name: str, leaves: list[Any]) -> Key:
    enums = [leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Enum)]
    names = [*leaves, *(member.value for enum in enums for member in enum)]
    return Key(
        name,
        tuple(dict.fromkeys(leaf for leaf in names if isinstance(leaf, str))),
        (int in leaves or float in leaves) and bool not in leaves,
    )
