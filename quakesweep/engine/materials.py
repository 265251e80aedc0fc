"""Laws as OpenSees uniaxial materials."""

from typing import assert_never

from quakesweep.engine.commands import Argument, Listing
from quakesweep.model import (
    Backbone,
    Bilinear,
    Breakable,
    Deteriorating,
    Elastic,
    Fatiguing,
    Gap,
    Law,
    Multilinear,
    Parallel,
    Pinched,
    Smooth,
)
from quakesweep.model.laws import Points


def material(listing: Listing, law: Law) -> int:
    """Define `law` and return its tag."""
    kind, arguments = _translate(listing, law)
    return listing.define("uniaxialMaterial", kind, *arguments)


def _translate(listing: Listing, law: Law) -> tuple[str, tuple[Argument, ...]]:
    match law:
        case Elastic():
            return "Elastic", (law.stiffness,)
        case Bilinear():
            return "Steel01", (law.yield_force, law.stiffness, law.hardening_ratio)
        case Smooth():
            bilinear = (law.yield_force, law.stiffness, law.hardening_ratio)
            growth = (law.isotropic[1], 1.0, law.isotropic[0], 1.0)
            return "Steel02", (*bilinear, law.sharpness, *law.rounding, *growth)
        case Multilinear():
            # OpenSees extends the last branch, so end on a flat one.
            points = _flattened(law.points, len(law.points) + 1)
            return "MultiLinear", tuple(value for point in points for value in point)
        case Pinched():
            envelope = (
                sense * value
                for sense, side in ((1, law.positive), (-1, law.negative))
                for point in _flattened(side, 3)
                for value in reversed(point)
            )
            return "Hysteretic", (*envelope, law.pinch_deformation, law.pinch_force, 0.0, 0.0)
        case Deteriorating():
            capacities = (law.strength_capacity, law.capping_capacity, law.unloading_capacity)
            exponents, rates = (1.0, 1.0, 1.0), (1.0, 1.0)
            sides = (*_side(law.positive), *_side(law.negative))
            return "IMKBilin", (law.stiffness, *sides, *capacities, *exponents, *rates)
        case Gap():
            opening = law.opening if law.yield_force > 0 else -law.opening
            values = (law.contact_stiffness, law.yield_force, opening, law.hardening_ratio)
            return "ElasticPPGap", (*values, "damage")
        case Parallel():
            return "Parallel", tuple(material(listing, part) for part in law.parts)
        case Breakable():
            return "MinMax", (material(listing, law.law), "-min", law.lowest, "-max", law.highest)
        case Fatiguing():
            curve = ("-E0", law.single_cycle_range, "-m", -law.exponent)
            return "Fatigue", (material(listing, law.law), *curve)
        case _:
            assert_never(law)


def _flattened(points: Points, count: int) -> Points:
    """`points`, continued at their last force until there are `count`."""
    deformation, force = points[-1]
    return (*points, *((100 * (n + 1) * deformation, force) for n in range(count - len(points))))


def _side(backbone: Backbone) -> tuple[float, ...]:
    return (
        backbone.pre_capping,
        backbone.post_capping,
        backbone.ultimate,
        backbone.yield_force,
        backbone.capping_ratio,
        backbone.residual_ratio,
    )
