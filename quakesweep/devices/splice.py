"""What the two FUSEIS beam splices share: plates across a cut in a composite beam.

The slab's bars run through the cut and stay elastic, so the beam turns about them. The plate under
the lower flange yields in tension when the splice sags, and buckles when it hogs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices import bench
from quakesweep.devices.base import INNOSEIS_NEW, Advice, Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.fuse import LimitShares, whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.plastic import beyond_yield
from quakesweep.model import Breakable, Pinched
from quakesweep.model.laws import Points
from quakesweep.sections import ISection, Steel
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting
from quakesweep.units import MM, MPA

_NEW = Origin.PUBLISHED, INNOSEIS_NEW

_THICKNESSES_MM = range(4, 41)
# The case studies' plates are 170 mm wide and deep on an IPE450.
_WIDTH_OVER_FLANGE = 0.9
_WEB_PLATE_OVER_DEPTH = 0.38
_MOST_SHEAR_RATIO = 0.5
# The strain up to which the published rule for the free length keeps the plate straight.
_STRAIGHT_STRAIN = 0.002

# EN 1998-1, 7.4.2 and 7.7.2, recalled: the modular ratio, and the uncracked share of a beam.
_MODULAR_RATIO = 7.0
_UNCRACKED_SHARE = 0.6
_CONCRETE_DESIGN_RATIO = 0.85 / 1.5


class FlangePlate(NamedTuple):
    width: float
    thickness: float
    free_length: float
    lever: float
    """From its middle to the slab's bars."""

    def plastic_moment(self, fy: float) -> float:
        return self.width * self.thickness * fy * self.lever

    def buckling_strain(self, stress_ratio: float) -> float:
        """The shortening at which the buckled plate carries this share of its yield force."""
        return (self.thickness / (stress_ratio * self.free_length)) ** 2 / 2

    def hogging_moment(self, fy: float, modulus: float) -> float:
        """A slender plate meets that falling curve while it is still elastic."""
        reduction = math.cbrt(self.buckling_strain(1.0) * modulus / fy)
        return self.plastic_moment(fy) * min(reduction, 1.0)


def web_plate_resistance(depth: float, thickness: float, fy: float) -> float:
    """In shear, of the pair."""
    return 2 * depth * thickness * fy / math.sqrt(3)


