"""The Ibarra-Medina-Krawinkler laws with every mode of cyclic deterioration, for fitting."""

from dataclasses import dataclass

from quakesweep.model.laws import Backbone, all_positive, require


@dataclass(frozen=True)
class Pinch:
    """Reloading aims at the farthest point so far, through a pinch point."""

    force: float
    """The pinch point's force over that of straight reloading. At 1 there is no pinch."""
    deformation: float
    """How far short of the largest plastic deformation it lies, as a share of that."""
    reloading_capacity: float
    """Of the mode that moves the target outwards."""


@dataclass(frozen=True)
class Degrading:
    """Loses strength and stiffness by cycles, at its own rate in each sense.

    Each `*_capacity` is the energy that exhausts one mode, over the positive yield force. The
    backbones' `ultimate` is not used: put the law in a `Breakable`.
    """

    stiffness: float
    positive: Backbone
    negative: Backbone
    strength_capacity: float
    capping_capacity: float
    unloading_capacity: float
    rates: tuple[float, float] = (1.0, 1.0)
    """The share of the loss that the positive and the negative sense suffer."""
    pinch: Pinch | None = None
    """None for full loops."""

    def __post_init__(self) -> None:
        capacities = self.strength_capacity, self.capping_capacity, self.unloading_capacity
        require(self, all_positive(self.stiffness, *capacities), "its values must be positive")
        require(self, all(0 < rate <= 1 for rate in self.rates), "the rates must lie in 0 to 1")
        if pinch := self.pinch:
            shares = 0 < pinch.force <= 1 and 0 < pinch.deformation < 1
            sound = shares and all_positive(pinch.reloading_capacity)
            require(self, sound, "the pinch point's shares must lie between 0 and 1")
