"""The FUSEIS pin link: a round bar, turned down in its middle, between two stiff stubs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices import bench
from quakesweep.devices.base import INNOSEIS_NEW, Advice, Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.column_link import (
    ColumnLink,
    ColumnLinkDevice,
    between_hinges,
    racking_flexibility,
    section_flexibility,
)
from quakesweep.devices.fuse import whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.link import LinkDemand, LinkLaws
from quakesweep.devices.plastic import beyond_yield, hardens_then_drops
from quakesweep.devices.registry import register
from quakesweep.model import Fatiguing, Law, Limits
from quakesweep.sections import ISection, Steel
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_NEW = Origin.PUBLISHED, INNOSEIS_NEW
_GUIDE = Origin.RECALLED, "the FUSEIS design guide"

_LEAST_DIAMETER_MM = 20
_MOST_SHEAR_RATIO = 0.5
# Of the bending moment alone. The rest of a pin's gain in strength comes from its tension.
_STRAIN_HARDENING = 1.1
# The recalled limit states, 30, 45 and 60 yield rotations, over the 100 at the peak.
_LIMIT_SHARES = (0.3, 0.45, 0.6)
_FRACTURE_OVER_PEAK = 1.5
# No more, since fatigue counts the hinges' elastic rotation too.
_HINGE_SHARE = 0.5
_FATIGUE_EXPONENT = 1 / 3
_ROUND_SHEAR_AREA = 0.9


@dataclass(frozen=True)
class Pin:
    """A round length of bar in double curvature. The source takes the grade's full yield stress."""

    diameter: float
    length: float
    steel: Steel

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def plastic_moment(self) -> float:
        return self.steel.fy * self.diameter**3 / 6

    @property
    def axial_resistance(self) -> float:
        return self.steel.fy * self.area

    @property
    def shear_resistance(self) -> float:
        return self.axial_resistance / math.sqrt(3)

    @property
    def yield_shear(self) -> float:
        return 2 * self.plastic_moment / self.length

    @property
    def yield_rotation(self) -> float:
        return self.plastic_moment * self.length / (6 * self._bending)

    def moment_at(self, length: float) -> float:
        """At the ends of a longer, stronger part around it, once it has yielded."""
        return self.yield_shear * length / 2

    def flexibility(self, inner: float = 0.0) -> float:
        shear = _ROUND_SHEAR_AREA * self.steel.G * self.area
        return racking_flexibility(self._bending, shear, self.length, inner)

    @property
    def _bending(self) -> float:
        return self.steel.E * math.pi * self.diameter**4 / 64


