"""The sway modes of a user's model, picked out from all of its modes."""

import contextlib
import io
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from quakesweep.engine.results import Array, Modes
from quakesweep.engine.scripted.building import build, handler
from quakesweep.engine.solver import opensees
from quakesweep.errors import AnalysisError
from quakesweep.model.scripted import Recording, ScriptModel

_SAME_PERIOD = 1e-4
_LEAST_SHARE = 1e-6
# The usual solver needs many more masses than modes. The other is slow beyond this many nodes.
_FEW_NODES = 60
_SPARE_MODES = 6


class Mode(NamedTuple):
    period: float
    mass_share: float
    """Its effective mass in one direction, over all the mass that moves in it."""
    shape: dict[int, float]
    """By node, in that direction."""


def modal_analysis(model: ScriptModel) -> Modes:
    masses = {node: mass / model.recording.mass for node, _, mass in model.node_masses}

    def sway(loaded: bool) -> list[Mode]:
        build(model.recording, loaded=loaded)
        found = modes_along(model.recording, masses, model.directions[0])
        return sway_modes(found, len(model.storey_heights))

    unloaded = [mode.period for mode in sway(loaded=False)]
    found = sway(loaded=True)
    shapes = np.array([[m.shape[node] for node in model.recording.floor_nodes[1:]] for m in found])
    shapes /= np.sqrt(shapes**2 @ model.floor_masses)[:, None]
    return Modes(
        periods=np.array([mode.period for mode in found]),
        shapes=shapes * np.where(shapes[:, -1:] < 0, -1.0, 1.0),
        first_order_periods=np.array(unloaded[: len(found)]),
    )


def sway_modes(modes: list[Mode], count: int) -> list[Mode]:
    """The one that moves most mass, and then those of shorter periods that move most."""
    first = max(modes, key=lambda mode: mode.mass_share)
    higher = [m for m in modes if m.period < first.period and m.mass_share > _LEAST_SHARE]
    higher = sorted(higher, key=lambda mode: -mode.mass_share)[: count - 1]
    return [first, *sorted(higher, key=lambda mode: -mode.period)]


def modes_along(recording: Recording, masses: Mapping[int, float], direction: int) -> list[Mode]:
    """Of the model in the solver, the longest first. `masses` are those in that direction."""
    ops = opensees()
    inertia = _inertia(masses)
    ndm = len(ops.nodeCoord(recording.floor_nodes[0]))
    wanted = (len(recording.floor_nodes) - 1) * (3 if ndm == 3 else 2) + _SPARE_MODES
    periods = _periods(recording, wanted, sum(map(np.count_nonzero, inertia.values())))
    nodes = list(dict.fromkeys([*recording.floor_nodes, *masses]))
    moving = np.array([masses.get(node, 0.0) for node in nodes])
    # A symmetric building has pairs of equal periods, whose shapes may point anywhere.
    shapes: dict[float, Array] = {}
    for number, period in enumerate(periods, start=1):
        whole = {node: np.array(ops.nodeEigenvector(node, number)) for node in {*inertia, *nodes}}
        shape = np.array([whole[node][direction - 1] for node in nodes])
        modal_mass = sum(mass @ whole[node] ** 2 for node, mass in inertia.items())
        twin = next((own for own in shapes if own < period * (1 + _SAME_PERIOD)), period)
        shapes[twin] = shapes.get(twin, 0.0) + shape * (moving @ shape) / modal_mass
    if sum(moving @ shape for shape in shapes.values()) > 1.05 * moving.sum():
        raise AnalysisError(
            "The solver's modes move more mass than the model has, so they are false. Try "
            "another constraint handler, and tie no node to one that is tied itself."
        )
    return [
        Mode(period, float(moving @ shape / moving.sum()), dict(zip(nodes, shape, strict=True)))
        for period, shape in shapes.items()
    ]


def _inertia(masses: Mapping[int, float]) -> dict[int, Array]:
    """By node and degree of freedom. What elements add acts in every translation."""
    ops, found = opensees(), {}
    for node in ops.getNodeTags():
        own = np.array(ops.nodeMass(node), float)
        ndm = len(ops.nodeCoord(node))
        own[:ndm] += max(masses.get(node, 0.0) - own[:ndm].max(), 0.0)
        if own.any():
            found[node] = own
    return found


def _periods(recording: Recording, wanted: int, masses: int) -> list[float]:
    ops = opensees()
    sparse = ("-genBandArpack", min(wanted, masses // 2 - 1))
    dense = ("-fullGenLapack", wanted)
    is_small = len(ops.getNodeTags()) <= _FEW_NODES or masses < 6
    own = handler(recording)
    ways = [(own, *solver) for solver in ((dense, sparse) if is_small else (sparse, dense))]
    if own[0] not in ("Plain", "Transformation"):
        # The dense solver takes penalties and multipliers for masses. Transformation has neither,
        # but it cannot follow a node that is tied to a tied node.
        ways = [(("Transformation",), solver, most) for _, solver, most in ways]
        tied = set(ops.getConstrainedNodes())
        if own[0] == "Penalty" and tied & set(ops.getRetainedNodes()):
            ways.insert(0, (own, *sparse))
    for constraints, solver, most in ways:
        ops.wipeAnalysis()
        ops.constraints(*constraints)
        ops.numberer("RCM")
        # Fixed and tied nodes have masses but no modes, so there may be fewer.
        for count in range(min(most, masses), 0, -1):
            with contextlib.suppress(ops.OpenSeesError), contextlib.redirect_stderr(io.StringIO()):
                values = np.array(ops.eigen(solver, count))
                if not values[0] > 0:
                    raise AnalysisError(
                        "The model has no stiffness left in its first mode: it is a mechanism, or "
                        "buckles under its own weight."
                    )
                is_real = np.logical_and.accumulate((values > 0) & (values < 1e10 * values[0]))
                return list(map(float, 2 * np.pi / np.sqrt(values[is_real])))
    raise AnalysisError("The solver finds no mode of the model. Check its masses and supports.")
