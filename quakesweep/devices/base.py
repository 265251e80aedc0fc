"""What every device declares, wherever it sits."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from quakesweep.model import Law, Limits
from quakesweep.settings import Origin, Table, setting

THESIS = "Maglio, Design and assessment of MRFs and dual-CBFs equipped with FREEDAM connections"
INNOSEIS_NEW = "INNOSEIS, Volume on case studies for mid/high-rise buildings"
INNOSEIS_RETROFIT = "INNOSEIS, Volume on case studies for upgrading existing buildings"

POOR_FIT = "The law fits the test poorly:"
LOWER_BOUND = "The device's capacity is a lower bound:"
"""A caution that opens with one of these two goes with every verdict."""

HingeLaw: TypeAlias = Literal["deteriorating", "thesis", "elastic-plastic"]


class Slot(StrEnum):
    """Where in a frame a device sits."""

    BEAM_END = "beam end"
    BRACE = "brace"
    APEX = "brace apex"
    LINK = "link"
    PANEL = "panel"
    COLUMN_LINK = "link between columns"
    DAMPER = "added diagonal"


class Advice(NamedTuple):
    """A recommended number, and where it comes from."""

    value: float
    origin: Origin
    source: str = ""


class Asce7System(NamedTuple):
    """The system of its own that ASCE 7 lists for frames with a device."""

    name: str
    r: float
    r_dual: float
    """Beside a special moment frame that resists a quarter of the seismic forces."""
    ct: float
    x: float
    """Ta = Ct h^x, with the height in feet."""
    origin: Origin
    source: str = "ASCE 7, tables 12.2-1 and 12.8-2"


class Device(Table):
    """A device's inputs: the `[device]` or `[joint]` table. Its docstring's first line sums it up.

    A device inherits one base for each slot it fits, such as `BeamEndDevice`. That base names
    the method through which a frame has it sized.
    """

    type: str
    file: str | None = setting(None, "A Python file that defines your own device. It is run.")

    source: ClassVar[str] = ""
    """The publication that its rules come from."""
    archetype: ClassVar[str] = "mrf"
    """The frame that it was made for."""
    recommended_q: ClassVar[Advice | None] = None
    """The behaviour factor of a design that states none. None leaves it to the code."""
    asce7_system: ClassVar[Asce7System | None] = None
    """On an asce7 site it gives R and the period formula, and `recommended_q` does not count."""
    most_storeys: ClassVar[Advice | None] = None
    """A taller frame is designed all the same, with a warning."""
    validity: ClassVar[str] = ""
    """What else its rules and its law rest on, in a sentence or two."""

    def specimen(self) -> "Specimen | None":
        """A typical size with these inputs, for plotting its loop and testing its law."""
        return None

    def cautions(self, storeys: int, q: float) -> Iterator[str]:
        """Where a frame goes beyond what is known of the device."""
        if (most := self.most_storeys) and storeys > most.value:
            yield (
                f"'{self.type}' is advised for at most {most.value:g} storeys ({most.origin}), "
                f"but the frame has {storeys}."
            )
        yield from self.q_cautions(q)

    def q_cautions(self, q: float) -> Iterator[str]:
        """Those of `cautions` that rest on `recommended_q`."""
        if (advised := self.recommended_q) and q > advised.value * (1 + 1e-9):
            yield (
                f"q = {q:g} is above the {advised.value:g} recommended for '{self.type}' "
                f"({advised.origin})."
            )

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
    bearing: float | None = None
    """The deformation at which a joint that slips starts to bear, and so gains strength."""


class Rating(NamedTuple):
    """What a device promises in one sense of loading, as magnitudes."""

    yield_force: float
    ultimate_force: float
    """The largest force in one push to failure."""
    failure: float | None
    """The deformation at which its law loses all strength, or its gauge ends the run."""


@dataclass(frozen=True)
class Specimen:
    """One sized device on a test bench.

    `stiffness` and the ratings come from the device's formulas, never from its law: the
    conformance tests compare the two.
    """

    description: str
    motion: Literal["axial", "shear", "rotation"]
    """The first two are in m and kN, the last in rad and kNm."""
    behaviour: Behaviour
    stiffness: float
    positive: Rating
    negative: Rating | None = None
    """Where it differs from `positive`."""
    period: float | None = None
    """Of a test cycle in s, for a law that depends on velocity."""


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
