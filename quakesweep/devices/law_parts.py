"""The parts of a calibrated law, as tables of a study file. They act side by side.

Each is of one unit, in mm and kN, or in mrad and kNm or kN. A pair is [positive, negative], as
magnitudes.
"""

from abc import abstractmethod
from typing import Annotated, NamedTuple, TypeAlias

from pydantic import Field

from quakesweep.devices.loops import Flag
from quakesweep.model import Backbone, Law, Smooth
from quakesweep.model.degrading import Degrading, Pinch
from quakesweep.model.laws import Points
from quakesweep.settings import Table, setting

_Size: TypeAlias = Annotated[float, Field(gt=0, le=1e12)]
_Share: TypeAlias = Annotated[float, Field(gt=0, lt=1)]
_Rate: TypeAlias = Annotated[float, Field(gt=0, le=1)]
_Growth: TypeAlias = Annotated[float, Field(ge=0, le=2)]
Sizes: TypeAlias = tuple[_Size, _Size]

# Times the yield deformation: beyond where anything is used.
_FAR = 1e4
# A member in line steepens a falling branch, but is not allowed to make it snap back.
_LEAST_FALL = 0.2


class Scale(NamedTuple):
    """From one unit's values to those of a model."""

    deformation: float = 1.0
    force: float = 1.0
    flexibility: float = 0.0
    """Of an elastic member in line with the part, in the model's units."""

    def point(self, deformation: float, force: float) -> tuple[float, float]:
        force *= self.force
        return self.deformation * deformation + self.flexibility * force, force

    def points(self, points: Points) -> Points:
        return tuple(self.point(*point) for point in points)


class Part(Table):
    stiffness: _Size = setting(..., "Elastic: force over deformation.")

    @abstractmethod
    def envelope(self, side: int) -> Points:
        """In one push, from yield outwards. `side` is 0 in the positive sense, else 1."""

    @abstractmethod
    def law(self, scale: Scale) -> Law: ...


class _Bilinear(Part):
    yield_force: _Size = setting(..., "In both senses.")
    hardening: float = setting(..., "Stiffness after yield over the elastic one.", ge=0, lt=1)

    def envelope(self, side: int) -> Points:
        elastic, gain = self.yield_force / self.stiffness, self.hardening * (_FAR - 1)
        return (elastic, self.yield_force), (_FAR * elastic, (1 + gain) * self.yield_force)


class RoundedPart(_Bilinear):
    """Full loops with round corners, which grow as they widen: OpenSees's Steel02."""

    sharpness: float = setting(..., "Of the first corner (R0).", ge=1, le=100)
    rounding: float = setting(..., "The share of sharpness lost in the end (cR1).", ge=0, lt=1)
    rounding_ductility: _Size = setting(..., "The ductility that loses half of that (cR2).")
    growth: tuple[_Growth, _Growth] = setting(
        ..., "Of the yield force, over (range of ductility / 2)^0.8 (a3 and a1)."
    )

    def law(self, scale: Scale) -> Law:
        (elastic, force), (far, far_force) = scale.points(self.envelope(0))
        stiffness = force / elastic
        hardening = (far_force - force) / (far - elastic) / stiffness
        # A member in line lowers the ductility, but not the growth at a given deformation.
        softer = (elastic * self.stiffness / self.yield_force / scale.deformation) ** 0.8
        rounding = self.rounding, self.rounding_ductility
        growth = softer * self.growth[0], softer * self.growth[1]
        return Smooth(stiffness, force, hardening, self.sharpness, rounding, growth)


class FlagPart(_Bilinear):
    """Loops that close at the origin."""

    height: float = setting(..., "Of the flag, over the yield force.", gt=0, lt=2)

    def law(self, scale: Scale) -> Law:
        envelope = scale.points(self.envelope(0))
        return Flag(self.height).law(envelope, envelope)


class DeterioratingPart(Part):
    """Full loops that lose strength and stiffness: OpenSees's IMKBilin."""

    yield_force: Sizes = setting(..., "In each sense.")
    hardening: tuple[_Share, _Share] = setting(..., "Stiffness after yield over the elastic one.")
    pre_capping: Sizes = setting(..., "Deformation from yield to the peak.")
    post_capping: Sizes = setting(..., "From the peak to where the fall would reach zero force.")
    residual: tuple[_Share, _Share] = setting(..., "Force at which the fall ends, over yield.")
    strength_capacity: _Size = setting(
        ..., "The energy that exhausts its strength, over the positive yield force."
    )
    capping_capacity: _Size = setting(..., "The same, for its strength beyond the peak.")
    unloading_capacity: _Size = setting(..., "The same, for its stiffness in unloading.")
    rates: tuple[_Rate, _Rate] = setting(..., "The share of the loss that each sense suffers.")

    def envelope(self, side: int) -> Points:
        force, rise = self.yield_force[side], self.pre_capping[side]
        elastic, peak = force / self.stiffness, force + self.hardening[side] * self.stiffness * rise
        left = self.residual[side] * force
        end = elastic + rise + self.post_capping[side] * (1 - left / peak)
        return (elastic, force), (elastic + rise, peak), (end, left)

    def law(self, scale: Scale) -> Law:
        elastic, force = scale.point(1.0, self.stiffness)
        capacities = self.strength_capacity, self.capping_capacity, self.unloading_capacity
        strength, capping, unloading = (scale.deformation * value for value in capacities)
        sides = self._backbone(0, scale), self._backbone(1, scale)
        return Degrading(
            force / elastic, *sides, strength, capping, unloading, self.rates, self._pinch(scale)
        )

    def _backbone(self, side: int, scale: Scale) -> Backbone:
        (elastic, force), (cap, peak), _ = scale.points(self.envelope(side))
        fall = scale.deformation * self.post_capping[side]
        fall = max(fall - scale.flexibility * peak, _LEAST_FALL * fall)
        return Backbone(force, peak / force, cap - elastic, fall, self.residual[side], cap + fall)

    def _pinch(self, scale: Scale) -> Pinch | None:
        return None


class PinchedPart(DeterioratingPart):
    """Pinched loops that lose strength and stiffness: OpenSees's IMKPinching."""

    reloading_capacity: _Size = setting(..., "The same, for its stiffness in reloading.")
    pinch_force: _Rate = setting(..., "At the pinch point, over that of straight reloading.")
    pinch_deformation: _Share = setting(
        ..., "How far short of the largest plastic deformation that point lies, as a share of it."
    )

    def _pinch(self, scale: Scale) -> Pinch:
        capacity = scale.deformation * self.reloading_capacity
        return Pinch(self.pinch_force, self.pinch_deformation, capacity)
