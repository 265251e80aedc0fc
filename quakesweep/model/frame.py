"""A whole planar model."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, TypeAlias

from quakesweep.model.digest import digest_of
from quakesweep.model.elements import Beam, Element, Node, Spring
from quakesweep.model.watched import ForceCheck, Gauge, MemberCheck

DampingStiffness: TypeAlias = Literal["tangent", "initial"]


@dataclass(frozen=True)
class Floor:
    """A floor that moves horizontally as one, with `node`."""

    node: str
    mass: float
    p_delta_load: float = 0.0
    """The floor's gravity load whose second-order effect no member's own geometry carries.

    It acts as on a leaning column. Where all members are linear, it is the floor's whole weight.
    """


@dataclass(frozen=True)
class Damping:
    """Viscous damping: `ratio` of critical in the first mode and in `upper_mode`."""

    ratio: float = 0.02
    upper_mode: int = 3
    stiffness: DampingStiffness = "initial"
    """What the storeys' dashpots follow. Models stored in format 1 lack it, and had this."""


@dataclass(frozen=True)
class Model:
    """Everything the solver needs to know of a structure. The ground is at y = 0."""

    nodes: tuple[Node, ...]
    elements: tuple[Element, ...]
    floors: tuple[Floor, ...]
    """From the lowest upwards."""
    damping: Damping = Damping()
    gauges: tuple[Gauge, ...] = ()
    checks: tuple[ForceCheck, ...] = ()
    members: tuple[MemberCheck, ...] = ()

    takes_record_pairs = False
    needs_time_step = False

    def __post_init__(self) -> None:
        # OpenSees answers some of these mistakes by ending the process.
        for group in (self.nodes, self.elements):
            repeated = [name for name, count in Counter(p.name for p in group).items() if count > 1]
            if repeated:
                raise ValueError(f"the name '{repeated[0]}' is used twice")
        for element in self.elements:
            if {element.start, element.end} - self.node.keys():
                raise ValueError(f"'{element.name}' ends at a node that does not exist")
            length = self.length(element)
            if isinstance(element, Spring):
                if length > 1e-9:
                    raise ValueError(f"the nodes of spring '{element.name}' are apart")
            elif length - (sum(element.rigid_zones) if isinstance(element, Beam) else 0) < 1e-6:
                raise ValueError(f"'{element.name}' has no flexible length")
        if not self.floors or min(self.storey_heights) <= 0:
            raise ValueError("a model needs floors, listed from the lowest upwards")

    @cached_property
    def node(self) -> dict[str, Node]:
        return {node.name: node for node in self.nodes}

    @cached_property
    def element(self) -> dict[str, Element]:
        return {element.name: element for element in self.elements}

    def length(self, element: Element) -> float:
        """From node to node."""
        start, end = self.node[element.start], self.node[element.end]
        return math.hypot(end.x - start.x, end.y - start.y)

    def clear_length(self, beam: Beam) -> float:
        """Between its rigid zones."""
        return self.length(beam) - sum(beam.rigid_zones)

    def direction(self, element: Element) -> tuple[float, float]:
        """Cosine and sine of the way from start to end."""
        start, end, length = self.node[element.start], self.node[element.end], self.length(element)
        return (end.x - start.x) / length, (end.y - start.y) / length

    @cached_property
    def levels(self) -> tuple[float, ...]:
        return tuple(self.node[floor.node].y for floor in self.floors)

    @cached_property
    def storey_heights(self) -> tuple[float, ...]:
        return tuple(top - bottom for bottom, top in pairwise((0.0, *self.levels)))

    @property
    def floor_masses(self) -> tuple[float, ...]:
        return tuple(floor.mass for floor in self.floors)

    @property
    def damping_ratio(self) -> float:
        return self.damping.ratio

    @cached_property
    def digest(self) -> str:
        """The same for equal models, in any process and on any machine."""
        return digest_of(self)

    def __hash__(self) -> int:
        """Every run looks its model up in several caches, and hashing all its parts is slow."""
        return hash(self.digest)
