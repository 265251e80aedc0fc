"""What a cube knows of each case's inputs and design. Lists follow the flattened cube."""

import json
import tomllib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import per_case

_T = TypeVar("_T")


def flat(cube: xr.Dataset, values: xr.DataArray) -> list[Any]:
    return list(per_case(cube, values).values.ravel().tolist())


def by_case(cube: xr.Dataset, values: Sequence[Any], kind: type = object) -> xr.DataArray:
    """The inverse of `flat`."""
    cases = cube["case_status"]
    return cases.copy(data=np.array(values, kind).reshape(cases.shape))


def from_json(cube: xr.Dataset, name: str, read: Callable[[Any], _T], missing: _T) -> list[_T]:
    """What `read` makes of each case's JSON in the variable `name`."""
    if name not in cube:
        return [missing] * cube["case_status"].size
    texts = flat(cube, cube[name])
    found = {text: read(json.loads(text)) if text else missing for text in set(texts)}
    return [found[text] for text in texts]


def study_values(cube: xr.Dataset, key: str) -> list[Any]:
    """Each case's value of a key such as "design.period"; None where the cube does not tell."""
    study, count = json.loads(cube.attrs.get("study", "{}")), cube["case_status"].size
    swept = study.get("sweep", {})
    if key in swept:
        for values in cube["case_status"].coords.values():
            if values.attrs.get("long_name") == key:
                return [None if value == "" else value for value in flat(cube, values)]
        # A selection has dropped the coordinate.
        return [swept[key][0] if len(set(map(str, swept[key]))) == 1 else None] * count
    first = _look_up(study, key)
    if key == "frame.preset" or "frame.preset" not in swept:
        return [first] * count
    # The attribute holds the first case alone, and another preset may bring another value.
    is_stated = _look_up(tomllib.loads(cube.attrs.get("study_text", "")), key) is not None
    if is_stated or first != _under_preset(study["frame"]["preset"], key):
        return [first] * count
    presets = study_values(cube, "frame.preset")
    is_lost = not any(presets)
    return [None if is_lost else _under_preset(preset, key) for preset in presets]


def _look_up(tables: dict[str, Any], key: str) -> Any:
    table, _, name = key.partition(".")
    return (tables.get(table) or {}).get(name)


def _under_preset(preset: str | None, key: str) -> Any:
    from quakesweep import archetypes  # slow to import, and seldom needed

    tables = archetypes.expand_preset({"frame": {"preset": preset}})
    if (value := _look_up(tables, key)) is not None:
        return value
    table, _, name = key.partition(".")
    field = archetypes.FrameInputs.model_fields.get(table)
    keys = getattr(field and field.annotation, "model_fields", {})
    return keys[name].default if name in keys else None
