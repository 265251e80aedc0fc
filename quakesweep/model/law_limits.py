"""Where any law yields, and where it breaks."""

import math
from collections.abc import Iterator

from quakesweep.model.degrading import Degrading
from quakesweep.model.laws import (
    Bilinear,
    Breakable,
    Deteriorating,
    Fatiguing,
    Gap,
    Law,
    Multilinear,
    Parallel,
    Pinched,
    Smooth,
)
from quakesweep.model.multiples import Multiple
from quakesweep.model.pinching import PinchedDeteriorating
from quakesweep.model.recentring import NonlinearElastic


def yield_force(law: Law) -> float:
    """Of its weaker sense. Infinite for a law that never yields."""
    match law:
        case Bilinear() | Smooth():
            return law.yield_force
        case Gap():
            return abs(law.yield_force)
        case Multilinear() | NonlinearElastic():
            return law.points[0][1]
        case Pinched():
            return min(law.positive[0][1], law.negative[0][1])
        case Deteriorating() | PinchedDeteriorating() | Degrading():
            return min(law.positive.yield_force, law.negative.yield_force)
        case Breakable() | Fatiguing():
            return yield_force(law.law)
        case Multiple():
            return law.count * yield_force(law.law)
        case Parallel():
            acting = [part for part in law.parts if part.stiffness] or law.parts
            return sum(filter(math.isfinite, map(yield_force, acting))) or math.inf
    return math.inf


def intact_range(law: Law, *, of_every_part: bool = False) -> tuple[float, float]:
    """The deformations at which it loses all strength, or at which any of its parts does."""
    ranges = [(-math.inf, math.inf)]
    for layer in _layers(law, of_every_part):
        if isinstance(layer, Breakable):
            ranges.append((layer.lowest, layer.highest))
        elif isinstance(layer, Deteriorating):
            ranges.append((-layer.negative.ultimate, layer.positive.ultimate))
    lowest, highest = zip(*ranges, strict=True)
    return max(lowest), min(highest)


def fatigue_curve(law: Law) -> Fatiguing | None:
    """The law that makes all of it break by fatigue, if any does."""
    return next((layer for layer in _layers(law, False) if isinstance(layer, Fatiguing)), None)


def _layers(law: Law, with_parts: bool) -> Iterator[Law]:
    yield law
    if isinstance(law, Breakable | Fatiguing | Multiple):
        yield from _layers(law.law, with_parts)
    elif isinstance(law, Parallel) and (with_parts or len(law.parts) == 1):
        for part in law.parts:
            yield from _layers(part, with_parts)
