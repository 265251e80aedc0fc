"""A test rig: a whole model under imposed cycles of displacement."""

import numpy as np
from numpy.typing import ArrayLike

from quakesweep.engine.results import Array
from quakesweep.engine.solver import opensees
from quakesweep.engine.structure import TIGHT_TOLERANCE, build_under_gravity, start_analysis, weight
from quakesweep.errors import AnalysisError
from quakesweep.model import Model

_TAG = 2


def cyclic_test(model: Model, displacements: ArrayLike, *, until_stuck: bool = False) -> Array:
    """The force on the top floor at each of a series of its displacements, after gravity.

    With `until_stuck`, a specimen that finds no equilibrium, as when it breaks, ends the series.
    """
    ops = opensees()
    node = build_under_gravity(model).floors[-1]
    ops.timeSeries("Linear", _TAG)
    ops.pattern("Plain", _TAG, _TAG)
    ops.load(node, 1.0, 0.0, 0.0)
    ladder = start_analysis(TIGHT_TOLERANCE * weight(model))
    ops.integrator("DisplacementControl", node, 1, 0.0)
    ops.analysis("Static")

    def advance(step: float) -> bool:
        ops.integrator("DisplacementControl", node, 1, step)
        return bool(ops.analyze(1) == 0)

    forces: list[float] = []
    for step in np.diff(np.asarray(displacements, dtype=float), prepend=0.0).tolist():
        if step and not (advance(step) or ladder.climb(advance, step)):
            if until_stuck:
                break
            raise AnalysisError(f"The specimen finds no equilibrium in step {len(forces) + 1}.")
        forces.append(ops.getLoadFactor(_TAG))
    return np.array(forces)


def through(peaks: ArrayLike, step: float) -> Array:
    """A history from zero through each of `peaks`, in steps no longer than `step`."""
    ends = np.concatenate([[0.0], np.asarray(peaks, dtype=float)])
    counts = np.maximum(np.ceil(np.abs(np.diff(ends)) / step), 1).astype(int)
    legs = (np.linspace(ends[i], ends[i + 1], n + 1)[1:] for i, n in enumerate(counts))
    return np.concatenate([[0.0], *legs])
