"""From a script to a structure: it is read where its files are, and measured on a worker."""

import hashlib
import json
import math
import threading
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.registry import Archetype, DesignedFrame, register
from quakesweep.archetypes.systems.script import health
from quakesweep.archetypes.systems.script.script_table import (
    FORCES,
    LENGTHS,
    ResponseSettings,
    ScriptSettings,
)
from quakesweep.design.summary import HEALTH_WARNING, DesignSummary, OwnModelSummary
from quakesweep.engine.scripted.modes import modal_analysis
from quakesweep.engine.scripted.survey import survey
from quakesweep.errors import InputError
from quakesweep.model.scripted import NODE_RESPONSES, Call, Recording, Watched
from quakesweep.units import G

_REQUIRED = ("length_unit", "force_unit", "floor_nodes")
_FOR_P695 = ("design_base_shear", "code_period")
_READS = ("frame.archetype", "site", "design.q", "damping.ratio", "script")
_USUAL_TIMEOUT = 900.0


def _check(inputs: FrameInputs) -> None:
    settings = inputs.table(ScriptSettings)
    if not settings.file:
        raise InputError("script.file: name the Python or Tcl file that builds the model.")
    if settings.path.suffix.lower() == ".tcl":
        _check_required(settings, "")


def _check_required(settings: ScriptSettings, other_cure: str) -> None:
    if lacking := [f"script.{key}" for key in _REQUIRED if not getattr(settings, key)]:
        raise InputError(f"{', '.join(lacking)}: give this in the study file{other_cure}.")


def _read(inputs: FrameInputs, timeout: float, stop: threading.Event) -> dict[str, Any]:
    from quakesweep.scripts.reading import read_script

    settings, q = inputs.table(ScriptSettings), inputs.design.q
    optional = {} if q is None else {"q": q}
    return read_script(settings.path, settings.parameters, optional, timeout, stop)


def _design(inputs: FrameInputs) -> DesignedFrame:
    return _measure(inputs, _read(inputs, _USUAL_TIMEOUT, threading.Event()))


def _measure(inputs: FrameInputs, read: Mapping[str, Any]) -> DesignedFrame:
    stated, returned = inputs.table(ScriptSettings), read.get("keys", {})
    settings = _with_returned(stated, returned)
    settings = settings.model_copy(
        update={"code_period": settings.code_period or inputs.site.code_period}
    )
    _check_required(settings, ", or let `build` return it")
    length, force = LENGTHS[str(settings.length_unit)], FORCES[str(settings.force_unit)]
    q = inputs.design.q or settings.parameters.get("q") or returned.get("q")
    # The user's function may hold parameters that no command shows.
    unseen = read.get("each_step") and [settings.parameters, q]
    recording = Recording(
        tuple(map(tuple, read["calls"])),
        hashlib.sha256(json.dumps([read["files"], unseen], sort_keys=True).encode()).hexdigest(),
        length,
        force,
        settings.floor_nodes,
        tuple(_watched(name, own, length, force) for name, own in settings.responses.items()),
        read.get("each_step", ""),
    )
    found = survey(recording, [h * length for h in settings.storey_heights], settings.direction)
    model, modes = replace(found.model, time_step=settings.time_step), modal_analysis(found.model)
    is_stated = "ratio" in inputs.damping.model_fields_set and settings.damping_ratio is None
    declared = inputs.damping.ratio if is_stated else settings.damping_ratio
    load = None if settings.gravity_load is None else settings.gravity_load * force
    unused = [*_unused_keys(inputs), *(f"script.parameters.{name}" for name in read["unread"])]
    notes = list(health.warnings(found, declared, load, unused))
    notes += [f"{HEALTH_WARNING} {text}" for text in read.get("doubts", ())]
    if where := read.get("ended_at"):
        notes.append(f"The model ends where the script begins its own time history: {where}.")
    own = OwnModelSummary(
        files=tuple(sorted(read["files"])),
        measures=health.measures(found, declared, load),
        unstated=tuple(f"script.{key}" for key in _FOR_P695 if not getattr(settings, key)),
        three_d_factor=settings.three_d_factor if model.takes_record_pairs else 1.0,
        sees_failures=any(one.failure or one.limit for one in recording.watched),
        response_units={name: _UNITS[one.quantity] for name, one in settings.responses.items()},
    )
    summary = DesignSummary(
        method="script",
        steel_mass=0.0,
        design_base_shear=(settings.design_base_shear or 0.0) * force,
        seismic_weight=G * sum(model.floor_masses),
        q=q if isinstance(q, int | float) else None,
        code_period=settings.code_period or float(modes.periods[0]),
        design_period=float(modes.first_order_periods[0]),
        members=(),
        checks=(),
        governed_by="the script",
        notes=tuple(notes),
        own_model=own,
    )
    if math.isnan(model.damping_ratio):
        model = replace(model, damping_ratio=declared or 0.0)
    return DesignedFrame(model, summary)


def _with_returned(stated: ScriptSettings, returned: Mapping[str, Any]) -> ScriptSettings:
    """The study file has the last word."""
    known = ScriptSettings.model_fields.keys() - {"file", "parameters"} - stated.model_fields_set
    try:
        own = ScriptSettings.model_validate({k: v for k, v in returned.items() if k in known})
    except ValidationError as error:
        fault = error.errors()[0]
        reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
        name = stated.path.name
        raise InputError(f"{name}: `build` returns a wrong {fault['loc'][0]}. {reason}.") from None
    return stated.model_copy(update={key: getattr(own, key) for key in own.model_fields_set})


def _unused_keys(inputs: FrameInputs) -> Iterator[str]:
    for table in ("frame", "design", "damping"):
        keys = (f"{table}.{key}" for key in sorted(getattr(inputs, table).model_fields_set))
        yield from (key for key in keys if key not in _READS)


_UNITS = {"force": "kN", "length": "m", "moment": "kN m", None: ""}


def _watched(name: str, settings: ResponseSettings, length: float, force: float) -> Watched:
    calls: list[Call] = [
        ("eleResponse", tag, *map(str, settings.response)) for tag in settings.elements
    ]
    calls += [
        ("nodeResponse", tag, settings.component, NODE_RESPONSES[str(settings.response[0])])
        for tag in settings.nodes
    ]
    failure, limit = (
        (-bound, bound) if isinstance(bound, float) else bound
        for bound in (settings.failure, settings.limit)
    )
    factor = {"force": force, "length": length, "moment": force * length, None: 1.0}
    place = 0 if settings.nodes else settings.component - 1
    return Watched(
        name, settings.kind, tuple(calls), place, factor[settings.quantity], failure, limit
    )


register(
    Archetype(
        "script",
        "Your own OpenSees model, in Python or Tcl.",
        frozenset(),
        _check,
        _design,
        tables=(ScriptSettings,),
        reads_only=_READS,
        read_files=_read,
        from_files=_measure,
        design_cost=5.0,
        step_cost=20.0,
    )
)
