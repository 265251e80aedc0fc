"""Devices that are one yielding element, a fuse, in line with a brace or on top of two.

Such a device only says which fuse meets a duty. The rest is the same for all, and is here.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from quakesweep.devices.apex import Apex, ApexDemand, ApexDevice
from quakesweep.devices.base import Behaviour, Device, Fidelity, Rating, Specimen
from quakesweep.devices.brace import BraceDemand, BraceDevice, Diagonal, Forces
from quakesweep.devices.loops import Kinematic, Loop, Pinching
from quakesweep.errors import InputError
from quakesweep.model import Breakable, Fatiguing, Limits
from quakesweep.model.laws import Points
from quakesweep.settings import Origin, setting

# Before the first analysis there is no force, but a device must have some stiffness. In kN.
LEAST_FORCE = 10.0
RUNGS = tuple(20 * 1.04**step for step in range(165))
"""The design forces, in kN, that a frame may choose from where a device has no sections."""


class Duty(NamedTuple):
    """What a fuse is sized for. The defaults are those of its specimen."""

    force: float = 500.0
    storey: int = 1
    deformation: float = 0.0
    """In the design earthquake."""
    length: float = 5.0
    """Of its brace, from node to node, or of a link."""
    angle: float = math.pi / 4
    """Of its brace, from the horizontal."""

    @classmethod
    def of(cls, demand: BraceDemand) -> Self:
        force, elongation = max(demand.force, LEAST_FORCE), demand.elongation(demand.drift)
        return cls(force, demand.storey, elongation, demand.length, demand.angle)


@dataclass(frozen=True)
class Fuse:
    """A sized yielding element, in m and kN."""

    sizes: Mapping[str, float | str] = field(hash=False)
    """What a drawing would state, with the unit at the end of each key."""
    resistance: float
    """The design value."""
    envelope: Points
    """(deformation, force) at the expected strength, from yield to failure."""
    limits: Limits
    loop: Loop = field(default_factory=Kinematic)
    compression: Points | None = None
    """The envelope in that sense, as magnitudes, where it differs."""
    capacity: Forces | None = None
    """What its rules protect members against. Never less than the envelopes' peaks is taken."""
    fatigue: tuple[float, float] | None = None
    """The range of deformation that breaks it in one cycle, and the exponent of its curve."""
    mass: float = 0.0
    utilisations: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def envelopes(self) -> tuple[Points, Points]:
        return self.envelope, self.compression or self.envelope

    @property
    def stiffness(self) -> float:
        deformation, force = self.envelope[0]
        return force / deformation

    @property
    def peaks(self) -> Forces:
        return Forces(*(max(force for _, force in side) for side in self.envelopes))

    @property
    def delivered(self) -> Forces:
        """The most that protected members get from it."""
        return Forces(*map(max, self.peaks, self.capacity or self.peaks))

    def behaviour(self, flexibility: float = 0.0) -> Behaviour:
        """Of the fuse in series with an elastic member, as one law."""
        tension, compression = (
            tuple((at + flexibility * force, force) for at, force in side)
            for side in self.envelopes
        )
        law = self.loop.law(tension, compression)
        if self.fatigue:
            law = Fatiguing(law, *self.fatigue)
        limits, negative = (self._limits(side, flexibility) for side in self.envelopes)
        return Behaviour(
            Breakable(law, -compression[-1][0], tension[-1][0]),
            limits,
            None if negative == limits else negative,
        )

    def specimen(self, motion: Literal["axial", "shear", "rotation"]) -> Specimen:
        positive, negative = (
            Rating(side[0][1], peak, side[-1][0])
            for side, peak in zip(self.envelopes, self.peaks, strict=True)
        )
        return Specimen(
            described(self.sizes),
            motion,
            self.behaviour(),
            self.stiffness,
            positive,
            None if negative == positive else negative,
        )

    def _limits(self, side: Points, flexibility: float) -> Limits:
        limits = self.limits
        states = (limits.damage_limitation, limits.significant_damage, limits.near_collapse)
        # Nothing is damaged before it yields.
        own = np.clip(states, side[0][0], side[-1][0])
        forces = np.interp(own, *np.transpose(((0.0, 0.0), *side)))
        return Limits(*(own + flexibility * forces).tolist())


def described(sizes: Mapping[str, float | str]) -> str:
    return ", ".join(
        f"{key} = {value if isinstance(value, str) else format(value, 'g')}"
        for key, value in sizes.items()
    )