@register
class FuseisPinLink(ColumnLinkDevice):
    """Round pins between stubs on two strong columns, which hinge where they are turned down."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(3.0, *_NEW)
    column_spacing: ClassVar[Advice] = Advice(2.0, *_NEW)
    link_spacing: ClassVar[Advice] = Advice(0.5, *_NEW)
    validity: ClassVar[str] = (
        "Only the strengths and the rotation allowed in design are published. The hinge law and "
        "the fatigue life are recalled; the law's hardening stands for the tension in a bent pin."
    )

    type: Literal["fuseis-pin-link"] = "fuseis-pin-link"
    steel: Grade = setting("S235", "The pins' grade.", *_NEW)
    diameter_mm: ByStorey[Annotated[float, Field(ge=10, le=300)]] = setting(
        (), "Of the turned-down part, by storey, in place of automatic sizing."
    )
    length_mm: float = setting(300.0, "Of the turned-down part.", *_NEW, ge=50, le=1000)
    shoulder_mm: float = setting(
        50.0, "From each end of that to the stub.", Origin.DERIVED, INNOSEIS_NEW, ge=0, le=200
    )
    design_rotation: float = setting(
        0.14, "Chord rotation allowed in the design earthquake, in rad.", *_NEW, gt=0, le=0.3
    )
    overstrength: float = setting(
        1.65,
        "Force on the columns over the expected yield force: 1.1 x 1.5.",
        *_NEW,
        ge=1,
        le=3,
    )
    hardening: float = setting(
        2.0, "Peak over yield moment.", *_GUIDE, spread=(1.6, 2.4), ge=1.01, le=3
    )
    peak_ductility: float = setting(
        100.0,
        "Plastic rotation at the peak over the yield rotation. Fracture and the limit states "
        "scale with it.",
        *_GUIDE,
        spread=(70.0, 130.0),
        ge=20,
        le=200,
    )
    residual_ratio: float = setting(
        0.5, "Moment after the peak over the yield moment.", *_GUIDE, spread=(0.25, 0.7), ge=0, le=1
    )
    fatigue_range: float = setting(
        0.5,
        "Range of rotation that breaks a pin in one cycle, in rad; 0 for no fatigue.",
        *_GUIDE,
        spread=(0.35, 0.7),
        ge=0,
        le=5,
    )

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("diameter_mm", self.diameter_mm, storeys)

    def at_link(self, demand: LinkDemand) -> "PinLink":
        steel, length = sections.steel(self.steel), self.length_mm * MM
        needed_mm = whole(math.cbrt(3 * demand.shear * length / steel.fy) / MM)
        given_mm = of_storey(self.diameter_mm, demand.storey)
        pin = Pin((given_mm or max(needed_mm, _LEAST_DIAMETER_MM)) * MM, length, steel)

        gap = length + 2 * self.shoulder_mm * MM
        full = math.cbrt(6 * _STRAIN_HARDENING * pin.moment_at(gap) / steel.fy)
        ultimate = self.overstrength * pin.yield_shear
        return PinLink(
            # A link too short for its pin fails its checks, but must stay fit for analysis.
            length=demand.length,
            hinge_spacing=min(length, demand.length),
            resistance=pin.yield_shear,
            ultimate=ultimate,
            capacity=steel.expected_ratio * ultimate,
            rotation_limit=self.design_rotation,
            axial_rigidity=steel.E * pin.area,
            axial_resistance=pin.axial_resistance,
            inputs=self,
            pin=pin,
            bar=Pin(5 * MM * whole(full / (5 * MM)), gap, steel),
            stub=demand.section,
            stub_steel=demand.steel,
        )

    def specimen(self) -> Specimen:
        link = self.at_link(bench.link("HEA260", 1.55, 188.0))
        hinge, pin = link.laws(bench.FIDELITY).hinge, link.pin
        assert hinge
        moment = pin.steel.expected_ratio * pin.plastic_moment
        stiffness = between_hinges(link.flexibility, pin.length, _HINGE_SHARE).hinge_stiffness
        plastic = _FRACTURE_OVER_PEAK * self.peak_ductility * pin.yield_rotation
        rating = Rating(moment, self.hardening * moment, moment / stiffness + plastic)
        described = f"one hinge of a {pin.diameter / MM:g} mm pin"
        return Specimen(described, "rotation", hinge, stiffness, rating)


@dataclass(frozen=True)
class PinLink(ColumnLink):
    inputs: FuseisPinLink
    pin: Pin
    bar: Pin
    """At its full diameter, from stub to stub."""
    stub: ISection
    stub_steel: Steel

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "diameter_mm": round(self.pin.diameter / MM, 1),
            "full_diameter_mm": round(self.bar.diameter / MM),
            "plastic_moment_kNm": round(self.pin.plastic_moment, 2),
        }

    @property
    def mass(self) -> float:
        return self.bar.length * (DENSITY * self.bar.area - self.stub.mass_per_metre)

    @property
    def utilisations(self) -> Mapping[str, float]:
        pin, stub, steel = self.pin, self.stub, self.stub_steel
        moment = _STRAIN_HARDENING * pin.steel.expected_ratio * pin.moment_at(self.length)
        return {
            "shear in the pin": pin.yield_shear / (_MOST_SHEAR_RATIO * pin.shear_resistance),
            "stub bending": moment / en1993.moment_resistance(stub, steel),
            "stub shear": self.capacity / en1993.shear_resistance(stub, steel),
            "room for the pin in the stub": self.bar.diameter / stub.web_depth,
            "room for the pin between the columns": self.bar.length / self.length,
        }

    @property
    def flexibility(self) -> float:
        pin, bar = self.pin, self.bar
        stubs = section_flexibility(self.stub, self.stub_steel, self.length, bar.length)
        return pin.flexibility() + bar.flexibility(pin.length) + max(stubs, 0.0)

    def laws(self, fidelity: Fidelity) -> LinkLaws:
        inputs, pin = self.inputs, self.pin
        stiffness, rigidity = between_hinges(self.flexibility, self.hinge_spacing, _HINGE_SHARE)
        moment = pin.steel.expected_ratio * pin.plastic_moment
        peak = inputs.peak_ductility * pin.yield_rotation
        limits = beyond_yield(moment / stiffness, Limits(*(n * peak for n in _LIMIT_SHARES)))
        if fidelity.law == "elastic-plastic":
            designed = perfectly_plastic(stiffness, inputs.overstrength * moment)
            return LinkLaws(rigidity, Behaviour(designed, limits))
        ratios = inputs.hardening, inputs.residual_ratio
        law: Law = hardens_then_drops(stiffness, moment, ratios, (peak, _FRACTURE_OVER_PEAK * peak))
        if inputs.fatigue_range:
            law = Fatiguing(law, inputs.fatigue_range, _FATIGUE_EXPONENT)
        return LinkLaws(rigidity, Behaviour(law, limits))
