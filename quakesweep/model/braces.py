"""Steel braces that buckle, lose strength and fracture."""

import math
from dataclasses import dataclass

from quakesweep.codes import en1993
from quakesweep.model.elements import FibreTruss
from quakesweep.model.laws import Fatiguing, Smooth
from quakesweep.sections import AxisName, CircularHollow, ISection, Section, Steel
from quakesweep.sections.strips import strips

_STRIPS_PER_SIDE = 5
_FATIGUE_EXPONENT = 0.3


@dataclass(frozen=True)
class Brace:
    """All that the brace models need to know of one brace."""

    section: Section
    steel: Steel
    length: float
    """From node to node."""
    expected: float = 1.0
    """The yield strength to use over the nominal one."""
    clear_ratio: float = 1.0
    """The share of `length` between the gussets. The rest is rigid."""
    buckling_factor: float = 1.0
    """Buckling length over clear length: 1 between pins, 0.5 if clamped or held at mid-length."""
    camber: float = 0.001
    """The initial bow over the buckling length."""
    axis: AxisName = "weak"

    @property
    def fy(self) -> float:
        return self.expected * self.steel.yield_strength(self.section)

    @property
    def yield_force(self) -> float:
        return self.fy * self.section.area

    @property
    def clear_length(self) -> float:
        return self.clear_ratio * self.length

    @property
    def buckling_length(self) -> float:
        return self.buckling_factor * self.clear_length

    @property
    def stiffness(self) -> float:
        return self.steel.E * self.section.area / self.clear_length

    @property
    def yield_elongation(self) -> float:
        return self.yield_force / self.stiffness

    @property
    def slenderness(self) -> float:
        """Lambda-bar, at the expected strength."""
        nominal = en1993.slenderness(self.section, self.steel, self.buckling_length, self.axis)
        return nominal * math.sqrt(self.expected)

    @property
    def fracture_strain(self) -> float:
        """The range of fibre strain that breaks it in one cycle: Karamanci and Lignos (2014)."""
        section, hardness = self.section, self.steel.E / self.fy
        slenderness = self.buckling_length / section.axis(self.axis).radius_of_gyration
        if isinstance(section, CircularHollow):
            wall = section.diameter / section.thickness
            return 0.748 * slenderness**-0.399 * wall**-0.628 * hardness**0.201
        if isinstance(section, ISection):
            flange = section.width / (2 * section.flange_thickness)
            web = section.flat_web / section.web_thickness
            return 0.0391 * slenderness**-0.234 * flange**-0.169 * web**-0.065 * hardness**0.351
        wall = section.depth / section.thickness - 3
        return 0.291 * slenderness**-0.484 * wall**-0.613 * hardness**0.303


def fibre_brace(name: str, start: str, end: str, brace: Brace) -> FibreTruss:
    """The brace as fibres, between two nodes that are `brace.length` apart."""
    clear = brace.clear_ratio
    if isinstance(brace.section, CircularHollow):
        hardening, sharpness, in_compression = 0.005, 24.0, 0.02
    elif isinstance(brace.section, ISection):
        hardening, sharpness, in_compression = 0.001, 20.0, 0.02
    else:
        hardening, sharpness, in_compression = 0.001, 22.0, 0.03
    steel = Smooth(brace.steel.E / clear, brace.fy, hardening, sharpness, (0.925, 0.25), (0.02, in_compression))
    depth = 1 / (brace.buckling_factor * math.sqrt(clear))
    fibres = strips(brace.section, brace.axis, _STRIPS_PER_SIDE)
    return FibreTruss(
        name,
        start,
        end,
        law=Fatiguing(steel, clear * brace.fracture_strain, _FATIGUE_EXPONENT),
        fibres=tuple((depth * distance, area) for distance, area in fibres),
        camber=brace.camber * math.sqrt(clear),
    )
