"""Stepping a structure through a ground motion and keeping its response."""

import itertools
from collections.abc import Iterable

import numpy as np

from quakesweep.engine.balance import Balance
from quakesweep.engine.integration import AVERAGE_ACCELERATION, newmark_beta, usual_algorithm
from quakesweep.engine.motion import Motion
from quakesweep.engine.probes import Place, Probes
from quakesweep.engine.results import Array, Modes
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import dashpots, storey_drifts, storey_springs
from quakesweep.engine.structure import build_under_gravity, start_analysis, weight
from quakesweep.engine.tangent import StoreyTangents
from quakesweep.model import Model

_GROUND_TAG = 2
_STEPS_BETWEEN_CLEARINGS = 100


class TimeStepper:
    """One time history under way. Past the motion's end, the structure vibrates freely."""

    def __init__(
        self,
        model: Model,
        modes: Modes,
        motion: Motion,
        scale: float,
        tolerance: float,
        places: Iterable[Place],
        expanded: frozenset[str] = frozenset(),
    ) -> None:
        ops, assembly = opensees(), build_under_gravity(model, modes, expanded)
        self._model, self._floors, self._dt = model, assembly.floors, motion.dt
        self._ground = scale * motion.acceleration
        # The closing zero makes the ground come to rest at a step, whatever the round-off in time.
        ops.timeSeries("Path", _GROUND_TAG, "-dt", self._dt, "-values", *self._ground.tolist(), 0.0)
        ops.pattern("UniformExcitation", _GROUND_TAG, 1, "-accel", _GROUND_TAG)
        self.ladder = start_analysis(
            tolerance * weight(model), usual_algorithm(model), "ProfileSPD"
        )
        self._beta = newmark_beta(model, modes, self._dt)
        ops.integrator("Newmark", 0.5, self._beta)
        ops.analysis("Transient")

        self.probes = Probes(model, assembly, places)
        self.balance = Balance(model, assembly, self.probes)
        self._dashpots, self._tangents = dashpots(model, modes).storeys, None
        if model.damping.stiffness == "tangent" and self._dashpots.any():
            self._tangents = StoreyTangents(model, modes, assembly, self.probes)
            for storey, spring in enumerate(storey_springs(model), start=1):
                ops.parameter(storey, "element", spring, "eta")
        self._read()
        self.displacements: Array = np.array([[ops.nodeDisp(node, 1) for node in self._floors]])
        self.drifts = storey_drifts(model, self.displacements)
        self._relative_accelerations = [0.0] * len(self._floors)
        self._massless = [
            (node, direction)
            for node in ops.getNodeTags()
            for direction in (1, 2, 3)
            if not (direction == 1 and node in self._floors)
        ]
        self._cleared_at = 0

    @property
    def steps(self) -> int:
        return len(self.displacements) - 1

    def advance(self, steps: int) -> bool:
        """Take `steps` more. False means that one of them did not converge and was not taken."""
        # This loop is the hot path, hence the local names.
        ops, dt, floors, read_probes = opensees(), self._dt, self._floors, self._read
        analyze, displacement, acceleration = ops.analyze, ops.nodeDisp, ops.nodeAccel
        displacements: list[float] = []
        accelerations, converged = self._relative_accelerations, True
        for _ in range(steps):
            if analyze(1, dt) and not self._climb():
                converged = False
                break
            for node in floors:
                displacements.append(displacement(node, 1))
                accelerations.append(acceleration(node, 1))
            read_probes()
        self.balance.check()
        latest = np.reshape(displacements, (-1, len(floors)))
        self.displacements = np.concatenate([self.displacements, latest])
        self.drifts = np.concatenate([self.drifts, storey_drifts(self._model, latest)])
        if converged and self.steps - self._cleared_at >= _STEPS_BETWEEN_CLEARINGS:
            self._clear_massless_rates()
        return converged

    def _read(self) -> None:
        row = self.probes.read()
        if self._tangents and (shares := self._tangents.follow(row)) is not None:
            update = opensees().updateParameter
            for storey, dashpot in enumerate((shares * self._dashpots).tolist(), start=1):
                update(storey, dashpot)

    def _climb(self) -> bool:
        parts = itertools.count(1)

        def advance(part: float) -> bool:
            if next(parts) % _STEPS_BETWEEN_CLEARINGS == 0:
                self._clear_massless_rates()
            return bool(opensees().analyze(1, part) == 0)

        self.balance.check()
        covered = self.ladder.climb(self.balance.checking(advance), self._dt, in_motion=True)
        self._clear_massless_rates()
        return covered

    def _clear_massless_rates(self) -> None:
        """Below beta = 1/4 they grow up to tenfold a step. That is harmless until they overflow."""
        self._cleared_at = self.steps
        if self._beta < AVERAGE_ACCELERATION:
            ops = opensees()
            for node, direction in self._massless:
                ops.setNodeVel(node, direction, 0.0, "-commit")
                ops.setNodeAccel(node, direction, 0.0, "-commit")
            # A new integrator starts from the nodes' values.
            ops.integrator("Newmark", 0.5, self._beta)

    def accelerations(self) -> Array:
        """[step, floor], absolute."""
        relative = np.reshape(self._relative_accelerations, (-1, len(self._floors)))
        ground = np.pad(self._ground, (0, len(relative)))[: len(relative)]
        absolute: Array = relative + ground[:, None]
        return absolute
