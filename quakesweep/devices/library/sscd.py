"""SSCD: a brace that pretensioned cables pull back to its length, while short bars dissipate."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from quakesweep.devices.base import (
    INNOSEIS_NEW,
    Advice,
    Behaviour,
    Fidelity,
    Rating,
    Specimen,
)
from quakesweep.devices.brace import BraceDemand, BraceDevice, Diagonal, Forces
from quakesweep.devices.fuse import Duty, as_designed, described, whole
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey
from quakesweep.devices.registry import register
from quakesweep.errors import InputError
from quakesweep.model import Bilinear, Breakable, Gap, Law, Limits, Parallel
from quakesweep.model.recentring import NonlinearElastic
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting, times
from quakesweep.units import MM, MPA

_PUBLISHED = Origin.PUBLISHED, INNOSEIS_NEW
_DERIVED = Origin.DERIVED, INNOSEIS_NEW
_BAR_MODULUS = 210_000 * MPA
# The pretension that yielding cables lose goes in this many steps.
_STEPS = 4


@register
class Sscd(BraceDevice):
    """A self-centring brace: pretensioned cables clamp it, and replaceable bars dissipate."""

    source: ClassVar[str] = INNOSEIS_NEW
    archetype: ClassVar[str] = "cbf-v"
    recommended_q: ClassVar[Advice | None] = Advice(1.0, *_PUBLISHED)
    validity: ClassVar[str] = (
        "It re-centres until its cables yield, and only if beta is below 1. The source designs by "
        "nonlinear analysis and stops at that point: what follows it here is our own model."
    )

    type: Literal["sscd"] = "sscd"
    cables: int = setting(2, "Pretensioned cables in each device.", *_PUBLISHED, ge=1, le=24)
    cable_diameter_mm: ByStorey[Annotated[float, Field(ge=2, le=200)]] = setting(
        (), "By storey, in place of automatic sizing."
    )
    cable_length_mm: float | None = setting(
        None,
        "Default: 0.8 of the brace, from node to node.",
        Origin.ASSUMED,
        spread=times(0.75, 1.1, of=lambda case: case.size("cable_length_mm")),
        ge=500,
        le=50_000,
    )
    cable_yield_mpa: float = setting(1670.0, "Yield stress.", *_PUBLISHED, ge=200, le=3000)
    cable_modulus_mpa: float = setting(196_000.0, "Elastic modulus.", *_PUBLISHED, ge=2e4, le=3e5)
    pretension: float = setting(0.5, "Over the cables' yield force.", *_PUBLISHED, ge=0.05, le=0.9)
    rupture_strain: float = setting(
        0.02,
        "The cables' whole strain at which they break.",
        Origin.ASSUMED,
        spread=(0.015, 0.035),
        gt=0,
        le=0.2,
    )
    stiffness_ratio: float = setting(
        3.4, "Stiffness before it opens, without bars, over the cables'.", *_DERIVED, ge=1, le=100
    )
    alpha: float = setting(0.2, "Stiffness once open, over that before.", *_PUBLISHED, gt=0, lt=1)
    beta: float = setting(
        0.5,
        "Yield force of the bars over the pretension. The source tries 0.18 to 2, and advises "
        "less than 0.9.",
        Origin.ASSUMED,
        spread=(0.3, 0.8),
        ge=0.01,
        le=3,
    )
    bar_yield_mpa: float = setting(240.0, "Yield stress.", *_PUBLISHED, ge=90, le=1300)
    bar_length_mm: float = setting(170.0, "Of their reduced part.", *_PUBLISHED, ge=20, le=3000)
    bar_rupture_strain: float = setting(0.2467, "Breaks them.", *_PUBLISHED, ge=0.02, le=1)
    damage_share: float = setting(
        0.5,
        "Damage limitation, over the stroke that yields the cables.",
        Origin.ASSUMED,
        spread=(0.3, 0.7),
        gt=0,
        le=1,
    )
    overstrength: float = setting(
        1.1,
        "Force on protected members over the device's largest.",
        Origin.ASSUMED,
        spread=(1.0, 1.3),
        ge=1,
        le=3,
    )

    @property
    def ductility(self) -> float:
        """The stroke at which the cables yield, over that at which the device opens."""
        return self.stiffness_ratio * (1 - self.pretension) / self.pretension

    @model_validator(mode="after")
    def _opens_then_yields(self) -> Self:
        if self.ductility <= 1.05:
            raise InputError(
                "The cables would yield as soon as the device opens. Lower pretension, or raise "
                "stiffness_ratio."
            )
        if self.rupture_strain <= (elastic := self.cable_yield_mpa / self.cable_modulus_mpa):
            raise InputError(f"rupture_strain must exceed the cables' yield strain, {elastic:.4f}.")
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("cable_diameter_mm", self.cable_diameter_mm, storeys)

    def cautions(self, storeys: int, q: float) -> Iterator[str]:
        yield from super().cautions(storeys, q)
        if self.beta >= 0.9:
            yield f"With beta = {self.beta:g}, 'sscd' may not re-centre: less than 0.9 is advised."
        if q > self.ductility:
            yield (
                f"With q above {self.ductility:.2g}, the cables of 'sscd' yield in the design "
                "earthquake, and lose their pretension."
            )

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        return self.sized(Duty.of(demand), 1 / demand.brace_stiffness)

    def sized(self, duty: Duty, casing_flexibility: float = 0.0) -> "SelfCentring":
        """It opens at the design force. The brace's own section is its casing."""
        stress = self.pretension * self.cable_yield_mpa * MPA
        needed = duty.force / ((1 + self.beta) * stress * self.cables)
        # Small cables come in finer steps, or the storeys' overstrengths would differ too much.
        exact = math.sqrt(4 * needed / math.pi) / MM
        step = 0.1 if exact < 10 else 0.5
        diameter = (
            of_storey(self.cable_diameter_mm, duty.storey) or step * whole(exact / step)
        ) * MM
        area = self.cables * math.pi * diameter**2 / 4
        length = self.cable_length_mm * MM if self.cable_length_mm else 0.8 * duty.length
        pretension = stress * area
        closed = self.stiffness_ratio * self.cable_modulus_mpa * MPA * area / length
        opening = (1 + self.beta) * pretension
        most = opening + self.alpha * pretension * (self.ductility - 1)
        return SelfCentring(
            # The bars yield long before the device opens, so design takes the secant.
            stiffness=(1 + self.beta) * closed,
            resistance=Forces(opening, opening),
            capacity=Forces(self.overstrength * most, self.overstrength * most),
            inputs=self,
            diameter=diameter,
            length=length,
            pretension=pretension,
            closed_stiffness=closed,
            casing_flexibility=casing_flexibility,
            room=duty.length,
        )

    def specimen(self) -> Specimen:
        device = self.sized(Duty(length=4.375))
        largest = device.cable_yield_force + device.bar_force
        rating = Rating(device.resistance.tension, largest, device.rupture)
        stiffness = device.closed_stiffness + device.bar_stiffness
        return Specimen(described(device.sizes), "axial", device.flag(), stiffness, rating)


