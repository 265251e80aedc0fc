"""What to try when a step does not converge. Every step ends within the tolerance."""

from collections.abc import Callable

from quakesweep.engine.commands import Argument
from quakesweep.engine.solver import opensees

Rung = tuple[tuple[Argument, ...], int]
"""An algorithm and the iterations it is allowed."""

NEWTON: Rung = (("Newton",), 25)
KRYLOV: Rung = (("KrylovNewton",), 40)
INITIAL_STIFFNESS: Rung = (
    ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 12),
    40,
)
_RUNGS: tuple[Rung, ...] = (
    NEWTON,
    KRYLOV,
    (("NewtonLineSearch",), 20),
    INITIAL_STIFFNESS,
)
# Slow, but it cannot cycle between two branches of a law.
_LAST_RESORT: Rung = (("ModifiedNewton", "-initial"), 3000)
_HALVINGS = 6
# Where a joint tears, a time history can still find a way on. A static path that snaps has none.
_IN_MOTION: tuple[Rung, ...] = (
    (("NewtonLineSearch", "-type", "Bisection"), 100),
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 50), 1000),
)
_HALVINGS_IN_MOTION = 10


class Ladder:
    """Sets the usual algorithm, and climbs through others and shorter steps on demand."""

    def __init__(self, tolerance: float, usual: Rung, or_correction: float = 0.0) -> None:
        """A step converges at that unbalance, or once its correction is as small as given."""
        self._usual = usual
        # Unlike a test on displacements alone, these accept an elastic step after one iteration.
        either = ("NormDispOrUnbalance", or_correction, tolerance)
        self._test = either if or_correction else ("NormUnbalance", tolerance)
        self.climbs = 0
        self._use(self._usual)

    def climb(
        self, advance: Callable[[float], bool], step: float, *, in_motion: bool = False
    ) -> bool:
        """Cover a `step` that has just failed. `advance(step)` says whether it converged."""
        self.climbs += 1
        covered = self._cover(advance, step, 0, in_motion)
        self._use(self._usual)
        return covered

    def _cover(
        self, advance: Callable[[float], bool], step: float, halvings: int, in_motion: bool
    ) -> bool:
        resorts = (_LAST_RESORT, *(_IN_MOTION if in_motion else ()))
        for rung in _RUNGS if halvings < _HALVINGS else (*_RUNGS, *resorts):
            self._use(rung)
            if rung != self._usual and advance(step):
                return True
        if halvings == (_HALVINGS_IN_MOTION if in_motion else _HALVINGS):
            return in_motion and self._let_a_law_break(advance, step)
        for _ in range(2):
            self._use(self._usual)
            if not (advance(step / 2) or self._cover(advance, step / 2, halvings + 1, in_motion)):
                return False
        return True

    def _let_a_law_break(self, advance: Callable[[float], bool], step: float) -> bool:
        """A spent IMK hinge breaks as it unloads, but once broken it would not unload.

        No state balances that. One iteration lets it break, and the rest of the step must converge.
        """
        ops = opensees()
        ops.algorithm(*_LAST_RESORT[0])
        ops.test("FixedNumIter", 1)
        if not advance(step / 2):
            return False
        for rung in (*_RUNGS, _LAST_RESORT):
            self._use(rung)
            if advance(step / 2):
                return True
        return False

    def _use(self, rung: Rung) -> None:
        algorithm, iterations = rung
        ops = opensees()
        ops.test(*self._test, iterations, 0)  # the last means "print nothing"
        ops.algorithm(*algorithm)
