"""The bolted end-plate joint of partial strength and stiffness."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.components.links import RELUIS
from quakesweep.devices.base import Behaviour, Fidelity, Overstrength, Rating, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.registry import register
from quakesweep.model import Breakable, Limits, Pinched
from quakesweep.settings import Origin, setting

# EN 1993-1-8, 6.3.1: linear up to 2/3 of the resistance, where the secant is 1.5^2.7 times softer.
_LINEAR_SHARE = 2 / 3
_SOFTENING = 1.5**2.7


@register
class EndPlate(BeamEndDevice):
    """A semi-rigid bolted joint, weaker than its beam, whose end plate yields."""

    source: ClassVar[str] = RELUIS
    validity: ClassVar[str] = (
        "Strength and stiffness are inputs: plate and bolts are not sized. The curve up to the "
        "resistance is that of EN 1993-1-8. Hardening, pinching and failure are assumed."
    )

    type: Literal["end-plate"] = "end-plate"
    strength_ratio: float = setting(
        0.6,
        "The joint's resistance over the beam's plastic moment. In the highest ductility class, "
        "no beam stays elastic behind a ratio above about 0.7.",
        Origin.ASSUMED,
        spread=(0.5, 0.7),
        ge=0.25,
        le=1,
    )
    stiffness_ratio: float = setting(
        15.0,
        "Initial stiffness over the beam's E I / L. From 25 an unbraced frame counts it as rigid.",
        Origin.ASSUMED,
        spread=(8.0, 25.0),
        ge=0.5,
        le=100,
    )
    moments: ByStorey[Annotated[float, Field(ge=1, le=20_000)]] = setting(
        (), "Resistances in kNm, from the first floor up, in place of strength_ratio."
    )
    stiffnesses: ByStorey[Annotated[float, Field(ge=500, le=1e8)]] = setting(
        (), "Initial stiffnesses in kNm/rad, from the first floor up, in place of stiffness_ratio."
    )
    hardening: float = setting(
        1.2,
        "The moment at failure over that at yield.",
        Origin.ASSUMED,
        spread=(1.1, 1.4),
        ge=1.01,
        le=2,
    )
    failure_rotation: float = setting(
        0.05,
        "Plastic rotation at which the joint breaks, in rad.",
        Origin.ASSUMED,
        "Eurocode 8 asks for 0.035 in the highest class",
        spread=(0.035, 0.07),
        ge=0.005,
        le=0.2,
    )
    pinching: float = setting(
        0.5,
        "The share of its earlier peak moment that the joint has regained at 70 % of the way back.",
        Origin.ASSUMED,
        spread=(0.3, 0.7),
        ge=0.1,
        le=0.7,
    )

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("moments", self.moments, storeys)
        check_by_storey("stiffnesses", self.stiffnesses, storeys)

    def specimen(self) -> Specimen:
        beam, steel = sections.section("IPE360"), sections.steel("S355")
        assert isinstance(beam, sections.ISection)
        margins = Overstrength(False, 1.0, 1.0)
        joint = self.at_beam_end(BeamEndDemand(beam, steel, 1, margins, lambda _: Moments(0, 0)))
        stiffness, moment = joint.own_stiffness, steel.expected_ratio * joint.resistance.sagging
        behaviour = joint.behaviour(stiffness, 6.0, Fidelity("deteriorating", steel.expected_ratio))
        failure = _SOFTENING * moment / stiffness + self.failure_rotation
        rating = Rating(_LINEAR_SHARE * moment, self.hardening * moment, failure)
        return Specimen("On an IPE360 in S355", "rotation", behaviour, stiffness, rating)

    def at_beam_end(self, demand: BeamEndDemand) -> "EndPlateJoint":
        beam, steel, margins = demand.beam, demand.steel, demand.overstrength
        moment = self.strength_ratio * en1993.plastic_moment(beam, steel)
        moment = of_storey(self.moments, demand.storey) or moment
        stiffness = self.stiffness_ratio * steel.E * beam.strong.inertia / demand.span
        capacity = moment * (margins.material * margins.hardening if margins.applies else 1.0)
        return EndPlateJoint(
            hinge_offset=0.0,
            rigid_length=0.0,
            resistance=Moments(moment, moment),
            capacity=Moments(capacity, capacity),
            spares_beam=True,
            inputs=self,
            own_stiffness=of_storey(self.stiffnesses, demand.storey) or stiffness,
        )


@dataclass(frozen=True)
class EndPlateJoint(BeamEnd):
    inputs: EndPlate
    own_stiffness: float

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "moment_kNm": round(self.resistance.sagging, 1),
            "stiffness_kNm_per_rad": round(self.own_stiffness),
        }

    def stiffness(self, share: float) -> float:
        return 1 / (1 / share + 1 / self.own_stiffness)

    def yield_moment(self, fidelity: Fidelity) -> float:
        if fidelity.law == "elastic-plastic":
            return self.capacity.sagging
        return fidelity.strength_factor * self.resistance.sagging

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        inputs, moment = self.inputs, self.yield_moment(fidelity)
        # `stiffness` holds the beam's share too, which stays elastic.
        knee = moment / stiffness + (_SOFTENING - 1) * moment / self.own_stiffness
        gain = (inputs.hardening - 1) * moment
        failure = knee + max(inputs.failure_rotation, gain / stiffness)
        limits = Limits(knee, knee + 0.75 * (failure - knee), failure)
        if fidelity.law == "elastic-plastic":
            return Behaviour(perfectly_plastic(stiffness, moment), limits)
        linear = _LINEAR_SHARE * moment
        side = ((linear / stiffness, linear), (knee, moment), (failure, moment + gain))
        return Behaviour(
            Breakable(Pinched(side, side, 0.7, inputs.pinching), -failure, failure), limits
        )
