"""Copies of a law side by side."""

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.translation import Material, material, translate
from quakesweep.model.multiples import Multiple


@translate.register
def _multiple(law: Multiple, listing: Listing) -> Material:
    return "Multiplier", (material(listing, law.law), float(law.count))
