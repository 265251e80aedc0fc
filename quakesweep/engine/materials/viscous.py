"""The fluid damper."""

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.translation import Material, translate
from quakesweep.model.viscous import Viscous


@translate.register
def _viscous(law: Viscous, listing: Listing) -> Material:
    return "ViscousDamper", (law.spring, law.coefficient, law.exponent)
