"""The time step, the member of Newmark's family and the iteration that suit a model.

Average acceleration (beta = 1/4) lengthens a period T by (2 pi dt / T)^2 / 12, which puts lightly
damped higher modes out of phase. Fox and Goodwin's beta = 1/12 has no error of that order, but is
stable only below 0.39 of the shortest period. With all mass at the floors, that period is known.
"""

import math
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import lru_cache

import numpy as np

from quakesweep.engine.ladder import INITIAL_STIFFNESS, KRYLOV, NEWTON, Rung
from quakesweep.engine.probes import laws_of
from quakesweep.engine.results import Modes
from quakesweep.engine.storeys import floor_masses
from quakesweep.model import Deteriorating, Elastic, Fatiguing, FibreTruss, Model, Pinched
from quakesweep.model.viscous import Viscous

AVERAGE_ACCELERATION = 1 / 4
FOX_GOODWIN = 1 / 12

STEPS_PER_FIRST_PERIOD = 40
STEPS_PER_HIGHER_PERIOD = 10
MASS_THAT_MATTERS = 0.95

# A closing gap or a tightening brace may raise the highest frequency by this factor.
_STIFFENING = 1.5


def longest_step(model: Model, modes: Modes) -> float:
    """It follows the first mode closely, and the higher ones that move mass well enough."""
    masses = floor_masses(model)
    moved = np.cumsum((modes.shapes @ masses) ** 2) / masses.sum()
    highest = max(int(np.argmax(moved >= MASS_THAT_MATTERS)), min(2, len(masses) - 1))
    first, higher = modes.periods[0], modes.periods[highest]
    step = float(min(first / STEPS_PER_FIRST_PERIOD, higher / STEPS_PER_HIGHER_PERIOD))
    return step if _only_floors_have_rates(model) else step / 2


def newmark_beta(model: Model, modes: Modes, dt: float) -> float:
    """The nearest to Fox and Goodwin's that is safely stable."""
    if not _only_floors_have_rates(model):
        return AVERAGE_ACCELERATION
    highest = _STIFFENING * 2 * math.pi / float(modes.periods[-1])
    return max(FOX_GOODWIN, AVERAGE_ACCELERATION - (highest * dt) ** -2)


def usual_algorithm(model: Model) -> Rung:
    """The quickest. All converge to the same tolerance."""
    if any(isinstance(element, FibreTruss) for element in model.elements):
        return NEWTON
    laws = (law for element in model.elements for law in laws_of(element).values())
    # At the start of a step IMKBilin's tangent is a secant over round-off, which wastes an
    # iteration even where everything is elastic.
    hinges_only = all(isinstance(law, Elastic | Deteriorating) for law in laws)
    return INITIAL_STIFFNESS if hinges_only else KRYLOV


@lru_cache(maxsize=8)
def has_buckling_braces(model: Model) -> bool:
    """Or any zone that, like them, goes slack and wears out. Small changes move its peaks far."""
    parts = list(_parts(model.elements))
    wearing = (inner for part in parts if isinstance(part, Fatiguing) for inner in _parts(part))
    is_slack = any(isinstance(inner, Pinched) for inner in wearing)
    return is_slack or any(isinstance(part, FibreTruss) for part in parts)


@lru_cache(maxsize=8)
def _only_floors_have_rates(model: Model) -> bool:
    """Whether no force depends on the velocity or acceleration of anything but the floors."""
    return not any(isinstance(part, FibreTruss | Viscous) for part in _parts(model.elements))


def _parts(value: object) -> Iterator[object]:
    yield value
    if is_dataclass(value):
        value = tuple(getattr(value, field.name) for field in fields(value))
    if isinstance(value, tuple):
        for part in value:
            yield from _parts(part)
