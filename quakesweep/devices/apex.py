"""The apex slot: a device that shears between the tip of two elastic braces and the beam.

It is free to move vertically, so the braces neither prop the beam nor pull it down.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from quakesweep.devices.base import Behaviour, Device, Fidelity, Overstrength, Sized, Slot
from quakesweep.sections import Steel


@dataclass(frozen=True)
class ApexDemand:
    steel: Steel
    storey: int
    storey_height: float
    shear: float
    """The design horizontal force on one device. Zero before the first analysis."""
    overstrength: Overstrength
    drift: float = 0.0
    """The storey's drift ratio in the design earthquake."""


@dataclass(frozen=True)
class Apex(Sized):
    """A sized device. The frame sizes the braces for its `capacity`."""

    stiffness: float
    """Elastic, without the braces'."""
    resistance: float
    """The design value. The frame checks it against the demand, and takes Omega from it."""
    capacity: float
    """The most that it delivers to protected members: its plastic work per metre of drift."""

    @abstractmethod
    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        """Horizontal force against the slip of the device alone."""


class ApexDevice(Device):
    slot: ClassVar[Slot] = Slot.APEX

    @abstractmethod
    def at_apex(self, demand: ApexDemand) -> Apex:
        """The smallest that meets `demand` or, if none does, the nearest. Never raises."""
