"""Shapes of hysteresis. Each turns the envelopes of the two senses into a law."""

from dataclasses import dataclass
from typing import Protocol

from quakesweep.model import Bilinear, Law, Multilinear, Parallel, Pinched, Smooth
from quakesweep.model.laws import Points
from quakesweep.model.recentring import NonlinearElastic


class Loop(Protocol):
    """A frozen dataclass, so that equal devices compare equal."""

    def law(self, tension: Points, compression: Points) -> Law: ...


def scaled(points: Points, factor: float) -> Points:
    """The envelope of `factor` such elements side by side."""
    return tuple((deformation, factor * force) for deformation, force in points)


def _bilinear(points: Points) -> tuple[float, float, float]:
    """Stiffness, yield force and hardening ratio, from the first point to the last."""
    (near, yield_force), (far, force) = points[0], points[-1]
    stiffness = yield_force / near
    return stiffness, yield_force, (force - yield_force) / (far - near) / stiffness


@dataclass(frozen=True)
class Kinematic:
    """Full loops, as of steel that bends or of friction. Both senses follow `tension`."""

    def law(self, tension: Points, compression: Points) -> Law:
        return Bilinear(*_bilinear(tension)) if len(tension) == 2 else Multilinear(tension)


@dataclass(frozen=True)
class Rounded:
    """Full loops with round corners, which grow as they widen. The envelope is bilinear."""

    growth: tuple[float, float] = (0.0, 0.0)
    """What cycles to the failure point add to the yield force, as a share of it, in each sense."""
    sharpness: float = 20.0

    def law(self, tension: Points, compression: Points) -> Law:
        reach = (tension[-1][0] / tension[0][0]) ** 0.8
        isotropic = (self.growth[0] / reach, self.growth[1] / reach)
        return Smooth(*_bilinear(tension), self.sharpness, isotropic=isotropic)


@dataclass(frozen=True)
class Pinching:
    """Reloading aims at the farthest point so far, through a pinch point. Three points a side."""

    deformation: float = 1.0
    """The pinch point's share of the way from zero force to that target."""
    force: float = 1.0
    """Its share of the target's force. With both shares at 1 there is no pinch."""

    def law(self, tension: Points, compression: Points) -> Law:
        return Pinched(tension, compression, self.deformation, self.force)


@dataclass(frozen=True)
class Flag:
    """Loops that close at the origin. Both senses follow `tension`."""

    height: float
    """Of the flag, over the yield force. Up to 1, the device returns to its elastic line."""

    def law(self, tension: Points, compression: Points) -> Law:
        deformation, force = tension[0]
        slip = self.height * force / 2
        spring = NonlinearElastic(tuple((at, total - slip) for at, total in tension))
        return Parallel((spring, Bilinear(slip / deformation, slip)))
