"""The FREEDAM friction joint: it slips, then bears at the end of its slots, then fails."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices.apex import Apex, ApexDemand, ApexDevice
from quakesweep.devices.base import THESIS, Behaviour, Fidelity, Overstrength, Rating, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Gap, Limits, Parallel
from quakesweep.sections import ISection
from quakesweep.settings import Origin, setting, times
from quakesweep.units import MM, MPA

_SURFACES = 2
_BOLT_STRENGTH = 1000 * MPA  # grade 10.9

# The thesis marks 40, 70 and 140 mm on a stroke of 140 mm.
_APEX_LIMITS = (2 / 7, 1 / 2, 1.0)


class Damper(NamedTuple):
    """A prequalified size, from the thesis's annex A."""

    name: str
    bolts: int
    diameter_mm: int
    stress_area: float
    least_depth: float
    most_depth: float

    @property
    def most_preload(self) -> int:
        """EN 1993-1-8, in whole kN."""
        return math.floor(0.7 * _BOLT_STRENGTH * self.stress_area)

    @property
    def bolt_shear(self) -> float:
        """Of all shear planes, through the threads: EN 1993-1-8 without its partial factor."""
        return self.bolts * _SURFACES * 0.5 * _BOLT_STRENGTH * self.stress_area


# The thesis names a fifth size without giving its bolts.
DAMPERS = (
    Damper("D1", 4, 16, 157 * MM**2, 270 * MM, 450 * MM),
    Damper("D2", 4, 20, 245 * MM**2, 360 * MM, 600 * MM),
    Damper("D3", 6, 20, 245 * MM**2, 400 * MM, 762 * MM),
    Damper("D4", 8, 20, 245 * MM**2, 500 * MM, 766 * MM),
)
_APEX_BOLT = DAMPERS[-1]


