"""MSSH: steel crescents in line with a brace, which open and close by bending."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep.devices.base import INNOSEIS_NEW, INNOSEIS_RETROFIT, Advice
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import (
    BraceFuse,
    Duty,
    Fuse,
    LimitShares,
    bilinear,
    require_beyond_yield,
    whole,
)
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.loops import Kinematic, Pinching
from quakesweep.devices.registry import register
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_PUBLISHED = Origin.PUBLISHED, INNOSEIS_NEW


@register
class Mssh(LimitShares, BraceFuse):
    """Moon-shaped steel plates side by side, in line with each brace, which yield in bending."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(3.0, *_PUBLISHED)
    validity: ClassVar[str] = (
        "The defaults are those of one crescent, 110 x 390 x 60 mm. No formula links its shape to "
        "its properties, and neither its stroke nor its fatigue life is published."
    )

    type: Literal["mssh"] = "mssh"
    elements: ByStorey[Annotated[int, Field(ge=1, le=200)]] = setting(
        (), "Crescents on each brace, by storey, in place of automatic sizing."
    )
    yield_force: float = setting(103.5, "Of one crescent, in kN.", *_PUBLISHED, ge=1, le=5000)
    stiffness: float = setting(7569.0, "Of one crescent, in kN/m.", *_PUBLISHED, ge=100, le=1e7)
    hardening: float = setting(
        0.03,
        "Stiffness after yield over the elastic one. From the test of another size.",
        Origin.DERIVED,
        INNOSEIS_RETROFIT,
        ge=0,
        le=0.5,
    )
    closing_hardening: float | None = setting(
        None,
        "The same in compression, where a crescent is softer. Default: as in tension. A value "
        "makes the loops peak-oriented.",
        ge=0,
        le=0.5,
    )
    ultimate_mm: float = setting(
        40.0,
        "Deformation at which the crescents fail.",
        Origin.ASSUMED,
        spread=(30.0, 55.0),
        ge=1,
        le=1000,
    )
    partial_factor: float = setting(
        1.32, "Yield force over design resistance: 1.2 x 1.1 of EN 15129.", *_PUBLISHED, ge=1, le=3
    )
    overstrength: float = setting(
        1.375,
        "Force on protected members over the yield force: 1.1 x 1.25.",
        Origin.PUBLISHED,
        INNOSEIS_RETROFIT,
        ge=1,
        le=3,
    )

    @model_validator(mode="after")
    def _yields_first(self) -> Self:
        elastic = self.yield_force / self.stiffness
        require_beyond_yield("ultimate_mm", self.ultimate_mm, elastic / MM)
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("elements", self.elements, storeys)

    def fuse(self, duty: Duty) -> Fuse:
        needed = whole(self.partial_factor * duty.force / self.yield_force)
        count = of_storey(self.elements, duty.storey) or needed
        stiffness, strength = count * self.stiffness, count * self.yield_force
        failure, closing = self.ultimate_mm * MM, self.closing_hardening
        return Fuse(
            sizes={"crescents": count, "yield_force_kN": round(strength, 1)},
            resistance=strength / self.partial_factor,
            envelope=bilinear(stiffness, strength, self.hardening, failure),
            compression=None
            if closing is None
            else bilinear(stiffness, strength, closing, failure),
            loop=Kinematic() if closing is None else Pinching(),
            limits=self.limits(failure),
            capacity=Forces(self.overstrength * strength, self.overstrength * strength),
        )
