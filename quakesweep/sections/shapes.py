"""Steel cross-sections and their properties, computed from the dimensions. Lengths in m."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from quakesweep.errors import InputError

AxisName: TypeAlias = Literal["strong", "weak"]

DENSITY = 7.85  # t/m3


@dataclass(frozen=True)
class Axis:
    """Properties for bending about one principal axis."""

    inertia: float
    elastic_modulus: float
    plastic_modulus: float
    shear_area: float
    """For resistance: Av of EN 1993-1-1, 6.2.6(3)."""
    elastic_shear_area: float
    """For stiffness. It is the smaller of the two, since fillets add little."""
    radius_of_gyration: float
    depth: float
    """The section's extent in the plane of bending."""


class _Piece(NamedTuple):
    """Part of the half-section on one side of an axis: its area and moments about that axis."""

    area: float
    first_moment: float
    second_moment: float


def _rectangle(width: float, near: float, far: float) -> _Piece:
    return _Piece(
        width * (far - near), width * (far**2 - near**2) / 2, width * (far**3 - near**3) / 3
    )


def _fillet(radius: float, corner: float, towards: int) -> _Piece:
    """A square less a quarter circle, reaching from `corner` outwards (+1) or inwards (-1)."""
    area = (1 - math.pi / 4) * radius**2
    first = towards * (5 / 6 - math.pi / 4) * radius**3
    second = (1 - 5 * math.pi / 16) * radius**4
    return _Piece(area, area * corner + first, area * corner**2 + 2 * first * corner + second)


def _whole(*counted: tuple[int, _Piece]) -> _Piece:
    """Both halves, given how often each piece occurs in one. A negative count is a hole."""
    return _Piece(*(2 * sum(count * piece[i] for count, piece in counted) for i in range(3)))


def _axis(whole: _Piece, depth: float, shear_area: float, elastic_shear_area: float) -> Axis:
    return Axis(
        inertia=whole.second_moment,
        elastic_modulus=2 * whole.second_moment / depth,
        plastic_modulus=whole.first_moment,
        shear_area=shear_area,
        elastic_shear_area=elastic_shear_area,
        radius_of_gyration=math.sqrt(whole.second_moment / whole.area),
        depth=depth,
    )


@dataclass(frozen=True)
class _Shape(ABC):
    name: str

    @property
    @abstractmethod
    def area(self) -> float: ...

    @property
    @abstractmethod
    def strong(self) -> Axis: ...

    @property
    @abstractmethod
    def weak(self) -> Axis: ...

    @property
    def mass_per_metre(self) -> float:
        """In t/m."""
        return DENSITY * self.area

    def axis(self, name: AxisName) -> Axis:
        return self.strong if name == "strong" else self.weak

    def _require(self, condition: bool, rule: str) -> None:
        if not condition:
            raise InputError(f"Section '{self.name}' cannot exist: {rule}.")


