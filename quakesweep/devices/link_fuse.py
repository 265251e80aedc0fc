"""A fuse that is a whole link: shear against racking, with all the link's flexibility in it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from quakesweep.devices.base import Fidelity, Specimen
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import LEAST_FORCE, RUNGS, Duty, Fuse, Fused, FuseDevice, as_designed
from quakesweep.devices.link import LinkDemand, LinkDevice, LinkLaws, SizedLink
from quakesweep.sections import ISection, Section

# The flexibility of the bar that carries the law, over the law's own.
_BAR_FLEXIBILITY = 0.01
# Of a stand-in section: its web's strength in shear in kN/m2, and its depth over that web.
_WEB_STRENGTH, _WEB_SLENDERNESS = 2e5, 40
_SPECIMEN_LENGTH = 0.8


@dataclass(frozen=True, kw_only=True)
class _StandIn(ISection):
    """A section whose web yields at about one design shear. It gives a depth and a mass."""

    shear: float


@dataclass(frozen=True)
class FusedLink(Fused, SizedLink):
    fuse: Fuse

    def laws(self, fidelity: Fidelity) -> LinkLaws:
        behaviour, stiffness = self.fuse.behaviour(), self.fuse.stiffness
        if fidelity.law == "elastic-plastic":
            behaviour = as_designed(behaviour, stiffness, Forces(self.capacity, self.capacity))
        return LinkLaws(stiffness * self.length**3 / (12 * _BAR_FLEXIBILITY), shear=behaviour)


class LinkFuse(FuseDevice, LinkDevice):
    """`Duty.length` is the link's. Its bending is not checked: the law holds that too."""

    archetype: ClassVar[str] = "ebf"

    def ladder(self, offered: Sequence[Section], length: float) -> Sequence[Section]:
        depths = (math.sqrt(_WEB_SLENDERNESS * shear / _WEB_STRENGTH) for shear in RUNGS)
        return [
            _StandIn(
                f"link for {shear:.0f} kN", d, d / 2, d / _WEB_SLENDERNESS, d / 20, shear=shear
            )
            for shear, d in zip(RUNGS, depths, strict=True)
        ]

    def at_link(self, demand: LinkDemand) -> SizedLink:
        section, length = demand.section, demand.length
        shear = section.shear if isinstance(section, _StandIn) else max(demand.shear, LEAST_FORCE)
        fuse = self.fuse(Duty(shear, demand.storey, length=length))
        plastic = max(fuse.limits.significant_damage - fuse.envelope[0][0], 1e-6 * length)
        return FusedLink(
            length=length,
            hinge_spacing=length,
            resistance=fuse.resistance,
            ultimate=max(fuse.delivered),
            capacity=max(fuse.delivered),
            rotation_limit=plastic / length,
            axial_rigidity=demand.steel.E * section.area,
            fuse=fuse,
        )

    def specimen(self) -> Specimen:
        return self.fuse(Duty(length=_SPECIMEN_LENGTH)).specimen("shear")
