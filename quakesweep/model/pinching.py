"""A law that both pinches and deteriorates, as concrete does."""

from dataclasses import dataclass

from quakesweep.model.laws import Backbone, all_positive, require


@dataclass(frozen=True)
class PinchedDeteriorating:
    """The modified Ibarra-Medina-Krawinkler law with pinched loops.

    `capacity` is the energy that exhausts its strength, over the positive yield force.
    """

    stiffness: float
    positive: Backbone
    negative: Backbone
    capacity: float
    pinch_force: float
    """The pinch point's force over that of straight reloading. At 1 there is no pinch."""
    pinch_deformation: float
    """How far short of the largest plastic deformation the pinch point lies, as a share of it."""

    def __post_init__(self) -> None:
        shares = 0 < self.pinch_force <= 1 and 0 < self.pinch_deformation < 1
        sound = all_positive(self.stiffness, self.capacity) and shares
        require(self, sound, "it needs stiffness, capacity and pinch shares between 0 and 1")
