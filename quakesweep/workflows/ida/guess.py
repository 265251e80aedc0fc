"""Where a collapse, or a first failure, probably lies.

A poor guess costs runs. It changes a result only where a frame survives above a collapse,
or stays whole above a failure.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakesweep.engine import CollapseSettings, Modes, Outcome, Pushover, Response
from quakesweep.model.structure import Structure
from quakesweep.records import Record, response_spectrum
from quakesweep.workflows.ida.grid import SMALLEST_SCALE
from quakesweep.workflows.ida.trials import Bracket, Event, Trace

# Rules of thumb from the benchmark frames. Scales are compared by their logarithms.
_FIRST_FACTOR = 0.55
_FIRST_SPREAD = 0.16
_STRIDE_PER_RUN = {Event.COLLAPSE: 0.08, Event.FIRST_FAILURE: 0.03}
# A search that has taken so many runs bisects from then on, for its forecast is poor.
_TRUSTED_RUNS = 5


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
    """Of the equivalent oscillator, where the frame gives way or a component breaks."""
    drift: float
    """The largest storey drift there."""
    periods: tuple[float, ...]
    """From a higher mode's to beyond the secant one there."""
    collapse_drift: float = CollapseSettings().drift

    @classmethod
    def of(
        cls, model: Structure, modes: Modes, pushover: Pushover, collapse_drift: float
    ) -> "Forecast":
        masses, shape = np.array(model.floor_masses), modes.shapes[0]
        period, participation = float(modes.periods[0]), float(masses @ shape)
        drifts = np.abs(np.diff(pushover.displacements, prepend=0.0) / model.storey_heights)
        last = int(np.argmin(np.abs(drifts.max(axis=1) - collapse_drift)))
        yielding = pushover.shear.max() / participation**2 * (period / (2 * math.pi)) ** 2
        reached = pushover.roof_displacement[last] / (participation * shape[-1])
        # The floors are for a pushover that failed at once, or under gravity alone.
        displacement = float(max(reached, yielding, 1e-3))
        secant = period * math.sqrt(min(displacement / max(yielding, 1e-6), 25.0))
        periods = tuple(np.geomspace(0.3 * period, 1.3 * secant, 8).tolist())
        return cls(displacement, float(max(drifts[last].max(), 1e-3)), periods, collapse_drift)

    def scale(self, record: Record) -> float:
        """A first guess, from the record's mean elastic displacement beside the frame's."""
        periods = np.array(self.periods)
        displacements = response_spectrum(record, periods) * (periods / (2 * math.pi)) ** 2
        return _FIRST_FACTOR * self.displacement / float(np.exp(np.log(displacements).mean()))

    def next_scale(self, trace: Trace, first_guess: float, event: Event) -> float:
        """The scale at which the event is as likely as not, given the runs so far."""
        bracket = lower, upper = trace.bracket(event)
        below, above = trace.responses.get(lower), trace.responses.get(upper)
        if above and not below and _failed_under_gravity(above):
            return SMALLEST_SCALE / 2
        if above and event is Event.FIRST_FAILURE:
            if below:
                return float(lower * (upper / lower) ** self._share_to_failure(below, above))
            likely = _likely(self._belief_under(upper, above), bracket)
        elif above and below and len(trace.responses) >= _TRUSTED_RUNS:
            return math.sqrt(lower * upper)
        else:
            belief = self._belief_over(lower, below) if below else None
            likely = _likely(belief or _Belief(math.log(first_guess), _FIRST_SPREAD), bracket)
        # A response can stay level over many scales, as where a joint bears, so strides lengthen.
        runs = trace.responses.values()
        told = sum(event is Event.COLLAPSE or not run.outcome.is_collapse for run in runs)
        stride = math.exp(_STRIDE_PER_RUN[event] * (told - 1))
        if below and not above:
            return max(likely, lower * stride)
        return min(likely, upper / stride) if above and not below else likely

    def _belief_over(self, scale: float, run: Response) -> _Belief | None:
        """From the drift that a stable run has to spare. It soon goes once something is broken."""
        drift, share = (self.collapse_drift, 0.3) if run.has_failure else (self.drift, 0.75)
        headroom = math.log(drift / _drift(run))
        if headroom <= 0:
            return None
        return _Belief(math.log(scale) + share * headroom, 0.015 + 0.2 * headroom)

    def _belief_under(self, scale: float, run: Response) -> _Belief:
        """From how far a run went beyond its first failure. A break about doubles the drift."""
        # A broken part may move without bound.
        by_demand = math.log(min(run.failure_demand, 20.0)) if run.failure_demand > 1 else 0.0
        by_drift = max(math.log(_drift(run) / (2 * self.drift)), 0.0)
        excess = 0.03 + 0.1 * by_demand + 0.75 * by_drift
        return _Belief(math.log(scale) - excess, 0.03 + 0.3 * excess)

    def _share_to_failure(self, intact: Response, failed: Response) -> float:
        """How far the first failure lies on the way from one run to the other.

        Demands and drifts both leap when something breaks, so each moves it only a little from
        the middle.
        """
        by_demand = _share(intact.failure_demand, 1.0, failed.failure_demand)
        by_drift = _share(_drift(intact), self.drift, _drift(failed))
        return 0.5 + 0.4 * (by_demand - 0.5) + 0.3 * (by_drift - 0.5)


def _likely(belief: _Belief, bracket: Bracket) -> float:
    """The median of what `bracket` leaves of `belief`."""
    lower, upper = bracket
    below, above = belief.below(lower) if lower else 0.0, belief.below(upper)
    if above - below > 0.05:
        return belief.scale((below + above) / 2)
    # The belief has proved wrong: bisect, or stride on.
    if lower and upper < math.inf:
        return math.sqrt(lower * upper)
    return 1.5 * lower if lower else upper / 1.5


def _share(start: float, target: float, end: float) -> float:
    """Of the way from `start` to `end` at which `target` lies; a half if they tell nothing."""
    if not 0 < start < end:
        return 0.5
    return min(max(math.log(target / start) / math.log(end / start), 0.0), 1.0)


def _drift(run: Response) -> float:
    return float(run.peak_drift.max(initial=1e-6))


def _failed_under_gravity(run: Response) -> bool:
    """Then no scale is small enough, and one run at the smallest shows it."""
    return run.outcome is Outcome.COMPONENT_FAILED and not run.steps
