"""The link slot: a short member that racks between two stiff ones, in double curvature.

Racking is the movement of one end across the other, beyond what the ends' own turning gives. A
link's rotation is its racking over the distance between its hinges.
"""

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from quakesweep.components.links import LinkModelling
from quakesweep.devices.base import Behaviour, Device, Fidelity, Overstrength, Sized, Slot
from quakesweep.model import Beam, Elastic, Part
from quakesweep.sections import ISection, Section, Steel


@dataclass(frozen=True)
class LinkDemand:
    """What a link is sized for. The forces are magnitudes, and zero before the first analysis."""

    section: ISection
    """One of the device's `ladder`: the link itself, or the stubs that hold its fuse."""
    steel: Steel
    storey: int
    length: float
    """Between the faces of the members that it joins."""
    overstrength: Overstrength
    shear: float = 0.0
    moment: float = 0.0
    """The larger of those at the two faces."""
    axial: float = 0.0
    modelling: LinkModelling = field(default_factory=LinkModelling)
    """The study's choices for a link of plain steel."""


class LinkLaws(NamedTuple):
    """A link between its hinges: bending hinges, an elastic interior and a slip, all in series."""

    flexural_rigidity: float
    hinge: Behaviour | None = None
    """Moment against rotation, at both hinges. None for no hinge."""
    shear: Behaviour | None = None
    """Shear against slip. Its limits apply to all the racking, whether by slip or by bending."""

    @property
    def watched(self) -> list[tuple[Part, Behaviour]]:
        parts: dict[Part, Behaviour | None]
        parts = {"start": self.hinge, "end": self.hinge, "shear": self.shear}
        return [(part, behaviour) for part, behaviour in parts.items() if behaviour]


@dataclass(frozen=True)
class SizedLink(Sized):
    """A sized link. Its strengths are shear forces, with equal moments at its ends."""

    length: float
    hinge_spacing: float
    """The middle part of `length` that deforms in the model. It carries all the flexibility."""
    resistance: float
    """The design resistance."""
    ultimate: float
    """After hardening, at the nominal yield stress: EN 1998-1 takes Omega from it."""
    capacity: float
    """The most that it delivers to protected members: its plastic work per metre of racking."""
    rotation_limit: float
    """The plastic rotation that design may ask of it."""
    axial_rigidity: float

    @property
    def moment_resistance(self) -> float:
        """At a face, for a frame that bends one end of it more than the other."""
        return math.inf

    @abstractmethod
    def laws(self, fidelity: Fidelity) -> LinkLaws:
        """Their initial stiffness must not depend on `fidelity`, for design uses it too."""

    def element(
        self, name: str, ends: tuple[str, str], faces: tuple[float, float], laws: LinkLaws
    ) -> Beam:
        """The link between two nodes, which lie `faces` beyond its own ends."""
        inset = (self.length - self.hinge_spacing) / 2
        hinge = laws.hinge.law if laws.hinge else None
        return Beam(
            name,
            *ends,
            self.axial_rigidity * self.hinge_spacing / self.length,
            laws.flexural_rigidity,
            hinges=(hinge, hinge),
            rigid_zones=(faces[0] + inset, faces[1] + inset),
            shear=laws.shear.law if laws.shear else None,
        )

    @property
    def elastic_laws(self) -> LinkLaws:
        rigidity, *zones = self.laws(Fidelity("elastic-plastic", 1.0))
        hinge, shear = (zone and Behaviour(Elastic(zone.law.stiffness)) for zone in zones)
        return LinkLaws(rigidity, hinge, shear)

    @property
    def stiffness(self) -> float:
        """Shear over racking, with both ends held from turning."""
        rigidity, hinge, shear = self.elastic_laws
        flexibility = self.hinge_spacing**3 / (12 * rigidity)
        flexibility += self.hinge_spacing**2 / (2 * hinge.law.stiffness) if hinge else 0.0
        return 1 / (flexibility + (1 / shear.law.stiffness if shear else 0.0))


class DualStorey(NamedTuple):
    """One storey of a dual frame. Shears are design resistances; stiffnesses are against sway."""

    link: SizedLink
    storey: int
    span: float
    height: float
    link_storey_shear: float
    link_storey_stiffness: float
    frame_shear: float
    frame_stiffness: float
    lever: float
    """The link's racking per unit of plastic drift ratio, in m."""


class LinkDevice(Device):
    slot: ClassVar[Slot] = Slot.LINK

    def ladder(self, offered: Sequence[Section], length: float) -> Sequence[Section]:
        """The sections that design may try, weakest first: the study's, or the device's own."""
        return offered

    def frame_cautions(self, storeys: Sequence[DualStorey]) -> Iterable[str]:
        """Where the moment bays of a finished dual frame do not do what the device expects."""
        return ()

    @abstractmethod
    def at_link(self, demand: LinkDemand) -> SizedLink:
        """The smallest link that meets `demand` or, if none does, the nearest. Never raises."""
