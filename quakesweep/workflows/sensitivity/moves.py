"""Which keys of a case are moved, and to what values."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any, NamedTuple

from pydantic.fields import FieldInfo

from quakesweep.design import DesignSummary
from quakesweep.model.structure import Structure
from quakesweep.settings import (
    Designed,
    Spread,
    Table,
    declared_spread,
    doubtful_origin,
    is_uncertain,
    times,
)
from quakesweep.study_file import CaseSettings, schema
from quakesweep.study_file.cases import frame_tables
from quakesweep.study_file.naming import as_text
from quakesweep.study_file.spelling import flatten
from quakesweep.study_file.tables.sensitivity import SensitivitySettings

FALLBACK = times(0.75, 1.25)
"""For a number with no declared range."""
STATED = "stated"


class Move(NamedTuple):
    key: str
    origin: str
    value: Any
    """The one in force; None where a rule sets it member by member."""
    others: tuple[Any, ...]
    range_from: str
    remark: str = ""


def moves(
    case: CaseSettings,
    tables: Mapping[str, Any],
    summary: DesignSummary,
    model: Structure,
    settings: SensitivitySettings,
) -> Iterator[Move]:
    """`tables` are the case's own, as the study file gives them."""
    origins = {one.key: one.origin.value for one in case.assumptions()}
    # Some tables fill in the keys that they ignore, so only the file tells what is stated.
    stated = {key for key, _ in flatten({**tables, **frame_tables(tables)[0]})}
    for key, values in settings.ranges.items():
        if schema.open_table(key) and case.inputs.depends_on(key):
            value = case.value(key)
            yield Move(key, STATED, value, tuple(v for v in values if v != value), "study")
    for key, table, field in _keys_in_force(case):
        value, spread = getattr(table, key.rpartition(".")[2]), declared_spread(field)
        if value is None and spread and spread.in_force:
            value = _tidy(spread.in_force(Designed(table, case.inputs, summary, model)))
        origin = STATED if key in stated else origins.get(key, "default")
        # An archetype's own defaults are assumed too, whatever their keys declare.
        is_doubtful = is_uncertain(field) or (key in origins and not doubtful_origin(field))
        if key in settings.ranges:
            others = tuple(other for other in settings.ranges[key] if other != value)
            if others:
                yield Move(key, origin, value, others, "study")
        elif is_doubtful and (settings.stated if origin == STATED else key in origins):
            yield _by_declaration(Move(key, origin, value, (), "declared"), field)


def spread_text(field: FieldInfo) -> str:
    """A key's range, for a reference table."""
    if not is_uncertain(field):
        return ""
    if (spread := declared_spread(field)) is None:
        if field.annotation is bool or schema.choices_of(field):
            return "each choice"
        spread = FALLBACK
    return "times " * spread.are_factors + " and ".join(map(as_text, spread.values))


def _keys_in_force(case: CaseSettings) -> Iterator[tuple[str, Table, FieldInfo]]:
    tables = {name: table for name, table in case.inputs if case.inputs.depends_on(name)}
    tables |= {f.name: getattr(case, f.name) for f in fields(case) if f.name != "inputs"}
    for name, table in tables.items():
        if table is not None:
            yield from _keys_of(table, f"{name}.")


def _keys_of(table: Table, prefix: str) -> Iterator[tuple[str, Table, FieldInfo]]:
    for name, field in type(table).model_fields.items():
        if isinstance(value := getattr(table, name), Table):
            yield from _keys_of(value, f"{prefix}{name}.")
        else:
            yield prefix + name, table, field


def _by_declaration(move: Move, field: FieldInfo) -> Move:
    spread, value = declared_spread(field), move.value
    if spread is None:
        if choices := (False, True) if isinstance(value, bool) else schema.choices_of(field):
            spread, move = Spread(choices), move._replace(range_from="choices")
        else:
            spread, move = FALLBACK, move._replace(range_from="fallback")
    spread = _around(spread, field, value)
    values = spread.values
    if spread.are_factors:
        values = tuple(_scaled(value, factor, field) for factor in values)
    others = tuple(dict.fromkeys(other for other in values if other not in (None, value)))
    if others:
        return move._replace(others=others)
    if spread.in_force and value is None:
        return move._replace(remark="Not moved: this frame has no one value for it.")
    return move._replace(remark="Not moved: give it values in [sensitivity.ranges].")


def _around(spread: Spread, field: FieldInfo, value: Any) -> Spread:
    """A value outside its range takes the range along, in proportion."""
    numbers = (value, field.default, *spread.values)
    if spread.are_factors or not all(_is_number(n) for n in numbers) or schema.choices_of(field):
        return spread
    if not (value and field.default) or min(spread.values) <= value <= max(spread.values):
        return spread
    return replace(spread, values=tuple(v / field.default for v in spread.values), are_factors=True)


def _scaled(value: Any, factor: float, field: FieldInfo) -> Any:
    """Within the key's limits. None for what is no number."""
    if isinstance(value, tuple) and all(map(_is_number, value)):
        return tuple(_tidy(item * factor) for item in value)
    if not _is_number(value):
        return None
    moved = value * factor
    if isinstance(value, int) and factor != 1:
        moved = max(round(moved), value + 1) if factor > 1 else min(round(moved), value - 1)
    for limit in field.metadata:
        moved = min(max(moved, getattr(limit, "ge", -math.inf)), getattr(limit, "le", math.inf))
        if moved <= getattr(limit, "gt", -math.inf) or moved >= getattr(limit, "lt", math.inf):
            moved = (value + getattr(limit, "gt", getattr(limit, "lt", value))) / 2
    return int(moved) if isinstance(value, int) else _tidy(moved)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _tidy(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.4g}")
