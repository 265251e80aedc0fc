"""The laws that lose strength and stiffness by cycles."""

from dataclasses import replace

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.basic import FAR, backbone_values
from quakesweep.engine.materials.translation import Material, translate
from quakesweep.model.degrading import Degrading


@translate.register
def _degrading(law: Degrading, listing: Listing) -> Material:
    endless = (replace(side, ultimate=FAR) for side in (law.positive, law.negative))
    start = (law.stiffness, *(value for side in endless for value in backbone_values(side)))
    start += (law.strength_capacity, law.capping_capacity)
    if not (pinch := law.pinch):
        return "IMKBilin", (*start, law.unloading_capacity, *(1.0,) * 3, *law.rates)
    modes = (pinch.reloading_capacity, law.unloading_capacity, *(1.0,) * 4, *law.rates)
    return "IMKPinching", (*start, *modes, pinch.force, pinch.deformation)
