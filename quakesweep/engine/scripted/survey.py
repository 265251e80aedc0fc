"""Measuring a user's model: its floors, masses, gravity load, modes and damping."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quakesweep.engine.results import Array
from quakesweep.engine.scripted import masses as weighing
from quakesweep.engine.scripted.building import OWN_TAG, build, start_motion
from quakesweep.engine.scripted.modes import Mode, modes_along, sway_modes
from quakesweep.engine.scripted.static import load
from quakesweep.engine.scripted.watch import values_of
from quakesweep.engine.solver import opensees
from quakesweep.errors import InputError
from quakesweep.model.scripted import Recording, ScriptModel

_STEPS_PER_PERIOD, _PUSHED_PERIODS, _FREE_PERIODS = 40, 2, 5
_DECAY_DRIFT = 2e-5  # of the roof; so small that the model stays elastic
_CLEARLY_LONGER = 1.01


class Survey(NamedTuple):
    """In kN, m, t and s."""

    model: ScriptModel
    masses: tuple[float, ...]
    """Of the floors together, in each of the model's directions."""
    modes: tuple[list[Mode], ...]
    """All that were found, as seen in each direction."""
    vertical_reaction: float | None
    """None for a model of one dimension."""
    lateral_reaction: float
    load_factors: dict[int, float]
    """Of the script's patterns, by tag."""
    gravity_drift: float
    decay_period: float
    """NaN, like the model's damping ratio, if it did not vibrate."""


def survey(recording: Recording, heights: Sequence[float], direction: int | None) -> Survey:
    """`heights`, in m, replace those of the floor nodes. `direction` is chosen if it is None."""
    ops = opensees()
    build(recording)
    heights = _storey_heights(recording, heights)
    directions = weighing.horizontal_directions(recording)
    if direction and direction not in directions:
        choices = " or ".join(map(str, directions))
        raise InputError(f"script.direction: {direction} is not horizontal. Give {choices}.")
    ops.reactions()
    for watched in recording.watched:
        values_of(watched)
    ndm, axis = len(ops.nodeCoord(recording.floor_nodes[0])), weighing.vertical_axis(recording)
    # Over all nodes, since a support may act through a node that is tied to it.
    sums = recording.force * sum(np.array(ops.nodeReaction(n)[:ndm]) for n in ops.getNodeTags())
    sways = np.diff([[ops.nodeDisp(n, way) for n in recording.floor_nodes] for way in directions])
    load_factors = {tag: ops.getLoadFactor(tag) for tag in ops.getPatterns()}

    placed, modes = {}, {}
    for way in directions:
        placed[way] = weighing.by_floor(recording, weighing.masses_along(recording, way), way)
        if not placed[way]:
            raise InputError(
                f"The model has no mass above the ground in direction {way}. Give its nodes "
                "masses before the end of the model, and check script.floor_nodes."
            )
        build(recording)
        own = {node: mass / recording.mass for node, _, mass in placed[way]}
        modes[way] = modes_along(recording, own, way)
    first = {way: sway_modes(modes[way], 1)[0] for way in directions}
    is_softer = first[directions[-1]].period > _CLEARLY_LONGER * first[directions[0]].period
    main = direction or directions[-1 if is_softer else 0]
    directions = (main, *(way for way in directions if way != main))
    model = ScriptModel(recording, tuple(heights), directions, placed[main])
    period, damping = free_decay(model, first[main])
    return Survey(
        replace(model, damping_ratio=damping),
        tuple(sum(mass for *_, mass in placed[way]) for way in directions),
        tuple(modes[way] for way in directions),
        float(np.asarray(sums)[axis]) if ndm > 1 else None,
        max(abs(float(np.asarray(sums)[way - 1])) for way in directions),
        load_factors,
        float(np.abs(sways * recording.length / heights).max()),
        period,
    )


def _storey_heights(recording: Recording, given: Sequence[float]) -> list[float]:
    found = np.diff(weighing.levels(recording)) * recording.length
    if given and len(given) not in (1, len(found)):
        raise InputError(f"script.storey_heights: give one for each of the {len(found)} storeys.")
    if not given and found.min() <= 0:
        raise InputError(
            "script.floor_nodes: each must lie above the one before. List them from the ground "
            "up, or give script.storey_heights if the nodes' coordinates are not true."
        )
    return list(np.broadcast_to(given or found, len(found)).tolist())


def free_decay(model: ScriptModel, mode: Mode) -> tuple[float, float]:
    """The period and the damping ratio with which the model rings after a push in that mode."""
    ops, recording, direction = opensees(), model.recording, model.directions[0]
    dt, pushed = mode.period / _STEPS_PER_PERIOD, _PUSHED_PERIODS * _STEPS_PER_PERIOD
    weights: Mapping[int, float] = {
        node: mass / recording.mass * mode.shape[node] for node, _, mass in model.node_masses
    }
    reach = _DECAY_DRIFT * sum(model.storey_heights) / recording.length
    factor = reach * (2 * math.pi / mode.period) ** 2 / max(map(abs, mode.shape.values()))
    # At resonance, and fading in and out, so that no other mode is woken.
    push = np.hanning(pushed) * np.sin(2 * np.pi * np.arange(pushed) / _STEPS_PER_PERIOD)
    build(recording)
    ops.timeSeries("Path", OWN_TAG, "-dt", dt, "-values", *push.tolist(), 0.0)
    ops.pattern("Plain", OWN_TAG, OWN_TAG)
    for node, weight in weights.items():
        load(node, direction, factor * weight)
    ladder, advance = start_motion(model)
    moved = []
    for _ in range(pushed + _FREE_PERIODS * _STEPS_PER_PERIOD):
        if not (advance(dt) or ladder.climb(advance, dt)):
            return math.nan, math.nan
        moved.append(sum(weight * ops.nodeDisp(n, direction) for n, weight in weights.items()))
    return _ringing(np.array(moved[pushed:]), dt)


def _ringing(signal: Array, dt: float) -> tuple[float, float]:
    """By Prony's method: each sample follows from those a quarter and half a period before."""
    lag = _STEPS_PER_PERIOD // 4
    signal = (signal - signal.mean()) / (np.ptp(signal) or 1.0)
    earlier = np.column_stack(
        [signal[lag:-lag], signal[: -2 * lag], np.ones(len(signal) - 2 * lag)]
    )
    first, second, _ = np.linalg.lstsq(earlier, signal[2 * lag :], rcond=None)[0]
    root = complex(np.roots([1, -first, -second])[0])
    if not root.imag:
        return math.nan, math.nan
    # Newmark's average acceleration maps the true root in this way.
    step = root ** (1 / lag)
    pole = 2 / dt * (step - 1) / (step + 1)
    return 2 * math.pi / abs(pole), -pole.real / abs(pole)
