"""What a search asks for, and what it has learnt of one record."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from quakesweep.engine import Outcome, Response


class Trial(NamedTuple):
    record: int
    """Its place in the suite."""
    scale: float
    tail: bool
    """Whether residual drifts are wanted."""


Search: TypeAlias = Generator[list[Trial], list[Response], None]
"""Yields a batch of trials and is sent their responses, in the same order.

What it asks for next depends on those alone, so neither timing nor a restart changes a result.
"""

# After a solver failure, these factors on the scale are tried in turn.
_DETOURS = (0.99, 1.01)


def rounded(scale: float) -> float:
    """The same number on every machine, so that it can key a run."""
    return float(f"{scale:.6g}")


class Event(Enum):
    """What a search finds the lowest scale of, in the order in which it does."""

    COLLAPSE = auto()
    FIRST_FAILURE = auto()
    """A component breaks, or the frame collapses with none broken."""

    def is_in(self, run: Response) -> bool:
        return run.outcome.is_collapse if self is Event.COLLAPSE else run.has_failure


class Bracket(NamedTuple):
    """The scales between which an event begins. An open side is 0 or infinity."""

    lower: float
    upper: float


@dataclass
class Trace:
    """The runs of one record so far."""

    record: int
    responses: dict[float, Response] = field(default_factory=dict)

    def bracket(self, event: Event) -> Bracket:
        """The lowest scale with the event, and the highest stable one below that."""
        runs = self.responses.items()
        upper = min((s for s, run in runs if event.is_in(run)), default=math.inf)
        stable = (s for s, run in runs if run.outcome is Outcome.STABLE and s < upper)
        return Bracket(max(stable, default=0.0), upper)

    @property
    def lowest_collapse(self) -> float:
        return self.bracket(Event.COLLAPSE).upper

    @property
    def survivals(self) -> list[float]:
        """Ascending, and below the lowest collapse: a frame may well survive again above it."""
        limit, runs = self.lowest_collapse, self.responses.items()
        return sorted(s for s, run in runs if run.outcome is Outcome.STABLE and s < limit)

    @property
    def highest_survival(self) -> float:
        return self.bracket(Event.COLLAPSE).lower

    @property
    def failures(self) -> int:
        """Of the solver."""
        return self.failures_below(math.inf)

    def failures_below(self, scale: float) -> int:
        return sum(run.outcome.is_solver_failure for s, run in self.responses.items() if s < scale)


def probe(traces: Sequence[Trace], scale: float, tail: bool) -> Search:
    """Run `traces` at `scale`, and step around it for those on which the solver fails."""
    for factor in (1.0, *_DETOURS):
        near = rounded(scale * factor)
        if untried := [trace for trace in traces if near not in trace.responses]:
            responses = yield [Trial(trace.record, near, tail) for trace in untried]
            for trace, response in zip(untried, responses, strict=True):
                trace.responses[near] = response
        traces = [trace for trace in traces if trace.responses[near].outcome.is_solver_failure]
