"""The plain data of design: members, the sections chosen for them, and their forces."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from quakesweep.design.gravity import Combination
from quakesweep.design.linear import Array
from quakesweep.devices import Sized
from quakesweep.sections import Section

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


class EndForces(NamedTuple):
    """As `LinearModel` gives them."""

    tension: float
    shear: float
    start: float
    end: float


class Situation(NamedTuple):
    """A member's forces in one design situation, for one sense of sway."""

    name: str
    combination: Combination
    forces: EndForces
