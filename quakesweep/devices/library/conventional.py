"""No device: the steel members themselves dissipate."""

from typing import ClassVar, Literal

from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice
from quakesweep.devices.beam_hinge import BeamHinge
from quakesweep.devices.brace import BraceDemand, BraceDevice, Diagonal
from quakesweep.devices.buckling_brace import BucklingBrace
from quakesweep.devices.link import LinkDemand, LinkDevice, SizedLink
from quakesweep.devices.registry import register
from quakesweep.devices.steel_link import SteelLink


@register
class Conventional(BeamEndDevice, BraceDevice, LinkDevice):
    """No device: beams hinge at rigid full-strength joints, braces buckle and links yield."""

    archetype: ClassVar[str] = ""
    spares_member: ClassVar[bool] = False
    buckles: ClassVar[bool] = True

    type: Literal["none"] = "none"

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        return BeamHinge.beyond(0.0, demand)

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        return BucklingBrace.of(demand)

    def at_link(self, demand: LinkDemand) -> SizedLink:
        return SteelLink.of(demand)