@dataclass(frozen=True)
class ISection(_Shape):
    """A doubly symmetric I or H section. One without a root radius counts as welded."""

    depth: float
    width: float
    web_thickness: float
    flange_thickness: float
    root_radius: float = 0.0

    def __post_init__(self) -> None:
        plates = self.web_thickness > 0 and self.flange_thickness > 0 and self.root_radius >= 0
        self._require(plates, "its thicknesses must be positive")
        self._require(self.flat_web > 0, "its depth must exceed both flanges and root radii")
        self._require(self.flat_outstand > 0, "its width must exceed the web and both root radii")

    @property
    def welded(self) -> bool:
        return self.root_radius == 0

    @property
    def thickness(self) -> float:
        """Of the thickest plate."""
        return max(self.web_thickness, self.flange_thickness)

    @property
    def web_depth(self) -> float:
        """Between the flanges."""
        return self.depth - 2 * self.flange_thickness

    @property
    def flat_web(self) -> float:
        """Between the fillets."""
        return self.web_depth - 2 * self.root_radius

    @property
    def flat_outstand(self) -> float:
        """From a fillet to the flange's tip."""
        return (self.width - self.web_thickness) / 2 - self.root_radius

    @cached_property
    def area(self) -> float:
        plates = 2 * self.width * self.flange_thickness + self.web_depth * self.web_thickness
        return plates + (4 - math.pi) * self.root_radius**2

    @cached_property
    def strong(self) -> Axis:
        web, flange, inner = self.web_thickness, self.flange_thickness, self.web_depth / 2
        whole = _whole(
            (1, _rectangle(web, 0, inner)),
            (1, _rectangle(self.width, inner, self.depth / 2)),
            (2, _fillet(self.root_radius, inner, -1)),
        )
        shear_area = self.area - 2 * self.width * flange
        if not self.welded:
            shear_area += (web + 2 * self.root_radius) * flange
        return _axis(whole, self.depth, shear_area, min(shear_area, (self.depth - flange) * web))

    @cached_property
    def weak(self) -> Axis:
        whole = _whole(
            (1, _rectangle(self.web_depth, 0, self.web_thickness / 2)),
            (2, _rectangle(self.flange_thickness, 0, self.width / 2)),
            (2, _fillet(self.root_radius, self.web_thickness / 2, +1)),
        )
        flanges = 2 * self.width * self.flange_thickness
        return _axis(whole, self.width, flanges, 5 / 6 * flanges)

    @cached_property
    def torsion_constant(self) -> float:
        """With the stiffening of the two web-to-flange junctions, as in producers' tables."""
        web, flange, radius = self.web_thickness, self.flange_thickness, self.root_radius
        plates = (2 * (self.width - 0.63 * flange) * flange**3 + self.web_depth * web**3) / 3
        inscribed = ((radius + flange) ** 2 + web * (radius + web / 4)) / (2 * radius + flange)
        junction = min(web, flange) / self.thickness * (0.145 + 0.1 * radius / flange)
        return plates + 2 * junction * inscribed**4

    @cached_property
    def warping_constant(self) -> float:
        lever = self.depth - self.flange_thickness
        return self.flange_thickness * self.width**3 * lever**2 / 24

    def reduced_modulus(self, cut: float) -> float:
        """The strong-axis plastic modulus with `cut` removed from each edge of both flanges."""
        self._require(0 <= cut <= self.flat_outstand, "the cut is deeper than its flange outstand")
        lever = self.depth - self.flange_thickness
        return self.strong.plastic_modulus - 2 * cut * self.flange_thickness * lever


@dataclass(frozen=True)
class CircularHollow(_Shape):
    diameter: float
    thickness: float

    def __post_init__(self) -> None:
        hollow = 0 < 2 * self.thickness < self.diameter
        self._require(hollow, "its wall must be thinner than its radius")

    @property
    def depth(self) -> float:
        return self.diameter

    @property
    def width(self) -> float:
        return self.diameter

    @cached_property
    def area(self) -> float:
        return math.pi * (self.diameter - self.thickness) * self.thickness

    @cached_property
    def strong(self) -> Axis:
        outer, inner = self.diameter, self.diameter - 2 * self.thickness
        whole = _Piece(self.area, (outer**3 - inner**3) / 6, math.pi * (outer**4 - inner**4) / 64)
        return _axis(whole, outer, 2 * self.area / math.pi, self.area / 2)

    @property
    def weak(self) -> Axis:
        return self.strong


@dataclass(frozen=True)
class RectangularHollow(_Shape):
    """A hot-finished square or rectangular tube, with corner radii of 1.5 and 1 walls."""

    depth: float
    width: float
    thickness: float

    def __post_init__(self) -> None:
        self._require(self.depth >= self.width, "its depth is the longer side")
        hollow = 0 < 4 * self.thickness <= self.width
        self._require(hollow, "its wall must be at most a quarter of its width")

    @cached_property
    def area(self) -> float:
        return self._about(self.depth, self.width).area

    @cached_property
    def strong(self) -> Axis:
        return self._bending(self.depth, self.width)

    @cached_property
    def weak(self) -> Axis:
        return self._bending(self.width, self.depth)

    def _about(self, depth: float, width: float) -> _Piece:
        wall = self.thickness
        return _whole(
            (1, _rectangle(width, 0, depth / 2)),
            (-2, _fillet(1.5 * wall, depth / 2, -1)),
            (-1, _rectangle(width - 2 * wall, 0, depth / 2 - wall)),
            (2, _fillet(wall, depth / 2 - wall, -1)),
        )

    def _bending(self, depth: float, width: float) -> Axis:
        shear_area = self.area * depth / (depth + width)
        return _axis(self._about(depth, width), depth, shear_area, 5 / 6 * shear_area)


Section: TypeAlias = ISection | CircularHollow | RectangularHollow
