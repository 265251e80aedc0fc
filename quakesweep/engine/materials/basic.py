"""The general-purpose laws."""

from dataclasses import replace

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.translation import Material, material, translate
from quakesweep.model import (
    Backbone,
    Bilinear,
    Breakable,
    Deteriorating,
    Elastic,
    Fatiguing,
    Gap,
    Multilinear,
    Parallel,
    Pinched,
    Smooth,
)
from quakesweep.model.laws import Points

# A deformation that nothing reaches.
FAR = 1000.0


@translate.register
def _elastic(law: Elastic, listing: Listing) -> Material:
    return "Elastic", (law.stiffness,)


@translate.register
def _bilinear(law: Bilinear, listing: Listing) -> Material:
    return "Steel01", (law.yield_force, law.stiffness, law.hardening_ratio)


@translate.register
def _smooth(law: Smooth, listing: Listing) -> Material:
    bilinear = (law.yield_force, law.stiffness, law.hardening_ratio)
    growth = (law.isotropic[1], 1.0, law.isotropic[0], 1.0)
    return "Steel02", (*bilinear, law.sharpness, *law.rounding, *growth)


@translate.register
def _multilinear(law: Multilinear, listing: Listing) -> Material:
    # OpenSees extends the last branch, so end on a flat one.
    points = _flattened(law.points, len(law.points) + 1)
    return "MultiLinear", tuple(value for point in points for value in point)


@translate.register
def _pinched(law: Pinched, listing: Listing) -> Material:
    envelope = (
        sense * value
        for sense, side in ((1, law.positive), (-1, law.negative))
        for point in _flattened(side, 3)
        for value in reversed(point)
    )
    return "Hysteretic", (*envelope, law.pinch_deformation, law.pinch_force, 0.0, 0.0)


@translate.register
def _deteriorating(law: Deteriorating, listing: Listing) -> Material:
    capacities = (law.strength_capacity, law.capping_capacity, law.unloading_capacity)
    exponents, rates = (1.0, 1.0, 1.0), (1.0, 1.0)
    # Left alone, IMKBilin regains its residual strength on the way back from its ultimate point.
    endless = (replace(side, ultimate=FAR) for side in (law.positive, law.negative))
    sides = (value for side in endless for value in backbone_values(side))
    values = (law.stiffness, *sides, *capacities, *exponents, *rates)
    intact = listing.define("uniaxialMaterial", "IMKBilin", *values)
    return _breaking(intact, -law.negative.ultimate, law.positive.ultimate)


@translate.register
def _gap(law: Gap, listing: Listing) -> Material:
    opening = law.opening if law.yield_force > 0 else -law.opening
    values = (law.contact_stiffness, law.yield_force, opening, law.hardening_ratio)
    return "ElasticPPGap", (*values, "damage")


@translate.register
def _parallel(law: Parallel, listing: Listing) -> Material:
    return "Parallel", tuple(material(listing, part) for part in law.parts)


@translate.register
def _breakable(law: Breakable, listing: Listing) -> Material:
    return _breaking(material(listing, law.law), law.lowest, law.highest)


def _breaking(intact: int, lowest: float, highest: float) -> Material:
    """`Fatigue` breaks on a converged step only, and goes on reporting its deformation.

    `MinMax` breaks on any iteration that overshoots, and its deformation then freezes.
    """
    return "Fatigue", (intact, "-E0", FAR, "-m", -0.1, "-min", lowest, "-max", highest)


@translate.register
def _fatiguing(law: Fatiguing, listing: Listing) -> Material:
    curve = ("-E0", law.single_cycle_range, "-m", -law.exponent)
    return "Fatigue", (material(listing, law.law), *curve)


def _flattened(points: Points, count: int) -> Points:
    """`points`, continued at their last force until there are `count`."""
    deformation, force = points[-1]
    return (*points, *((100 * (n + 1) * deformation, force) for n in range(count - len(points))))


def backbone_values(backbone: Backbone) -> tuple[float, ...]:
    """In the order of OpenSees's IMK materials."""
    return (
        backbone.pre_capping,
        backbone.post_capping,
        backbone.ultimate,
        backbone.yield_force,
        backbone.capping_ratio,
        backbone.residual_ratio,
    )
