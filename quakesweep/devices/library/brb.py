"""The buckling-restrained brace: a steel core that yields both ways inside a casing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from quakesweep import sections
from quakesweep.devices.base import Advice, Asce7System
from quakesweep.devices.brace import BraceDemand, Diagonal, Forces
from quakesweep.devices.fuse import (
    RUNGS,
    BraceFuse,
    Duty,
    Fuse,
    FusedDiagonal,
    LimitShares,
    bilinear,
    whole,
)
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.loops import Rounded
from quakesweep.devices.registry import register
from quakesweep.sections import RectangularHollow, Section, Steel
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_BRIEF = "NIST GCR 15-917-34, Seismic Design of Steel Buckling-Restrained Braced Frames"
_TAKEUCHI = "Takeuchi et al. (2008), fatigue of restrained cores"
_AREA_STEP = 10 * MM**2
_FATIGUE_EXPONENT = 0.49
_CASING_WALLS = 30


@dataclass(frozen=True, kw_only=True)
class _Casing(RectangularHollow):
    """A square tube that is just stiff enough for the core of one design force."""

    force: float


@register
class Brb(LimitShares, BraceFuse):
    """A buckling-restrained brace, whose core yields in tension and in compression."""

    source: ClassVar[str] = _BRIEF
    recommended_q: ClassVar[Advice | None] = Advice(5.0, Origin.RECALLED, "EN 1998-1-2")
    asce7_system: ClassVar[Asce7System | None] = Asce7System(
        "buckling-restrained braced frame", r=8, r_dual=8, ct=0.03, x=0.75, origin=Origin.RECALLED
    )
    spares_member: ClassVar[bool] = False
    validity: ClassVar[str] = (
        "The defaults are typical of tested braces, not those of one product. The brace's section "
        "is its casing, which carries no axial force; the gussets are taken not to buckle."
    )

    type: Literal["brb"] = "brb"
    steel: Grade = setting("S275", "The core's grade.", Origin.ASSUMED, spread=("S235", "S355"))
    core_area_mm2: ByStorey[Annotated[float, Field(ge=20, le=200_000)]] = setting(
        (), "By storey, in place of automatic sizing."
    )
    strength_factor: float = setting(
        1.1,
        "The core's yield stress over the nominal one. Cores are chosen by coupon tests.",
        Origin.ASSUMED,
        spread=(1.0, 1.25),
        ge=0.5,
        le=2,
    )
    yielding_share: float = setting(
        0.7,
        "Length that yields, over that from node to node.",
        Origin.ASSUMED,
        spread=(0.55, 0.8),
        ge=0.1,
        le=1,
    )
    end_area_ratio: float = setting(
        4.0,
        "Area of the ends that stay elastic, over the core's.",
        Origin.ASSUMED,
        spread=(2.5, 6.0),
        ge=1,
        le=100,
    )
    hardening: float = setting(
        0.02,
        "The core's stiffness after yield over the elastic one.",
        Origin.ASSUMED,
        spread=(0.01, 0.03),
        ge=0,
        le=0.1,
    )
    omega: float = setting(
        1.4,
        "Tension in cycles to reference_strain, over the yield force. Typically 1.3 to 1.5.",
        Origin.RECALLED,
        _BRIEF,
        spread=(1.3, 1.5),
        ge=1,
        le=2.5,
    )
    beta: float = setting(
        1.1,
        "Compression in those cycles, over the tension. Typically 1.05 to 1.15.",
        Origin.RECALLED,
        _BRIEF,
        spread=(1.05, 1.15),
        ge=1,
        le=1.6,
    )
    reference_strain: float = setting(
        0.015,
        "Core strain at which omega and beta hold: about that of a 2 % drift.",
        Origin.ASSUMED,
        spread=(0.01, 0.02),
        ge=0.005,
        le=0.05,
    )
    ultimate_strain: float = setting(
        0.035,
        "Core strain, in either sense, that breaks it.",
        Origin.ASSUMED,
        spread=(0.025, 0.05),
        ge=0.01,
        le=0.2,
    )
    fatigue_strain: float = setting(
        0.2048,
        "The core lasts N cycles of a strain range of this times N^-0.49. 0 for no fatigue.",
        Origin.RECALLED,
        _TAKEUCHI,
        spread=(0.14, 0.3),
        ge=0,
        le=2,
    )
    casing_margin: float = setting(
        1.5,
        "Least Euler load of the casing, over the largest compression.",
        Origin.RECALLED,
        "Watanabe et al. (1988)",
        spread=(1.2, 2.5),
        ge=1,
        le=10,
    )

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("core_area_mm2", self.core_area_mm2, storeys)

    def brace_sections(
        self, offered: Sequence[Section], steel: Steel, length: float
    ) -> Sequence[Section]:
        """One casing for each size of core, so that the frame can climb to a stiffer brace."""
        unit_inertia = RectangularHollow("unit", 1.0, 1.0, 1 / _CASING_WALLS).weak.inertia
        sizing, casings = self.model_copy(update={"core_area_mm2": ()}), []
        for force in RUNGS:
            push = self.casing_margin * sizing.fuse(Duty(force)).delivered.compression
            inertia = 1.001 * push * length**2 / (math.pi**2 * steel.E)
            side = math.pow(inertia / unit_inertia, 0.25)
            name = f"casing {side / MM:.0f}x{side / _CASING_WALLS / MM:.1f}"
            casings.append(_Casing(name, side, side, side / _CASING_WALLS, force=force))
        return casings

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        duty, casing = Duty.of(demand), demand.section
        core = self.fuse(duty._replace(force=casing.force) if isinstance(casing, _Casing) else duty)
        rigidity = demand.steel.E * casing.weak.inertia
        euler = math.pi**2 * rigidity / demand.buckling_length**2
        checks = {"casing buckling": self.casing_margin * core.delivered.compression / euler}
        ends = (1 - self.yielding_share) / (self.yielding_share * self.end_area_ratio)
        return FusedDiagonal.of(replace(core, utilisations=checks), ends / core.stiffness, euler)

    def fuse(self, duty: Duty) -> Fuse:
        """The length that yields."""
        steel, length = sections.steel(self.steel), self.yielding_share * duty.length
        given = of_storey(self.core_area_mm2, duty.storey)
        area = given * MM**2 if given else whole(duty.force / steel.fy / _AREA_STEP) * _AREA_STEP
        fy, failure = self.strength_factor * steel.fy, self.ultimate_strain * length
        cyclic = self.omega, self.omega * self.beta
        tension, compression = (self._growth(ratio, fy / steel.E) for ratio in cyclic)
        fatigue = self.fatigue_strain * length
        return Fuse(
            sizes={"core_area_mm2": round(area / MM**2), "yielding_length_mm": round(length / MM)},
            resistance=area * steel.fy,
            envelope=bilinear(steel.E * area / length, area * fy, self.hardening, failure),
            loop=Rounded((tension, compression)),
            limits=self.limits(failure),
            capacity=Forces(*(ratio * area * fy for ratio in cyclic)),
            fatigue=(fatigue, _FATIGUE_EXPONENT) if fatigue else None,
            mass=DENSITY * area * (length + self.end_area_ratio * (duty.length - length)),
        )

    def _growth(self, ratio: float, yield_strain: float) -> float:
        """The isotropic hardening that, beside the kinematic, gives `ratio` at the reference."""
        kinematic = self.hardening * self.reference_strain / yield_strain
        at_reference = max((ratio - kinematic) / (1 - self.hardening) - 1, 0.0)
        return at_reference * math.pow(self.ultimate_strain / self.reference_strain, 0.8)
