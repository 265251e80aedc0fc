"""A single law under imposed deformations."""

import numpy as np
from numpy.typing import ArrayLike

from quakesweep.engine.commands import Listing, execute
from quakesweep.engine.materials import material
from quakesweep.engine.results import Array
from quakesweep.engine.solver import opensees
from quakesweep.model import Law


def exercise(law: Law, deformations: ArrayLike) -> Array:
    """The force of `law` at each of a series of deformations, starting from rest."""
    ops, listing = opensees(), Listing()
    listing.add("wipe")
    listing.add("testUniaxialMaterial", material(listing, law))
    execute(listing.commands)
    forces = []
    for deformation in np.asarray(deformations, dtype=float).tolist():
        ops.setStrain(deformation)
        forces.append(ops.getStress())
    return np.array(forces)
