"""Where a collapse probably lies.

A poor guess costs runs. It changes a result only where a frame survives above a collapse.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakesweep.engine import Modes, Pushover
from quakesweep.model import Model
from quakesweep.records import Record, response_spectrum
from quakesweep.workflows.ida.trials import Trace

# Rules of thumb from the benchmark frames. Scales are compared by their logarithms.
_FIRST_FACTOR = 0.55
_FIRST_SPREAD = 0.16


class _Belief(NamedTuple):
    """A logistic distribution. Its long tails keep the strides long after a poor guess."""

    middle: float
    spread: float

    def below(self, scale: float) -> float:
        return (1 + math.tanh((math.log(scale) - self.middle) / (2 * self.spread))) / 2

    def scale(self, probability: float) -> float:
        return math.exp(self.middle + self.spread * math.log(probability / (1 - probability)))


@dataclass(frozen=True)
class Forecast:
    """What the pushover curve says of collapse."""

    displacement: float
    """Of the equivalent oscillator, where the frame gives way."""
    drift: float
    """The largest storey drift there."""
    periods: tuple[float, ...]
    """From a higher mode's to beyond the secant one there."""

    @classmethod
    def of(
        cls, model: Model, modes: Modes, pushover: Pushover, collapse_drift: float
    ) -> "Forecast":
        masses, shape = np.array([floor.mass for floor in model.floors]), modes.shapes[0]
        period, participation = float(modes.periods[0]), float(masses @ shape)
        drifts = np.abs(np.diff(pushover.displacements, prepend=0.0) / model.storey_heights)
        last = int(np.argmin(np.abs(drifts.max(axis=1) - collapse_drift)))
        yielding = pushover.shear.max() / participation**2 * (period / (2 * math.pi)) ** 2
        reached = pushover.roof_displacement[last] / (participation * shape[-1])
        # The floors are for a pushover that failed at once.
        displacement = float(max(reached, yielding, 1e-3))
        secant = period * math.sqrt(min(displacement / max(yielding, 1e-6), 25.0))
        periods = tuple(np.geomspace(0.3 * period, 1.3 * secant, 8).tolist())
        return cls(displacement, float(max(drifts[last].max(), 1e-3)), periods)

    def scale(self, record: Record) -> float:
        """A first guess, from the record's mean elastic displacement beside the frame's."""
        periods = np.array(self.periods)
        displacements = response_spectrum(record, periods) * (periods / (2 * math.pi)) ** 2
        return _FIRST_FACTOR * self.displacement / float(np.exp(np.log(displacements).mean()))

    def next_scale(self, trace: Trace, first_guess: float) -> float:
        """The scale at which collapse is as likely as survival, given the runs so far."""
        lower, upper = trace.highest_survival, trace.lowest_collapse
        belief = _Belief(math.log(first_guess), _FIRST_SPREAD)
        if lower:
            headroom = math.log(self.drift / max(trace.responses[lower].peak_drift.max(), 1e-6))
            if headroom > 0:
                belief = _Belief(math.log(lower) + 0.75 * headroom, 0.015 + 0.2 * headroom)
        below = belief.below(lower) if lower else 0.0
        above = belief.below(upper)
        if above - below > 0.05:
            return belief.scale((below + above) / 2)
        # The belief has proved wrong: bisect, or stride on.
        if lower and upper < math.inf:
            return math.sqrt(lower * upper)
        return 1.5 * lower if lower else upper / 1.5
