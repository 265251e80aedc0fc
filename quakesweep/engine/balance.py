"""Keeping no step that leaves a condensed member out of balance.

`componentElement2d` reports success after ten inner iterations, whether or not its hinges then
balance its interior. A step cannot be undone, so the analysis starts again with that member
expanded: its hinges get nodes of their own, where the solver's test sees them.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

import numpy as np

from quakesweep.engine.assembly import Assembly, has_hinges
from quakesweep.engine.probes import Probes, Reading
from quakesweep.engine.results import Array
from quakesweep.model import Beam, Model
from quakesweep.model.law_limits import intact_range, yield_force

MOST_UNBALANCE = 0.005
"""Between a hinge and the member behind it, over the member's yield moment."""
BROKEN = 1e-6
"""A law that has broken keeps less than this share of its yield force."""
# After so many restarts, all members are expanded.
_MOST_RESTARTS = 2
_SENSES = np.array([[1.0], [-1.0]])

_Result = TypeVar("_Result")


class _Unbalanced(Exception):
    def __init__(self, members: Iterable[str]) -> None:
        self.members = frozenset(members)


def balanced(model: Model, attempt: Callable[[frozenset[str]], _Result]) -> _Result:
    """Repeat `attempt` until its `Balance` lets it end. It is given the members to expand."""
    expanded: frozenset[str] = frozenset()
    for _ in range(_MOST_RESTARTS + 1):
        try:
            return attempt(expanded)
        except _Unbalanced as unbalanced:
            expanded |= unbalanced.members
    return attempt(yielding_members(model))


def yielding_members(model: Model) -> frozenset[str]:
    """With these expanded, no step can be out of balance."""
    return frozenset(_members(model)[0])


class Balance:
    """Checks one attempt at an analysis, and ends it at the first step that is out of balance."""

    def __init__(self, model: Model, assembly: Assembly, probes: Probes) -> None:
        names, constants = _members(model)
        is_condensed = np.array([name not in assembly.hinges for name in names], bool)
        self._names, self._constants = np.array(names)[is_condensed], constants[..., is_condensed]
        tags = [assembly.elements[name] for name in self._names]
        self._hinges = probes.select(
            Reading(tag, "hingeDefoAndForce", entry) for entry in (0, 2, 1, 3) for tag in tags
        )
        self._chords = probes.select(
            Reading(tag, "basicDeformation", entry) for entry in (1, 2) for tag in tags
        )
        self._probes, self._checked = probes, 0
        self.largest = 0.0
        """Of all the steps that it has let pass."""

    def check(self) -> None:
        """The rows that the probes have read since the last call."""
        rows = self._probes.rows[self._checked :]
        self._checked += len(rows)
        self._check(rows)

    def checking(self, advance: Callable[[float], bool]) -> Callable[[float], bool]:
        """`advance`, for the parts of a step, which the probes do not read."""

        def checked(part: float) -> bool:
            if converged := advance(part):
                self._check(self._probes.peek()[None])
            return converged

        return checked

    def _check(self, rows: Array) -> None:
        if not (len(rows) and self._names.size):
            return
        bending, strength, fixed_end, lowest, highest = self._constants
        turned, moments = self._hinges.of(rows).reshape(len(rows), 2, 2, -1).swapaxes(0, 1)
        interior = self._chords.of(rows).reshape(len(rows), 2, -1) + _SENSES * turned
        left = _SENSES * moments + bending * (2 * interior + interior[:, ::-1]) + fixed_end
        # A law breaks after its step has converged, and the next step finds the balance again.
        holds = (np.abs(moments) > BROKEN * strength) & (lowest < turned) & (turned < highest)
        unbalance = (np.abs(left) / strength * holds).max(axis=(0, 1))
        if unbalance.max() > MOST_UNBALANCE:
            raise _Unbalanced(self._names[unbalance > MOST_UNBALANCE].tolist())
        self.largest = max(self.largest, float(unbalance.max()))


@lru_cache(maxsize=8)
def _members(model: Model) -> tuple[list[str], Array]:
    """The members whose hinges can yield, and their constants as [constant, end, member]."""
    names, constants = [], []
    for beam in model.elements:
        if not (isinstance(beam, Beam) and has_hinges(beam)):
            continue
        strength = min(yield_force(hinge) for hinge in beam.hinges if hinge)
        if math.isfinite(strength):
            ranges = (
                intact_range(hinge, of_every_part=True) if hinge else (-math.inf, math.inf)
                for hinge in beam.hinges
            )
            bending = 2 * beam.flexural_rigidity / model.clear_length(beam)
            ends = zip(_fixed_end_moments(model, beam), ranges, strict=True)
            names.append(beam.name)
            constants.append([(bending, strength, moment, *intact) for moment, intact in ends])
    return names, np.reshape(constants, (-1, 2, 5)).T


def _fixed_end_moments(model: Model, beam: Beam) -> tuple[float, float]:
    """Under its gravity load, anticlockwise."""
    length, (sense, _) = model.clear_length(beam), model.direction(beam)
    start = end = beam.line_load * length**2 / 12
    for distance, force in beam.point_loads:
        near = distance - beam.rigid_zones[0]
        far = length - near
        start += force * near * far**2 / length**2
        end += force * near**2 * far / length**2
    return sense * start, -sense * end
