"""First-order linear analysis of a `Model`, with every law at its initial stiffness."""

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from quakesweep.design.gravity import LoadCase
from quakesweep.errors import DesignError
from quakesweep.model import Beam, Model
from quakesweep.model.matrices import element_matrices

Array: TypeAlias = NDArray[np.float64]


class LinearModel:
    """A factorised stiffness matrix.

    Element forces come as [element, 4]: tension, shear, and the sagging moments at the start and
    end nodes. Along a loaded beam, add the moments and shears of its simple `Span`.
    """

    def __init__(self, model: Model) -> None:
        # Importing scipy takes longer than checking a whole study file.
        from scipy.sparse import csc_matrix
        from scipy.sparse.linalg import splu

        self.model = model
        self.row = {element.name: row for row, element in enumerate(model.elements)}
        self._first_dof = {node.name: 3 * index for index, node in enumerate(model.nodes)}
        ends = np.array(
            [(self._first_dof[e.start], self._first_dof[e.end]) for e in model.elements]
        )
        self._dofs = (ends[:, :, None] + np.arange(3)).reshape(-1, 6)
        self._compatibility, self._stiffness, self._to_ends = (
            np.array(rows)
            for rows in zip(*(element_matrices(model, e) for e in model.elements), strict=True)
        )
        blocks = self._compatibility.transpose(0, 2, 1) @ self._stiffness @ self._compatibility
        self._size = 3 * len(model.nodes)
        self._floor_dofs = [self._first_dof[floor.node] for floor in model.floors]

        # A rotation that nothing resists, as where only pinned members meet, is left out.
        diagonal = np.bincount(self._dofs.ravel(), np.einsum("eii->ei", blocks).ravel(), self._size)
        idle = (diagonal == 0) & (np.arange(self._size) % 3 == 2)
        self._free = ~(np.array([node.fixed for node in model.nodes]).ravel() | idle)
        equation = np.where(self._free, np.cumsum(self._free) - 1, -1)[self._dofs]
        rows, columns = np.broadcast_arrays(equation[:, :, None], equation[:, None, :])
        kept = (rows >= 0) & (columns >= 0)
        shape = (int(self._free.sum()),) * 2
        try:
            self._factors = splu(csc_matrix((blocks[kept], (rows[kept], columns[kept])), shape))
            pivots = np.abs(self._factors.U.diagonal())
        except RuntimeError:
            pivots = np.zeros(1)
        if pivots.min() <= 1e-14 * pivots.max():
            raise DesignError("The frame is a mechanism: nothing resists one of its movements.")

    @cached_property
    def flexibility(self) -> Array:
        """[floor, floor]: sway under unit floor forces."""
        return self._unit_sway[self._floor_dofs]

    @cached_property
    def sway_forces(self) -> Array:
        """[element, 4, floor]: under a unit force to the right at each floor."""
        return np.asarray(self._to_ends @ self._stiffness @ self._unit_deformations)

    @cached_property
    def masses(self) -> Array:
        return np.array([floor.mass for floor in self.model.floors])

    @cached_property
    def modes(self) -> tuple[Array, Array]:
        """Periods, longest first, and shapes [floor, mode] of unit modal mass, roof positive."""
        root = np.sqrt(self.masses)
        values, vectors = np.linalg.eigh(root[:, None] * self.flexibility * root)
        shapes = vectors[:, ::-1] / root[:, None]
        return 2 * np.pi * np.sqrt(values[::-1]), shapes * np.where(shapes[-1] < 0, -1, 1)

    def critical_multiplier(self, floor_weights: Array) -> float:
        """The factor on `floor_weights` at which P-delta cancels the stiffness against sway."""
        count = len(floor_weights)
        drift = np.eye(count) - np.eye(count, k=-1)
        softening = above(floor_weights) / np.array(self.model.storey_heights)
        geometric = drift.T @ (softening[:, None] * drift)
        return float(1 / np.linalg.eigvals(self.flexibility @ geometric).real.max())

    def drift_shares(self, floor_forces: Array) -> Array:
        """[element, 3, storey]: each basic deformation's share in each storey's drift."""
        forces = self._stiffness @ self._unit_deformations @ floor_forces[:, None]
        work = np.diff(self._unit_deformations, axis=2, prepend=0) * forces
        return np.asarray(work / work.sum(axis=(0, 1)))

    def gravity_forces(self, case: LoadCase) -> Array:
        """[element, 4]"""
        loads, clamped = np.zeros(self._size), np.zeros((len(self.row), 3, 1))
        for name, weight in case.weights.items():
            loads[self._first_dof[name] + 1] -= weight
        free_rotations = np.zeros_like(clamped)
        for name, span in case.spans.items():
            row, beam = self.row[name], self.model.element[name]
            assert isinstance(beam, Beam)
            first, last = beam.rigid_zones[0], span.length - beam.rigid_zones[1]
            for node, reaction in zip((beam.start, beam.end), span.reactions, strict=True):
                loads[self._first_dof[node] + 1] -= reaction
            sense, _ = self.model.direction(beam)
            left, right = span.between(first, last).end_rotations(beam.flexural_rigidity)
            free_rotations[row, 1:, 0] = sense * left, sense * right
            clamped[row, 1:, 0] = sense * span.moment(first), -sense * span.moment(last)
        clamped -= self._stiffness @ free_rotations
        np.subtract.at(
            loads, self._dofs, (self._compatibility.transpose(0, 2, 1) @ clamped)[..., 0]
        )
        deformations = self._compatibility @ self._solve(loads[:, None])[self._dofs]
        return np.asarray(self._to_ends @ (self._stiffness @ deformations + clamped))[..., 0]

    @cached_property
    def _unit_sway(self) -> Array:
        loads = np.zeros((self._size, len(self._floor_dofs)))
        loads[self._floor_dofs, range(len(self._floor_dofs))] = 1.0
        return self._solve(loads)

    @cached_property
    def _unit_deformations(self) -> Array:
        return np.asarray(self._compatibility @ self._unit_sway[self._dofs])

    def _solve(self, loads: Array) -> Array:
        displacements = np.zeros_like(loads)
        displacements[self._free] = self._factors.solve(loads[self._free])
        return displacements


def above(floor_values: Array) -> Array:
    """For each storey, the sum over its own floor and those higher up. Floors run along axis 0."""
    return np.cumsum(floor_values[::-1], axis=0)[::-1]
