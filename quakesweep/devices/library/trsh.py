"""TRSH: a pack of triangular plates between the tip of a chevron and the beam."""

from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from quakesweep.devices.base import INNOSEIS_NEW, INNOSEIS_RETROFIT, Advice
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import ApexFuse, Duty, Fuse, LimitShares, require_beyond_yield, whole
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.loops import scaled
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.settings import Origin, Table, setting, times
from quakesweep.units import MM, MPA

_NEW = Origin.PUBLISHED, INNOSEIS_NEW
_RETROFIT = Origin.PUBLISHED, INNOSEIS_RETROFIT
_RATED = ("yield_force", "ultimate_force", "stiffness")


class Plate(NamedTuple):
    yield_force: float
    stiffness: float
    ultimate_force: float
    stroke: float


class PlateShape(Table):
    """A plate by its dimensions. The stress and the moduli are fitted to tests of the device."""

    width_mm: float = setting(70.0, "Width at the clamped base.", *_RETROFIT, ge=10, le=1000)
    thickness_mm: float = setting(35.0, "Thickness.", *_RETROFIT, ge=3, le=150)
    height_mm: float = setting(190.0, "From the base to the load.", *_RETROFIT, ge=30, le=2000)
    head_mm: float = setting(70.0, "The part of that which does not yield.", *_RETROFIT, ge=0)
    yield_stress_mpa: float = setting(424.0, "Fitted yield stress.", *_RETROFIT, ge=90, le=1300)
    elastic_modulus_mpa: float = setting(
        70_000.0, "Fitted elastic modulus: not that of steel.", *_RETROFIT, ge=10_000, le=250_000
    )
    plastic_modulus_mpa: float = setting(758.0, "Fitted, after yield.", *_RETROFIT, ge=0, le=5000)
    ultimate_strain: float = setting(0.04, "At the end of the stroke.", *_RETROFIT, gt=0, le=0.2)

    @model_validator(mode="after")
    def _has_a_taper(self) -> Self:
        if self.head_mm >= self.height_mm:
            raise InputError("head_mm is part of height_mm, so it must be the smaller.")
        return self

    def membrane_gain(self, stroke: float) -> float:
        """What the tilt of a bent plate adds to its force, as a share of the yield force."""
        return 2 * (stroke / ((self.height_mm + self.head_mm) * MM)) ** 2

    @property
    def plate(self) -> Plate:
        width, thickness, height = self.width_mm * MM, self.thickness_mm * MM, self.height_mm * MM
        taper = height**2 - (self.head_mm * MM) ** 2
        shape = width * thickness**3 / (4 * height * taper)
        strength = self.yield_stress_mpa * MPA * width * thickness**2 / (4 * height)
        stiffness = shape * self.elastic_modulus_mpa * MPA
        stroke = self.ultimate_strain * taper / thickness
        hardening = shape * self.plastic_modulus_mpa * MPA * (stroke - strength / stiffness)
        ultimate = strength * (1 + self.membrane_gain(stroke)) + hardening
        return Plate(strength, stiffness, ultimate, stroke)


@register
class Trsh(LimitShares, ApexFuse):
    """Triangular steel plates at the tip of a chevron, which yield over their whole height."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(3.0, *_NEW)
    validity: ClassVar[str] = (
        "The defaults are those of the plate TR250(7) in S355J2, whose stroke is not published. "
        "No fatigue life is known."
    )

    type: Literal["trsh"] = "trsh"
    plates: ByStorey[Annotated[int, Field(ge=1, le=500)]] = setting(
        (), "Plates in each pack, by storey, in place of automatic sizing."
    )
    yield_force: float = setting(50.0, "Of one plate, in kN.", *_NEW, ge=1, le=5000)
    ultimate_force: float | None = setting(
        None, "Of one plate at failure, in kN. Default: 1.18 times yield_force.", *_NEW, gt=0
    )
    stiffness: float = setting(5000.0, "Of one plate, in kN/m.", *_NEW, ge=100, le=1e7)
    shape: PlateShape | None = setting(
        None, "The plate's dimensions, in place of its forces and stiffness."
    )
    ultimate_mm: float | None = setting(
        None,
        "Slip at which the plates fail. Default: 50, or the stroke that follows from shape.",
        Origin.ASSUMED,
        spread=times(0.7, 1.4, of=lambda case: case.table.plate.stroke / MM),
        ge=1,
        le=1000,
    )
    partial_factor: float = setting(
        1.32, "Yield force over design resistance: 1.2 x 1.1 of EN 15129.", *_NEW, ge=1, le=3
    )
    overstrength: float = setting(
        1.375, "Force on protected members over the yield force: 1.1 x 1.25.", *_NEW, ge=1, le=3
    )

    @property
    def plate(self) -> Plate:
        ultimate = self.ultimate_force or 59 / 50 * self.yield_force
        rated = Plate(self.yield_force, self.stiffness, ultimate, 50 * MM)
        plate = self.shape.plate if self.shape else rated
        return plate._replace(stroke=self.ultimate_mm * MM) if self.ultimate_mm else plate

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        defaults = type(self).model_fields
        stated = [key for key in _RATED if getattr(self, key) != defaults[key].default]
        if self.shape and stated:
            raise InputError(f"{stated[0]} follows from shape. Give one or the other.")
        strength, stiffness, ultimate, stroke = self.plate
        require_beyond_yield("ultimate_mm", stroke / MM, strength / stiffness / MM)
        if not strength <= ultimate < stiffness * stroke:
            raise InputError(
                f"A plate's force at failure, {ultimate:g} kN, must lie between its yield force "
                f"and {stiffness * stroke:.4g} kN. Change ultimate_force or ultimate_mm."
            )
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("plates", self.plates, storeys)

    def fuse(self, duty: Duty) -> Fuse:
        plate = self.plate
        needed = whole(self.partial_factor * duty.force / plate.yield_force)
        count = of_storey(self.plates, duty.storey) or needed
        strength = count * plate.yield_force
        elastic = plate.yield_force / plate.stiffness
        one = (elastic, plate.yield_force), (plate.stroke, plate.ultimate_force)
        return Fuse(
            sizes={"plates": count, "yield_force_kN": round(strength, 1)},
            resistance=strength / self.partial_factor,
            envelope=scaled(one, count),
            limits=self.limits(plate.stroke),
            capacity=Forces(self.overstrength * strength, self.overstrength * strength),
        )
