"""The beam-end slot: whatever yields or slips where a moment-resisting beam meets its column."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

from quakesweep.devices.base import Behaviour, Device, Fidelity, Overstrength, Sized, Slot
from quakesweep.sections import ISection, Steel


class Moments(NamedTuple):
    """A bending moment in each sense, as magnitudes."""

    sagging: float
    hogging: float


@dataclass(frozen=True)
class BeamEndDemand:
    """What a joint is sized for. Both ends of a beam get the same joint."""

    beam: ISection
    steel: Steel
    storey: int
    overstrength: Overstrength
    moments: Callable[[float], Moments]
    """The design envelope at a distance from the column face. Zero before the first analysis."""
    span: float = 6.0
    """Of the bay, from axis to axis."""
    gravity_shear: float = 0.0
    """At the end of the beam, in the seismic design situation."""


@dataclass(frozen=True)
class BeamEnd(Sized):
    """A sized joint."""

    hinge_offset: float
    """From the column face to where the joint turns."""
    rigid_length: float
    """The length of beam, from the column face, that the joint stiffens and strengthens."""
    resistance: Moments
    """The design resistance at the hinge."""
    capacity: Moments
    """The most that the hinge delivers to protected members: its plastic work per radian."""
    spares_beam: bool
    """True if the beam is to stay elastic; False if the hinge forms in the beam itself."""

    @property
    def beam_stiffening(self) -> float:
        """The factor on the beam's inertia, for a joint that implies a composite beam."""
        return 1.0

    @property
    def beam_sagging(self) -> float:
        """The same, on its sagging resistance."""
        return 1.0

    @abstractmethod
    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        """The hinge's law, sagging positive.

        `stiffness` is the share of the beam's own elasticity that the hinge must carry, and
        `span` the distance between the beam's two hinges.
        """

    def stiffness(self, share: float) -> float:
        """The hinge's elastic stiffness: its `share` of the beam's, in series with its own."""
        return share

    def carrying(self, axial: float) -> Self:
        """The joint in a beam that braces push along, for a hinge that such a force weakens."""
        return self

    def yield_moment(self, fidelity: Fidelity) -> float:
        """The largest moment at which the hinge of the nonlinear model starts to turn."""
        return max(self.capacity)


class BeamEndDevice(Device):
    slot: ClassVar[Slot] = Slot.BEAM_END

    @abstractmethod
    def at_beam_end(self, demand: BeamEndDemand) -> BeamEnd:
        """The smallest joint that meets `demand` or, if none does, the nearest. Never raises."""
