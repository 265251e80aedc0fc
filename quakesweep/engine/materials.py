"""Laws as OpenSees uniaxial materials."""

from typing import assert_never

from quakesweep.engine.commands import Argument, Listing
from quakesweep.model import (
    Backbone,
    Bilinear,
    Breakable,
    Deteriorating,
    Elastic,
    Gap,
    Law,
    Multilinear,
    Parallel,
)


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
        case Multilinear():
            # OpenSees extends the last branch, so end on a flat one.
            deformation, force = law.points[-1]
            points = (*law.points, (100 * deformation, force))
            return "MultiLinear", tuple(value for point in points for value in point)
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
        case _:
            assert_never(law)


def _side(backbone: Backbone) -> tuple[float, ...]:
    return (
        backbone.pre_capping,
        backbone.post_capping,
        backbone.ultimate,
        backbone.yield_force,
        backbone.capping_ratio,
        backbone.residual_ratio,
    )
