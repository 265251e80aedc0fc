"""A single law that depends on velocity, under imposed deformations."""

import numpy as np
from numpy.typing import ArrayLike

from quakesweep.engine.commands import Listing, execute
from quakesweep.engine.materials import material
from quakesweep.engine.results import Array
from quakesweep.engine.solver import opensees
from quakesweep.engine.structure import start_analysis
from quakesweep.model import Law


def exercise_in_time(law: Law, deformations: ArrayLike, dt: float) -> Array:
    """The force of `law` at each of a series of deformations that are `dt` apart."""
    ops, listing = opensees(), Listing()
    listing.add("wipe")
    listing.add("model", "basic", "-ndm", 1, "-ndf", 1)
    listing.add("node", 1, 0.0, "-mass", 1.0)
    tag = material(listing, law)
    execute(listing.commands)

    # Materials read the time step of the last analysis, so move a free mass by one step.
    start_analysis(tolerance=1.0)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    ops.analyze(1, dt)

    ops.testUniaxialMaterial(tag)
    history, forces = np.asarray(deformations, dtype=float), []
    for deformation, rate in zip(history.tolist(), np.gradient(history, dt).tolist(), strict=True):
        ops.setStrain(deformation, rate)
        forces.append(ops.getStress())
    return np.array(forces)
