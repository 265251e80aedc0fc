"""Nodes and the elements between them. x points right, y up, rotations anticlockwise."""

from dataclasses import dataclass
from typing import TypeAlias

from quakesweep.model.laws import Law


@dataclass(frozen=True)
class Node:
    name: str
    x: float
    y: float
    fixed: tuple[bool, bool, bool] = (False, False, False)
    """Restraint of x, y and rotation."""
    weight: float = 0.0
    """Gravity load, positive downwards."""


@dataclass(frozen=True)
class Beam:
    """A beam or column: rigid zone, hinge, elastic interior, hinge, rigid zone.

    The interior bends without shear deformation; `split_flexibility` puts that into the hinges.
    """

    name: str
    start: str
    end: str
    axial_rigidity: float
    flexural_rigidity: float
    hinges: tuple[Law | None, Law | None] = (None, None)
    """Moment-rotation law at each end, sagging positive (tension to the right of the way from
    start to end). None joins the end rigidly; `PINNED` releases it."""
    rigid_zones: tuple[float, float] = (0.0, 0.0)
    line_load: float = 0.0
    """Gravity load per length, from node to node, positive downwards. Horizontal members only."""
    point_loads: tuple[tuple[float, float], ...] = ()
    """(distance from the start node, downward force), between the hinges."""
    shear: Law | None = None
    """Shear force against slip across the member, which makes it a link. Its "shear" gauge reads
    all racking, whether by slip or by bending: the link's rotation times its clear length."""


@dataclass(frozen=True)
class Truss:
    """A pin-ended bar."""

    name: str
    start: str
    end: str
    law: Law
    """Axial force against elongation of the whole bar."""


@dataclass(frozen=True)
class FibreTruss:
    """A pin-ended bar that can buckle: a chain of fibre elements along a half sine wave.

    It is gauged like a `Truss`, by the force and elongation between its ends.
    """

    name: str
    start: str
    end: str
    law: Law
    """Stress against strain of every fibre."""
    fibres: tuple[tuple[float, float], ...]
    """(distance from the axis, area)."""
    camber: float
    """The bow at mid-length over the length. It sags."""
    mass: float = 0.0
    """In t, spread along it."""
    single_cycle_range: float | None = None
    """The range of elongation that breaks it in one cycle, for analyses that have no cycles."""

    def __post_init__(self) -> None:
        if len({distance for distance, area in self.fibres if area > 0}) < 2 or not self.camber:
            raise ValueError(f"'{self.name}' cannot buckle without a depth and a camber")

    @property
    def axial_rigidity(self) -> float:
        return self.law.stiffness * sum(area for _, area in self.fibres)


@dataclass(frozen=True)
class Spring:
    """Up to three uncoupled laws between two nodes at the same place. None leaves one free."""

    name: str
    start: str
    end: str
    axial: Law | None = None
    shear: Law | None = None
    rotation: Law | None = None
    axis: tuple[float, float] = (1.0, 0.0)
    """Direction of `axial`; `shear` acts a quarter turn anticlockwise from it."""


Element: TypeAlias = Beam | Truss | FibreTruss | Spring
