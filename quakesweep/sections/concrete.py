"""Rectangular sections of reinforced concrete, and their analysis in bending."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from quakesweep.errors import DesignError
from quakesweep.units import MM, MPA

# Where the parabola of EN 1992-1-1 reaches its plateau.
_PEAK_STRAIN = 0.002
# Of concrete and of bars, as in the INNOSEIS case studies.
_ULTIMATE_STRAINS = (0.004, 0.04)
_STRIPS = 400
_BISECTIONS = 50


@dataclass(frozen=True)
class Materials:
    fc: float
    fy: float
    tie_fy: float
    concrete_modulus: float
    steel_modulus: float = 200_000 * MPA

    def divided(self, concrete: float, steel: float) -> "Materials":
        """With strengths over these factors."""
        return replace(self, fc=self.fc / concrete, fy=self.fy / steel, tie_fy=self.tie_fy / steel)


def concrete_modulus(fc: float) -> float:
    """Ecm of EN 1992-1-1, table 3.1, from the mean strength."""
    return 22_000 * MPA * math.pow(fc / MPA / 10, 0.3)


class Bars(NamedTuple):
    number: float
    diameter: float

    @property
    def area(self) -> float:
        return self.number * math.pi * self.diameter**2 / 4

    def __str__(self) -> str:
        return f"{self.number:g}d{self.diameter / MM:g}"


@dataclass(frozen=True)
class ConcreteSection:
    """`depth` lies in the frame's plane. The top of a column is its left face."""

    width: float
    depth: float
    cover: float
    """To the outside of the ties."""
    top: Bars
    bottom: Bars
    side: Bars
    """On each side face, between the top and the bottom ones."""
    ties: Bars
    """The legs that cross a shear crack."""
    tie_spacing: float

    @property
    def name(self) -> str:
        size = f"{self.width / MM:g}x{self.depth / MM:g}"
        if self.top != self.bottom:
            return f"{size} {self.top}/{self.bottom}"
        return f"{size} {Bars(2 * (self.top.number + self.side.number), self.top.diameter)}"

    @property
    def flipped(self) -> "ConcreteSection":
        """Whose sagging is this one's hogging."""
        return replace(self, top=self.bottom, bottom=self.top)

    @property
    def area(self) -> float:
        return self.width * self.depth

    @property
    def inertia(self) -> float:
        return self.width * self.depth**3 / 12

    @property
    def steel_area(self) -> float:
        return self.top.area + self.bottom.area + 2 * self.side.area

    @property
    def effective_depth(self) -> float:
        return self.depth - self.cover - self.ties.diameter - self.bottom.diameter / 2

    @property
    def lever(self) -> float:
        """Between the top and the bottom bars."""
        return self.effective_depth + self.flipped.effective_depth - self.depth

    @property
    def tie_ratio(self) -> float:
        return self.ties.area / (self.width * self.tie_spacing)

    def squash_load(self, materials: Materials) -> float:
        return (self.area - self.steel_area) * materials.fc + self.steel_area * materials.fy


class State(NamedTuple):
    """A section in sagging."""

    moment: float
    curvature: float
    neutral_axis: float
    """From the compressed face."""


def first_yield(section: ConcreteSection, materials: Materials, compression: float) -> State:
    """Where the bars yield or, under a high axial load, the concrete reaches its strength."""
    yield_strain = materials.fy / materials.steel_modulus
    return _first_to(section, materials, compression, _PEAK_STRAIN, yield_strain)


def ultimate(section: ConcreteSection, materials: Materials, compression: float) -> State:
    """Without confinement or strain hardening."""
    return _first_to(section, materials, compression, *_ULTIMATE_STRAINS)


@cache
def _first_to(
    section: ConcreteSection,
    materials: Materials,
    compression: float,
    concrete_strain: float,
    bar_strain: float,
) -> State:
    """The plane section that balances the axial load with one of the two strains reached."""
    depth = section.effective_depth
    # Turning about the bars and then about the top face, the axial force only rises.
    low, high = -bar_strain, concrete_strain + (concrete_strain + bar_strain)
    if _resultants(section, materials, concrete_strain, 0.0)[0] <= compression:
        raise DesignError(
            f"A column of {section.name} is crushed by its gravity load of {compression:.0f} kN "
            "alone. Check its size, the concrete's strength and the loads."
        )
    for _ in range(_BISECTIONS):
        turn = (low + high) / 2
        top = min(turn, concrete_strain)
        curvature = (top + bar_strain - (turn - top)) / depth
        axial, moment = _resultants(section, materials, top, curvature)
        low, high = (turn, high) if axial < compression else (low, turn)
    return State(moment, curvature, top / curvature)


def _resultants(
    section: ConcreteSection, materials: Materials, top: float, curvature: float
) -> tuple[float, float]:
    """Compression, and the moment about mid-depth. `top` is the shortening of the top face."""
    upper, side = section.depth - section.flipped.effective_depth, round(section.side.number)
    layers = np.linspace(upper, section.effective_depth, side + 2)
    areas = [section.top.area, *[2 * section.side.area / max(side, 1)] * side, section.bottom.area]
    stresses = (materials.steel_modulus * (top - curvature * layers)).clip(
        -materials.fy, materials.fy
    )
    strips = (np.arange(_STRIPS) + 0.5) * section.depth / _STRIPS
    shares = ((top - curvature * strips) / _PEAK_STRAIN).clip(0, 1)
    concrete = materials.fc * shares * (2 - shares) * section.area / _STRIPS
    forces = np.concatenate([stresses * areas, concrete])
    return float(forces.sum()), float(forces @ (section.depth / 2 - np.append(layers, strips)))
