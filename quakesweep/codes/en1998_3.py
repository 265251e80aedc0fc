"""EN 1998-3:2005, annex A: what existing concrete members can bear, in sagging.

The rotations are those of the INNOSEIS case studies of existing buildings, with their misprint of
the steel ratio corrected. The shear resistance was read in two public programs, and the crushing
of squat columns is recalled. None has its safety factor, gamma_el.
"""

import math
from typing import NamedTuple

from quakesweep.sections.concrete import ConcreteSection, Materials, first_yield, ultimate
from quakesweep.units import MPA

LIMIT_STATES = ("damage-limitation", "significant-damage", "near-collapse")

# The plastic rotation, over that at yield, beyond which shear resistance falls no further.
_SPENT_DUCTILITY = 5.0

# For members without seismic detailing, as recalled from A.3.2.2.
_POOR_DETAILING = 1.2


class Member(NamedTuple):
    section: ConcreteSection
    materials: Materials
    shear_span: float
    """From the end to the point of zero moment."""
    compression: float = 0.0

    @property
    def axial_ratio(self) -> float:
        return self.compression / (self.section.area * self.materials.fc)


def _bond(member: Member) -> float:
    """db fy / sqrt(fc), in m, with stresses in MPa."""
    materials = member.materials
    return member.section.bottom.diameter * materials.fy / math.sqrt(materials.fc * MPA)


def yield_rotation(member: Member) -> float:
    """Of the chord: bending, shear, and the slip of the bars out of the joint."""
    section, materials, span, compression = member
    curvature = first_yield(section, materials, compression).curvature
    shear = 0.0013 * (1 + 1.5 * section.depth / span)
    return curvature * span / 3 + shear + 0.13 * curvature * _bond(member)


def empirical_rotation(member: Member, *, detailed: bool) -> float:
    """Ultimate, (A.1). Ties confine only if they are `detailed`, with hooks into the core."""
    section, materials, span, _ = member
    unit = materials.fy / (section.width * section.effective_depth * materials.fc)
    tension, compression = section.steel_area - section.top.area, section.top.area
    balance = max(0.01, compression * unit) / max(0.01, tension * unit)
    confinement = _confined_share(section) * section.tie_ratio * materials.tie_fy / materials.fc
    rotation = (
        0.016
        * math.pow(0.3, member.axial_ratio)
        * math.pow(balance * materials.fc / MPA, 0.225)
        * math.pow(min(span / section.depth, 9), 0.35)
    )
    return rotation * (math.pow(25, confinement) if detailed else 1 / _POOR_DETAILING)


def plastic_hinge_rotation(member: Member) -> float:
    """Ultimate, (A.4), from curvatures and a hinge's length."""
    section, materials, span, compression = member
    first, last = (state(section, materials, compression) for state in (first_yield, ultimate))
    length = 0.1 * span + 0.17 * section.depth + 0.24 * _bond(member)
    plastic = (last.curvature - first.curvature) * length * (1 - length / (2 * span))
    return yield_rotation(member) + plastic


def significant_damage_rotation(near_collapse: float) -> float:
    return 0.75 * near_collapse


def _confined_share(section: ConcreteSection) -> float:
    """Alpha, for ties that hold as many bars on every face as they have legs."""
    core = [
        side - 2 * section.cover - section.ties.diameter for side in (section.width, section.depth)
    ]
    gaps = 2 * sum(side**2 for side in core) / max(section.ties.number - 1, 1)
    along = math.prod(max(1 - section.tie_spacing / (2 * side), 0.0) for side in core)
    return along * max(1 - gaps / (6 * math.prod(core)), 0.0)


class ShearResistance(NamedTuple):
    """`fresh`, less `loss` as the ends turn, plus `gain` times a compression up to `most`."""

    fresh: float
    loss: float
    gain: float = 0.0
    most: float = 0.0
    fading: tuple[float, float] = (1.0, 1.0 + _SPENT_DUCTILITY)
    """The chord rotations, over that at yield, between which the loss sets in."""


def shear_resistance(member: Member) -> ShearResistance:
    """Under cycles, (A.12)."""
    section, materials, span, compression = member
    web = section.width * section.effective_depth
    steel = max(0.5, 100 * section.steel_area / web)
    squatness = 1 - 0.16 * min(5, span / section.depth)
    concrete = 0.16 * steel * squatness * math.sqrt(materials.fc * MPA) * web
    ties = section.tie_ratio * section.width * section.lever * materials.tie_fy
    neutral_axis = first_yield(section, materials, compression).neutral_axis
    return ShearResistance(
        fresh=concrete + ties,
        loss=0.05 * _SPENT_DUCTILITY * (concrete + ties),
        gain=max(section.depth - neutral_axis, 0.0) / (2 * span),
        most=0.55 * web * materials.fc,
    )


def crushing_resistance(member: Member) -> ShearResistance | None:
    """Of the web of a squat column, (A.16). None for a slender one."""
    section, materials, span, compression = member
    if span > 2 * section.depth:
        return None
    web = section.width * section.effective_depth
    fresh = (
        4
        / 7
        * (1 + 1.35 * compression / (web * materials.fc))
        * (1 + 45 * section.steel_area / web)
        * math.sqrt(min(materials.fc, 40 * MPA) * MPA)
        * section.width
        * section.lever
        * math.sin(2 * math.atan(section.depth / (2 * span)))
    )
    return ShearResistance(fresh, 0.02 * _SPENT_DUCTILITY * fresh)
