"""Where a user's model has its floors and its mass."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from quakesweep.engine.results import Array
from quakesweep.engine.scripted.building import OWN_TAG, build, prepare
from quakesweep.engine.solver import opensees
from quakesweep.errors import AnalysisError, InputError
from quakesweep.model.scripted import Recording
from quakesweep.units import G

_PROBE = 1e-3 * G
_ROUND_OFF = 1e-9


def vertical_axis(recording: Recording) -> int:
    """From 0: the one along which the floor nodes rise. The model must be in the solver."""
    ops, nodes = opensees(), recording.floor_nodes
    if missing := sorted(set(nodes) - set(ops.getNodeTags())):
        raise InputError(f"script.floor_nodes: the model has no node {missing[0]}. Check the list.")
    places = np.array([ops.nodeCoord(node) for node in nodes])
    if places.shape[1] < 3:
        return int(places.shape[1] - 1)
    rising = [axis for axis in (2, 1) if (np.diff(places[:, axis]) > 0).all()]
    if len(rising) < 2:
        return rising[0] if rising else 2
    # The ground's node lies aside, so the supports must tell: they are level.
    held = [ops.nodeCoord(n) for n in ops.getFixedNodes() if {1, 2, 3} <= set(ops.getFixedDOFs(n))]
    spreads = np.ptp([places[0], *held], axis=0)
    if spreads[1] == spreads[2]:
        raise InputError(
            "script.floor_nodes: both Y and Z rise from each node to the next, so it is unclear "
            "which is up. Name nodes that lie above one another."
        )
    return 1 if spreads[1] < spreads[2] else 2


def horizontal_directions(recording: Recording) -> tuple[int, ...]:
    """Degrees of freedom, from 1."""
    if len(opensees().nodeCoord(recording.floor_nodes[0])) < 3:
        return (1,)
    return tuple(axis + 1 for axis in range(3) if axis != vertical_axis(recording))


def levels(recording: Recording) -> Array:
    """Of the ground and the floors, in the script's units."""
    axis = vertical_axis(recording)
    return np.array([opensees().nodeCoord(node)[axis] for node in recording.floor_nodes])


def masses_along(recording: Recording, direction: int) -> dict[int, float]:
    """By node, in the script's units: all the mass that a ground motion in that direction moves.

    The solver does not tell the mass of an element. Under a steady ground acceleration, its end
    forces add up to its inertia.
    """
    ops, acceleration = opensees(), _PROBE / recording.length
    build(recording)
    before = _net_forces(direction)
    ops.timeSeries("Constant", OWN_TAG, "-factor", acceleration)
    ops.pattern("UniformExcitation", OWN_TAG, direction, "-accel", OWN_TAG)
    prepare(recording, may_soften=True)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise AnalysisError(
            "The model is a mechanism: some node is not held in some direction. Check its "
            "supports and its constraint handler."
        )
    masses: defaultdict[int, float] = defaultdict(float)
    for node in ops.getNodeTags():
        masses[node] = ops.nodeMass(node, direction)
    for element, force in _net_forces(direction).items():
        ends = ops.eleNodes(element)
        for node in ends:
            masses[node] += (force - before[element]) / acceleration / len(ends)
    total = sum(masses.values())
    return {node: mass for node, mass in masses.items() if mass > _ROUND_OFF * total > 0}


def by_floor(
    recording: Recording, masses: Mapping[int, float], direction: int
) -> tuple[tuple[int, int, float], ...]:
    """Each mass that can move, in t, on its nearest floor. The ground's own are left out."""
    ops, axis, heights = opensees(), vertical_axis(recording), levels(recording)
    fixed = {node for node in ops.getFixedNodes() if direction in ops.getFixedDOFs(node)}
    found = []
    for node in sorted(masses.keys() - fixed):
        if node in recording.floor_nodes:
            floor = recording.floor_nodes.index(node)
        else:
            floor = _nearest(heights, ops.nodeCoord(node)[axis])
        if floor:
            found.append((node, floor - 1, masses[node] * recording.mass))
    return tuple(found)


def _nearest(heights: Sequence[float] | Array, height: float) -> int:
    """Midway between two floors, the upper one."""
    gaps = np.abs(np.subtract(heights, height))
    return int(np.flatnonzero(gaps <= gaps.min() * (1 + 1e-6))[-1])


def _net_forces(direction: int) -> dict[int, float]:
    ops, sums = opensees(), {}
    for element in ops.getEleTags():
        forces = ops.eleForce(element)
        starts = np.cumsum([0, *(len(ops.nodeDisp(node)) for node in ops.eleNodes(element))])
        if len(forces) == starts[-1]:
            sums[element] = sum(forces[start + direction - 1] for start in starts[:-1])
    return sums
