"""The scale factors that searches choose from.

They depend on the record and the resolution only. So two studies of one frame share their runs, and
the bracket that a search ends on does not depend on where it began.
"""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import lru_cache

from quakesweep.workflows.ida.trials import Trace, rounded

# A frame that collapses even here has a fault that no further run would explain.
SMALLEST_SCALE = 1e-3


@dataclass(frozen=True)
class Grid:
    resolution: float
    max_scale: float
    offset: float = 0.0
    """In steps. With one of its own for each record, rounding errors cancel in a median."""

    def between(self, lower: float, upper: float) -> list[float]:
        """The scales strictly inside a bracket, ascending."""
        scales = _scales(self)
        return scales[bisect_right(scales, lower) : bisect_left(scales, upper)]

    def untried(self, trace: Trace, lower: float, upper: float) -> list[float]:
        return [scale for scale in self.between(lower, upper) if scale not in trace.responses]


@lru_cache(maxsize=512)
def _scales(grid: Grid) -> list[float]:
    step = math.log1p(grid.resolution)
    first = math.floor(math.log(SMALLEST_SCALE) / step - grid.offset)
    last = math.floor(math.log(grid.max_scale) / step - grid.offset)
    return [rounded(math.exp((k + grid.offset) * step)) for k in range(first, last + 1)]


def nearest(scales: list[float], target: float) -> float:
    """`scales` are ascending."""
    above = bisect_left(scales, target)
    return min(scales[max(above - 1, 0) : above + 1], key=lambda s: abs(math.log(s / target)))
