"""The FUSEIS beam link: a short beam with a reduced section near each end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices import bench
from quakesweep.devices.base import (
    INNOSEIS_NEW,
    INNOSEIS_RETROFIT,
    Advice,
    Behaviour,
    Fidelity,
    Rating,
    Specimen,
)
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.column_link import (
    ColumnLink,
    ColumnLinkDevice,
    between_hinges,
    section_flexibility,
)
from quakesweep.devices.inputs import Grade
from quakesweep.devices.link import LinkDemand, LinkLaws
from quakesweep.devices.plastic import beyond_yield, hardens_then_drops
from quakesweep.devices.registry import register
from quakesweep.model import Limits
from quakesweep.sections import ISection, Section, Steel
from quakesweep.settings import Origin, setting

_NEW = Origin.PUBLISHED, INNOSEIS_NEW
_RETROFIT = Origin.PUBLISHED, INNOSEIS_RETROFIT

# Design offers no link with more shear than the case study's 0.73 of the resistance.
_MOST_OFFERED_SHEAR = 0.75
# The published limit states, 0.03, 0.05 and 0.07 rad, over the 0.08 rad at the peak.
_LIMIT_SHARES = (3 / 8, 5 / 8, 7 / 8)
_FRACTURE_OVER_PEAK = 9 / 8
_HINGE_SHARE = 0.9


@dataclass(frozen=True)
class ReducedBeam:
    """Its resistances follow the source: those of the whole section at a lowered yield stress."""

    section: ISection
    steel: Steel
    length: float
    cut: float
    """From each edge of both flanges."""
    cut_start: float
    """From the end."""
    cut_length: float

    @property
    def hinge_spacing(self) -> float:
        # A link too short for its cuts fails its checks, but must stay fit for analysis.
        return max(self.length - 2 * self.cut_start - self.cut_length, self.length / 10)

    @property
    def cut_radius(self) -> float:
        return (4 * self.cut**2 + self.cut_length**2) / (8 * self.cut)

    @property
    def plastic_moment(self) -> float:
        return self.section.reduced_modulus(self.cut) * self.steel.yield_strength(self.section)

    @property
    def axial_resistance(self) -> float:
        return self._weakening * en1993.axial_resistance(self.section, self.steel)

    @property
    def shear_resistance(self) -> float:
        return self._weakening * en1993.shear_resistance(self.section, self.steel)

    @property
    def yield_shear(self) -> float:
        return 2 * self.plastic_moment / self.hinge_spacing

    @property
    def shear_ratio(self) -> float:
        return self.yield_shear / self.shear_resistance

    def moment_resistance(self, shear_ratio: float) -> float:
        return self.plastic_moment * (1 - min(max(2 * shear_ratio - 1, 0.0), 0.9) ** 2)

    def cut_inertia(self, share: float) -> float:
        """Where the cut has this share of its depth."""
        flange, depth = self.section.flange_thickness, self.section.depth
        return self.section.strong.inertia - share * self.cut * flange * (depth - flange) ** 2

    @property
    def flexibility(self) -> float:
        """A circular cut takes away two thirds of what a straight one would."""
        section, steel = self.section, self.steel
        softening = 1 / self.cut_inertia(2 / 3) - 1 / section.strong.inertia
        cuts = 2 * self.cut_length * (self.hinge_spacing / 2) ** 2 * softening / steel.E
        return section_flexibility(section, steel, self.length) + cuts

    @property
    def _weakening(self) -> float:
        return self.plastic_moment / en1993.plastic_moment(self.section, self.steel)


@register
class FuseisBeamLink(ColumnLinkDevice):
    """Short beams between two strong columns, which hinge at reduced sections near their ends."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(5.0, *_NEW)
    column_spacing: ClassVar[Advice] = Advice(2.5, *_NEW)
    link_spacing: ClassVar[Advice] = Advice(0.8, *_NEW)
    validity: ClassVar[str] = (
        "For class 1 links. The hinge law is that published for an IPE500, taken for all sections. "
        "No fatigue life is known, and cycles take no strength away."
    )

    type: Literal["fuseis-beam-link"] = "fuseis-beam-link"
    steel: Grade = setting("S235", "The links' grade.", *_NEW)
    cut_ratio: float = setting(
        0.2, "Depth of the cut in each flange edge over the flange's width.", *_NEW, ge=0.1, le=0.25
    )
    cut_start_ratio: float = setting(
        0.6, "From the column face to the cut, over the flange's width.", *_NEW, ge=0.3, le=1.5
    )
    cut_length_ratio: float = setting(
        0.75, "Length of the cut over the beam's depth.", *_NEW, ge=0.5, le=1
    )
    hardening: float = setting(1.18, "Peak over yield moment.", *_RETROFIT, ge=1.01, le=1.6)
    peak_rotation: float = setting(
        0.08,
        "Plastic rotation at the peak, in rad. Fracture and the limit states scale with it.",
        *_RETROFIT,
        ge=0.02,
        le=0.2,
    )
    residual_ratio: float = setting(
        0.6, "Moment after the peak over the yield moment.", *_RETROFIT, ge=0, le=1
    )

    def beam(self, section: ISection, length: float) -> ReducedBeam:
        return ReducedBeam(
            section,
            sections.steel(self.steel),
            length,
            min(self.cut_ratio * section.width, section.flat_outstand),
            self.cut_start_ratio * section.width,
            self.cut_length_ratio * section.depth,
        )

    def ladder(self, offered: Sequence[Section], length: float) -> Sequence[Section]:
        steel = sections.steel(self.steel)
        suited = [
            section
            for section in offered
            if isinstance(section, ISection)
            and en1993.section_class(section, steel) == 1
            and self.beam(section, length).shear_ratio <= _MOST_OFFERED_SHEAR
        ]
        return suited or offered[:1]

    def at_link(self, demand: LinkDemand) -> "BeamLink":
        beam = self.beam(demand.section, demand.length)
        ultimate = self.hardening * beam.yield_shear
        return BeamLink(
            length=beam.length,
            hinge_spacing=beam.hinge_spacing,
            resistance=2 * beam.moment_resistance(beam.shear_ratio) / beam.hinge_spacing,
            ultimate=ultimate,
            capacity=beam.steel.expected_ratio * ultimate,
            rotation_limit=_LIMIT_SHARES[1] * self.peak_rotation,
            axial_rigidity=beam.steel.E * demand.section.area,
            axial_resistance=beam.axial_resistance,
            inputs=self,
            beam=beam,
        )

    def specimen(self) -> Specimen:
        link = self.at_link(bench.link("HEA260", 2.1, 0.0))
        hinge, beam = link.laws(bench.FIDELITY).hinge, link.beam
        assert hinge
        moment = beam.steel.expected_ratio * beam.plastic_moment
        stiffness = between_hinges(
            beam.flexibility, beam.hinge_spacing, _HINGE_SHARE
        ).hinge_stiffness
        failure = moment / stiffness + _FRACTURE_OVER_PEAK * self.peak_rotation
        rating = Rating(moment, self.hardening * moment, failure)
        return Specimen("one hinge of an HEA260, 2.1 m long", "rotation", hinge, stiffness, rating)


