"""Steel braces that buckle, lose strength and fracture."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from quakesweep.codes import en1993
from quakesweep.model.elements import FibreTruss, Truss
from quakesweep.model.frame import Limits
from quakesweep.model.laws import Fatiguing, Law, Pinched, Smooth
from quakesweep.sections import AxisName, CircularHollow, ISection, Section, Steel
from quakesweep.sections.strips import strips

BraceModel: TypeAlias = Literal["phenomenological", "fibre"]
DEFAULT_BRACE_MODEL: BraceModel = "phenomenological"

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
    def buckling_force(self) -> float:
        """At the expected strength, on the section's own buckling curve."""
        imperfection = en1993.imperfection_factor(self.section, self.steel, self.axis)
        return self.yield_force * en1993.buckling_reduction(self.slenderness, imperfection)

    def post_buckling_force(self, shortening: float) -> float:
        """What a plastic hinge at mid-length still carries."""
        return 0.3 * self.buckling_force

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


def brace_element(
    name: str, start: str, end: str, brace: Brace, model: BraceModel = DEFAULT_BRACE_MODEL
) -> Truss | FibreTruss:
    """The brace between two nodes that are `brace.length` apart. Gauge its "axial" part."""
    if model == "fibre":
        return fibre_brace(name, start, end, brace)
    return Truss(name, start, end, brace_law(brace))


def brace_limits(brace: Brace) -> tuple[Limits, Limits]:
    """Elongation and shortening: the plastic ones of EN 1998-3, B.2 and B.3, plus the elastic."""
    compact = en1993.compression_class(brace.section, brace.steel) == 1
    buckling = brace.buckling_force / brace.stiffness
    return (
        Limits(*((1 + n) * brace.yield_elongation for n in (0.25, 7, 9))),
        Limits(*((1 + n) * buckling for n in ((0.25, 4, 6) if compact else (0.25, 1, 2)))),
    )


def brace_law(brace: Brace) -> Law:
    """Force against elongation, as one cheap law."""
    dy, fy, nb = brace.yield_elongation, brace.yield_force, brace.buckling_force
    dc = nb / brace.stiffness
    tension = ((dy, fy), (20 * dy, 1.05 * fy))
    return Pinched(tension, ((dc, nb), (3 * dc, 0.5 * nb), (20 * dy, 0.2 * nb)), 0.5, 0.5)


def fibre_brace(name: str, start: str, end: str, brace: Brace) -> FibreTruss:
    """The brace as fibres, between two nodes that are `brace.length` apart."""
    clear = brace.clear_ratio
    if isinstance(brace.section, CircularHollow):
        hardening, sharpness, in_compression = 0.005, 24.0, 0.02
    elif isinstance(brace.section, ISection):
        hardening, sharpness, in_compression = 0.001, 20.0, 0.02
    else:
        hardening, sharpness, in_compression = 0.001, 22.0, 0.03
    steel = Smooth(
        brace.steel.E / clear, brace.fy, hardening, sharpness, (0.925, 0.25), (0.02, in_compression)
    )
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
