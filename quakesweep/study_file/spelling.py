"""Turns tables as people write them into dotted keys and values as the schema spells them."""

from collections.abc import Iterator, Mapping
from typing import Any

from quakesweep.errors import suggest
from quakesweep.study_file import schema
from quakesweep.study_file.problems import Problems, shown

Values = dict[str, Any]
"""Dotted keys and their values, as {"frame.storeys": 4}."""


def plain(name: object) -> str:
    """A key without the differences that mean nothing: case, and hyphens or spaces for `_`."""
    parts = str(name).lower().replace("-", " ").split(".")
    return ".".join("_".join(part.split()) for part in parts)


def key_of(written: str) -> schema.Key | None:
    table, _, name = written.rpartition(".")
    return schema.find(f"{plain(table)}.{name.strip()}") or schema.find(plain(written))


def flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested tables as dotted keys. A table stays whole where it is the value of a key."""
    for name, value in table.items():
        key = f"{prefix}{name}"
        known = key_of(key)
        if isinstance(value, Mapping) and (
            not known or (value and (known.is_open or schema.keys_of(known.name)))
        ):
            yield from flatten(value, f"{key}.")
        else:
            yield key, value


def nest(values: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted keys as tables again. Of a value and a table under one key, the later stands."""
    tables: dict[str, Any] = {}
    for key, value in values.items():
        *path, name = key.split(".")
        table = tables
        for part in path:
            inner = table.get(part)
            table[part] = dict(inner) if isinstance(inner, Mapping) else {}
            table = table[part]
        table[name] = value
    return tables


def known_keys(table: Mapping[str, Any], problems: Problems, where: str = "") -> Values:
    """The entries of `table` under the schema's keys. Unknown and repeated ones are reported."""
    values: Values = {}
    for written, value in flatten(table):
        key = key_of(written)
        if key is None:
            problems.add(where + written, _unknown_key(plain(written)))
        elif key.name in values:
            problems.add(where + written, "This key is given twice. Remove one.")
        else:
            values[key.name] = value
    return values


def respell(key: str, value: Any, problems: Problems, where: str = "") -> Any:
    """`value` with each name that is one of the key's choices in its proper case."""
    if isinstance(value, list | tuple):
        return [respell(key, item, problems, where) for item in value]
    if isinstance(value, str):
        alike = [choice for choice in schema.choices(key) if plain(choice) == plain(value)]
        return alike[0] if len(alike) == 1 else value
    if isinstance(value, bool) and (own := schema.all_keys().get(key.lower())) and own.is_numeric:
        # Left to pydantic, true would be read as 1.
        problems.add(where + key, f"Give a number, not {shown(value)}.")
    return value


def _unknown_key(key: str) -> str:
    table, _, name = key.rpartition(".")
    if schema.keys_of(key):
        return f"This is a table. Name one of its keys, as in '{schema.keys_of(key)[0]}'."
    elsewhere = [known for known in schema.all_keys() if known.endswith(f".{name}")]
    elsewhere.sort(key=lambda known: not known.startswith("frame."))
    if elsewhere:
        return f"Unknown key. Did you mean {' or '.join(map(repr, elsewhere[:3]))}?"
    if schema.keys_of(table):
        names = [known.removeprefix(f"{table}.") for known in schema.keys_of(table)]
        return f"Unknown key. {suggest(name, names)}"
    return f"Unknown key. {suggest(key, schema.all_keys())}"
