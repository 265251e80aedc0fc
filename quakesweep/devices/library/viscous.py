"""The fluid viscous damper, in line with an elastic brace."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field

from quakesweep.devices.base import Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.damper import Damper, DamperDemand, DamperDevice
from quakesweep.devices.fuse import LimitShares, whole
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.registry import register
from quakesweep.model import Breakable
from quakesweep.model.viscous import Viscous, loop_fullness
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_FEMA = Origin.RECALLED, "FEMA 356, chapter 9: twice the demand of 1.5 design earthquakes"

# Makers offer strokes in steps of about this.
_STROKE_STEP = 25 * MM
# Eurocode 8 gives no credit for more than 28 % in all.
_RETROFIT_DAMPING = (0.05, 0.08, 0.11, 0.14, 0.17, 0.20, 0.23)


@register
class ViscousDamper(LimitShares, DamperDevice):
    """Fluid dampers on elastic diagonals, whose force depends on velocity and not on drift."""

    source: ClassVar[str] = "FEMA 356, chapter 9, as recalled"
    validity: ClassVar[str] = (
        "The frame keeps its own q and full strength, and a pushover does not see the dampers. "
        "A damper that reaches the end of its stroke is taken to break. Heating is ignored."
    )

    type: Literal["viscous"] = "viscous"
    added_damping: float = setting(
        0.2,
        "Share of critical damping to add to the first mode in the design earthquake.",
        Origin.ASSUMED,
        spread=(0.1, 0.3),
        ge=0.01,
        le=0.5,
    )
    exponent: float = setting(
        0.5, "Of the velocity in the force.", Origin.ASSUMED, spread=(0.3, 1.0), ge=0.2, le=2
    )
    coefficient: ByStorey[Annotated[float, Field(ge=1, le=1e6)]] = setting(
        (), "Force in kN at 1 m/s, by storey, in place of automatic sizing."
    )
    drift_credit: bool = setting(
        True,
        "Whether the frame's drift check counts on added_damping. Never with given coefficients.",
        Origin.ASSUMED,
    )
    reserve: float = setting(
        3.0,
        "Stroke and velocity to provide for, over the design ones.",
        *_FEMA,
        spread=(2.0, 4.0),
        ge=1,
        le=10,
    )
    stroke_mm: float | None = setting(
        None,
        "Travel each way. Default: reserve times what the largest design drift asks.",
        ge=5,
        le=1500,
    )
    brace_ratio: float = setting(
        10.0,
        "Least stiffness of the brace, over the damper's design force per design stroke.",
        Origin.ASSUMED,
        spread=(5.0, 20.0),
        ge=1,
        le=100,
    )

    @property
    def design_damping(self) -> float:
        return self.added_damping

    @property
    def credited_damping(self) -> float:
        return self.added_damping if self.drift_credit and not self.coefficient else 0.0

    def alternatives(self) -> Sequence[Self]:
        if "added_damping" in self.model_fields_set or not self.credited_damping:
            return (self,)
        return [self.model_copy(update={"added_damping": ratio}) for ratio in _RETROFIT_DAMPING]

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("coefficient", self.coefficient, storeys)

    def at_diagonal(self, demand: DamperDemand) -> "FluidDamper":
        """Each storey dissipates the same share of its own strain energy."""
        travel, alpha = demand.elongation, self.exponent
        velocity = 2 * math.pi / demand.period * travel
        work = 4 * math.pi * self.added_damping * demand.strain_energy
        needed = work / (loop_fullness(alpha) * travel * math.pow(velocity, alpha))
        coefficient = of_storey(self.coefficient, demand.storey) or float(f"{needed:.2g}")
        force = whole(coefficient * math.pow(velocity, alpha))
        stroke = _STROKE_STEP * whole(self.reserve * demand.reach / _STROKE_STEP)
        return FluidDamper(
            capacity=force * math.pow(self.reserve, alpha),
            least_brace_stiffness=self.brace_ratio * force / (MM * whole(travel / MM)),
            inputs=self,
            coefficient=coefficient,
            force=force,
            stroke=self.stroke_mm * MM if self.stroke_mm else stroke,
        )

    def specimen(self) -> Specimen:
        demand = DamperDemand(1, period=1.0, elongation=0.025, strain_energy=10.0, reach=0.025)
        damper = self.at_diagonal(demand)
        velocity = 2 * math.pi / demand.period * damper.stroke / 2
        peak = damper.coefficient * math.pow(velocity, self.exponent)
        return Specimen(
            f"{damper.coefficient:g} kN at 1 m/s, rated in cycles of half its stroke",
            "axial",
            damper.behaviour(10 * damper.least_brace_stiffness, Fidelity("deteriorating", 1.0)),
            0.0,
            Rating(peak, peak, damper.stroke),
            period=demand.period,
        )


@dataclass(frozen=True)
class FluidDamper(Damper):
    inputs: ViscousDamper
    coefficient: float
    force: float
    """In the design earthquake."""

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "force_at_1_m_per_s_kN": self.coefficient,
            "design_force_kN": self.force,
            "stroke_mm": round(self.stroke / MM),
        }

    def behaviour(self, brace_stiffness: float, fidelity: Fidelity) -> Behaviour:
        # At the end of the stroke the piston has stopped, so the brace has no elongation to add.
        law = Viscous(self.coefficient, self.inputs.exponent, brace_stiffness)
        limits = self.inputs.limits(self.stroke)
        if fidelity.law == "elastic-plastic":
            return Behaviour(law, limits)
        return Behaviour(Breakable(law, -self.stroke, self.stroke), limits)
