"""A length of plain steel beam as a link."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from quakesweep.codes import en1993
from quakesweep.components import links
from quakesweep.components.links import Link, LinkModelling
from quakesweep.devices.base import Behaviour, Fidelity
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.link import LinkDemand, LinkLaws, SizedLink
from quakesweep.model import split_flexibility


@dataclass(frozen=True)
class SteelLink(SizedLink):
    """Design rates it as EN 1998-1 does. Its capacity and its laws count the whole section."""

    link: Link
    modelling: LinkModelling

    @classmethod
    def of(cls, demand: LinkDemand) -> Self:
        margins, bends = demand.overstrength, demand.modelling.hardening != "reluis"
        link = Link(demand.section, demand.steel, demand.length, bends=bends)
        rated = replace(link, flanges_only=True)
        return cls(
            length=link.length,
            hinge_spacing=link.length,
            resistance=rated.yield_shear,
            ultimate=links.SHEAR_HARDENING * rated.yield_shear,
            # A link's own hardening is far above the factor that suits beams and braces.
            capacity=link.ultimate_shear * (margins.material if margins.applies else 1.0),
            rotation_limit=rated.rotation_limit,
            axial_rigidity=link.steel.E * link.section.area,
            link=link,
            modelling=demand.modelling,
        )

    @property
    def _rated(self) -> Link:
        return replace(self.link, flanges_only=True)

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "link": self._rated.kind,
            "length_mm": round(1000 * self.length),
            "plastic_shear_kN": round(self.link.plastic_shear, 1),
        }

    @property
    def moment_resistance(self) -> float:
        return self._rated.plastic_moment

    @property
    def utilisations(self) -> Mapping[str, float]:
        grade = en1993.section_class(self.link.section, self.link.steel)
        return {"section class": grade} if grade > 1 else {}

    def laws(self, fidelity: Fidelity) -> LinkLaws:
        """A shear hinge and two bending hinges: the weakest yields first."""
        link = replace(self.link, expected=fidelity.strength_factor)
        bending = link.steel.E * link.section.strong.inertia
        stiffness, rigidity = split_flexibility(bending, link.length)
        limits = links.racking_limits(link, self.modelling)
        if fidelity.law == "elastic-plastic":
            slip = perfectly_plastic(link.shear_stiffness, self.capacity)
            return LinkLaws(bending, shear=Behaviour(slip, limits))
        shear = Behaviour(links.shear_law(link, self.modelling), limits, ends_run=True)
        if not link.bends:
            return LinkLaws(bending, shear=shear)
        return LinkLaws(rigidity, Behaviour(links.hinge_law(link, stiffness)), shear)
