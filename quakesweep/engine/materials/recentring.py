"""The law without hysteresis."""

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials.translation import Material, translate
from quakesweep.model.recentring import NonlinearElastic


@translate.register
def _nonlinear_elastic(law: NonlinearElastic, listing: Listing) -> Material:
    # OpenSees extends the last branch, so end on a flat one.
    last, force = law.points[-1]
    side = (*law.points, (2 * last, force))
    deformations, forces = zip(*((-d, -f) for d, f in reversed(side)), *side, strict=True)
    return "ElasticMultiLinear", ("-strain", *deformations, "-stress", *forces)
