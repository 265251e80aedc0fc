"""The slot between two strong columns that stand close together, joined by several links a storey.

A link is sized and modelled as in an eccentrically braced frame: see `devices.link`.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from quakesweep.devices.base import Advice, Device, Slot
from quakesweep.devices.link import LinkDemand, SizedLink
from quakesweep.model.flexibility import Flexibility
from quakesweep.sections import ISection, Section, Steel


@dataclass(frozen=True)
class ColumnLink(SizedLink):
    axial_resistance: float

    def rotation(self, drift: float, column_spacing: float) -> float:
        """Of its chord between the hinges, were the columns to lean by `drift` as rigid bars."""
        return drift * column_spacing / self.hinge_spacing


class ColumnLinkDevice(Device):
    slot: ClassVar[Slot] = Slot.COLUMN_LINK
    archetype: ClassVar[str] = "linked-columns"

    column_spacing: ClassVar[Advice]
    """From axis to axis, in m, where the study gives none."""
    link_spacing: ClassVar[Advice]
    """From one link to the next above it, likewise."""

    def ladder(self, offered: Sequence[Section], length: float) -> Sequence[Section]:
        """Those of the `offered` sections that suit a link of about this length."""
        return offered

    @abstractmethod
    def at_link(self, demand: LinkDemand) -> ColumnLink:
        """The smallest link that meets `demand` or, if none does, the nearest. Never raises."""


def racking_flexibility(bending: float, shear: float, outer: float, inner: float = 0.0) -> float:
    """Of the two parts of a link that lie between the lengths `inner` and `outer` about its middle.

    `bending` and `shear` are their rigidities.
    """
    return (outer**3 - inner**3) / (12 * bending) + (outer - inner) / shear


def section_flexibility(section: ISection, steel: Steel, outer: float, inner: float = 0.0) -> float:
    axis = section.strong
    return racking_flexibility(
        steel.E * axis.inertia, steel.G * axis.elastic_shear_area, outer, inner
    )


def between_hinges(flexibility: float, hinge_spacing: float, share: float) -> Flexibility:
    """Two hinges, with `share` of the flexibility, and an interior that rack as a whole link does.

    The interior must be stiffer than the hinges' fall in strength, or the element is unstable.
    """
    return Flexibility(
        hinge_stiffness=hinge_spacing**2 / (2 * share * flexibility),
        flexural_rigidity=hinge_spacing**3 / (12 * (1 - share) * flexibility),
    )
