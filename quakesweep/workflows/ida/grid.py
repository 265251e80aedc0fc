"""The scale factors that searches choose from.

They depend on the record and the resolution only. So two studies of one frame share their runs, and
the bracket that a search ends on does not depend on where it began.
"""

import math
from dataclasses import dataclass

from quakesweep.workflows.ida.trials import Trace, rounded

# A frame that collapses even here has a fault that no further run would explain.
_SMALLEST_SCALE = 1e-3


@dataclass(frozen=True)
class Grid:
    resolution: float
    max_scale: float
    offset: float = 0.0
    """In steps. With one of its own for each record, rounding errors cancel in a median."""

    def between(self, lower: float, upper: float) -> list[float]:
        """The scales strictly inside a bracket, ascending."""
        step = math.log1p(self.resolution)
        first = math.floor(math.log(max(lower, _SMALLEST_SCALE)) / step - self.offset)
        last = math.ceil(math.log(min(upper, self.max_scale)) / step - self.offset)
        scales = (rounded(math.exp((k + self.offset) * step)) for k in range(first, last + 1))
        return [scale for scale in scales if lower < scale < upper and scale <= self.max_scale]

    def untried(self, trace: Trace, lower: float, upper: float) -> list[float]:
        return [scale for scale in self.between(lower, upper) if scale not in trace.responses]


def nearest(scales: list[float], target: float) -> float:
    return min(scales, key=lambda scale: abs(math.log(scale / target)))