def as_designed(behaviour: Behaviour, stiffness: float, strength: Forces) -> Behaviour:
    """Perfectly plastic and unbreakable, for `hinges = "elastic-plastic"`."""
    # With a trace of hardening, or a storey whose devices all yield could sway freely.
    tension, compression = (((f / stiffness, f), (1e3 * f / stiffness, 1.01 * f)) for f in strength)
    loop = Kinematic() if tension == compression else Pinching()
    return replace(behaviour, law=loop.law(tension, compression))


class Fused:
    """A sized device that reports what its fuse does."""

    fuse: Fuse

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return self.fuse.sizes

    @property
    def mass(self) -> float:
        return self.fuse.mass

    @property
    def utilisations(self) -> Mapping[str, float]:
        return self.fuse.utilisations


@dataclass(frozen=True)
class FusedDiagonal(Fused, Diagonal):
    fuse: Fuse
    flexibility: float
    """Of the elastic member in line with the fuse."""
    member_buckling: float
    """Of a member that the frame does not check as an elastic brace, such as a casing."""

    @classmethod
    def of(cls, fuse: Fuse, flexibility: float, member_buckling: float = math.inf) -> Self:
        stiffness = 1 / (1 / fuse.stiffness + flexibility)
        resistance = Forces(fuse.resistance, fuse.resistance)
        return cls(stiffness, resistance, fuse.delivered, fuse, flexibility, member_buckling)

    @property
    def buckling_load(self) -> float | None:
        return self.member_buckling if math.isfinite(self.member_buckling) else None

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        behaviour = self.fuse.behaviour(self.flexibility)
        if fidelity.law == "elastic-plastic":
            return as_designed(behaviour, self.stiffness, self.capacity)
        return behaviour


@dataclass(frozen=True)
class FusedApex(Fused, Apex):
    fuse: Fuse

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        behaviour = self.fuse.behaviour()
        if fidelity.law == "elastic-plastic":
            return as_designed(behaviour, self.stiffness, Forces(self.capacity, self.capacity))
        return behaviour


class FuseDevice(Device):
    @abstractmethod
    def fuse(self, duty: Duty) -> Fuse:
        """The smallest that meets `duty` or, if none does, the nearest. Never raises."""


class BraceFuse(FuseDevice, BraceDevice):
    """A fuse in line with a brace that stays elastic."""

    archetype = "cbf-v"

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        fuse = self.fuse(Duty.of(demand))
        return FusedDiagonal.of(fuse, 1 / demand.brace_stiffness)

    def specimen(self) -> Specimen:
        return self.fuse(Duty()).specimen("axial")


class ApexFuse(FuseDevice, ApexDevice):
    """A fuse that shears between the tip of two elastic braces and the beam."""

    archetype = "cbf-v"

    def at_apex(self, demand: ApexDemand) -> Apex:
        slip = demand.drift * demand.storey_height
        fuse = self.fuse(Duty(max(demand.shear, LEAST_FORCE), demand.storey, slip))
        return FusedApex(fuse.stiffness, fuse.resistance, max(fuse.delivered), fuse)

    def specimen(self) -> Specimen:
        return self.fuse(Duty()).specimen("shear")


class LimitShares(Device):
    """For a device whose sources give no limit states. Near collapse is where it fails."""

    damage_share: float = setting(
        0.25,
        "Deformation at damage limitation over that at failure, but not before yield.",
        Origin.ASSUMED,
        spread=(0.15, 0.4),
        gt=0,
        le=1,
    )
    significant_share: float = setting(
        0.75,
        "Deformation at significant damage over that at failure.",
        Origin.ASSUMED,
        "the share that EN 1998-3 takes for concrete members",
        spread=(0.6, 0.9),
        gt=0,
        le=1,
    )

    def limits(self, failure: float) -> Limits:
        return Limits(self.damage_share * failure, self.significant_share * failure, failure)

    @model_validator(mode="after")
    def _shares_rise(self) -> Self:
        if self.damage_share > self.significant_share:
            raise InputError("damage_share must not exceed significant_share. Lower it.")
        return self


def bilinear(stiffness: float, yield_force: float, hardening: float, failure: float) -> Points:
    """An envelope that hardens at a share of its elastic stiffness until it fails."""
    elastic = yield_force / stiffness
    return (elastic, yield_force), (
        failure,
        yield_force + hardening * stiffness * (failure - elastic),
    )


def whole(count: float) -> int:
    """The next whole number of elements, unless round-off alone would add one."""
    return max(math.ceil(count - 1e-9), 1)


def require_beyond_yield(key: str, value: float, elastic: float) -> None:
    if value <= elastic:
        raise InputError(
            f"{key} = {value:g} is not beyond the yield point, which lies at {elastic:.3g}. "
            "Raise it, or check the strength and the stiffness."
        )
