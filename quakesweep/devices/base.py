"""What every device declares, wherever it sits."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal, TypeAlias

from quakesweep.model import Law, Limits
from quakesweep.settings import Table

THESIS = "Maglio, Design and assessment of MRFs and dual-CBFs equipped with FREEDAM connections"

HingeLaw: TypeAlias = Literal["deteriorating", "thesis", "elastic-plastic"]


class Slot(StrEnum):
    """Where in a frame a device sits."""

    BEAM_END = "beam end"
    BRACE = "brace"
    APEX = "brace apex"
    LINK = "link"
    PANEL = "panel"


class Device(Table):
    """A device's inputs: the `[device]` or `[joint]` table. Its docstring's first line sums it up.

    A device inherits one base for each slot it fits, such as `BeamEndDevice`. That base names
    the method through which a frame has it sized.
    """

    type: str

    source: ClassVar[str] = ""
    """The publication that its rules come from."""

    def check_storeys(self, storeys: int) -> None:
        """Raise InputError if an input that is listed by storey does not fit the frame."""

    @classmethod
    def slots(cls) -> frozenset[Slot]:
        return frozenset(vars(base)["slot"] for base in cls.__mro__ if "slot" in vars(base))


@dataclass(frozen=True)
class Overstrength:
    """The margins by which a design protects members from the dissipative zones."""

    applies: bool
    """False below the highest ductility class, where TPMC takes every factor as 1."""
    material: float
    """Actual over nominal yield stress of structural steel."""
    hardening: float


@dataclass(frozen=True)
class Fidelity:
    """How the nonlinear model is to represent yielding."""

    law: HingeLaw
    strength_factor: float
    """Expected over nominal yield stress of structural steel."""
    beam_bracing: float | None = None
    """Between a beam's lateral restraints; None for as close as seismic codes ask."""


@dataclass(frozen=True)
class Behaviour:
    """A dissipative zone in the nonlinear model."""

    law: Law
    limits: Limits | None = None
    """Given for a zone whose demand is to be watched in every analysis."""
    negative_limits: Limits | None = None
    ends_run: bool = False
    """True if the law does not simulate the failure at the near-collapse limit."""


class Sized(ABC):
    """A device sized for one place in one frame. Equal sizes compare equal."""

    @property
    @abstractmethod
    def sizes(self) -> Mapping[str, float | str]:
        """What a drawing would state, with the unit at the end of each key."""

    @property
    def mass(self) -> float:
        """The steel it adds to the members, in t."""
        return 0.0

    @property
    def utilisations(self) -> Mapping[str, float]:
        """Its own checks, as demand over limit. The frame makes those of the slot."""
        return {}