class SpliceDevice(LimitShares, BeamEndDevice):
    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(4.0, *_NEW)
    validity: ClassVar[str] = (
        "For composite beams. Only the strengths are published: the stiffness, the loops and the "
        "rotation at fracture are assumed, and no fatigue life is known. A fractured splice "
        "loses its moment, but still carries the beam."
    )

    steel: Grade = setting("S235", "The plates' grade.", *_NEW)
    thickness_mm: ByStorey[Annotated[float, Field(ge=2, le=60)]] = setting(
        (), "Of the flange plate, by storey, in place of automatic sizing."
    )
    width_mm: float | None = setting(
        None, "Of the flange plate. Default: 0.9 of the beam's flange.", ge=30, le=600
    )
    offset_ratio: float = setting(
        1.5,
        "From the column face to the cut, in beam depths.",
        Origin.ASSUMED,
        spread=(1.0, 2.0),
        ge=0.3,
        le=5,
    )
    deck_mm: float = setting(73.0, "Depth of the slab's ribs.", *_NEW, ge=0, le=250)
    concrete_mm: float = setting(77.0, "Depth of concrete over the ribs.", *_NEW, ge=40, le=400)
    concrete_mpa: float = setting(25.0, "Its cylinder strength.", *_NEW, ge=12, le=60)
    slab_width_ratio: float = setting(
        0.075,
        "Width of slab that acts with the beam, over the span.",
        Origin.RECALLED,
        "EN 1998-1, table 7.5",
        spread=(0.05, 0.125),
        ge=0,
        le=0.25,
    )
    sagging_ratio: float = setting(
        1.6,
        "Sagging resistance over the plastic moment of the flange plate alone.",
        Origin.DERIVED,
        INNOSEIS_NEW,
        ge=1,
        le=3,
    )
    hardening: float = setting(
        1.1,
        "Sagging moment at fracture over that at yield.",
        Origin.ASSUMED,
        spread=(1.0, 1.25),
        ge=1,
        le=1.6,
    )
    buckled_ratio: float = setting(
        0.5,
        "Share of the hogging strength left after buckling.",
        Origin.ASSUMED,
        spread=(0.3, 0.7),
        ge=0.1,
        le=0.95,
    )
    ultimate_rotation: float = setting(
        0.04,
        "Plastic rotation at fracture, in rad.",
        Origin.RECALLED,
        spread=(0.03, 0.06),
        ge=0.01,
        le=0.2,
    )

    # Each kind of splice has its own defaults for these.
    free_length_mm: float | None
    partial_factor: float
    stiffness_factor: float
    pinch_rotation: float
    pinch_moment: float

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("thickness_mm", self.thickness_mm, storeys)

    def plate(self, beam: ISection, thickness: float) -> FlangePlate:
        width_mm = self.width_mm or 5 * math.floor(_WIDTH_OVER_FLANGE * beam.width / (5 * MM))
        by_rule = thickness / math.sqrt(2 * _STRAIGHT_STRAIN)
        lever = beam.depth + (self.deck_mm + self.concrete_mm / 2) * MM + thickness / 2
        free_length = self.free_length_mm * MM if self.free_length_mm else by_rule
        return FlangePlate(width_mm * MM, thickness, free_length, lever)

    def resistance(self, plate: FlangePlate) -> Moments:
        steel = sections.steel(self.steel)
        return Moments(*(m / self.partial_factor for m in self.strength(plate, steel.fy)))

    def strength(self, plate: FlangePlate, fy: float) -> Moments:
        modulus = sections.steel(self.steel).E
        return Moments(
            self.sagging_ratio * plate.plastic_moment(fy), plate.hogging_moment(fy, modulus)
        )

    def at_beam_end(self, demand: BeamEndDemand) -> "Splice":
        beam, steel = demand.beam, sections.steel(self.steel)
        offset, given = self.offset_ratio * beam.depth, of_storey(self.thickness_mm, demand.storey)
        needed = demand.moments(offset)
        for thickness_mm in (given,) if given else _THICKNESSES_MM:
            plate = self.plate(beam, thickness_mm * MM)
            resistance = self.resistance(plate)
            if resistance.sagging >= needed.sagging and resistance.hogging >= needed.hogging:
                break

        expected = self.strength(plate, steel.expected_ratio * steel.fy)
        capacity = Moments(self.hardening * expected.sagging, expected.hogging)
        # The columns' depth is not known here: the beam's stands in for it.
        between = max(demand.span - beam.depth - 2 * offset, beam.depth)
        shear = demand.gravity_shear + sum(capacity) / between
        one_mm = web_plate_resistance(_WEB_PLATE_OVER_DEPTH * beam.depth, MM, steel.fy)
        return Splice(
            hinge_offset=offset,
            rigid_length=0.0,
            resistance=resistance,
            capacity=capacity,
            spares_beam=True,
            inputs=self,
            plate=plate,
            expected=expected,
            web_plate_mm=max(whole(shear / (_MOST_SHEAR_RATIO * one_mm)), _THICKNESSES_MM[0]),
            face_moment=max(capacity) + shear * offset,
            beam=beam,
            beam_steel=demand.steel,
            slab_width=self.slab_width_ratio * demand.span,
        )

    def specimen(self) -> Specimen:
        splice = self.at_beam_end(bench.beam_end(200.0))
        stiffness, (sagging, hogging) = splice.stiffness(math.inf), splice.expected
        return Specimen(
            f"a {splice.sizes['flange_plate_mm']} mm plate under an IPE450; sagging is positive",
            "rotation",
            splice.behaviour(stiffness, 6.0, bench.FIDELITY),
            stiffness,
            Rating(sagging, self.hardening * sagging, sagging / stiffness + self.ultimate_rotation),
            Rating(hogging, hogging, hogging / stiffness + self.ultimate_rotation),
        )


