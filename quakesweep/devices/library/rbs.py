"""The reduced beam section."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.devices.base import Behaviour, Fidelity, Overstrength, Rating, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.registry import register
from quakesweep.sections import ISection, Steel
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_RANGE = "within the range that Plumier, Degee and Somja's lecture on Eurocode 8 gives"

# The beam's loss of stiffness per unit of `cut_ratio`: a tenth with half of the flanges cut away.
_SOFTENING = 0.4


@register
class Rbs(BeamEndDevice):
    """Both flanges trimmed along an arc, so that the beam hinges away from the column."""

    source: ClassVar[str] = (
        "Lignos and Krawinkler, Deterioration Modeling of Steel Components in Support of Collapse "
        "Prediction of Steel Moment Frames under Earthquake Loading"
    )
    validity: ClassVar[str] = "The tests behind its law had bare beams 533 to 914 mm deep."

    type: Literal["rbs"] = "rbs"
    offset_ratio: float = setting(
        0.625,
        "From the column face to the start of the cut, over the flange's width.",
        Origin.ASSUMED,
        _RANGE,
        spread=(0.5, 0.75),
        ge=0.25,
        le=2,
    )
    length_ratio: float = setting(
        0.75,
        "Length of the cut over the beam's depth.",
        Origin.ASSUMED,
        _RANGE,
        spread=(0.65, 0.85),
        ge=0.25,
        le=2,
    )
    cut_ratio: float = setting(
        0.25,
        "Depth of the cut in each edge, over the flange's width.",
        Origin.ASSUMED,
        _RANGE,
        spread=(0.15, 0.25),
        ge=0.05,
        le=0.3,
    )

    def specimen(self) -> Specimen:
        beam, steel = sections.section("IPE550"), sections.steel("S355")
        assert isinstance(beam, ISection)
        margins = Overstrength(False, 1.0, 1.0)
        joint = self.at_beam_end(BeamEndDemand(beam, steel, 1, margins, lambda _: Moments(0, 0)))
        span = 7.0
        stiffness = 60 * steel.E * beam.strong.inertia / span
        behaviour = joint.behaviour(
            stiffness, span, Fidelity("deteriorating", steel.expected_ratio)
        )
        # Lignos and Krawinkler's means: yield at 1.06 Mp, a peak 1.09 times that, an end at 0.2.
        strength = 1.06 * steel.expected_ratio * joint.resistance.sagging
        rating = Rating(strength, 1.09 * strength, 0.2)
        return Specimen("A reduced IPE550 in S355", "rotation", behaviour, stiffness, rating)

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        beam, steel, margins = demand.beam, demand.steel, demand.overstrength
        cut = min(self.cut_ratio * beam.width, beam.flat_outstand)
        offset = self.offset_ratio * beam.width + self.length_ratio * beam.depth / 2
        full = en1993.moment_resistance(beam, steel)
        moment = full * beam.reduced_modulus(cut) / beam.strong.plastic_modulus
        factor = margins.material * margins.hardening if margins.applies else 1.0

        # Hinge and face are of one steel, so only hardening counts against the face.
        hardened = moment * (margins.hardening if margins.applies else 1.0)
        spacing = max(demand.span - beam.depth - 2 * offset, offset)
        at_face = hardened + (2 * hardened / spacing + demand.gravity_shear) * offset
        return ReducedSection(
            hinge_offset=offset,
            rigid_length=0.0,
            resistance=Moments(moment, moment),
            capacity=Moments(factor * moment, factor * moment),
            spares_beam=False,
            beam=beam,
            steel=steel,
            cut=cut,
            cut_length=self.length_ratio * beam.depth,
            face_ratio=at_face / full,
        )


@dataclass(frozen=True)
class ReducedSection(BeamEnd):
    beam: ISection
    steel: Steel
    cut: float
    cut_length: float
    face_ratio: float
    """The moment at the column face once the hinge has hardened, over the beam's resistance."""
    axial: float = 0.0

    @property
    def sizes(self) -> Mapping[str, float | str]:
        cut, length = self.cut, self.cut_length
        return {
            "offset_mm": round((self.hinge_offset - length / 2) / MM, 1),
            "length_mm": round(length / MM, 1),
            "cut_mm": round(cut / MM, 1),
            "radius_mm": round((4 * cut**2 + length**2) / (8 * cut) / MM, 1),
            "moment_kNm": round(self.resistance.sagging, 1),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        return {"moment at the column face (deepen device.cut_ratio)": self.face_ratio}

    @property
    def beam_stiffening(self) -> float:
        return 1 - _SOFTENING * self.cut / self.beam.width

    def carrying(self, axial: float) -> Self:
        return replace(self, axial=axial)

    def yield_moment(self, fidelity: Fidelity) -> float:
        if fidelity.law == "elastic-plastic":
            return self.capacity.sagging
        return fidelity.strength_factor * self.resistance.sagging

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        beam, steel, expected = self.beam, self.steel, fidelity.strength_factor
        modulus = beam.reduced_modulus(self.cut)
        if fidelity.law == "elastic-plastic":
            return Behaviour(perfectly_plastic(stiffness, self.capacity.sagging))
        if fidelity.law == "thesis":
            return Behaviour(
                steel_hinges.thesis_hinge(
                    beam, steel, stiffness=stiffness, expected=expected, reduced_modulus=modulus
                )
            )
        return Behaviour(
            steel_hinges.beam_hinge(
                beam,
                steel,
                stiffness=stiffness,
                length=span,
                expected=expected,
                unbraced_length=fidelity.beam_bracing,
                reduced_modulus=modulus,
                axial=self.axial,
            )
        )
