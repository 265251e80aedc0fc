"""The geometry of one storey of an eccentrically braced bay."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.steel.frame import Building
from quakesweep.archetypes.systems.eccentric.links_table import LinkSettings
from quakesweep.design.members import Sizes

# The default length of a link over the span or, for an upright one, over the storey height.
_USUAL_LENGTH = {"k": 1 / 10, "d": 1 / 10, "v": 1 / 12, "y": 1 / 6}


def link_length(inputs: FrameInputs, storey: int, bay: int) -> float:
    links = inputs.table(LinkSettings)
    return links.length or _USUAL_LENGTH[links.layout] * room(inputs, storey, bay)


def room(inputs: FrameInputs, storey: int, bay: int) -> float:
    """The side of the panel along which its links lie."""
    upright = inputs.table(LinkSettings).layout == "y"
    return inputs.frame.heights[storey - 1] if upright else inputs.frame.bays[bay]


class Point(NamedTuple):
    node: str
    x: float
    """From the left column."""
    y: float
    """From the floor below."""
    face: float = 0.0
    """From the node to the face of the member that passes through it."""


class Piece(NamedTuple):
    """A link, a brace or a length of beam."""

    name: str
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return math.hypot(self.end.x - self.start.x, self.end.y - self.start.y)

    @property
    def nodes(self) -> tuple[str, str]:
        return self.start.node, self.end.node

    @property
    def faces(self) -> tuple[float, float]:
        return self.start.face, self.end.face


class Pieces(NamedTuple):
    links: Sequence[Piece]
    braces: Sequence[Piece]
    beams: Sequence[Piece]


class EccentricPanel:
    """Each brace is pinned at its foot, and joined rigidly to the end of a link."""

    def __init__(self, building: Building, storey: int, bay: int, *, is_rigid: bool) -> None:
        self.building, self.storey, self.bay = building, storey, bay
        self.is_rigid = is_rigid
        """Whether the beam is joined rigidly to the columns. A link always is."""
        self.layout = building.inputs.table(LinkSettings).layout
        self.height, self.span = building.layout.heights[storey - 1], building.layout.bays[bay]
        self.link_length = link_length(building.inputs, storey, bay)
        self.place = f"{storey}.{bay + 1}"
        self.beam_group, self.brace_group = f"beam {self.place}", f"braces {self.place}"
        self._pieces: dict[tuple[float, ...], Pieces] = {}

    @property
    def is_upright(self) -> bool:
        return self.layout == "y"

    @property
    def lever(self) -> float:
        """A link's racking per unit of plastic drift ratio."""
        return {"y": self.height, "v": self.span / 2}.get(self.layout, self.span)

    def storey_shear(self, link_shear: float) -> float:
        return link_shear if self.is_upright else link_shear * self.span / self.height

    def pieces(self, sizes: Sizes | None = None) -> Pieces:
        """Without `sizes`, on the centre lines."""
        faces = (0.0, 0.0, 0.0)
        if sizes and self.building.inputs.model.joint_zones:
            left, right = (
                self.building.column_face(sizes, self.storey, self.bay + side) for side in (0, 1)
            )
            faces = left, right, sizes[self.beam_group].section.depth / 2
        if faces not in self._pieces:
            self._pieces[faces] = self._lay_out(*faces)
        return self._pieces[faces]

    def add_nodes(self, builder: Builder, pieces: Sequence[Piece]) -> None:
        grid = builder.layout
        for node, x, y, _ in (point for piece in pieces for point in piece[1:3]):
            if node not in builder.nodes:
                level = grid.levels[self.storey - 1] + y
                builder.add_node(node, grid.lines[self.bay] + x, level, (not level,) * 3)

    def _lay_out(self, left_face: float, right_face: float, beam_face: float) -> Pieces:
        storey, bay, span, height = self.storey, self.bay, self.span, self.height
        feet = Point(joint(storey - 1, bay), 0.0, 0.0), Point(joint(storey - 1, bay + 1), span, 0.0)
        left = Point(joint(storey, bay), 0.0, height, left_face)
        right = Point(joint(storey, bay + 1), span, height, right_face)
        middle, length = Point(_midspan(storey, bay), span / 2, height), self.link_length

        def tip(letter: str, x: float, y: float = height) -> Point:
            return Point(f"link end {self.place}{letter}", x, y)

        if self.layout == "k":
            a, b = tip("a", (span - length) / 2), tip("b", (span + length) / 2)
            links, braces, beams = [(a, b)], [(feet[0], a), (feet[1], b)], [(left, a), (b, right)]
        elif self.layout == "d":
            a = tip("a", span - right_face - length)
            links, braces, beams = [(a, right)], [(feet[0], a)], [(left, a)]
        elif self.layout == "v":
            a, b = tip("a", left_face + length), tip("b", span - right_face - length)
            foot = Point(_midspan(storey - 1, bay), span / 2, 0.0)
            links, braces = [(left, a), (b, right)], [(foot, a), (foot, b)]
            beams = list(pairwise((a, middle, b)))
        else:
            a = tip("a", span / 2, height - beam_face - length)
            links, braces = [(a, middle._replace(face=beam_face))], [(feet[0], a), (feet[1], a)]
            beams = list(pairwise((left, middle, right)))
        return Pieces(
            self._named("link", links), self._named("brace", braces), self._named("beam", beams)
        )

    def _named(self, kind: str, ends: Sequence[tuple[Point, Point]]) -> list[Piece]:
        letters = "ab" if len(ends) > 1 else [""]
        return [
            Piece(f"{kind} {self.place}{letter}", *pair)
            for letter, pair in zip(letters, ends, strict=True)
        ]


def _midspan(floor: int, bay: int) -> str:
    return f"midspan {floor}.{bay + 1}"