@dataclass(frozen=True)
class Splice(BeamEnd):
    inputs: SpliceDevice
    plate: FlangePlate
    expected: Moments
    """Its strength at the plates' expected yield stress."""
    web_plate_mm: int
    face_moment: float
    """In the mechanism. Cover plates keep the beam elastic from the column to the cut."""
    beam: ISection
    beam_steel: Steel
    slab_width: float

    @property
    def sizes(self) -> Mapping[str, float | str]:
        plate, web_depth = self.plate, _WEB_PLATE_OVER_DEPTH * self.beam.depth
        return {
            "flange_plate_mm": f"{plate.width / MM:g} x {plate.thickness / MM:g}",
            "free_length_mm": round(plate.free_length / MM),
            "web_plates_mm": f"2 x {web_depth / MM:.0f} x {self.web_plate_mm}",
            "cover_plate_mm2": round(self._cover_area / MM**2),
            "hogging_kNm": round(self.resistance.hogging, 1),
            "sagging_kNm": round(self.resistance.sagging, 1),
        }

    @property
    def mass(self) -> float:
        """The fuse plates reach one free length beyond each end of it, to be fastened."""
        plate, web_depth = self.plate, _WEB_PLATE_OVER_DEPTH * self.beam.depth
        area = plate.width * plate.thickness + 2 * web_depth * self.web_plate_mm * MM
        return DENSITY * (3 * plate.free_length * area + 2 * self._cover_area * self.hinge_offset)

    @property
    def beam_stiffening(self) -> float:
        beam, depth = self.beam, self.inputs.concrete_mm * MM
        slab = self.slab_width * depth / _MODULAR_RATIO
        added = slab * (depth**2 / 12 + self._slab_lever**2 * beam.area / (beam.area + slab))
        return 1 + _UNCRACKED_SHARE * added / beam.strong.inertia

    @property
    def beam_sagging(self) -> float:
        beam, steel, inputs = self.beam, self.beam_steel, self.inputs
        stress = _CONCRETE_DESIGN_RATIO * inputs.concrete_mpa * MPA
        slab = stress * self.slab_width * inputs.concrete_mm * MM
        force = min(slab, en1993.axial_resistance(beam, steel))
        composite = en1993.plastic_moment(beam, steel, force) + force * self._slab_lever
        return composite / en1993.plastic_moment(beam, steel)

    def stiffness(self, share: float) -> float:
        plate, modulus = self.plate, sections.steel(self.inputs.steel).E
        own = modulus * plate.width * plate.thickness * plate.lever**2 / plate.free_length
        return 1 / (1 / share + 1 / (self.inputs.stiffness_factor * own))

    def yield_moment(self, fidelity: Fidelity) -> float:
        return max(self.capacity if fidelity.law == "elastic-plastic" else self.expected)

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        inputs, (sagging, hogging) = self.inputs, self.expected
        plastic = inputs.limits(inputs.ultimate_rotation)
        limits, negative = (beyond_yield(moment / stiffness, plastic) for moment in self.expected)
        if fidelity.law == "elastic-plastic":
            # With a trace of hardening, or a joint whose hinges all yield could turn freely.
            up, down = (((m / stiffness, m), (1.0, 1.001 * m)) for m in self.capacity)
            return Behaviour(Pinched(up, down), limits, negative)
        law = Pinched(
            ((sagging / stiffness, sagging), (limits.near_collapse, inputs.hardening * sagging)),
            self._buckling(hogging / stiffness, span),
            inputs.pinch_rotation,
            inputs.pinch_moment,
        )
        return Behaviour(
            Breakable(law, -negative.near_collapse, limits.near_collapse), limits, negative
        )

    def _buckling(self, elastic: float, span: float) -> Points:
        """The hogging envelope, with the falling curve as one straight line."""
        plate, moment, left = self.plate, self.expected.hogging, self.inputs.buckled_ratio
        steel = sections.steel(self.inputs.steel)
        fy = steel.expected_ratio * steel.fy
        peak = moment / plate.plastic_moment(fy)
        start, end = (
            (plate.buckling_strain(ratio) - peak * fy / steel.E) * plate.free_length / plate.lever
            for ratio in (peak, left * peak)
        )
        # A fall steeper than the beam can follow would be a snap, which no solver traces.
        gentlest = (1 - left) * moment * span / (self.beam_steel.E * self.beam.strong.inertia)
        buckles = elastic + max(start, elastic / 10)
        spent = buckles + max(end - start, gentlest)
        return (elastic, moment), (buckles, moment), (spent, left * moment)

    @property
    def _slab_lever(self) -> float:
        return self.beam.depth / 2 + (self.inputs.deck_mm + self.inputs.concrete_mm / 2) * MM

    @property
    def _cover_area(self) -> float:
        """On each flange."""
        excess = self.face_moment - en1993.moment_resistance(self.beam, self.beam_steel)
        return max(excess, 0.0) / (self.beam_steel.fy * self.beam.depth)
