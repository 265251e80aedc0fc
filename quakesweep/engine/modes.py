"""Modal analysis."""

import numpy as np

from quakesweep.engine.results import Array, Modes
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import floor_masses, floor_matrix, p_delta_stiffness
from quakesweep.engine.structure import build_under_gravity, start_analysis
from quakesweep.errors import AnalysisError
from quakesweep.model import Model


def modal_analysis(model: Model) -> Modes:
    """The sway modes of `model` under gravity."""
    floors = build_under_gravity(model).floors
    masses = floor_masses(model)
    try:
        stiffness = _floor_stiffness(floors)
    except np.linalg.LinAlgError as error:
        raise AnalysisError("The frame is a mechanism: some part of it is not held.") from error
    eigenvalues, shapes = _solve(stiffness, masses)
    first_order = stiffness - floor_matrix(p_delta_stiffness(model))
    first_order_eigenvalues, _ = _solve(first_order, masses)
    if min(eigenvalues[0], first_order_eigenvalues[0]) <= 1e-9 * abs(eigenvalues[-1]):
        raise AnalysisError(
            "The frame has no sway stiffness left under its own weight. It needs stiffer members."
        )
    return Modes(
        periods=2 * np.pi / np.sqrt(eigenvalues),
        shapes=shapes * np.where(shapes[:, -1:] < 0, -1.0, 1.0),
        first_order_periods=2 * np.pi / np.sqrt(first_order_eigenvalues),
    )


def _floor_stiffness(floors: tuple[int, ...]) -> Array:
    """The solver's initial stiffness matrix, condensed to the floors."""
    ops = opensees()
    start_analysis(tolerance=1.0, system="FullGeneral")
    ops.algorithm("Linear")
    # Not the tangent: after a step of zero, IMKBilin's is a secant over round-off.
    ops.integrator("GimmeMCK", 0.0, 0.0, 0.0, 1.0)
    ops.analysis("Transient")
    ops.analyze(1, 0.0)
    size = ops.systemSize()
    stiffness = np.reshape(ops.printA("-ret"), (size, size))
    kept = np.array([ops.nodeDOFs(node)[0] for node in floors])
    rest = np.setdiff1d(np.arange(size), kept)
    coupling = stiffness[np.ix_(rest, kept)]
    relaxed = coupling.T @ np.linalg.solve(stiffness[np.ix_(rest, rest)], coupling)
    condensed: Array = stiffness[np.ix_(kept, kept)] - relaxed
    return condensed


def _solve(stiffness: Array, masses: Array) -> tuple[Array, Array]:
    root = np.sqrt(masses)
    eigenvalues, vectors = np.linalg.eigh(stiffness / np.outer(root, root))
    return eigenvalues, vectors.T / root
