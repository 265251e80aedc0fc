"""Sharing a member's elastic flexibility between its hinges and its interior."""

import math
from typing import NamedTuple

# Stiffer hinges converge badly: the customary factor n = 10 of Ibarra and Krawinkler (2005).
_LEAST_HINGE_SHARE = 1 / 11
# A softer hinge would need an interior of infinite or negative stiffness.
_MOST_HINGE_SHARE = 0.9


class Flexibility(NamedTuple):
    hinge_stiffness: float
    flexural_rigidity: float
    """Of the interior, stiffened to make up for the hinges."""


def split_flexibility(
    flexural_rigidity: float, length: float, shear_rigidity: float = math.inf
) -> Flexibility:
    """Hinge and interior stiffness that together give the member's own, over its clear `length`.

    Hinges of stiffness G As L / 3 around a stiffened interior have exactly the flexibility of a
    Timoshenko beam, so shear deformation costs nothing. Outside the limits on the hinges' share,
    the match is exact in double curvature only.
    """
    shear = 1 / (shear_rigidity * length)
    double_curvature = length / (6 * flexural_rigidity) + 2 * shear
    share = min(max(3 * shear / double_curvature, _LEAST_HINGE_SHARE), _MOST_HINGE_SHARE)
    return Flexibility(
        hinge_stiffness=1 / (share * double_curvature),
        flexural_rigidity=length / (6 * (1 - share) * double_curvature),
    )
