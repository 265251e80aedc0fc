"""The mean shear strength of concrete columns by Sezen and Moehle (2004), as recalled.

ASCE 41 rests on it. It was fitted to columns with light ties, which old frames have.
"""

import math

from quakesweep.codes.en1998_3 import Member, ShearResistance
from quakesweep.units import MPA

_FADING, _LOSS = (2.0, 6.0), 0.3
_SPAN_RATIOS = (2.0, 4.0)


def shear_strength(member: Member) -> ShearResistance:
    """Exact at the gravity load and at none. More compression than that earns nothing."""
    section, materials, span, compression = member
    depth = section.effective_depth
    ties = section.ties.area * materials.tie_fy * depth / section.tie_spacing
    cracking = 0.5 * math.sqrt(materials.fc * MPA) * section.area
    unloaded = 0.8 * cracking / min(max(span / depth, _SPAN_RATIOS[0]), _SPAN_RATIOS[1])
    loaded = unloaded * math.sqrt(1 + compression / cracking)
    gain = (loaded - unloaded) / compression if compression else 0.0
    return ShearResistance(ties + unloaded, _LOSS * (ties + loaded), gain, compression, _FADING)
