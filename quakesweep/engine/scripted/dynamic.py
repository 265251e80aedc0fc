"""A time history of a user's model: the whole record, by Newmark's average acceleration."""

import itertools
import math
import time
from dataclasses import replace

import numpy as np

from quakesweep.engine.motion import sampled_at
from quakesweep.engine.results import Histories, Modes, Outcome, Response
from quakesweep.engine.scripted.building import OWN_TAG, build, start_motion
from quakesweep.engine.scripted.watch import Ending, Readings
from quakesweep.engine.settings import CollapseSettings, SolverSettings
from quakesweep.engine.settling import LONGEST_TAIL, SHORT_TAIL, WHOLE_TAIL, centre, is_at_rest
from quakesweep.engine.solver import opensees
from quakesweep.model.scripted import ScriptModel
from quakesweep.records import Record
from quakesweep.records.record import components


def time_history(
    model: ScriptModel,
    modes: Modes,
    record: Record,
    scale: float,
    solver: SolverSettings,
    collapse: CollapseSettings,
    *,
    tail: bool = True,
    histories: bool = False,
) -> Response:
    """A model in space takes a `RecordPair`. Its peaks are the larger of its two directions."""
    started, ops, recording = time.process_time(), opensees(), model.recording
    parts = components(record)
    shortest = min(part.dt for part in parts)
    dt = shortest / math.ceil(shortest / (model.time_step or shortest) - 1e-9)
    grounds = [scale * sampled_at(part, dt) for part in parts]
    build(recording)
    for tag, direction, ground in zip(itertools.count(OWN_TAG), model.directions, grounds):
        values = (ground / recording.length).tolist()
        ops.timeSeries("Path", tag, "-dt", dt, "-values", *values, 0.0)
        ops.pattern("UniformExcitation", tag, direction, "-accel", tag)
    ladder, advance = start_motion(model)
    period, shaken = math.ceil(modes.periods[0] / dt), max(map(len, grounds))
    least_tail = (WHOLE_TAIL if solver.profile == "reference" else SHORT_TAIL) * period
    floors = [(node, way) for way in model.directions for node in recording.floor_nodes[1:]]
    readings, relative = Readings(model, collapse, "time-history"), [[0.0] * len(floors)]
    ending = readings.read()
    for free in range(-shaken, LONGEST_TAIL * period):
        is_due = free >= least_tail and free % period == 0
        if ending or (is_due and is_at_rest(readings.drifts(slice(-3 * period, None)), period)):
            break
        if advance(dt) or ladder.climb(advance, dt, in_motion=True):
            relative.append([ops.nodeAccel(*place) for place in floors])
            ending = readings.read()
        else:
            text = f"no equilibrium with drifts of up to {np.abs(readings.drifts()[-1]).max():.1%}"
            ending = Ending(Outcome.NOT_CONVERGED, text)

    rows, broken = len(relative), readings.first_failure
    outcome, text, kind = ending or Ending(Outcome.STABLE, "")
    when = f"at {(rows - 1) * dt - shortest:.2f} s" if rows > 1 else "under gravity alone"
    response = Response(
        outcome,
        text and f"{text} {when}",
        steps=rows - 1,
        retries=ladder.climbs,
        cpu_seconds=time.process_time() - started,
        first_failure=broken.name if broken else "",
        first_failure_kind=broken.kind if broken else "",
    )
    if outcome.is_solver_failure:
        return response
    drifts = readings.drifts()
    accelerations = recording.length * np.reshape(relative, drifts.shape)
    for number, ground in enumerate(grounds):
        accelerations[: len(ground), number] += ground[:rows, None]
    responses = {name: np.array(values) for name, values in readings.responses.items()}
    displacements = readings.displacements()
    residual = drifts[0] * np.nan if ending else centre(drifts, period)
    history = Histories(
        dt * np.arange(rows) - shortest,
        displacements[:, 0],
        accelerations[:, 0],
        {},
        {},
        responses
        | {
            f"floor {floor} displacement across (m)": values
            for across in displacements.transpose(1, 2, 0)[1:]
            for floor, values in enumerate(across, start=1)
        },
    )
    return replace(
        response,
        peak_drift=np.abs(drifts).max(axis=(0, 1)),
        residual_drift=np.abs(residual).max(axis=0),
        peak_floor_acceleration=np.abs(accelerations).max(axis=(0, 1)),
        peak_responses={name: float(np.abs(values).max()) for name, values in responses.items()},
        histories=history if histories else None,
        ending=kind,
        failure_demand=readings.failure_demand,
    )
