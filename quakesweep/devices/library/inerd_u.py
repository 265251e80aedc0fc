"""The INERD U-plate: a thick bent plate at each end of a brace, chosen from those tested."""

import math
from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field

from quakesweep.devices.base import INNOSEIS_NEW, Advice
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import BraceFuse, Duty, Fuse, LimitShares, bilinear, whole
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.loops import Pinching
from quakesweep.devices.registry import register
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_PUBLISHED = Origin.PUBLISHED, INNOSEIS_NEW
_ENDS = 2


class UPlate(NamedTuple):
    """A tested plate of S355. The source does not say which sense is the stronger."""

    number: int
    angle: float
    """Between column and brace, in degrees."""
    weak_yield: float
    strong_yield: float
    stiffness: float


# Table 3.10 of the source, where they are called "Mola".
SPECIMENS = {
    plate.number: plate
    for plate in (
        UPlate(2, 45, 98.0, 133.0, 9973.2),
        UPlate(3, 50, 90.0, 144.0, 12825.8),
        UPlate(4, 50, 153.0, 217.0, 16101.3),
        UPlate(5, 50, 114.0, 172.0, 14908.7),
        UPlate(6, 30, 63.0, 96.0, 5798.6),
        UPlate(7, 45, 75.0, 111.0, 8577.1),
        UPlate(8, 50, 77.8, 130.0, 6368.3),
        UPlate(9, 60, 127.8, 238.9, 16812.0),
        UPlate(10, 51, 127.8, 260.0, 15221.6),
        UPlate(11, 45, 146.7, 257.8, 20915.8),
        UPlate(12, 51, 205.6, 390.0, 22523.6),
    )
}


@register
class InerdU(LimitShares, BraceFuse):
    """U-shaped plates at both ends of each brace, which bend and are weaker in one sense."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(3.0, *_PUBLISHED)
    most_storeys: ClassVar[Advice | None] = Advice(4, *_PUBLISHED)
    evenly_sized: ClassVar[bool] = False
    validity: ClassVar[str] = (
        "Eleven plates were tested, at 30 to 60 degrees between column and brace, and only their "
        "yield forces and stiffness are published. Several plates side by side are our extension."
    )

    type: Literal["inerd-u"] = "inerd-u"
    specimens: ByStorey[Annotated[int, Field(ge=2, le=12)]] = setting(
        (), "The tested plate, 2 to 12, by storey, in place of the automatic choice."
    )
    plates: ByStorey[Annotated[int, Field(ge=1, le=20)]] = setting(
        (), "Plates side by side at each end of a brace, by storey. Default: the fewest that do."
    )
    angle_tolerance: float = setting(
        7.5,
        "How far the brace's angle may be from a specimen's, in degrees.",
        Origin.ASSUMED,
        "the published case is 3.4 degrees off",
        spread=(5.0, 15.0),
        ge=0,
        le=90,
    )
    stronger_in: Literal["tension", "compression"] = setting(
        "tension", "The sense with the higher of the two yield forces.", Origin.ASSUMED
    )
    hardening: float = setting(
        0.03,
        "Stiffness after yield over the elastic one.",
        Origin.ASSUMED,
        spread=(0.01, 0.06),
        ge=0,
        le=0.5,
    )
    ultimate_mm: float = setting(
        60.0,
        "Deformation at which one plate fails.",
        Origin.ASSUMED,
        spread=(45.0, 80.0),
        ge=25,
        le=500,
    )
    overstrength: float = setting(
        1.1, "Force on protected members over the higher yield force.", *_PUBLISHED, ge=1, le=3
    )

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("specimens", self.specimens, storeys)
        check_by_storey("plates", self.plates, storeys)

    def fuse(self, duty: Duty) -> Fuse:
        angle = 90 - math.degrees(duty.angle)
        plate, count = self._choose(duty, angle)
        stiffness, failure = count * plate.stiffness / _ENDS, _ENDS * self.ultimate_mm * MM
        strong, weak = (
            bilinear(stiffness, count * force, self.hardening, failure)
            for force in (plate.strong_yield, plate.weak_yield)
        )
        capacity = self.overstrength * count * plate.strong_yield
        sizes: dict[str, float | str] = {"specimen": plate.number, "plates_per_end": count}
        if abs(plate.angle - angle) > self.angle_tolerance:
            sizes["untested_angle_deg"] = round(angle, 1)
        return Fuse(
            sizes=sizes,
            resistance=count * plate.weak_yield,
            envelope=strong if self.stronger_in == "tension" else weak,
            compression=weak if self.stronger_in == "tension" else strong,
            loop=Pinching(),
            limits=self.limits(failure),
            capacity=Forces(capacity, capacity),
        )

    def _choose(self, duty: Duty, angle: float) -> tuple[UPlate, int]:
        """The weakest single plate that will do, or else several of the strongest."""
        number = of_storey(self.specimens, duty.storey)
        offered = [SPECIMENS[number]] if number else self._offered(angle)
        count = of_storey(self.plates, duty.storey)
        enough = (plate for plate in offered if (count or 1) * plate.weak_yield >= duty.force)
        plate = next(enough, offered[-1])
        return plate, count or whole(duty.force / plate.weak_yield)

    def _offered(self, angle: float) -> list[UPlate]:
        """Those tested near the angle, each stronger and stiffer than the one before."""
        nearest = min(abs(plate.angle - angle) for plate in SPECIMENS.values())
        offered: list[UPlate] = []
        for plate in sorted(SPECIMENS.values(), key=lambda plate: plate.weak_yield):
            fits = abs(plate.angle - angle) <= max(nearest, self.angle_tolerance)
            if fits and (not offered or plate.stiffness > offered[-1].stiffness):
                offered.append(plate)
        return offered
