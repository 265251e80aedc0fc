"""A small perforated steel plate in a hinged frame, where four elastic braces cross."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep import sections
from quakesweep.components.links import RELUIS
from quakesweep.devices.base import Advice, Behaviour, Fidelity, Rating, Specimen
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.devices.fuse import LimitShares, whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.panel import BracedPanel, BracedPanelDevice, PanelDemand
from quakesweep.devices.plastic import beyond_yield
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Parallel, Pinched
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_THICKNESS_STEP = 0.1 * MM
_LEAST_THICKNESS = 1 * MM
# The buckled part of the plate is slack for this share of the way back to its last peak.
_SLACK = 0.7


def strength_ratio(net_area: float) -> float:
    """Peak shear over the yield shear of a solid plate: the source's fit at 2.2 % shear strain."""
    return 1.57 * net_area - 0.4 * net_area**2


@register
class MetalShearPanel(LimitShares, BracedPanelDevice):
    """A small perforated plate at the crossing of four elastic braces, with pinched loops."""

    source: ClassVar[str] = RELUIS
    recommended_q: ClassVar[Advice | None] = Advice(
        3.0, Origin.DERIVED, f"{RELUIS}: the least found for panels with a quarter of the full loop"
    )
    validity: ClassVar[str] = (
        "It rests on two tests of 2.5 mm steel plates with nine holes. Their loss of strength in "
        "repeated cycles is not modelled, and the strain at fracture is assumed."
    )

    type: Literal["metal-shear-panel"] = "metal-shear-panel"
    steel: Grade = setting("S275", "The plates' grade.", Origin.DERIVED, RELUIS)
    size_ratio: float = setting(
        0.25,
        "The panel's width and height over the bay's.",
        Origin.ASSUMED,
        spread=(0.2, 0.33),
        ge=0.08,
        le=0.6,
    )
    thickness_mm: ByStorey[Annotated[float, Field(ge=0.5, le=40)]] = setting(
        (), "By storey, in place of automatic sizing."
    )
    net_area: float = setting(
        0.8,
        "Share of the plate that its holes leave.",
        Origin.ASSUMED,
        spread=(0.65, 0.95),
        ge=0.5,
        le=1,
    )
    pinching: float = setting(
        0.23,
        "Force at zero strain over the peak force of a cycle: the tests' mean.",
        Origin.DERIVED,
        RELUIS,
        ge=0.05,
        le=0.95,
    )
    decay_strain: float = setting(
        0.09,
        "Plastic shear strain at which the strength starts to fall; 0.06 with larger holes.",
        Origin.PUBLISHED,
        RELUIS,
        ge=0.01,
        le=0.3,
    )
    ultimate_strain: float = setting(
        0.14,
        "Plastic shear strain at fracture.",
        Origin.ASSUMED,
        spread=(0.1, 0.2),
        ge=0.02,
        le=0.5,
    )

    @model_validator(mode="after")
    def _decays_first(self) -> Self:
        if self.ultimate_strain <= self.decay_strain:
            raise InputError(
                f"ultimate_strain ({self.ultimate_strain:g}) must exceed decay_strain "
                f"({self.decay_strain:g}). Raise it, or lower the other."
            )
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("thickness_mm", self.thickness_mm, storeys)

    def between_braces(self, demand: PanelDemand) -> "PerforatedPanel":
        steel, net = sections.steel(self.steel), self.net_area
        width, height = self.size_ratio * demand.span, self.size_ratio * demand.height
        solid = steel.fy / math.sqrt(3) * width
        chosen = _THICKNESS_STEP * whole(demand.shear / (net * solid * _THICKNESS_STEP))
        given_mm = of_storey(self.thickness_mm, demand.storey)
        thickness = given_mm * MM if given_mm else max(chosen, _LEAST_THICKNESS)
        return PerforatedPanel(
            resistance=net * solid * thickness,
            capacity=steel.expected_ratio * strength_ratio(net) * solid * thickness,
            # Round holes soften a plate about twice as fast as they take its area away.
            stiffness=net / (2 - net) * steel.G * width * thickness / height,
            share=self.size_ratio,
            inputs=self,
            width=width,
            height=height,
            thickness=thickness,
            strain=round(demand.drift / self.size_ratio, 3),
        )

    def specimen(self) -> Specimen:
        panel = self.between_braces(PanelDemand(1, 6.0, 3.5, 500.0))
        failure = panel.capacity / panel.stiffness + self.ultimate_strain * panel.height
        return Specimen(
            f"a {panel.sizes['plate_mm']} mm plate, without its braces",
            "shear",
            panel.behaviour(panel.stiffness, panel.capacity, panel.height),
            panel.stiffness,
            Rating(panel.capacity, panel.capacity, failure),
        )


@dataclass(frozen=True)
class PerforatedPanel(BracedPanel):
    inputs: MetalShearPanel
    width: float
    height: float
    thickness: float
    strain: float
    """In the design earthquake, were the panel to take all of the storey's drift."""

    @property
    def sizes(self) -> Mapping[str, float | str]:
        plate = (self.width, self.height, self.thickness)
        return {
            "plate_mm": " x ".join(f"{size / MM:.4g}" for size in plate),
            "resistance_kN": round(self.resistance, 1),
        }

    @property
    def mass(self) -> float:
        return DENSITY * self.inputs.net_area * self.width * self.height * self.thickness

    @property
    def utilisations(self) -> Mapping[str, float]:
        return {"shear strain of the panel": self.strain / self.inputs.decay_strain}

    def diagonal(self, brace_stiffness: float, fidelity: Fidelity) -> Behaviour:
        cos = self.width / math.hypot(self.width, self.height)
        stiffness = 1 / (2 * cos**2 / self.stiffness + 1 / brace_stiffness)
        strength = self.capacity / (2 * cos)
        behaviour = self.behaviour(stiffness, strength, self.height * cos)
        if fidelity.law == "elastic-plastic":
            return Behaviour(perfectly_plastic(stiffness, strength), behaviour.limits)
        return behaviour

    def behaviour(self, stiffness: float, strength: float, per_strain: float) -> Behaviour:
        """A part with full loops, beside a buckled part that goes slack and in the end tears.

        `per_strain` is the deformation that a unit of shear strain makes.
        """
        inputs, elastic = self.inputs, strength / stiffness
        limits = beyond_yield(elastic, inputs.limits(inputs.ultimate_strain * per_strain))
        full, failure = inputs.pinching, limits.near_collapse
        buckled, decay = (1 - full) * strength, elastic + inputs.decay_strain * per_strain
        side = (elastic, buckled), (decay, buckled), (failure, buckled / 10)
        parts = (
            perfectly_plastic(full * stiffness, full * strength),
            Pinched(side, side, _SLACK, 0.0),
        )
        return Behaviour(Breakable(Parallel(parts), -failure, failure), limits)
