"""CBF-MB: an X of four short welded braces, which yield in one place and buckle in another."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices.base import (
    INNOSEIS_NEW,
    INNOSEIS_RETROFIT,
    Advice,
    Behaviour,
    Fidelity,
    Rating,
    Specimen,
)
from quakesweep.devices.brace import BraceDemand, BraceDevice, Diagonal, Forces
from quakesweep.devices.fuse import as_designed, whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Limits, Parallel, Pinched
from quakesweep.sections import ISection, Section, Steel
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_NEW = Origin.PUBLISHED, INNOSEIS_NEW
_RETROFIT = Origin.PUBLISHED, INNOSEIS_RETROFIT
_Size = Annotated[float, Field(ge=2, le=1000)]

_CURVE_C = 0.49
_SLENDERNESS = (1.3, 2.0)
_LEAST_AREA_RATIO, _LEAST_MODULUS_RATIO = 1.4, 2.0
# The envelope in tension is for a brace that breaks at 14 yield elongations.
_DUCTILITY, _PEAK, _RESIDUAL = 14.0, 1.055, 0.8
# Two halves of three points each, whose mean is the published envelope in compression:
# 1, 0.5, 0.3 and 0.2 of the buckling force at 1, 3, 8 and 14 buckling shortenings.
_BUCKLED = (((1, 1.0), (3, 0.5), (8, 4 / 15)), ((1, 1.0), (3, 0.5), (14, 2 / 15)))
_SPENT = 0.3


@dataclass(frozen=True)
class ModifiedBrace:
    """A welded H whose middle has narrow flanges and a thick web. It bends about its weak axis."""

    reduced: ISection
    steel: Steel
    length: float
    """From pin to pin."""
    reduced_length: float
    """Of each of the two lengths that yield in tension."""
    middle_length: float
    middle_width: float
    middle_web: float

    @property
    def _middle_plates(self) -> tuple[tuple[float, float], ...]:
        """(thickness along the axis of bending, extent across it)"""
        flanges = (2 * self.reduced.flange_thickness, self.middle_width)
        return flanges, (self.reduced.web_depth, self.middle_web)

    @property
    def middle_area(self) -> float:
        return sum(along * across for along, across in self._middle_plates)

    @property
    def middle_modulus(self) -> float:
        return sum(along * across**2 / 4 for along, across in self._middle_plates)

    @property
    def inertia_ratio(self) -> float:
        middle = sum(along * across**3 / 12 for along, across in self._middle_plates)
        return middle / self.reduced.weak.inertia

    @property
    def buckling_factor(self) -> float:
        return buckling_factor(self.reduced_length / self.middle_length, self.inertia_ratio)

    @property
    def slenderness(self) -> float:
        return en1993.slenderness(self.reduced, self.steel, self.buckling_factor * self.length)

    @property
    def buckling_reduction(self) -> float:
        return en1993.buckling_reduction(self.slenderness, _CURVE_C)

    @property
    def yield_force(self) -> float:
        return en1993.axial_resistance(self.reduced, self.steel)

    @property
    def utilisations(self) -> dict[str, float]:
        modulus_ratio = self.reduced.weak.plastic_modulus / self.middle_modulus
        return {
            "area of the middle": _LEAST_AREA_RATIO * self.reduced.area / self.middle_area,
            "bending of the middle": _LEAST_MODULUS_RATIO / modulus_ratio,
            "least slenderness": _SLENDERNESS[0] / self.slenderness,
            "slenderness": self.slenderness / _SLENDERNESS[1],
        }


def _thinnest_web(reduced: ISection, width: float) -> float:
    """That which gives the middle its area, in half millimetres."""
    lacking = _LEAST_AREA_RATIO * reduced.area - 2 * reduced.flange_thickness * width
    return whole(2 * lacking / reduced.web_depth / MM) * MM / 2


def _widest_middle(reduced: ISection) -> float:
    """The stiffest middle that is still weak enough in bending, as in the published braces."""

    def excess(width: float) -> float:
        web = _thinnest_web(reduced, width)
        modulus = reduced.flange_thickness * width**2 / 2 + reduced.web_depth * web**2 / 4
        return max(_LEAST_MODULUS_RATIO * modulus / reduced.weak.plastic_modulus, 1.0)

    steps = range(round(0.66 * reduced.width / MM), round(0.3 * reduced.width / MM) - 1, -1)
    return min((step * MM for step in steps), key=excess)


def buckling_factor(length_ratio: float, inertia_ratio: float) -> float:
    """From reduced over middle length, and middle over reduced inertia."""
    exponent = 0.1 * math.log(length_ratio) - 0.36
    return 0.88 * math.pow(length_ratio, 0.033) * math.pow(inertia_ratio, exponent)


@register
class CbfMb(BraceDevice):
    """Modified braces: an X split by a beam, whose braces buckle at a weakened middle."""

    source: ClassVar[str] = INNOSEIS_NEW
    archetype: ClassVar[str] = "cbf-x"
    recommended_q: ClassVar[Advice | None] = Advice(5.0, *_NEW)
    spares_member: ClassVar[bool] = False
    buckles: ClassVar[bool] = True
    splits_storey: ClassVar[bool] = True
    validity: ClassVar[str] = (
        "For a normalised slenderness of 1.3 to 2. The published braces are 2.15 to 3 m long and "
        "yield at 160 to 610 kN. Their envelopes are published; their pinching and fatigue are not."
    )

    type: Literal["cbf-mb"] = "cbf-mb"
    steel: Grade = setting("S235", "The braces' grade.", *_NEW)
    length_share: float = setting(
        0.38, "A brace, from pin to pin, over the whole diagonal.", *_NEW, ge=0.3, le=0.5
    )
    reduced_share: float = setting(
        0.305, "Each length that yields in tension, over the brace.", *_NEW, ge=0.2, le=0.42
    )
    middle_length_mm: ByStorey[_Size] = setting((), "By storey. Default: 0.075 of the brace.")
    middle_width_mm: ByStorey[_Size] = setting((), "Of its flanges, by storey. Default: sized.")
    middle_web_mm: ByStorey[_Size] = setting((), "Its web's thickness, by storey. Default: sized.")
    partial_factor: float = setting(1.05, "Strength over design resistance.", *_NEW, ge=1, le=2)
    strength_factor: float | None = setting(
        None, "Expected over nominal yield stress. Default: the grade's.", ge=0.5, le=2
    )
    overstrength: float = setting(
        1.375, "Force on protected members over the resistance: 1.1 x 1.25.", *_NEW, ge=1, le=3
    )
    ultimate_ductility: float = setting(
        _DUCTILITY,
        "Elongation at fracture over that at yield. The envelope and the limits scale with it.",
        *_RETROFIT,
        ge=8,
        le=60,
    )
    pinch_deformation: float = setting(
        0.8,
        "Reloading's pinch point, as a share of the way.",
        Origin.ASSUMED,
        spread=(0.6, 0.95),
        gt=0,
        le=1,
    )
    pinch_force: float = setting(
        0.2, "The same point's share of the force.", Origin.ASSUMED, spread=(0.1, 0.4), ge=0, le=1
    )

    @model_validator(mode="after")
    def _middle_is_a_section(self) -> Self:
        if self.middle_width_mm and max(self.middle_web_mm, default=0) > max(self.middle_width_mm):
            raise InputError("middle_web_mm must not exceed middle_width_mm. Are they swapped?")
        return self

    def check_storeys(self, storeys: int) -> None:
        for key in ("middle_length_mm", "middle_width_mm", "middle_web_mm"):
            check_by_storey(key, getattr(self, key), storeys)

    def brace_sections(
        self, offered: Sequence[Section], steel: Steel, length: float
    ) -> Sequence[Section]:
        """Welded sections, of the lengths that yield, made to the rules for this length."""
        return _ladder(self.steel, self.length_share, self.reduced_share, round(length, 6))

    def brace(self, reduced: ISection, length: float, storey: int = 1) -> ModifiedBrace:
        """`length` is half of the diagonal."""
        between_pins = 2 * self.length_share * length
        middle_length, width, web = (
            (of_storey(sizes, storey) or 0.0) * MM
            for sizes in (self.middle_length_mm, self.middle_width_mm, self.middle_web_mm)
        )
        width = width or _widest_middle(reduced)
        return ModifiedBrace(
            reduced,
            sections.steel(self.steel),
            between_pins,
            self.reduced_share * between_pins,
            middle_length or 0.075 * between_pins,
            width,
            web or _thinnest_web(reduced, width),
        )

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        if not isinstance(demand.section, ISection):
            raise InputError(
                f"members.braces: '{demand.section.name}' is a tube, but the braces of 'cbf-mb' "
                "are H sections. Give one in [members.sections]."
            )
        return self.sized(self.brace(demand.section, demand.length, demand.storey), demand.length)

    def sized(self, brace: ModifiedBrace, length: float) -> "ModifiedDiagonal":
        tension = brace.yield_force / self.partial_factor
        expected = (self.strength_factor or brace.steel.expected_ratio) * brace.yield_force
        reduction = brace.buckling_reduction
        most = max(self.overstrength * tension, _PEAK * expected)
        return ModifiedDiagonal(
            stiffness=brace.steel.E * brace.reduced.area / length,
            resistance=Forces(tension, reduction * tension),
            capacity=Forces(most, reduction * most),
            inputs=self,
            brace=brace,
            strength=Forces(expected, reduction * expected),
        )

    def specimen(self) -> Specimen:
        length = math.hypot(2.0, 2.0)
        sized = self.sized(self.brace(welded(85, 6, 150, 5), length), length)
        (tension, compression), stiffness = sized.strength, sized.stiffness
        return Specimen(
            "one brace of the published building's first storey",
            "axial",
            sized.buckling(),
            stiffness,
            Rating(tension, _PEAK * tension, self.ultimate_ductility * tension / stiffness),
            Rating(compression, compression, None),
        )


@dataclass(frozen=True)
class ModifiedDiagonal(Diagonal):
    inputs: CbfMb
    brace: ModifiedBrace
    strength: Forces
    """At the expected yield stress."""

    @property
    def spent(self) -> Forces:
        return Forces(self.capacity.tension, _SPENT * self.resistance.compression)

    @property
    def sizes(self) -> Mapping[str, float | str]:
        brace = self.brace
        return {
            "length_mm": round(brace.length / MM),
            "middle_length_mm": round(brace.middle_length / MM),
            "middle_width_mm": round(brace.middle_width / MM, 1),
            "middle_web_mm": round(brace.middle_web / MM, 1),
            "slenderness": round(brace.slenderness, 2),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        return self.brace.utilisations

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        if fidelity.law == "elastic-plastic":
            return as_designed(self.buckling(), self.stiffness, self.spent)
        return self.buckling()

    def buckling(self) -> Behaviour:
        inputs, (pull, push) = self.inputs, self.strength
        shortening, elastic = push / self.stiffness, pull / self.stiffness
        unit = elastic * inputs.ultimate_ductility / _DUCTILITY
        tension = (
            (elastic, pull / 2),
            (11 * unit, _PEAK * pull / 2),
            (13 * unit, _RESIDUAL * pull / 2),
        )
        halves = (
            Pinched(
                tension,
                tuple((at * shortening, share * push / 2) for at, share in side),
                inputs.pinch_deformation,
                inputs.pinch_force,
            )
            for side in _BUCKLED
        )
        # A buckled brace never breaks by shortening alone.
        law = Breakable(Parallel(tuple(halves)), -self.brace.length, _DUCTILITY * unit)
        return Behaviour(
            law,
            Limits(2 * unit, 6 * unit, 10.5 * unit),
            Limits(8 * shortening, 24 * shortening, 42 * shortening),
        )


def welded(width: float, flange: float, web_depth: float, web: float) -> ISection:
    """From millimetres, and named as in the source."""
    name = f"F{width:g}x{flange:g} W{web_depth:g}x{web:g}"
    return ISection(name, (web_depth + 2 * flange) * MM, width * MM, web * MM, flange * MM)


@cache
def _ladder(
    steel: Grade, length_share: float, reduced_share: float, length: float
) -> tuple[ISection, ...]:
    """In steps of about 4 % of area. Each is the most slender of its area that keeps the rules."""
    device = CbfMb(steel=steel, length_share=length_share, reduced_share=reduced_share)
    rungs: list[ISection] = []
    area = 250.0
    while area < 30_000:
        for section in _shapes(area):
            if max(device.brace(section, length).utilisations.values()) <= 1:
                if not rungs or section.area > rungs[-1].area:
                    rungs.append(section)
                break
        area *= 1.04
    # Where no plates keep the rules, the checks of one plain section say which is broken.
    return tuple(rungs) or (welded(85, 6, 150, 5),)


def _shapes(area: float) -> Iterator[ISection]:
    """Narrowest first, with 60 % of the area in class 1 flanges, as in the published braces."""
    narrowest, widest = math.sqrt(0.3 * area * 4), math.sqrt(0.3 * area * 19)
    widths = range(5 * math.ceil(narrowest / 5), int(widest) + 1, 5)
    for width, depth_ratio in product(widths, (1.75, 2.5)):
        flange, depth = round(2 * 0.3 * area / width) / 2, 5 * round(depth_ratio * width / 5)
        web = max(round(2 * (area - 2 * width * flange) / depth) / 2, 2.0)
        yield welded(width, flange, depth, web)
