"""The kinds of job. All but `read_files` run in the solver's process. Each gives an entry."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from quakesweep.engine import (
    CollapseSettings,
    Modes,
    Outcome,
    Pushover,
    PushoverSettings,
    Response,
    SolverSettings,
    structures,
)
from quakesweep.engine.solver import opensees
from quakesweep.engine.watch import first_to_limits
from quakesweep.errors import QuakesweepError, RunError
from quakesweep.model.structure import Structure
from quakesweep.records import Record
from quakesweep.storage import Entry, codec
from quakesweep.storage.versions import engine_of, stamp, versions

if TYPE_CHECKING:
    from threading import Event

    from quakesweep.archetypes import DesignedFrame, FrameInputs

IMPOSSIBLE = "impossible"
"""The outcome of a design or modal analysis that ended with one of our own errors."""


def _design_frame(inputs: FrameInputs) -> DesignedFrame:
    # Most solvers of a large cluster never design a frame.
    from quakesweep.archetypes import design_frame

    return design_frame(inputs)


@cache
def _version() -> str:
    return engine_of(stamp())


def _load_solver(drivers_versions: dict[str, str]) -> None:
    """A solver's process reads the files afresh, and must not work under the keys of older ones."""
    if drivers_versions != versions():
        raise RunError(
            "quakesweep or a library was upgraded or edited after this Python started. "
            "Start it again"
        )
    opensees()


@dataclass(frozen=True)
class Analyses:
    """What does the work. Tests and benchmarks put stand-ins here, under another `version`."""

    version: str = field(default_factory=_version)
    load_solver: Callable[[], object] = field(
        default_factory=lambda: partial(_load_solver, versions())
    )
    design_frame: Callable[[FrameInputs], Any] = _design_frame
    modal_analysis: Callable[[Structure], Modes] = structures.modal_analysis
    pushover: Callable[..., Pushover] = structures.pushover
    time_history: Callable[..., Response] = structures.time_history


class RunSetup(NamedTuple):
    """What all time histories of a case have in common."""

    model: Structure
    modes: Modes
    solver: SolverSettings
    collapse: CollapseSettings


def read_files(inputs: FrameInputs, timeout: float, stop: Event) -> Entry:
    assert inputs.system.read_files
    try:
        return {"read": inputs.system.read_files(inputs, timeout, stop)}
    except QuakesweepError as error:
        return {"outcome": IMPOSSIBLE, "message": str(error)}


def design(analyses: Analyses, inputs: FrameInputs, read: Entry | None = None) -> Entry:
    try:
        if read and inputs.system.from_files:
            frame = inputs.system.from_files(inputs, read)
        else:
            frame = analyses.design_frame(inputs)
        model = codec.encode_model(frame.model)
    except QuakesweepError as error:
        return {"outcome": IMPOSSIBLE, "message": str(error)}
    return {"summary": frame.summary.model_dump_json(), "model": model}


def modes(analyses: Analyses, model: Structure) -> Entry:
    try:
        return codec.encode_modes(analyses.modal_analysis(model))
    except QuakesweepError as error:
        return {"outcome": IMPOSSIBLE, "message": str(error)}


def pushover(
    analyses: Analyses,
    model: Structure,
    pattern: str,
    settings: PushoverSettings,
    collapse: CollapseSettings,
) -> Entry:
    try:
        curve = analyses.pushover(model, pattern, settings, collapse)
    except QuakesweepError as error:
        return {"outcome": Outcome.NOT_CONVERGED.value, "message": str(error)}
    entry = codec.encode_pushover(curve) | {"slip_shear": structures.slip_shear(model, curve)}
    if (watch := structures.limit_states(model, in_pushover=True)).names:
        demands = watch.demands(curve.deformations, curve.forces)
        entry["demand"] = codec.pack(demands.max(axis=1))
        entry["critical"] = [watch.names[watched] for watched in first_to_limits(demands)]
    return entry


def time_step(analyses: Analyses, setup: RunSetup, record: Record, scale: float) -> Entry:
    try:
        model, check = structures.with_time_step(
            setup.model, setup.modes, record, scale, setup.collapse
        )
    except QuakesweepError as error:
        return {"outcome": IMPOSSIBLE, "message": str(error)}
    facts = {"time_step_change": check.change, "time_step_check": check.in_words(record.name)}
    return {"model": codec.encode_model(model), "facts": facts}


def time_history(
    analyses: Analyses,
    setup: RunSetup,
    record: Record,
    scale: float,
    tail: bool,
    histories: bool = False,
) -> Entry:
    model, modes, solver, collapse = setup
    try:
        response = analyses.time_history(
            model, modes, record, scale, solver, collapse, tail=tail, histories=histories
        )
    except QuakesweepError as error:
        response = Response(Outcome.NOT_CONVERGED, str(error))
    entry = codec.encode_response(response)
    if response.first_failure:
        entry["critical"] = response.first_failure
    elif response.gauge_demand.size:
        entry["critical"] = structures.limit_states(model).names[
            response.gauge_demand[:, -1].argmax()
        ]
    return entry
