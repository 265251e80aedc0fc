"""Limit states for the steel hinges that no device rates."""

import bisect
from collections.abc import Iterator

from quakesweep.model.elements import Beam
from quakesweep.model.frame import Model
from quakesweep.model.laws import Bilinear, Deteriorating, Law, Multilinear
from quakesweep.model.multiples import Multiple
from quakesweep.model.watched import Gauge, Limits, Part

# Plastic rotation over the chord rotation at yield: EN 1998-3, table B.1, for class 1.
_PLASTIC_ROTATIONS = (1.0, 6.0, 8.0)
_ENDS: tuple[Part, Part] = ("start", "end")


def hinge_gauges(model: Model) -> Iterator[Gauge]:
    """Those of columns and of the beams in braced bays. Only pushovers rate them, for N2."""
    gauged = {gauge.name for gauge in model.gauges}
    for beam in model.elements:
        if not isinstance(beam, Beam):
            continue
        top = max(model.node[beam.start].y, model.node[beam.end].y)
        storey = 1 + bisect.bisect_left(model.levels[:-1], top - 1e-6)
        length = model.clear_length(beam)
        for part, law in zip(_ENDS, beam.hinges, strict=True):
            limits = hinge_limits(law, length, beam.flexural_rigidity) if law else None
            if limits and f"{beam.name} {part}" not in gauged:
                yield Gauge(beam.name, part, storey, limits)


def hinge_limits(law: Law, length: float, flexural_rigidity: float) -> Limits | None:
    """Of a hinge at the end of an interior of that length and rigidity."""
    return _limits(law, length / (6 * flexural_rigidity))


def _limits(law: Law, flexibility: float) -> Limits | None:
    """They shrink for a slender or heavily loaded member that has lost 20 % of its peak by then."""
    spent = float("inf")
    match law:
        case Multiple():
            return _limits(law.law, law.count * flexibility)
        case Deteriorating(positive=side):
            moment, spent = side.yield_force, side.pre_capping + 0.2 * side.post_capping
        case Multilinear():
            moment = law.points[0][1]
        case Bilinear():
            moment = law.yield_force
        case _:
            return None
    elastic = moment / law.stiffness
    unit = min(elastic + moment * flexibility, spent / _PLASTIC_ROTATIONS[-1])
    return Limits(*(elastic + multiple * unit for multiple in _PLASTIC_ROTATIONS))
