"""A fuse that turns between a beam and its column. Its forces are moments, sagging positive."""

from dataclasses import dataclass

from quakesweep.devices.base import Behaviour, Fidelity, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.brace import Forces
from quakesweep.devices.fuse import LEAST_FORCE, Duty, Fuse, Fused, FuseDevice, as_designed


@dataclass(frozen=True)
class FusedJoint(Fused, BeamEnd):
    fuse: Fuse

    def stiffness(self, share: float) -> float:
        return 1 / (1 / share + 1 / self.fuse.stiffness)

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        behaviour = self.fuse.behaviour(1 / stiffness - 1 / self.fuse.stiffness)
        if fidelity.law == "elastic-plastic":
            return as_designed(behaviour, stiffness, Forces(*self.capacity))
        return behaviour


class JointFuse(FuseDevice, BeamEndDevice):
    """A fuse at the column face, in rad and kNm. The beam stays elastic."""

    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        fuse = self.fuse(Duty(max(*demand.moments(0.0), LEAST_FORCE), demand.storey))
        return FusedJoint(
            hinge_offset=0.0,
            rigid_length=0.0,
            resistance=Moments(fuse.resistance, fuse.resistance),
            capacity=Moments(*fuse.delivered),
            spares_beam=True,
            fuse=fuse,
        )

    def specimen(self) -> Specimen:
        return self.fuse(Duty()).specimen("rotation")
