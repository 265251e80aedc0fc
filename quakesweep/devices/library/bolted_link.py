"""The replaceable bolted link: a very short welded link between flush end plates."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from pydantic import model_validator

from quakesweep.codes import en1993
from quakesweep.components import links
from quakesweep.components.links import Link
from quakesweep.devices import bench
from quakesweep.devices.base import INNOSEIS_NEW, Advice, Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.fuse import whole
from quakesweep.devices.link import DualStorey, LinkDemand, LinkDevice, LinkLaws, SizedLink
from quakesweep.devices.plastic import beyond_yield
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Bilinear, Breakable, Limits, split_flexibility
from quakesweep.sections import ISection, Section
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_NEW = Origin.PUBLISHED, INNOSEIS_NEW

# Design's own links are proportioned as the case study's, which are of class 1 in S355.
_DEPTHS_MM = (*range(120, 300, 10), *range(300, 1001, 20))
_MOST_WEB_SLENDERNESS = 58
_FLANGE_SLENDERNESS = 13
_LEAST_WEB_MM = 3.0
# The case study's share for the moment bays, and that of P100-1 and FEMA 450, which it cites.
_LEAST_FRAME_SHARE = 0.25


def welded(depth: float, width: float, flange: float, web: float) -> ISection:
    """From millimetres, and named in the source's order."""
    name = f"{depth:g}x{width:g}x{flange:g}x{web:g}"
    return ISection(name, depth * MM, width * MM, web * MM, flange * MM)


def balanced_length(section: ISection) -> float:
    """Mp / Vp, with the moment of the flanges alone."""
    return math.sqrt(3) * section.width * section.flange_thickness / section.web_thickness