@register
class Freedam(BeamEndDevice, ApexDevice):
    """Friction dampers under the beams' lower flanges and, in a braced bay, at the braces' tip."""

    source: ClassVar[str] = THESIS
    validity: ClassVar[str] = (
        "Prequalified for beams from 270 to 766 mm deep. Only the smallest damper's dimensions are "
        "known; they are taken for all."
    )

    type: Literal["freedam"] = "freedam"
    friction: float = setting(
        0.76, "Mean static friction coefficient.", Origin.PUBLISHED, THESIS, ge=0.05, le=1.5
    )
    partial_factor: float = setting(
        1.26, "Mean slip moment over the design one.", Origin.PUBLISHED, THESIS, ge=1, le=3
    )
    overstrength: float = setting(
        1.6,
        "Largest slip moment over the design one, in DC3.",
        Origin.PUBLISHED,
        THESIS,
        ge=1,
        le=3,
    )
    capacity_level: float = setting(
        0.0, "Least design slip moment, as a share of the beam's plastic moment.", ge=0, le=1
    )
    slip_moments: tuple[Annotated[float, Field(ge=1, le=10_000)], ...] | None = setting(
        None, "Design slip moments in kNm, from the first floor up, in place of automatic sizing."
    )
    lever_extension_mm: float = setting(
        170.0,
        "What the damper adds to the beam's depth as lever arm. Derived for D1, taken for all.",
        Origin.ASSUMED,
        THESIS,
        spread=(130.0, 250.0),
        ge=20,
        le=1000,
    )
    length_mm: float = setting(
        505.0,
        "Length of beam that the damper stiffens. Derived for D1, taken for all.",
        Origin.ASSUMED,
        THESIS,
        spread=(400.0, 700.0),
        ge=50,
        le=1500,
    )
    slip_factor: float | None = setting(
        None,
        "Slip moment of the deteriorating model over the design one. Default: partial_factor.",
        Origin.ASSUMED,
        "sliding friction is taken to equal the mean static one",
        spread=times(0.75, 1.2, of=lambda case: case.table.partial_factor),
        ge=0.3,
        le=3,
    )
    stroke: float = setting(
        0.06,
        "Slip rotation at which the bolts reach the ends of their slots, in rad.",
        Origin.ASSUMED,
        "the thesis's text says 0.04; its model slips beyond 0.06",
        spread=(0.04, 0.08),
        ge=0.005,
        le=0.2,
    )
    bearing_rotation: float = setting(
        0.02,
        "Further rotation to failure, in rad. The bolts reach their strength halfway.",
        Origin.ASSUMED,
        spread=(0.01, 0.04),
        ge=0.002,
        le=0.2,
    )

    slip_forces: tuple[Annotated[float, Field(ge=1, le=20_000)], ...] | None = setting(
        None,
        "Design slip forces at the braces' tips in kN, by storey. Default: automatic sizing.",
    )
    apex_stroke: float = setting(
        0.04,
        "Slip at the braces' tip over the storey height. Beyond it the bolts bear and the braces "
        "buckle, so the storey loses its bracing.",
        Origin.PUBLISHED,
        THESIS,
        ge=0.005,
        le=0.2,
    )
    apex_give_mm: float = setting(
        0.25,
        "Elastic movement of the damper at the braces' tip under its design slip force.",
        Origin.ASSUMED,
        spread=(0.1, 1.0),
        ge=0.05,
        le=10,
    )

    def check_storeys(self, storeys: int) -> None:
        for key in ("slip_moments", "slip_forces"):
            if (listed := getattr(self, key)) is not None and len(listed) != storeys:
                raise InputError(
                    f"{key} lists {len(listed)} storeys, but the frame has {storeys}. Give one "
                    "value for each."
                )

    def slip_ratio(self, fidelity: Fidelity, capacity_ratio: float) -> float:
        """The force at which the nonlinear model slips, over the design one."""
        if fidelity.law == "deteriorating":
            return self.slip_factor or self.partial_factor
        return self.overstrength if fidelity.law == "thesis" else capacity_ratio

    def specimen(self) -> Specimen:
        beam, steel, span = sections.section("IPE360"), sections.steel("S355"), 5.6
        assert isinstance(beam, ISection)
        margins, fidelity = Overstrength(True, 1.25, 1.0), Fidelity("deteriorating", 1.25)
        demand = BeamEndDemand(beam, steel, 1, margins, lambda _: Moments(150.0, 150.0))
        joint = self.at_beam_end(demand)
        stiffness = 60 * steel.E * beam.strong.inertia / span
        slip = joint.yield_moment(fidelity)
        failure = slip / stiffness + self.stroke + self.bearing_rotation
        return Specimen(
            f"Damper {joint.damper.name} under an IPE360",
            "rotation",
            joint.behaviour(stiffness, span, fidelity),
            stiffness,
            Rating(slip, slip + joint.bearing_moment(span, fidelity), failure),
        )

    def at_apex(self, demand: ApexDemand) -> Apex:
        per_bolt = self.friction * _SURFACES / self.partial_factor
        needed = self.slip_forces[demand.storey - 1] if self.slip_forces else demand.shear
        bolts = max(2 * math.ceil(needed / (2 * per_bolt * _APEX_BOLT.most_preload)), 4)
        preload = needed / (bolts * per_bolt)
        if not self.slip_forces:
            preload = max(math.ceil(preload), 1)
        slip = preload * bolts * per_bolt
        return FreedamApex(
            stiffness=slip / (self.apex_give_mm * MM),
            resistance=slip,
            capacity=slip * (self.overstrength if demand.overstrength.applies else 1.0),
            inputs=self,
            bolts=bolts,
            preload=preload,
            stroke=self.apex_stroke * demand.storey_height,
        )

    def at_beam_end(self, demand: BeamEndDemand) -> "FreedamJoint":
        depth = demand.beam.depth
        lever = depth + self.lever_extension_mm * MM
        beam_moment = en1993.plastic_moment(demand.beam, demand.steel)
        needed = max(*demand.moments(0.0), self.capacity_level * beam_moment)
        if self.slip_moments:
            needed = self.slip_moments[demand.storey - 1]

        def moment_per_preload(damper: Damper) -> float:
            return self.friction * damper.bolts * _SURFACES * lever / self.partial_factor

        def preload(damper: Damper) -> float:
            exact = needed / moment_per_preload(damper)
            return exact if self.slip_moments else max(math.ceil(exact), 1)

        def shortfall(damper: Damper) -> float:
            return max(1.0, *_utilisations(damper, preload(damper), depth).values())

        damper = min(DAMPERS, key=shortfall)
        slip = preload(damper) * moment_per_preload(damper)
        capacity = slip * (self.overstrength if demand.overstrength.applies else 1.0)
        return FreedamJoint(
            hinge_offset=0.0,
            rigid_length=self.length_mm * MM,
            resistance=Moments(slip, slip),
            capacity=Moments(capacity, capacity),
            spares_beam=True,
            inputs=self,
            damper=damper,
            preload=preload(damper),
            beam_depth=depth,
            beam_moment=beam_moment,
        )


