"""The brace slot: a whole diagonal, from node to node, with whatever yields or slips along it."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

from quakesweep.codes import en1993
from quakesweep.devices.base import Behaviour, Device, Fidelity, Overstrength, Sized, Slot
from quakesweep.model import FibreTruss
from quakesweep.sections import Section, Steel


class Forces(NamedTuple):
    """An axial force in each sense, as magnitudes."""

    tension: float
    compression: float


class BraceRules(NamedTuple):
    """Which of the codes' rules hold for a brace that is meant to buckle."""

    edition: Literal["2004", "gen2"] = "2004"
    ductility: int = 3
    storeys: int = 4
    design_drift: float | None = None
    """The drift ratio at which TPMC takes the plastic work; None under the codes' own rules."""


@dataclass(frozen=True)
class BraceDemand:
    """What a diagonal is sized for. All those of one bay and storey are alike."""

    section: Section
    """The candidate for the brace. The frame tries heavier ones until all utilisations pass."""
    steel: Steel
    storey: int
    length: float
    """From node to node."""
    angle: float
    """From the horizontal."""
    force: float
    """The design axial force, in either sense. Zero before the first analysis.

    The frame raises it where it wants a device stiffer, or nearer to the others in overstrength.
    """
    overstrength: Overstrength
    clear_ratio: float = 1.0
    """The share of `length` between the gussets."""
    buckling_factor: float = 1.0
    """Buckling length over clear length."""
    tension_only: bool = False
    """True if the analysis gave the whole storey shear to the diagonals in tension."""
    drift: float = 0.0
    """The storey's drift ratio in the design earthquake."""
    rules: BraceRules = BraceRules()  # noqa: RUF009

    @property
    def buckling_length(self) -> float:
        return self.buckling_factor * self.clear_ratio * self.length

    @property
    def buckling_resistance(self) -> float:
        return en1993.buckling_resistance(self.section, self.steel, self.buckling_length)

    @property
    def brace_stiffness(self) -> float:
        """Of the section alone. Put a device's own in series with it."""
        return self.steel.E * self.section.area / (self.clear_ratio * self.length)

    def elongation(self, drift: float) -> float:
        """At a storey drift ratio."""
        return drift * self.length * math.sin(self.angle) * math.cos(self.angle)


@dataclass(frozen=True)
class Diagonal(Sized):
    """A sized diagonal. Its `mass` is what it adds to the section's, and may be negative."""

    stiffness: float
    """Elastic, from node to node."""
    resistance: Forces
    """Design values. The frame checks them against the demand, and takes Omega from them."""
    capacity: Forces
    """The most that it delivers to protected members."""

    @property
    def spent(self) -> Forces:
        """What it delivers at a large drift: its plastic work, and the load on a chevron's beam."""
        return self.capacity

    @property
    def buckling_load(self) -> float | None:
        """Of a brace that is itself the device, where its law leaves that buckling out."""
        return None

    @abstractmethod
    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        """Force against the elongation of the whole diagonal, tension positive."""

    def as_fibres(self, name: str, start: str, end: str, fidelity: Fidelity) -> FibreTruss | None:
        """A finer model than the law, if it has one."""
        return None


class BraceDevice(Device):
    slot: ClassVar[Slot] = Slot.BRACE

    spares_member: ClassVar[bool] = True
    """True if the brace is to stay elastic, which the frame sees to; False if it is the device."""
    evenly_sized: ClassVar[bool] = True
    """False if its sizes are too few to keep the storeys' overstrengths alike."""
    buckles: ClassVar[bool] = False
    """True if the compressed diagonal is meant to buckle, so that design may leave it out."""
    splits_storey: ClassVar[bool] = False
    """True for an X of four short braces, which meet on a beam at mid-height of the storey."""

    def brace_sections(
        self, offered: Sequence[Section], steel: Steel, length: float
    ) -> Sequence[Section]:
        """The candidates, lightest first. The frame climbs them for strength and for stiffness."""
        return offered

    @abstractmethod
    def at_brace(self, demand: BraceDemand) -> Diagonal:
        """The smallest that meets `demand` or, if none does, the nearest. Never raises."""
