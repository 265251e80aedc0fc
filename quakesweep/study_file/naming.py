"""How a sweep's keys and values appear in the cube."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from importlib import resources
from typing import Any

from quakesweep.errors import InputError, suggest

Label = str | int | float | bool

CASE = "case"
"""The dimension of listed and sampled cases."""

# The cube's own names, which no axis may take. Finding them would need xarray and a cube.
_CUBE_NAMES = resources.files(__package__).joinpath("cube_names.txt").read_text("utf-8")


def cube_names(keys: Iterable[str]) -> dict[str, str]:
    """Each key's name: its last part, or `table_key` if the cube or another key has that."""
    candidates = {key: _candidates(key) for key in keys}
    names: dict[str, str] = {}
    for rank in range(3):
        left = {key: options[rank] for key, options in candidates.items() if key not in names}
        wanted = Counter([*left.values(), *names.values(), *_CUBE_NAMES.split()])
        names |= {key: name for key, name in left.items() if wanted[name] == 1}
    return {key: names[key] for key in candidates}


def short_name(key: str) -> str:
    return key.removesuffix(".type").rpartition(".")[2]


def _candidates(key: str) -> tuple[str, str, str]:
    full = key.replace(".", "_")
    return short_name(key), full, f"swept_{full}"


def labels(values: Sequence[Any]) -> tuple[Label, ...]:
    """`values` in one type that netCDF can hold. None, for "not given", becomes NaN or ""."""
    kinds = {type(value) for value in values}
    if kinds in ({int}, {bool}):
        return tuple(values)
    if kinds <= {int, float, type(None)}:
        return tuple(float("nan" if value is None else value) for value in values)
    return tuple(map(as_text, values))


def as_text(value: Any) -> str:
    """A value as a short label: `[6.0, 7.5]` is "6, 7.5"."""
    if isinstance(value, list | tuple):
        nested = any(isinstance(item, list | tuple) for item in value)
        return ("; " if nested else ", ").join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def case_label(position: Mapping[str, Any]) -> str:
    """A case's name in messages and tables, as "storeys=4, device=freedam"."""
    return ", ".join(f"{name}={as_text(value)}" for name, value in position.items())


def positions(chosen: Mapping[str, Any], dimensions: Mapping[str, Sequence[Any]]) -> dict[str, int]:
    """Where the `chosen` labels, which may be given as text, stand along their dimensions."""
    found = {}
    for name, label in chosen.items():
        if name not in dimensions:
            cure = suggest(name, dimensions) if dimensions else "It has no sweep."
            raise InputError(f"The study has no axis '{name}'. {cure}")
        texts, wanted = [as_text(known) for known in dimensions[name]], as_text(label)
        alike = [wanted] if wanted in texts else [t for t in texts if _loose(t) == _loose(wanted)]
        if not alike:
            raise InputError(f"The study has no {name} '{wanted}'. {suggest(wanted, texts)}")
        found[name] = texts.index(alike[0])
    return found


def _loose(text: str) -> str:
    try:
        return repr(float(text))
    except ValueError:
        return text.lower().replace(" ", "")
