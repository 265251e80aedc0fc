"""The INERD pin: a rectangular bar that bends between the plates at the end of a brace."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep import sections
from quakesweep.devices.base import INNOSEIS_NEW, INNOSEIS_RETROFIT, Advice
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import BraceFuse, Duty, Fuse, whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.loops import Pinching, scaled
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Law, Limits, Parallel
from quakesweep.model.laws import Points
from quakesweep.sections import Steel
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_NEW = Origin.PUBLISHED, INNOSEIS_NEW
_RETROFIT = Origin.PUBLISHED, INNOSEIS_RETROFIT
_Size = Annotated[float, Field(ge=5, le=500)]

# The clear gap over the lever arm of the pin's hinges.
_LEVER = 1.1
# Plastic deformations: the ultimate force and two limit states over the depth; one over the gap.
_HARDENED, _DAMAGE, _SIGNIFICANT, _NEAR_COLLAPSE = 0.5, 0.25, 0.6, 0.8
# Where the residual branch ends, over where it starts.
_RESIDUAL_REACH = 1.5


@dataclass(frozen=True)
class Pin:
    width: float
    depth: float
    """Along the force."""
    gap: float
    """Clear, between an outer and an inner plate."""
    steel: Steel

    @property
    def yield_force(self) -> float:
        """With hinges at the inner plates."""
        return 2 * (self.steel.fy * self.width * self.depth**2 / 4) * _LEVER / self.gap

    @property
    def ultimate_force(self) -> float:
        """With hinges at the outer plates too."""
        return 2 * self.yield_force

    def stiffness(self, inner_spacing: float) -> float:
        span = 2 * self.gap + inner_spacing
        share, rigidity = self.gap / span, self.steel.E * self.width * self.depth**3 / 12
        return 8 * rigidity / (self.gap * span**2 * share * (3 - 4 * share))


@dataclass(frozen=True)
class _LosesHalf(Pinching):
    """At the envelope's third point half of the strength goes for good."""

    def law(self, tension: Points, compression: Points) -> Law:
        half = super().law(scaled(tension[:2], 0.5), scaled(compression[:2], 0.5))
        return Parallel((half, Breakable(half, -compression[2][0], tension[2][0])))


