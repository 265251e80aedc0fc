"""Results and models as JSON data, and back. Nothing stored is ever executed."""

import base64
import importlib
import json
import math
import pkgutil
import zlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quakesweep import model as model_package
from quakesweep.engine import Histories, Modes, Outcome, Pushover, Response
from quakesweep.engine.results import Array
from quakesweep.errors import DesignError
from quakesweep.model.structure import Structure
from quakesweep.records import Record
from quakesweep.storage.lines import Entry, dumps

# The gauges' arrays are most of a run's bytes, and need no more than seven digits.
_RESPONSE_ARRAYS = {
    "peak_drift": "<f8",
    "residual_drift": "<f8",
    "peak_floor_acceleration": "<f8",
    "gauge_demand": "<f4",
    "gauge_energy": "<f4",
}
_RESPONSE_TEXTS = ("ending", "first_failure", "first_failure_kind")


def pack(values: ArrayLike, dtype: str = "<f8", *, compress: bool = False) -> list[Any]:
    """[type, shape, base64]. A "z" after the type marks zlib."""
    array = np.asarray(values, dtype)
    data = zlib.compress(array.tobytes()) if compress else array.tobytes()
    return [dtype + "z" * compress, array.shape, base64.b64encode(data).decode()]


def unpack(packed: list[Any]) -> Array:
    dtype, shape, text = packed
    data = base64.b64decode(text)
    if dtype.endswith("z"):
        dtype, data = dtype[:-1], zlib.decompress(data)
    return np.frombuffer(data, dtype).astype(np.float64).reshape(shape)


def encode_response(response: Response) -> Entry:
    entry: Entry = {
        "outcome": response.outcome.value,
        "message": response.message,
        "steps": int(response.steps),
        "retries": int(response.retries),
        "cpu_seconds": round(response.cpu_seconds, 4),
        **{name: pack(getattr(response, name), kind) for name, kind in _RESPONSE_ARRAYS.items()},
    }
    entry |= {name: text for name in _RESPONSE_TEXTS if (text := getattr(response, name))}
    if response.peak_responses:
        entry["peak_responses"] = response.peak_responses
    if response.unbalance:
        entry["unbalance"] = float(f"{response.unbalance:.3g}")
    if math.isfinite(response.failure_demand):
        entry["failure_demand"] = round(response.failure_demand, 6)
    if response.histories:
        entry["histories"] = {
            name: {k: pack(v) for k, v in part.items()} if isinstance(part, dict) else pack(part)
            for name, part in vars(response.histories).items()
        }
    return entry


def decode_response(entry: Entry) -> Response:
    values: Entry = {name: unpack(entry[name]) for name in _RESPONSE_ARRAYS if name in entry}
    plain = ("steps", "retries", "cpu_seconds", "failure_demand", "unbalance", "peak_responses")
    values |= {name: entry[name] for name in (*plain, *_RESPONSE_TEXTS) if name in entry}
    if "histories" in entry:
        parts: Entry = {
            name: {k: unpack(v) for k, v in part.items()}
            if isinstance(part, dict)
            else unpack(part)
            for name, part in entry["histories"].items()
        }
        values["histories"] = Histories(**parts)
    return Response(Outcome(entry["outcome"]), entry["message"], **values)


def encode_modes(modes: Modes) -> Entry:
    return {field.name: pack(getattr(modes, field.name)) for field in fields(modes)}


def decode_modes(entry: Entry) -> Modes:
    return Modes(**{name: unpack(packed) for name, packed in entry.items()})


def encode_pushover(pushover: Pushover) -> Entry:
    places = list(pushover.deformations)

    def table(histories: Mapping[str, Array]) -> list[Any]:
        # These are most of a pushover's bytes, and serve only for plots.
        return pack([histories[place] for place in places], "<f4", compress=True)

    return {
        "outcome": pushover.outcome.value,
        "message": pushover.message,
        "shear": pack(pushover.shear),
        "displacements": pack(pushover.displacements),
        "places": places,
        "deformations": table(pushover.deformations),
        "forces": table(pushover.forces),
    }


def decode_pushover(entry: Entry, pattern: str) -> Pushover:
    return Pushover(
        pattern=pattern,
        shear=unpack(entry["shear"]),
        displacements=unpack(entry["displacements"]),
        deformations=dict(zip(entry["places"], unpack(entry["deformations"]), strict=True)),
        forces=dict(zip(entry["places"], unpack(entry["forces"]), strict=True)),
        outcome=Outcome(entry["outcome"]),
        message=entry["message"],
    )


def encode_record(record: Record) -> Entry:
    return {"dt": record.dt, "acceleration": pack(record.acceleration, compress=True)}


def decode_record(entry: Entry, name: str) -> Record:
    return Record(name, entry["dt"], unpack(entry["acceleration"]))


def encode_model(model: Structure) -> Entry:
    return {"zlib": base64.b64encode(zlib.compress(dumps(_plain(model)).encode())).decode()}


def decode_model(entry: Entry) -> Any:
    """A `Structure`."""
    return _typed(json.loads(zlib.decompress(base64.b64decode(entry["zlib"]))))


@cache
def _model_types() -> dict[str, type]:
    """The only classes that a stored model can name."""
    files = pkgutil.walk_packages(model_package.__path__, f"{model_package.__name__}.")
    return {
        name: kind
        for module in (importlib.import_module(file.name) for file in files)
        for name, kind in vars(module).items()
        if isinstance(kind, type) and is_dataclass(kind) and kind.__module__ == module.__name__
    }


def _plain(value: object) -> object:
    if is_dataclass(value):
        if _model_types().get(name := type(value).__name__) is not type(value):
            raise DesignError(
                f"The model holds a {name}, which the solver does not know. "
                "Build laws from those of quakesweep.model."
            )
        parts = {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
        return {name: parts}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        # To the digits of the model's digest, so that models which share runs are the same.
        return float(f"{value + 0.0:.10g}")
    return value.item() if isinstance(value, np.generic) else value


def _typed(value: Any) -> Any:
    if isinstance(value, dict):
        [(kind, parts)] = value.items()
        return _model_types()[kind](**{name: _typed(part) for name, part in parts.items()})
    return tuple(map(_typed, value)) if isinstance(value, list) else value
