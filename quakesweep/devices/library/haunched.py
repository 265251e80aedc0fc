"""The full-strength haunched joint."""

from typing import ClassVar, Literal

from quakesweep import sections
from quakesweep.components import steel_hinges
from quakesweep.devices.base import THESIS, Behaviour, Rating, Specimen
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

    def specimen(self) -> Specimen:
        beam, steel = sections.section("IPE360"), sections.steel("S355")
        assert isinstance(beam, sections.ISection)
        span = 5.6 - 2 * self.length_ratio * beam.depth
        stiffness = 60 * steel.E * beam.strong.inertia / span
        law = steel_hinges.beam_hinge(
            beam, steel, stiffness=stiffness, length=span, expected=steel.expected_ratio
        )
        side = law.positive
        rating = Rating(side.yield_force, side.capping_ratio * side.yield_force, side.ultimate)
        description = "The hinge of an IPE360 in S355, beyond its haunch"
        return Specimen(description, "rotation", Behaviour(law), stiffness, rating)

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        return BeamHinge.beyond(self.length_ratio * demand.beam.depth, demand)
