"""Where a collapse probably lies. A poor guess costs runs; it changes no result."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from quakesweep.engine import Modes, Pushover
from quakesweep.model import Model
from quakesweep.records import Record, response_spectrum
from quakesweep.workflows.ida.trials import Trace

# Of the logarithm of the scale at collapse about the first guess.
_FIRST_DISPERSION = 0.25


@dataclass(frozen=True)
class Forecast:
    """What the pushover curve says of collapse."""

    displacement: float
    """Of the equivalent oscillator, where the frame gives way."""
    drift: float
    """The largest storey drift there."""
    periods: tuple[float, ...]
    """From the elastic one to the secant one there."""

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
        periods = tuple(np.geomspace(period, secant, 5).tolist())
        return cls(displacement, float(max(drifts[last].max(), 1e-3)), periods)

    def scale(self, record: Record) -> float:
        """The factor at which the record's mean elastic displacement reaches the frame's."""
        periods = np.array(self.periods)
        displacements = response_spectrum(record, periods) * (periods / (2 * math.pi)) ** 2
        return self.displacement / float(np.exp(np.log(displacements).mean()))

    def next_scale(self, trace: Trace, first_guess: float) -> float:
        """The scale at which collapse is as likely as survival, given the runs so far."""
        lower, upper = trace.highest_survival, trace.lowest_collapse
        belief = NormalDist(math.log(first_guess), _FIRST_DISPERSION)
        if lower:
            headroom = math.log(self.drift / max(trace.responses[lower].peak_drift.max(), 1e-6))
            if headroom > 0:
                belief = NormalDist(math.log(lower) + 0.7 * headroom, 0.03 + 0.35 * headroom)
        below = belief.cdf(math.log(lower)) if lower else 0.0
        above = belief.cdf(math.log(upper))
        if above - below > 0.05:
            return math.exp(belief.inv_cdf((below + above) / 2))
        # The belief has proved wrong: bisect, or stride on.
        if lower and upper < math.inf:
            return math.sqrt(lower * upper)
        return 1.5 * lower if lower else upper / 1.5
