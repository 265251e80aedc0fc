"""The N2 method of EN 1998-1:2004, annex B: a displacement demand from a capacity curve."""

import math
from typing import NamedTuple

import numpy as np

from quakesweep.codes.site import Site
from quakesweep.codes.spectrum import Array

_SPECTRUM_DAMPING = 0.05
_MOST_AMPLIFICATION = 3.0


class Oscillator(NamedTuple):
    """The equivalent elastic, perfectly plastic system."""

    mass: float
    participation: float
    """Gamma: the frame's roof displacement and base shear over the oscillator's."""
    yield_force: float
    yield_displacement: float

    @property
    def period(self) -> float:
        return 2 * math.pi * math.sqrt(self.mass * self.yield_displacement / self.yield_force)

    def target(self, site: Site, factor: float = 1.0, added_damping: float = 0.0) -> float:
        """The roof displacement under `factor` times the site's elastic spectrum."""
        period, corner = self.period, site.corner_period
        acceleration = factor * site.elastic(period, _SPECTRUM_DAMPING + added_damping)
        reduction = acceleration * self.mass / self.yield_force
        amplification = 1.0
        if period < corner and reduction > 1:
            amplification = (1 + (reduction - 1) * corner / period) / reduction
        elastic = acceleration * (period / (2 * math.pi)) ** 2
        return self.participation * min(amplification, _MOST_AMPLIFICATION) * elastic


def pattern_shape(pattern: str, levels: Array, first_mode: Array) -> Array:
    """The displacements that a pushover's forces stand for, with 1 at the roof."""
    shape = {"modal": first_mode, "triangular": levels}.get(pattern, np.ones_like(levels))
    return np.asarray(shape / shape[-1])


def idealise(roof: Array, shear: Array, masses: Array, shape: Array) -> Oscillator:
    """With the curve's peak as its strength, and the same work up to the curve's end."""
    mass = float(masses @ shape)
    participation = mass / float(masses @ shape**2)
    strength = float(shear.max())
    work = float((shear[1:] + shear[:-1]) @ np.diff(roof)) / 2
    # A curve that has lost much of its strength would put the yield point beyond its end.
    at_yield = min(2 * (float(roof[-1]) - work / strength), float(roof[-1]))
    return Oscillator(mass, participation, strength / participation, at_yield / participation)


class Verification(NamedTuple):
    """One limit state, in roof displacements."""

    capacity: float
    target: float
    period: float
    is_reached: bool
    """False if the curve ends before the limit state does, so that its end is the capacity."""

    @property
    def ratio(self) -> float:
        return self.capacity / self.target


def verify(
    roof: Array,
    shear: Array,
    demand: Array,
    masses: Array,
    shape: Array,
    site: Site,
    factor: float,
    added_damping: float = 0.0,
) -> Verification:
    """`demand` is the largest demand over capacity of any member, step by step.

    The curve is idealised up to the limit state. That is where the annex's iteration ends when
    demand meets capacity, so the ratio is above 1 exactly where the iterated check passes.
    """
    beyond = np.flatnonzero(demand >= 1)
    capacity = float(roof[-1])
    if beyond.size:
        crossing = slice(max(beyond[0] - 1, 0), beyond[0] + 1)
        capacity = float(np.interp(1.0, demand[crossing], roof[crossing]))
    # A frame that fails under gravity still has a demand, from its first step.
    end = max(capacity, float(roof[1]))
    used = np.append(roof[roof < end], end)
    oscillator = idealise(used, np.interp(used, roof, shear), masses, shape)
    target = oscillator.target(site, factor, added_damping)
    return Verification(capacity, target, oscillator.period, bool(beyond.size))