def _utilisations(damper: Damper, preload: float, beam_depth: float) -> dict[str, float]:
    checks = {"FREEDAM bolt preload": preload / damper.most_preload}
    misfit = max(damper.least_depth / beam_depth, beam_depth / damper.most_depth)
    if misfit > 1 + 1e-9:
        checks["FREEDAM range of beam depths"] = misfit
    return checks


@dataclass(frozen=True)
class FreedamJoint(BeamEnd):
    inputs: Freedam
    damper: Damper
    preload: float
    beam_depth: float
    beam_moment: float
    """The beam's nominal plastic moment."""

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "damper": self.damper.name,
            "bolts": f"{self.damper.bolts} M{self.damper.diameter_mm}",
            "preload_kN": round(self.preload, 1),
            "slip_moment_kNm": round(self.resistance.hogging, 2),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        return _utilisations(self.damper, self.preload, self.beam_depth)

    def yield_moment(self, fidelity: Fidelity) -> float:
        design = self.resistance.hogging
        return design * self.inputs.slip_ratio(fidelity, self.capacity.hogging / design)

    def bearing_moment(self, span: float, fidelity: Fidelity) -> float:
        """What bearing adds, until the bolts shear off or the beam yields beyond the damper."""
        bolts = self.damper.bolt_shear * (self.beam_depth + self.inputs.lever_extension_mm * MM)
        beam = (
            fidelity.strength_factor * self.beam_moment / max(1 - 2 * self.rigid_length / span, 0.1)
        )
        return max(min(bolts, beam - self.yield_moment(fidelity)), 0.0)

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        inputs, slip = self.inputs, self.yield_moment(fidelity)
        friction = perfectly_plastic(stiffness, slip)
        contact = slip / stiffness + inputs.stroke
        failure = contact + inputs.bearing_rotation
        limits = Limits(contact, (contact + failure) / 2, failure)
        if fidelity.law == "elastic-plastic":
            return Behaviour(friction, limits)
        bearing = self.bearing_moment(span, fidelity)
        if fidelity.law == "thesis" or not bearing:
            return Behaviour(Breakable(friction, -failure, failure), limits)
        slope = 2 * bearing / inputs.bearing_rotation
        ends = Gap(slope, bearing, contact), Gap(slope, -bearing, contact)
        law = Breakable(Parallel((friction, *ends)), -failure, failure)
        return Behaviour(law, limits, bearing=contact)


@dataclass(frozen=True)
class FreedamApex(Apex):
    inputs: Freedam
    bolts: int
    preload: float
    stroke: float

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "bolts": f"{self.bolts} M{_APEX_BOLT.diameter_mm}",
            "preload_kN": round(self.preload, 1),
            "slip_force_kN": round(self.resistance, 2),
            "stroke_mm": round(self.stroke / MM),
        }

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        slip = self.resistance * self.inputs.slip_ratio(fidelity, self.capacity / self.resistance)
        friction = perfectly_plastic(self.stiffness, slip)
        end = slip / self.stiffness + self.stroke
        limits = Limits(*(share * end for share in _APEX_LIMITS))
        if fidelity.law == "elastic-plastic":
            return Behaviour(friction, limits)
        return Behaviour(Breakable(friction, -end, end), limits)