@dataclass(frozen=True)
class SelfCentring(Diagonal):
    inputs: Sscd
    diameter: float
    length: float
    """Of the cables."""
    pretension: float
    closed_stiffness: float
    """Without the bars. It includes the casing's flexibility."""
    casing_flexibility: float
    room: float
    """The brace's length."""

    @property
    def opening_stroke(self) -> float:
        return self.pretension / self.closed_stiffness

    @property
    def open_stiffness(self) -> float:
        return self.inputs.alpha * self.closed_stiffness

    @property
    def yield_stroke(self) -> float:
        """Where the cables yield, and re-centring starts to fail."""
        return self.inputs.ductility * self.opening_stroke

    @property
    def cable_yield_force(self) -> float:
        """The device's force at `yield_stroke`, without the bars."""
        return self.pretension + self.open_stiffness * (self.yield_stroke - self.opening_stroke)

    @property
    def rupture(self) -> float:
        inputs = self.inputs
        prestrain = inputs.pretension * inputs.cable_yield_mpa / inputs.cable_modulus_mpa
        return (inputs.rupture_strain - prestrain) * self.length

    @property
    def bar_force(self) -> float:
        return self.inputs.beta * self.pretension

    @property
    def bar_area(self) -> float:
        return self.bar_force / (self.inputs.bar_yield_mpa * MPA)

    @property
    def bar_stiffness(self) -> float:
        """With the casing, which holds them."""
        own = _BAR_MODULUS * self.bar_area / (self.inputs.bar_length_mm * MM)
        return 1 / (1 / own + self.casing_flexibility)

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {
            "cables": f"{self.inputs.cables} x {self.diameter / MM:g} mm",
            "cable_length_mm": round(self.length / MM),
            "pretension_kN": round(self.pretension, 1),
            "bar_area_mm2": round(self.bar_area / MM**2),
        }

    @property
    def mass(self) -> float:
        return DENSITY * self.inputs.cables * math.pi * self.diameter**2 / 4 * self.length

    @property
    def utilisations(self) -> Mapping[str, float]:
        return {"room for the cables": self.length / self.room} if self.length > self.room else {}

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        if fidelity.law == "elastic-plastic":
            return as_designed(self.flag(), self.stiffness, self.capacity)
        return self.flag()

    def flag(self) -> Behaviour:
        inputs, stroke = self.inputs, self.yield_stroke
        breaking = inputs.bar_rupture_strain * inputs.bar_length_mm * MM
        breaking += self.casing_flexibility * self.bar_force
        bars = Breakable(Bilinear(self.bar_stiffness, self.bar_force), -breaking, breaking)
        cables = (
            Gap(self.open_stiffness, sense * self.cable_yield_force, self.opening_stroke)
            for sense in (1, -1)
        )
        law = Parallel((*map(self._clamping, range(_STEPS)), *cables, bars))
        limits = Limits(inputs.damage_share * stroke, stroke, self.rupture)
        return Behaviour(Breakable(law, -self.rupture, self.rupture), limits)

    def _clamping(self, step: int) -> Law:
        """One share of the pretension, which the cables' plastic stretch takes away for good.

        It fades as fast as the cables' own force grows, so their sum stays at the yield force.
        """
        share = self.pretension / _STEPS
        start, end = (self.yield_stroke + n * share / self.open_stiffness for n in (step, step + 1))
        curve = NonlinearElastic(((self.opening_stroke, share), (start, share), (end, 0.0)))
        return Breakable(curve, -end, end)
