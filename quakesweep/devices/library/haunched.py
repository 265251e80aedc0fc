"""The full-strength haunched joint."""

from typing import ClassVar, Literal

from quakesweep.devices.base import THESIS
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice
from quakesweep.devices.beam_hinge import BeamHinge
from quakesweep.devices.registry import register
from quakesweep.settings import Origin, setting


@register
class Haunched(BeamEndDevice):
    """A rigid full-strength joint whose haunch moves the beam's hinge away from the column."""

    source: ClassVar[str] = THESIS

    type: Literal["haunched"] = "haunched"
    length_ratio: float = setting(
        0.65, "Length of the haunch over the depth of the beam.", Origin.DERIVED, THESIS, gt=0, le=2
    )

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        return BeamHinge.beyond(self.length_ratio * demand.beam.depth, demand)
