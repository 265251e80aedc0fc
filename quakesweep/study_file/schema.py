"""Every table and key that a study file may hold, gathered from the packages that own them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic.fields import FieldInfo

from quakesweep import archetypes, devices
from quakesweep.settings import OPEN_TABLE, Table
from quakesweep.study_file.plan import CaseSettings, StudyPlan


def _options(annotation: Any) -> list[Any]:
    """The types that a field may have, but for None."""
    if get_origin(annotation) is Annotated:
        return _options(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [option for branch in get_args(annotation) for option in _options(branch)]
    return [] if annotation is NoneType else [annotation]


def _leaves(annotation: Any) -> Iterator[Any]:
    """The plain types and literal values that an annotation is made of."""
    for option in _options(annotation):
        if get_origin(option) is None:
            yield option
        elif get_origin(option) is Literal:
            yield from get_args(option)
        else:
            for argument in get_args(option):
                yield from _leaves(argument)


def _is_table(option: Any) -> bool:
    return get_origin(option) is None and isinstance(option, type) and issubclass(option, Table)


def _tables_of(annotations: Mapping[str, Any]) -> dict[str, type[Table]]:
    options = {name: _options(annotation) for name, annotation in annotations.items()}
    return {name: kinds[0] for name, kinds in options.items() if all(map(_is_table, kinds))}


FRAME_TABLES = _tables_of({n: f.annotation for n, f in archetypes.FrameInputs.model_fields.items()})
RUN_TABLES = _tables_of({n: t for n, t in get_type_hints(CaseSettings).items() if n != "inputs"})
STUDY_TABLES = _tables_of(get_type_hints(StudyPlan))
"""These hold for the whole study, so they cannot be swept."""
TABLES = {**FRAME_TABLES, **RUN_TABLES, **STUDY_TABLES}

ANALYSES = tuple(
    name
    for name in (*RUN_TABLES, *STUDY_TABLES)
    if getattr(CaseSettings if name in RUN_TABLES else StudyPlan, name, ...) is None
)
"""Tables whose presence asks for an analysis."""
DEVICE_TABLES = tuple(name for name, table in TABLES.items() if issubclass(table, devices.Device))


@dataclass(frozen=True)
class Key:
    name: str  # dotted, as "frame.storeys"
    choices: tuple[str, ...]  # empty if its value is not one of a few names
    is_numeric: bool
    is_flag: bool
    is_text: bool
    is_list: bool
    is_table: bool
    description: str
    is_open: bool = False  # a table whose keys the user names

    def is_in(self, unit: str) -> bool:
        """Whether its name or its description states this unit."""
        stated = re.search(rf"\b[Ii]n {re.escape(unit)}(?![\w/])", self.description)
        return bool(stated) or self.name.lower().endswith(f"_{unit.lower()}")


def all_keys() -> Mapping[str, Key]:
    """Every key by its name in lower case, with the inputs of all devices known by now."""
    return _keys(tuple(devices.catalogue().items()), tuple(sorted(archetypes.catalogue())))


def open_table(name: str) -> Key | None:
    """The table that holds `name`, if its keys are the user's own."""
    table = all_keys().get(name.rpartition(".")[0].lower())
    return table if table and table.is_open else None


def find(name: str) -> Key | None:
    """A key of our own in any case of letters. One of the user's keeps theirs."""
    if table := open_table(name):
        own = f"{table.name}.{name.rpartition('.')[2]}"
        return replace(
            table, name=own, is_numeric=True, is_text=True, is_table=False, is_open=False
        )
    return all_keys().get(name.lower())


def keys_of(table: str) -> list[str]:
    return [key.name for key in all_keys().values() if key.name.startswith(f"{table}.")]


def choices(name: str) -> tuple[str, ...]:
    key = all_keys().get(name.lower())
    return key.choices if key else ()


def key_at(path: Sequence[str]) -> str:
    """The key or table that holds `path`, which may go on into a list or a union's branch."""
    names = [".".join(path[:length]) for length in range(len(path), 1, -1)]
    known = (name for name in names if name.lower() in all_keys() or keys_of(name))
    return next(known, ".".join(path[:1]))


def fields(table: type[Table], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    """The keys of `table` and of the tables within it. A key may be a value or a table."""
    for name, field in table.model_fields.items():
        options = _options(field.annotation)
        if not all(map(_is_table, options)):
            yield prefix + name, field
        for inner in filter(_is_table, options):
            yield from fields(inner, f"{prefix}{name}.")


def names_in(declared: Sequence[FieldInfo]) -> tuple[str, ...]:
    """The names that these fields offer as choices."""
    leaves = [leaf for field in declared for leaf in _leaves(field.annotation)]
    enums = [leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Enum)]
    values = [*leaves, *(member.value for enum in enums for member in enum)]
    return tuple(dict.fromkeys(value for value in values if isinstance(value, str)))


def choices_of(field: FieldInfo) -> tuple[Any, ...]:
    """All values of a key that takes only a few, be they names or numbers."""
    options = _options(field.annotation)
    if all(get_origin(option) is Literal for option in options):
        return tuple(value for option in options for value in get_args(option))
    return names_in([field])


@cache
def _keys(
    known_devices: tuple[tuple[str, type[Table]], ...], systems: tuple[str, ...]
) -> Mapping[str, Key]:
    named = {"frame.archetype": systems, "frame.preset": tuple(sorted(archetypes.PRESETS))}
    named |= {f"{table}.type": tuple(dict(known_devices)) for table in DEVICE_TABLES}
    found: dict[str, list[FieldInfo]] = {}
    for name, table in TABLES.items():
        for variant in dict(known_devices).values() if name in DEVICE_TABLES else [table]:
            for key, field in fields(variant, f"{name}."):
                found.setdefault(key, []).append(field)
    return {name.lower(): _key(name, found[name], named.get(name, ())) for name in found}


def _key(name: str, declared: Sequence[FieldInfo], named: Sequence[str]) -> Key:
    """Several devices may declare a key of the same name."""
    options = [option for field in declared for option in _options(field.annotation)]
    leaves = [leaf for option in options for leaf in _leaves(option)]
    return Key(
        name,
        choices=tuple(named) or names_in(declared),
        is_numeric=bool not in leaves
        and any(leaf in (int, float) or type(leaf) in (int, float) for leaf in leaves),
        is_flag=bool in leaves,
        is_text=str in leaves and not named,
        is_table=any(_is_table(leaf) for leaf in leaves)
        or any(get_origin(option) is dict for option in options),
        is_list=any(get_origin(option) in (tuple, list) for option in options),
        description=declared[0].description or "",
        is_open=OPEN_TABLE in declared[0].metadata,
    )
