"""The pinched, deteriorating law."""

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.basic import backbone_values
from quakesweep.engine.materials.translation import Material, translate
from quakesweep.model.pinching import PinchedDeteriorating

# A capacity that turns a mode of deterioration off. Zero would divide by zero.
_NEVER = 1e6


@translate.register
def _pinched_deteriorating(law: PinchedDeteriorating, listing: Listing) -> Material:
    sides = (*backbone_values(law.positive), *backbone_values(law.negative))
    capacities = (law.capacity, law.capacity, _NEVER, _NEVER)
    exponents, rates = (1.0,) * 4, (1.0,) * 2
    pinch = (law.pinch_force, law.pinch_deformation)
    return "IMKPinching", (law.stiffness, *sides, *capacities, *exponents, *rates, *pinch)
