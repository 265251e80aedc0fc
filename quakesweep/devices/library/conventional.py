"""No device: the steel members themselves dissipate."""

from typing import Literal

from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice
from quakesweep.devices.beam_hinge import BeamHinge
from quakesweep.devices.registry import register


@register
class Conventional(BeamEndDevice):
    """No device: rigid full-strength joints, with the beams' hinges at the column faces."""

    type: Literal["none"] = "none"

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        return BeamHinge.beyond(0.0, demand)
