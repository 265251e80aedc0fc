"""The damper slot: a diagonal added to a frame that stands without it."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from quakesweep.devices.base import Behaviour, Device, Fidelity, Sized, Slot


@dataclass(frozen=True)
class DamperDemand:
    """One diagonal's part in the first mode of the damped frame, in the design earthquake."""

    storey: int
    period: float
    elongation: float
    """The amplitude of the diagonal's change in length."""
    strain_energy: float
    """Half the elastic storey shear times the drift, shared among the storey's dampers."""
    reach: float
    """Its elongation at the largest drift ratio of any storey, since yielding moves drift about."""


@dataclass(frozen=True)
class Damper(Sized):
    """A sized damper. It adds no static stiffness or strength."""

    capacity: float
    """The most axial force that it delivers to protected members."""
    stroke: float
    """Its travel each way."""
    least_brace_stiffness: float
    """A softer brace would take up too much of its stroke."""

    @abstractmethod
    def behaviour(self, brace_stiffness: float, fidelity: Fidelity) -> Behaviour:
        """Force against the elongation of the whole diagonal, with its brace in series."""


class DamperDevice(Device):
    slot: ClassVar[Slot] = Slot.DAMPER

    @property
    @abstractmethod
    def design_damping(self) -> float:
        """The share of critical damping that it is meant to add."""

    @property
    @abstractmethod
    def credited_damping(self) -> float:
        """How much of that the frame's drift check may count on."""

    def alternatives(self) -> Sequence[Self]:
        """What a retrofit may choose from, lightest first."""
        return (self,)

    @abstractmethod
    def at_diagonal(self, demand: DamperDemand) -> Damper:
        """The smallest that meets `demand`. Never raises."""