@register
class BoltedLink(LinkDevice):
    """A very short shear link, bolted in so that it can be replaced, beside re-centring bays."""

    source: ClassVar[str] = INNOSEIS_NEW
    archetype: ClassVar[str] = "dual-ebf"
    recommended_q: ClassVar[Advice | None] = Advice(4.0, *_NEW)
    validity: ClassVar[str] = (
        "Its length and grade are those of [links]. The end plates stay elastic and the slab is "
        "cut free of the link. Its hardening is kinematic, which understates residual drift, and "
        "no fatigue life is known. Re-centring is estimated and noted, but not designed for."
    )

    type: Literal["bolted-link"] = "bolted-link"
    length_ratio: float = setting(
        0.8, "Most length over Mp / Vp, for the end plates' sake.", *_NEW, ge=0.4, le=1.6
    )
    hardening: float = setting(1.8, "Shear at failure over plastic shear.", *_NEW, ge=1.01, le=2.2)
    stiffness_factor: float = setting(
        1.0,
        "On the web's shear stiffness, for slip of the end plates.",
        Origin.ASSUMED,
        spread=(0.5, 1.0),
        ge=0.2,
        le=1,
    )
    damage_rotation: float = setting(
        0.005,
        "Plastic rotation at damage limitation, in rad.",
        Origin.RECALLED,
        "FEMA 356, immediate occupancy",
        spread=(0.003, 0.01),
        gt=0,
    )
    design_rotation: float = setting(
        0.11, "Allowed in design, and up to which the frame is to re-centre.", *_NEW, gt=0
    )
    significant_rotation: float = setting(0.14, "At significant damage.", *_NEW, gt=0)
    ultimate_rotation: float = setting(0.15, "At which the web tears.", *_NEW, ge=0.03, le=0.3)

    @model_validator(mode="after")
    def _rotations_rise(self) -> Self:
        if self.damage_rotation > min(self.significant_rotation, self.ultimate_rotation):
            raise InputError(
                "damage_rotation must not exceed significant_rotation or ultimate_rotation. "
                "Lower it."
            )
        return self

    def ladder(self, offered: Sequence[Section], length: float) -> Sequence[Section]:
        return [self._proportioned(depth, length) for depth in _DEPTHS_MM]

    def _proportioned(self, depth_mm: int, length: float) -> ISection:
        web = max(whole(2 * depth_mm / _MOST_WEB_SLENDERNESS) / 2, _LEAST_WEB_MM)
        area = web * length / MM / (math.sqrt(3) * self.length_ratio)
        flange = whole(math.sqrt(area / _FLANGE_SLENDERNESS))
        flange = min(flange, depth_mm // 4)
        return welded(depth_mm, 5 * whole(area / flange / 5), flange, web)

    def at_link(self, demand: LinkDemand) -> "Bolted":
        link, margins = Link(demand.section, demand.steel, demand.length), demand.overstrength
        ultimate = self.hardening * link.plastic_shear
        return Bolted(
            length=link.length,
            hinge_spacing=link.length,
            resistance=link.yield_shear,
            ultimate=ultimate,
            capacity=ultimate * (margins.material if margins.applies else 1.0),
            rotation_limit=min(self.design_rotation, self.ultimate_rotation),
            axial_rigidity=link.steel.E * link.section.area,
            inputs=self,
            link=link,
        )

    def frame_cautions(self, storeys: Sequence[DualStorey]) -> Iterator[str]:
        share, storey = min((frame_share(s), s.storey) for s in storeys)
        if share < _LEAST_FRAME_SHARE * (1 - 1e-6):
            yield (
                f"Duality: the moment bays have only {share:.0%} of the resistance of storey "
                f"{storey}; replaceable links ask for {_LEAST_FRAME_SHARE:.0%}."
            )
        use, storey = max((recentring(s), s.storey) for s in storeys)
        if use > 1:
            yield (
                f"Re-centring: in storey {storey} the links reach their design rotation at "
                f"{use:.2f} times the drift that yields the moment bays, so the frame may not "
                "straighten when they are taken out. A stronger frame.steel or a shorter "
                "links.length helps. This is an estimate: confirm it by pushover."
            )

    def specimen(self) -> Specimen:
        sized = self.at_link(bench.link(welded(490, 260, 20, 8), 0.9, 0.0))
        slip = sized.laws(bench.FIDELITY).shear
        assert slip
        link = replace(sized.link, expected=bench.FIDELITY.strength_factor)
        stiffness, peak = (
            self.stiffness_factor * link.shear_stiffness,
            self.hardening * link.plastic_shear,
        )
        rating = Rating(
            link.plastic_shear, peak, peak / stiffness + self.ultimate_rotation * link.length
        )
        return Specimen(
            f"the web of a {link.section.name} mm link in S355, 0.9 m long",
            "shear",
            replace(slip, limits=sized.limits(peak / stiffness)),
            stiffness,
            rating,
        )


def frame_share(storey: DualStorey) -> float:
    return storey.frame_shear / (storey.frame_shear + storey.link_storey_shear)


def recentring(storey: DualStorey) -> float:
    """The drift at the links' design rotation over that at which the moment bays yield."""
    plastic = storey.link.rotation_limit * storey.link.length / storey.lever * storey.height
    reached = storey.link_storey_shear / storey.link_storey_stiffness + plastic
    return reached * storey.frame_stiffness / storey.frame_shear


@dataclass(frozen=True)
class Bolted(SizedLink):
    inputs: BoltedLink
    link: Link

    @property
    def moment_resistance(self) -> float:
        return self.link.plastic_moment

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "length_mm": round(self.length / MM),
            "plastic_shear_kN": round(self.link.plastic_shear, 1),
            "end_plate_shear_kN": round(self.capacity, 1),
            "end_plate_moment_kNm": round(self.capacity * self.length / 2, 1),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        section = self.link.section
        checks = {"length": self.length / (self.inputs.length_ratio * balanced_length(section))}
        if (grade := en1993.section_class(section, self.link.steel)) > 1:
            checks["section class"] = grade
        return checks

    def limits(self, elastic: float) -> Limits:
        inputs = self.inputs
        significant = min(inputs.significant_rotation, inputs.ultimate_rotation)
        rotations = inputs.damage_rotation, significant, inputs.ultimate_rotation
        return beyond_yield(elastic, Limits(*(rotation * self.length for rotation in rotations)))

    def laws(self, fidelity: Fidelity) -> LinkLaws:
        """Bending hinges stay elastic, unless the link is given too long or bent unevenly."""
        inputs, link = self.inputs, replace(self.link, expected=fidelity.strength_factor)
        bending = link.steel.E * link.section.strong.inertia
        stiffness = inputs.stiffness_factor * link.shear_stiffness
        shear, peak = link.plastic_shear, inputs.hardening * link.plastic_shear
        limits = self.limits(peak * (1 / stiffness + link.length**3 / (12 * bending)))
        if fidelity.law == "elastic-plastic":
            slip = perfectly_plastic(stiffness, self.capacity)
            return LinkLaws(bending, shear=Behaviour(slip, limits))
        tears = self.limits(peak / stiffness).near_collapse
        web = Bilinear(stiffness, shear, (peak - shear) / (stiffness * tears - shear))
        hinge, rigidity = split_flexibility(bending, link.length)
        return LinkLaws(
            rigidity,
            hinge=Behaviour(links.hinge_law(link, hinge)),
            shear=Behaviour(Breakable(web, -tears, tears), limits),
        )
