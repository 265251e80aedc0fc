"""What the design loop needs to know of a structure, whatever its system."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

import numpy as np

from quakesweep.design.gravity import Combination, LoadCase
from quakesweep.design.linear import Array
from quakesweep.devices import Sized
from quakesweep.model import Model
from quakesweep.sections import Section

if TYPE_CHECKING:
    from quakesweep.design.trial import Trial

Utilisations: TypeAlias = dict[str, float]
"""Demand over limit, by the name of the rule."""


@dataclass(frozen=True)
class Choice:
    """The section of a group, and the device that goes with it."""

    section: Section
    device: Sized | None = None
    reason: str = field(default="", compare=False)
    """Why the next lighter candidate would not do."""


Sizes: TypeAlias = Mapping[str, Choice]
"""By the name of the group."""


class Member(NamedTuple):
    name: str
    """That of its element in the linear model."""
    storey: int
    length: float


class Mechanism:
    """What the dissipative zones deliver once the whole frame sways plastically."""

    def __init__(self, storeys: int, column_lines: int) -> None:
        self.floor_work = np.zeros(storeys)
        """Per unit sway rotation, of zones that turn with a floor's joints."""
        self.storey_work = np.zeros(storeys)
        """Per unit sway rotation, of zones that deform with a storey's drift."""
        self.column_loads = np.zeros((storeys, column_lines, 2))
        """Downward force on each joint, beside gravity, in a sway to the right and to the left."""
        self.joint_moments = np.zeros((storeys, column_lines, 2))
        """The moment that beams put on each joint, in the same two sways."""
        self.base_loads = np.zeros((column_lines, 2))
        """Like `column_loads`, on the footings."""
        self.own_footings: defaultdict[str, float] = defaultdict(float)
        """The axial force, in either sense, on footings that lie off the column lines."""

    def loads_beneath(self, storey: int) -> Array:
        """[line, sense]: the loads on the joints at a storey's foot, to add to."""
        return self.column_loads[storey - 2] if storey > 1 else self.base_loads


class Group(ABC):
    """Members that share one section, and their devices."""

    name: str
    kind: str
    members: Sequence[Member]
    candidates: Sequence[Section]
    """Lightest first. A given section is the only candidate."""
    stack: str = ""
    """Groups of one stack stand above one another, and their sections never grow upwards."""
    device_type: str = ""
    devices_per_member: float = 0
    spread_limit: float | None = None
    """Eurocode 8 keeps its overstrength within this factor of the largest among its kind."""
    may_exceed_spread: bool = False
    reach: int = 1
    """How many candidates ahead to look for stiffness, where a device grows in coarse steps."""

    @property
    def storey(self) -> int:
        """Its lowest."""
        return self.members[0].storey

    @property
    def family(self) -> str:
        """The groups of one family have the same candidates, and grow together for stiffness."""
        return self.name

    def mass(self, choice: Choice) -> float:
        steel = choice.section.mass_per_metre * sum(member.length for member in self.members)
        devices = self.devices_per_member * len(self.members)
        return steel + (devices * choice.device.mass if choice.device else 0.0)

    def elements(self, member: Member) -> Sequence[str]:
        """Those of the linear model that make up a member."""
        return (member.name,)

    def axial_stiffness(self, section: Section, trial: "Trial") -> float:
        """Or anything in proportion to it."""
        return section.area

    def inertia(self, section: Section) -> float:
        """For bending in the frame's plane."""
        return section.strong.inertia

    def fit(self, section: Section, trial: "Trial | None") -> Choice:
        """`section` with a device sized for the forces of `trial`, or for none before the first."""
        return Choice(section)

    @abstractmethod
    def check(self, member: Member, choice: Choice, trial: "Trial") -> Utilisations:
        """Check one member under the forces of `trial`, as if it were `choice`."""

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:  # noqa: B027
        """Add what its dissipative zones deliver. A protected member has none."""

    def overstrength(self, trial: "Trial") -> float | None:
        """Omega of Eurocode 8: the least resistance over seismic demand among its zones."""
        return None

    def add_unseen_compression(self, trial: "Trial", compression: Array) -> None:  # noqa: B027
        """[storey, line]: the forces on columns that no linear analysis shows."""

    def device_utilisation(self, trial: "Trial") -> float:
        """Design force over design resistance, in the most loaded of its devices."""
        return 0.0


class ColumnGroup(Group):
    """Consecutive storeys of one column line, which the design method sizes last."""

    line: int
    """From 0."""

    @abstractmethod
    def plastic_moment(self, member: Member, section: Section, trial: "Trial") -> float:
        """The design resistance, under the larger axial force of the two sways' mechanisms."""


class Structure(Protocol):
    @property
    def groups(self) -> Sequence[Group]:
        """Sized in this order, so that a protected member can follow the zones that load it."""

    @property
    def columns(self) -> Sequence[ColumnGroup]: ...

    @property
    def fixed_base(self) -> bool: ...

    def floor_weights(self, combination: Combination) -> Array:
        """[floor], with the load on the leaning column."""

    def linear(self, sizes: Sizes) -> tuple[Model, LoadCase, LoadCase]:
        """An elastic model, its dead load and its live load."""
