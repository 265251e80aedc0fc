"""The hinges of concrete members.

Strength is the section's nominal moment, and the rotation at yield that of EN 1998-3. The rest
follows the regressions of Haselton, Liel, Taylor Lange and Deierlein (PEER 2007/03), as public
programs have them. Those were fitted to loops without pinching, which dissipate more in each cycle.
"""

import math
from typing import NamedTuple

from quakesweep.codes import en1998_3
from quakesweep.codes.en1998_3 import Member
from quakesweep.model.flexibility import split_flexibility
from quakesweep.model.laws import Backbone
from quakesweep.model.pinching import PinchedDeteriorating
from quakesweep.sections.concrete import first_yield, ultimate
from quakesweep.units import MPA

_HARDENING = 1.13
_LONGEST_POST_CAPPING = 0.10
# The law takes a strength of zero for failure, and then has no stiffness to find its way back.
_RESIDUAL = 0.01
_NO_FRACTURE = 1.0
# A hinge that softens faster than this, in EI / L of the interior, would snap within its element.
_STEEPEST_FALL = 1.5


class ConcreteHinge(NamedTuple):
    law: PinchedDeteriorating
    flexural_rigidity: float
    """Of the interior. With the hinges, the member has its cracked stiffness."""
    shear_span: float
    exhaustion: float
    """The hinge's rotation at which the regressions leave it no strength."""

    def share_of(self, chord_rotation: float, side: Backbone) -> float:
        """The part of a chord rotation that lies in the hinge."""
        interior = self.shear_span / (3 * self.flexural_rigidity)
        moment = min(chord_rotation / (interior + 1 / self.law.stiffness), side.yield_force)
        return chord_rotation - moment * interior


def concrete_hinge(
    member: Member, *, pinch: tuple[float, float], stiffness_ratio: float | None = None
) -> ConcreteHinge:
    """The stiffness is the secant to yield, or `stiffness_ratio` times the gross section's."""
    section, materials, span, compression = member
    senses = (member, member._replace(section=section.flipped))
    moments = [first_yield(sense.section, materials, compression).moment for sense in senses]
    rotations = [en1998_3.yield_rotation(sense) for sense in senses]
    rigidity = sum(m * span / (3 * r) for m, r in zip(moments, rotations, strict=True)) / 2
    if stiffness_ratio:
        rigidity = stiffness_ratio * materials.concrete_modulus * section.inertia
    stiffness, interior = split_flexibility(rigidity, 2 * span)

    ratio, ties = member.axial_ratio, 0.02 + 40 * section.tie_ratio
    post_capping = min(0.76 * math.pow(0.031, ratio) * ties**1.02, _LONGEST_POST_CAPPING)

    def backbone(sense: Member, first: float) -> Backbone:
        # The bars of the sides yield after the outer ones, so two straight lines meet above that.
        moment = max(first, ultimate(sense.section, materials, compression).moment)
        stable = _HARDENING * moment / (_STEEPEST_FALL * interior / (2 * span))
        rotations = _pre_capping(sense), max(post_capping, stable)
        return Backbone(moment, _HARDENING, *rotations, _RESIDUAL, _NO_FRACTURE)

    positive, negative = map(backbone, senses, moments)
    cycles = 170.7 * math.pow(0.27, ratio) * 0.1 ** (section.tie_spacing / section.effective_depth)
    # The law reckons its energy from the positive yield moment, here the mean of the two senses'.
    energy = (
        cycles * (positive.yield_force * rotations[0] + negative.yield_force * rotations[1]) / 2
    )
    law = PinchedDeteriorating(stiffness, positive, negative, energy / positive.yield_force, *pinch)
    # While the moment falls, the interior hands its elastic rotation over to the hinge.
    exhaustion = min(
        side.yield_force * span / (3 * rigidity) + side.pre_capping + post_capping
        for side in (positive, negative)
    )
    return ConcreteHinge(law, interior, span, exhaustion)


def _pre_capping(member: Member) -> float:
    """With slip of the bars, and Fardis and Biskinis's factor for unequal top and bottom steel."""
    section, materials, _, _ = member
    web, fc = section.width * section.effective_depth, materials.fc / MPA
    buckling = section.tie_spacing / section.top.diameter * math.sqrt(materials.fy / MPA / 100)
    compressed, stretched = (
        max(0.01, bars.area / web * materials.fy / materials.fc)
        for bars in (section.top, section.bottom)
    )
    return (
        0.12
        * 1.55
        * math.pow(0.16, member.axial_ratio)
        * math.pow(0.02 + 40 * section.tie_ratio, 0.43)
        * math.pow(0.54, 0.01 * fc)
        * math.pow(0.66, 0.1 * buckling)
        * math.pow(2.27, 10 * section.steel_area / web)
        * math.pow(compressed / stretched, 0.225)
    )
