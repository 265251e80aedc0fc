"""The clamped friction joint: the beam's flanges slip between bolted clamps, without any holes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep.components.links import RELUIS
from quakesweep.devices import bench
from quakesweep.devices.base import Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.fuse import whole
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.plastic import beyond_yield
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Limits
from quakesweep.settings import Origin, setting
from quakesweep.units import MM, MPA

_SURFACES = 2
_STRESS_AREAS_MM2 = {16: 157, 20: 245, 24: 353, 27: 459, 30: 561}
# EN 1993-1-8, for grade 10.9.
_PRELOAD_STRESS = 0.7 * 1000 * MPA


@register
class ClampedFriction(BeamEndDevice):
    """Bolted clamps on both flanges of the beam, which slips in them before it yields."""

    source: ClassVar[str] = RELUIS
    validity: ClassVar[str] = (
        "The joint was studied by finite elements only, and no slip moment is published. The law "
        "is perfectly plastic and uncalibrated: it knows no wear and no loss of preload. A "
        "failed joint loses its moment, but still carries the beam."
    )

    type: Literal["clamped-friction"] = "clamped-friction"
    friction: float = setting(
        0.3, "Mean friction coefficient.", Origin.PUBLISHED, RELUIS, ge=0.05, le=1
    )
    bolt_mm: Literal[16, 20, 24, 27, 30] = setting(
        24, "Diameter of the clamps' bolts, of grade 10.9.", Origin.ASSUMED, spread=(20, 27)
    )
    most_bolts: int = setting(
        12, "That fit one flange's clamps.", Origin.ASSUMED, spread=(8, 16), ge=2, le=40
    )
    slip_moments: ByStorey[Annotated[float, Field(ge=1, le=10_000)]] = setting(
        (), "Design slip moments in kNm, by storey, in place of automatic sizing."
    )
    partial_factor: float = setting(
        1.25,
        "Mean slip moment over the design one.",
        Origin.RECALLED,
        "EN 1993-1-8, slip at the ultimate limit state",
        spread=(1.1, 1.5),
        ge=1,
        le=3,
    )
    overstrength: float = setting(
        1.3,
        "Largest slip moment over the mean one.",
        Origin.ASSUMED,
        spread=(1.15, 1.6),
        ge=1,
        le=3,
    )
    damage_rotation: float = setting(
        0.01,
        "Slip at damage limitation, in rad.",
        Origin.ASSUMED,
        spread=(0.005, 0.02),
        gt=0,
        le=0.2,
    )
    design_rotation: float = setting(
        0.04,
        "Slip that the clamps are detailed for, in rad: significant damage.",
        Origin.PUBLISHED,
        RELUIS,
        gt=0,
        le=0.2,
    )
    ultimate_rotation: float = setting(
        0.06,
        "Slip at which a flange leaves its clamps, in rad.",
        Origin.ASSUMED,
        spread=(0.04, 0.08),
        gt=0,
        le=0.3,
    )

    @model_validator(mode="after")
    def _rotations_rise(self) -> Self:
        if not self.damage_rotation <= self.design_rotation <= self.ultimate_rotation:
            raise InputError(
                "damage_rotation, design_rotation and ultimate_rotation must rise in that order, "
                f"but are {self.damage_rotation:g}, {self.design_rotation:g} and "
                f"{self.ultimate_rotation:g}. Change one of them."
            )
        return self

    @property
    def most_preload(self) -> int:
        """Of one bolt, in whole kN."""
        return math.floor(_PRELOAD_STRESS * _STRESS_AREAS_MM2[self.bolt_mm] * MM**2)

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("slip_moments", self.slip_moments, storeys)

    def at_beam_end(self, demand: BeamEndDemand) -> "ClampedJoint":
        lever = demand.beam.depth - demand.beam.flange_thickness
        moment_per_clamping = self.friction * _SURFACES * lever / self.partial_factor
        given = of_storey(self.slip_moments, demand.storey)
        clamping = (given or max(demand.moments(0.0))) / moment_per_clamping
        bolts = 2 * whole(clamping / (2 * self.most_preload))
        preload = clamping / bolts if given else whole(clamping / bolts)
        slip = bolts * preload * moment_per_clamping
        margin = self.overstrength if demand.overstrength.applies else 1.0
        capacity = margin * self.partial_factor * slip
        return ClampedJoint(
            hinge_offset=0.0,
            rigid_length=0.0,
            resistance=Moments(slip, slip),
            capacity=Moments(capacity, capacity),
            spares_beam=True,
            inputs=self,
            bolts=bolts,
            preload=preload,
        )

    def specimen(self) -> Specimen:
        demand = bench.beam_end(200.0)
        joint, beam = self.at_beam_end(demand), demand.beam
        lever = beam.depth - beam.flange_thickness
        # The joint is rigid until it slips, so the bench lends it a metre of its beam.
        stiffness = demand.steel.E * beam.strong.inertia
        slip = self.friction * _SURFACES * joint.bolts * joint.preload * lever
        return Specimen(
            f"{joint.sizes['bolts']} on each flange of an IPE450, with a metre of the beam",
            "rotation",
            joint.behaviour(stiffness, demand.span, bench.FIDELITY),
            stiffness,
            Rating(slip, slip, slip / stiffness + self.ultimate_rotation),
        )


@dataclass(frozen=True)
class ClampedJoint(BeamEnd):
    inputs: ClampedFriction
    bolts: int
    """On each flange."""
    preload: float

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "bolts": f"{self.bolts} M{self.inputs.bolt_mm}",
            "preload_kN": round(self.preload, 1),
            "slip_moment_kNm": round(self.resistance.hogging, 1),
        }

    @property
    def utilisations(self) -> Mapping[str, float]:
        needed = self.bolts * self.preload / self.inputs.most_preload
        return {"bolts that fit the clamps": needed / (2 * (self.inputs.most_bolts // 2))}

    def yield_moment(self, fidelity: Fidelity) -> float:
        if fidelity.law == "elastic-plastic":
            return self.capacity.hogging
        return self.inputs.partial_factor * self.resistance.hogging

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        inputs, slip = self.inputs, self.yield_moment(fidelity)
        rotations = inputs.damage_rotation, inputs.design_rotation, inputs.ultimate_rotation
        limits = beyond_yield(slip / stiffness, Limits(*rotations))
        friction = perfectly_plastic(stiffness, slip)
        if fidelity.law == "elastic-plastic":
            return Behaviour(friction, limits)
        return Behaviour(Breakable(friction, -limits.near_collapse, limits.near_collapse), limits)
