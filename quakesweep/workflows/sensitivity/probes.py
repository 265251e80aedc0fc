"""The time histories of a varied case: none, a screen on a few records, or all records."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from quakesweep.model import Limits, Model
from quakesweep.model.structure import Structure
from quakesweep.study_file import Case, CaseSettings
from quakesweep.workflows import ida
from quakesweep.workflows.ida.trials import Bracket, Trace
from quakesweep.workflows.pipeline import CasePipeline, Context
from quakesweep.workflows.sensitivity.median import close_in, edges, median_bracket

_WIDE = 1.2


class Basis(StrEnum):
    """What a margin was found from, the roughest first."""

    SCREEN = "screen"
    ALL = "all records"
    GRAVITY = "gravity load"
    STUDY = "the study's runs"


@dataclass(eq=False)
class Probe:
    """One varied case, and what its runs have shown so far."""

    case: Case
    start: float
    """The scale at which half of the records bring down the frame of the study."""
    order: Sequence[int]
    """The records, from the one that does so first."""
    setup: Hashable = None
    """All that decides its collapses. None until it has a model and a pushover."""
    model: Structure | None = None
    screened: int = 0
    """How many records the screen takes."""
    basis: Basis = Basis.STUDY
    found: Bracket | None = None
    traces: list[Trace] = field(default_factory=list)

    @property
    def runs(self) -> int:
        return sum(len(trace.responses) for trace in self.traces)

    def search(self, plan: ida.IdaPlan) -> ida.Search:
        """It begins afresh each time, and finds its earlier runs in the store."""
        count, settings = len(plan.suite.records), plan.settings
        self.traces = [Trace(n) for n in (self.order if len(self.order) == count else range(count))]
        size = min(self.screened, count)
        first = (count - 1) // 2 - (size - 1) // 2
        nearest = self.traces[first : first + size]
        coarse = edges(self.start, (1 + settings.resolution) ** 2 - 1, settings.max_scale)
        yield from close_in(nearest, coarse, self.start)
        self.found = median_bracket(nearest)
        if self.basis is Basis.ALL:
            fine = edges(self.start, settings.resolution, settings.max_scale)
            yield from close_in(self.traces, fine, self.scale or self.start)
            self.found = median_bracket(self.traces)

    @property
    def scale(self) -> float | None:
        """The middle of the bracket, or its only end. None if the runs tell nothing."""
        ends = [end for end in self.found or (self.start,) if 0 < end < math.inf]
        return math.prod(ends) ** (1 / len(ends)) if ends else None

    @property
    def is_in_doubt(self) -> bool:
        """Solver failures have left the bracket wide, or open."""
        lower, upper = self.found or (1.0, 1.0)
        return upper > _WIDE * lower and any(trace.failures for trace in self.traces)


class ProbePipeline(CasePipeline):
    def __init__(self, probes: Sequence[Probe], number: int, case: Case, context: Context) -> None:
        super().__init__(number, case, context)
        self._probe = probes[number]

    def _searches(self, plan: ida.IdaPlan, model: Structure) -> list[ida.Search]:
        probe = self._probe
        probe.model, probe.setup = model, _setup(model, self._settings, plan)
        return [] if probe.basis is Basis.STUDY else [probe.search(plan)]


def _setup(model: Structure, settings: CaseSettings, plan: ida.IdaPlan) -> Hashable:
    """Limit states short of near collapse are only reported, and end no run."""

    def last(limits: Limits) -> Limits:
        return Limits(*[limits.near_collapse] * 3)

    if isinstance(model, Model):
        gauges = tuple(
            replace(g, limits=last(g.limits), negative_limits=last(g.negative_limits or g.limits))
            for g in model.gauges
        )
        model = replace(model, gauges=gauges)
    records = tuple(record.digest for record in plan.suite.records)
    return model.digest, settings.solver, settings.collapse, records