@dataclass(frozen=True)
class BeamLink(ColumnLink):
    inputs: FuseisBeamLink
    beam: ReducedBeam

    @property
    def sizes(self) -> Mapping[str, float | str]:
        beam = self.beam
        return {
            "cut_mm": f"{1000 * beam.cut:.0f} x {1000 * beam.cut_length:.0f}",
            "cut_radius_mm": round(1000 * beam.cut_radius),
            "hinge_spacing_mm": round(1000 * beam.hinge_spacing),
            "plastic_moment_kNm": round(beam.plastic_moment, 1),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        beam = self.beam
        face = self.resistance * beam.length / 2
        checks = {
            "shear in the mechanism": beam.shear_ratio,
            "hinge at the cut": face / en1993.plastic_moment(beam.section, beam.steel),
        }
        if (grade := en1993.section_class(beam.section, beam.steel)) > 1:
            checks["section class"] = grade
        return checks

    def laws(self, fidelity: Fidelity) -> LinkLaws:
        inputs, beam = self.inputs, self.beam
        stiffness, rigidity = between_hinges(beam.flexibility, beam.hinge_spacing, _HINGE_SHARE)
        moment, peak = beam.steel.expected_ratio * beam.plastic_moment, inputs.peak_rotation
        limits = beyond_yield(moment / stiffness, Limits(*(n * peak for n in _LIMIT_SHARES)))
        if fidelity.law == "elastic-plastic":
            designed = perfectly_plastic(stiffness, inputs.hardening * moment)
            return LinkLaws(rigidity, Behaviour(designed, limits))
        ratios = inputs.hardening, inputs.residual_ratio
        law = hardens_then_drops(stiffness, moment, ratios, (peak, _FRACTURE_OVER_PEAK * peak))
        return LinkLaws(rigidity, Behaviour(law, limits))
