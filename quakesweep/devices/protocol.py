"""A device's specimen on a test bench: one push, or a standard protocol of cycles."""

from typing import NamedTuple

import numpy as np

from quakesweep.devices.base import Specimen
from quakesweep.engine import exercise
from quakesweep.engine.results import Array
from quakesweep.engine.timed import exercise_in_time

# FEMA 461, as recalled: ten amplitudes, each 1.4 times the one before, and two cycles of each.
_AMPLITUDES, _GROWTH, _CYCLES = 10, 1.4, 2
_STEPS_PER_CYCLE = 200


class Trace(NamedTuple):
    deformation: Array
    force: Array


def reach(specimen: Specimen) -> float:
    """The largest deformation that it takes in both senses: failure, or else near collapse."""
    ratings, limits = (specimen.positive, specimen.negative), specimen.behaviour.limits
    failures = [rating.failure for rating in ratings if rating and rating.failure]
    if failures or limits:
        return min(failures or [limits.near_collapse if limits else 0.0])
    return 20 * specimen.positive.yield_force / specimen.stiffness


def follow(specimen: Specimen, deformations: Array) -> Trace:
    """A law that depends on velocity takes its period for every 200 steps."""
    law = specimen.behaviour.law
    if specimen.period:
        dt = specimen.period / _STEPS_PER_CYCLE
        return Trace(deformations, exercise_in_time(law, deformations, dt))
    return Trace(deformations, exercise(law, deformations))


def waves(amplitudes: Array) -> Array:
    """One sine cycle of each amplitude, from rest and back."""
    cycle = np.sin(np.linspace(0, 2 * np.pi, _STEPS_PER_CYCLE + 1)[1:])
    return np.concatenate([[0.0], np.outer(amplitudes, cycle).ravel()])


def cycles(specimen: Specimen) -> Trace:
    """The standard protocol, up to 90 % of the specimen's reach."""
    amplitudes = 0.9 * reach(specimen) * _GROWTH ** np.arange(1.0 - _AMPLITUDES, 1.0)
    return follow(specimen, waves(np.repeat(amplitudes, _CYCLES)))


def push(specimen: Specimen, deformation: float, steps: int = 1000) -> Trace:
    """From rest to `deformation`, in steps that lengthen."""
    return follow(specimen, deformation * np.linspace(0, 1, steps + 1) ** 2)
