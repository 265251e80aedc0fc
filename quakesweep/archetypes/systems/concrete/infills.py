"""A masonry wall as two crossing struts.

Each has half of the wall's stiffness and strength, in tension as in compression. The frame then
sways as with one strut in compression, and the model has the right period from the start.
"""

import math

from quakesweep.archetypes.systems.concrete.infills_table import InfillSettings
from quakesweep.devices import Behaviour
from quakesweep.model import Limits, Pinched
from quakesweep.units import MM, MPA

# Assumed: the shear at the first crack over the peak, and the pinch point of reloading.
_CRACKING = 0.8
_PINCH = (0.8, 0.25)


def strut(
    walls: InfillSettings,
    span: float,
    height: float,
    clear: tuple[float, float],
    column_rigidity: float,
) -> Behaviour:
    """`clear` is the wall's own width and height; `column_rigidity` that of a gross section."""
    thickness, modulus = walls.thickness_mm * MM, walls.modulus_mpa * MPA
    diagonal, slope = math.hypot(*clear), math.atan2(clear[1], clear[0])
    # Mainstone's width, as FEMA 306 has it (recalled).
    relative = modulus * thickness * math.sin(2 * slope) / (4 * column_rigidity * clear[1])
    width = 0.175 * math.pow(relative**0.25 * height, -0.4) * diagonal
    stiffness = modulus * thickness * width / diagonal / 2

    length = math.hypot(span, height)
    per_drift = height * span / length
    peak = walls.shear_strength_mpa * MPA * thickness * clear[0] * length / span / 2
    # A soft, strong wall cannot reach its peak as early as the table says.
    at_peak = max(walls.peak_drift * per_drift, 1.1 * peak / stiffness)
    spent = at_peak + (walls.spent_drift - walls.peak_drift) * per_drift
    cracking = (_CRACKING * peak / stiffness, _CRACKING * peak)
    side = (cracking, (at_peak, peak), (spent, walls.residual_ratio * peak))
    # Losing a wall is damage to limit, but no more than that.
    return Behaviour(Pinched(side, side, *_PINCH), Limits(at_peak, length, length))
