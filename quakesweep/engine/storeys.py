"""P-delta and damping, which both act on the floors alone.

The leaning load of a storey is a spring of stiffness -P/h between its floors. Damping is
Rayleigh's, `a M + b K`, where K belongs to the shear building that has the frame's first mode. A
damping force therefore never passes through a hinge or device, however stiff that is modelled.
`tangent` lets the dashpots follow that stiffness as the frame yields.
"""

from typing import NamedTuple

import numpy as np

from quakesweep.engine.assembly import Assembly
from quakesweep.engine.commands import Command
from quakesweep.engine.results import Array, Modes
from quakesweep.model import Model

# Tags beyond any that a model takes.
_FIRST_TAG = 1_000_000


class Dashpots(NamedTuple):
    mass_factor: float
    storeys: Array
    """Force per velocity of each storey's drift."""


def floor_masses(model: Model) -> Array:
    return np.array([floor.mass for floor in model.floors])


def storey_sums(floor_values: Array) -> Array:
    """For each storey, the sum over the floors that it carries. Floors run along axis 0."""
    return np.cumsum(floor_values[::-1], axis=0)[::-1]


def storey_drifts(model: Model, displacements: Array) -> Array:
    """Drift ratios from floor displacements, along the last axis."""
    return np.asarray(np.diff(displacements, prepend=0.0) / model.storey_heights)


def p_delta_stiffness(model: Model) -> Array:
    loads = np.array([floor.p_delta_load for floor in model.floors])
    return np.asarray(-storey_sums(loads) / model.storey_heights)


def floor_matrix(storey_values: Array) -> Array:
    """The matrix, on the floors' displacements, of one spring or dashpot in each storey."""
    drift = np.eye(len(storey_values)) - np.eye(len(storey_values), k=-1)
    return drift.T @ np.diag(storey_values) @ drift


def dashpots(model: Model, modes: Modes) -> Dashpots:
    """The damping that gives the model's ratio in its first and its upper mode."""
    ratio, frequencies = model.damping.ratio, 2 * np.pi / modes.periods
    upper = min(model.damping.upper_mode, len(frequencies)) - 1
    if len(frequencies) == 1 and model.damping.stiffness == "tangent":
        # Rayleigh's damping for two equal frequencies: half from the mass, half from the stiffness.
        return Dashpots(ratio * frequencies[0], ratio * frequencies * floor_masses(model))
    if upper == 0:
        return Dashpots(2 * ratio * frequencies[0], np.zeros(len(frequencies)))
    shears = frequencies[0] ** 2 * storey_sums(floor_masses(model) * modes.shapes[0])
    drifts = np.abs(np.diff(modes.shapes[0], prepend=0.0))
    stiffness = np.abs(shears) / np.maximum(drifts, 1e-3 * drifts.max())
    anchors = [0, upper]
    modal_stiffness = np.diff(modes.shapes[anchors], prepend=0.0) ** 2 @ stiffness
    mass_factor, stiffness_factor = np.linalg.solve(
        np.column_stack([np.ones(2), modal_stiffness]), 2 * ratio * frequencies[anchors]
    )
    if mass_factor < 0:
        # Negative damping would feed a frame that softens. The upper mode gets less instead.
        mass_factor, stiffness_factor = 0.0, 2 * ratio * frequencies[0] / modal_stiffness[0]
    return Dashpots(float(mass_factor), stiffness_factor * stiffness)


def storey_springs(model: Model) -> range:
    """Their tags."""
    return range(_FIRST_TAG, _FIRST_TAG + len(model.floors))


def storey_commands(model: Model, assembly: Assembly, modes: Modes | None) -> list[Command]:
    """One spring for each storey, and the damping too where `modes` are given."""
    ground = _FIRST_TAG
    commands = [Command("node", (ground, 0.0, 0.0), "ground"), Command("fix", (ground, 1, 1, 1))]
    damping = dashpots(model, modes) if modes else Dashpots(0.0, np.zeros(len(model.floors)))
    levels = (ground, *assembly.floors)
    for storey, values in enumerate(zip(p_delta_stiffness(model), damping.storeys, strict=True)):
        tag = _FIRST_TAG + storey
        spring = ("zeroLength", tag, levels[storey], levels[storey + 1], "-mat", tag, "-dir", 1)
        commands += [
            Command("uniaxialMaterial", ("Elastic", tag, *map(float, values))),
            Command("element", spring, f"P-delta and damping of storey {storey + 1}"),
        ]
    if damping.mass_factor:
        rayleigh = ("-rayleigh", damping.mass_factor, 0.0, 0.0, 0.0)
        commands.append(Command("region", (1, "-nodeOnly", *assembly.floors, *rayleigh)))
    return commands
