"""The study file as a JSON Schema, from which editors complete and check keys."""

from typing import Any

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo

from quakesweep import devices
from quakesweep.settings import Table
from quakesweep.study_file import schema
from quakesweep.study_file.sampling import Distribution, Sample

Json = dict[str, Any]
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def json_schema() -> Json:
    """It knows each key in its usual spelling. Only `plan` checks how keys bear on each other."""
    tables = {name: _table(name, table) for name, table in schema.TABLES.items()}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "quakesweep study",
        **_closed({"name": {"type": "string"}, **tables, "sweep": _sweep()}),
    }


def _table(name: str, table: type[Table]) -> Json:
    result: Json = _closed({}) | {"description": summary(table)}
    is_device = name in schema.DEVICE_TABLES
    for variant in devices.catalogue().values() if is_device else [table]:
        for key, field in schema.fields(variant):
            *path, last = key.split(".")
            inner = result
            for part in path:
                inner = inner["properties"].setdefault(part, _closed({}))
                inner.setdefault("properties", {})
            inner["properties"].setdefault(last, _value(f"{name}.{key}", field, is_device))
    # A user's own device has keys of its own.
    return result | {"additionalProperties": is_device}


def _value(name: str, field: FieldInfo, is_shared: bool) -> Json:
    key = schema.all_keys()[name.lower()]
    value: Json = {"description": field.description or ""}
    if not (is_shared or field.is_required() or field.default is None or field.default_factory):
        value["default"] = TypeAdapter(Any).dump_python(field.default, mode="json")
    types = ["number"] * key.is_numeric + ["boolean"] * key.is_flag + ["string"] * key.is_text
    others = ["array"] * key.is_list + ["object"] * key.is_table
    if key.choices and not (types or others or is_shared):
        return value | {"enum": list(key.choices)}
    value["type"] = list(dict.fromkeys(types + ["string"] * bool(key.choices) + others))
    if key.choices:
        value["examples"] = list(key.choices)
    for limit in [] if is_shared else field.metadata:
        value |= {word: getattr(limit, own) for own, word in _BOUNDS.items() if hasattr(limit, own)}
    return value


def _sweep() -> Json:
    swept = [
        key.name
        for key in schema.all_keys().values()
        if key.name.partition(".")[0] not in schema.STUDY_TABLES
    ]
    forms = {
        "zip": {"type": ["array", "object"], "description": "Lists that vary together."},
        "cases": {"type": ["array", "string"], "description": "Listed cases, or their CSV file."},
        "sample": {
            "description": "A Latin hypercube sample.",
            "properties": Sample.model_json_schema()["properties"],
            "additionalProperties": {"properties": Distribution.model_json_schema()["properties"]},
        },
    }
    return {
        "type": "object",
        "description": 'Keys to vary, as "frame.storeys" = [4, 8].',
        "properties": forms | {name: {"type": "array"} for name in swept},
    }


def _closed(properties: Json) -> Json:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def summary(table: type[Table]) -> str:
    """The first paragraph of a table's docstring, on one line."""
    return " ".join((table.__doc__ or "").split("\n\n")[0].split())