@register
class InerdPin(BraceFuse):
    """A short steel pin at the ends of each brace, which bends between inner and outer plates."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(4.0, *_NEW)
    validity: ClassVar[str] = (
        "The published pins are 20 to 60 mm deep. Their envelope is published, their pinching is "
        "not. The pins of one brace are taken to deform alike."
    )

    type: Literal["inerd-pin"] = "inerd-pin"
    steel: Grade = setting("S235", "The pins' grade.", *_NEW)
    pins_per_brace: Literal[1, 2] = setting(2, "At both ends, or at the upper one only.", *_NEW)
    depth_mm: ByStorey[_Size] = setting((), "Along the force, by storey. Default: sized.")
    width_mm: ByStorey[_Size] = setting((), "Across the force, by storey. Default: sized.")
    gap_mm: float = setting(
        70.0,
        "Clear gap between outer and inner plate. Sizing widens it for depth or stroke.",
        *_NEW,
        ge=10,
        le=500,
    )
    width_ratio: float = setting(
        1.2, "Width over depth that sizing aims at.", Origin.DERIVED, INNOSEIS_NEW, ge=1, le=1.8
    )
    inner_spacing_mm: float = setting(
        100.0,
        "Between the inner plates, for the stiffness.",
        Origin.ASSUMED,
        spread=(60.0, 150.0),
        ge=0,
        le=1000,
    )
    ultimate_ratio: float = setting(
        1.0,
        "Plastic deformation at which a pin loses half its strength, over the gap. The rest goes "
        "at 1.5 times that.",
        *_RETROFIT,
        ge=0.6,
        le=3,
    )
    pinch_deformation: float = setting(
        0.5,
        "Reloading's pinch point, as a share of the way.",
        Origin.ASSUMED,
        spread=(0.3, 0.7),
        gt=0,
        le=1,
    )
    pinch_force: float = setting(
        0.4, "The same point's share of the force.", Origin.ASSUMED, spread=(0.2, 0.6), ge=0, le=1
    )
    fatigue_range_mm: float = setting(
        100.0,
        "The range that breaks a pin of 70 mm gap in one cycle; its life goes with the cube of "
        "the range. Other gaps are taken in proportion. 0 for no fatigue.",
        Origin.RECALLED,
        "the INERD project's curve, log N = 6 - 3 log(range in mm)",
        spread=(70.0, 140.0),
        ge=0,
    )
    overstrength: float = setting(
        1.1,
        "Force on protected members over the ultimate force at the expected yield stress.",
        *_RETROFIT,
        ge=1,
        le=3,
    )

    @model_validator(mode="after")
    def _has_both_sides(self) -> Self:
        if bool(self.depth_mm) != bool(self.width_mm):
            raise InputError("Give both depth_mm and width_mm, or neither to have the pins sized.")
        if max(self.depth_mm, default=0) > self.gap_mm:
            raise InputError("A pin may not be deeper than its gap. Raise gap_mm.")
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("depth_mm", self.depth_mm, storeys)
        check_by_storey("width_mm", self.width_mm, storeys)

    def pin(self, duty: Duty) -> Pin:
        steel = sections.steel(self.steel)
        given = of_storey(self.width_mm, duty.storey), of_storey(self.depth_mm, duty.storey)
        if given[0] and given[1]:
            return Pin(given[0] * MM, given[1] * MM, self.gap_mm * MM, steel)
        # In steps of 5 mm, so that the gap does not follow every change of the drift.
        stroke = duty.deformation / self.pins_per_brace / _NEAR_COLLAPSE
        gap = max(self.gap_mm, 5 * whole(stroke / (5 * MM))) * MM
        per_gap = duty.force / (_LEVER * steel.fy)
        exact = max(
            math.cbrt(per_gap * gap / self.width_ratio), math.sqrt(per_gap / self.width_ratio)
        )
        depth = math.floor(exact / MM) * MM
        gap = max(gap, depth)
        return Pin(whole(per_gap * gap / depth**2 / MM) * MM, depth, gap, steel)

    def fuse(self, duty: Duty) -> Fuse:
        pin, count = self.pin(duty), self.pins_per_brace
        stiffness, expected = pin.stiffness(self.inner_spacing_mm * MM), pin.steel.expected_ratio
        ultimate, reach = expected * pin.ultimate_force, self.ultimate_ratio * pin.gap
        plastic = (
            (0.0, expected * pin.yield_force),
            (_HARDENED * pin.depth, ultimate),
            (reach, ultimate),
            (_RESIDUAL_REACH * reach, ultimate / 2),
        )
        near_collapse = _NEAR_COLLAPSE * reach
        limits = (_DAMAGE * pin.depth, min(_SIGNIFICANT * pin.depth, near_collapse), near_collapse)
        fatigue = count * self.fatigue_range_mm * pin.gap / 70
        return Fuse(
            sizes={
                "width_mm": round(pin.width / MM, 1),
                "depth_mm": round(pin.depth / MM, 1),
                "gap_mm": round(pin.gap / MM, 1),
                "ultimate_force_kN": round(pin.ultimate_force, 1),
            },
            resistance=pin.ultimate_force,
            envelope=tuple((count * (at + force / stiffness), force) for at, force in plastic),
            loop=_LosesHalf(self.pinch_deformation, self.pinch_force),
            limits=Limits(*(count * (at + ultimate / stiffness) for at in limits)),
            capacity=Forces(self.overstrength * ultimate, self.overstrength * ultimate),
            fatigue=(fatigue, 1 / 3) if fatigue else None,
            utilisations=self._utilisations(pin, duty) if self.depth_mm else {},
        )

    def _utilisations(self, pin: Pin, duty: Duty) -> dict[str, float]:
        """The rules that sizing meets by itself, for a pin that is given."""
        return {
            "pin stroke": duty.deformation / (self.pins_per_brace * _NEAR_COLLAPSE * pin.gap),
            "pin proportions": max(pin.depth / pin.width, pin.width / (2 * pin.depth)),
        }
