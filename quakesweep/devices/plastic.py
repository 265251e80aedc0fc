"""From the rigid-plastic numbers that sources give to total deformations."""

from dataclasses import astuple

from quakesweep.model import Backbone, Deteriorating, Limits

# An energy capacity so large that cycles take nothing away.
_INEXHAUSTIBLE = 1e9


def beyond_yield(elastic: float, plastic: Limits) -> Limits:
    return Limits(*(elastic + deformation for deformation in astuple(plastic)))


def hardens_then_drops(
    stiffness: float, strength: float, ratios: tuple[float, float], plastic: tuple[float, float]
) -> Deteriorating:
    """Full loops that harden to a peak, fall to a residual strength and then break.

    `ratios` are the peak and the residual over `strength`; `plastic` the deformations beyond yield
    at the peak and at fracture. The published fall is vertical: here it takes all the way.
    """
    (peak, residual), (at_peak, at_fracture) = ratios, plastic
    backbone = Backbone(
        yield_force=strength,
        capping_ratio=peak,
        pre_capping=at_peak,
        post_capping=(at_fracture - at_peak) * peak / (peak - residual),
        residual_ratio=residual,
        ultimate=strength / stiffness + at_fracture,
    )
    return Deteriorating(stiffness, backbone, backbone, *(_INEXHAUSTIBLE,) * 3)
