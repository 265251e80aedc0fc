"""Steel braces that buckle, lose strength and fracture: as fibres, or as one cheap law."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from quakesweep.codes import en1993
from quakesweep.model.elements import FibreTruss
from quakesweep.model.laws import Bilinear, Fatiguing, Law, Parallel, Pinched, Smooth
from quakesweep.model.watched import Limits
from quakesweep.sections import AxisName, CircularHollow, ISection, Section, Steel
from quakesweep.sections.strips import strips

BraceModel: TypeAlias = Literal["phenomenological", "fibre"]
DEFAULT_BRACE_MODEL: BraceModel = "phenomenological"

_STRIPS_PER_SIDE = 5
_LEAST_CAMBER = 0.001
# Of the fibres' Coffin-Manson curve: Karamanci and Lignos (2014).
_FATIGUE_EXPONENT = 0.3

# The cheap law's constants were fitted to the fibre brace, not to any test: 16 braces of
# slenderness 0.7 to 2.1 under three protocols. validation/cases/steel_braces.py checks others.
_RESIDUAL_SHORTENING = 0.04
_SLACK = 0.9
_PINCH_FORCE = 0.6
_FRACTURE_RANGE = (0.063, 2.47, 1.62)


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
        return self.yield_force * en1993.buckling_reduction(self.slenderness, self._imperfection)

    @property
    def bow(self) -> float:
        """The initial bow behind that curve, which stands for residual stresses too."""
        core = self.section.axis(self.axis).elastic_modulus / self.section.area
        equivalent = self._imperfection * (self.slenderness - 0.2) * core
        return max(equivalent, _LEAST_CAMBER * self.buckling_length)

    def post_buckling_force(self, shortening: float) -> float:
        """What it carries with a plastic hinge at mid-length, after Georgescu.

        The bow is f = (Mp / N) (1 - N / Ny), and shortens it by pi^2 (f^2 - f0^2) / (4 L).
        """
        lever = self.section.axis(self.axis).plastic_modulus / self.section.area
        forces = np.geomspace(1, 1e-3, 200) * self.buckling_force
        bows = lever * (self.yield_force / forces - 1)
        per_wave = math.pi**2 * np.maximum(bows**2 - self.bow**2, 0) / (4 * self.buckling_length)
        # A slender brace snaps back along this curve, which a rising shortening jumps across.
        path = np.maximum.accumulate(forces / self.stiffness + per_wave / self.buckling_factor)
        return float(np.interp(shortening, path, forces))

    @property
    def fracture_strain(self) -> float:
        """The range of fibre strain that breaks it in one cycle: Karamanci and Lignos (2014)."""
        section, hardness = self.section, self.steel.E / self.fy
        slenderness = self.buckling_length / section.axis(self.axis).radius_of_gyration
        if isinstance(section, CircularHollow):
            wall = section.diameter / section.thickness
            return float(0.748 * slenderness**-0.399 * wall**-0.628 * hardness**0.201)
        if isinstance(section, ISection):
            flange = section.width / (2 * section.flange_thickness)
            plates = flange**-0.169 * (section.flat_web / section.web_thickness) ** -0.065
            return float(0.0391 * slenderness**-0.234 * plates * hardness**0.351)
        wall = section.depth / section.thickness - 3
        return float(0.291 * slenderness**-0.484 * wall**-0.613 * hardness**0.303)

    @property
    def _imperfection(self) -> float:
        return en1993.imperfection_factor(self.section, self.steel, self.axis)


def brace_limits(brace: Brace) -> tuple[Limits, Limits]:
    """Elongation and shortening: the plastic ones of EN 1998-3, B.2 and B.3, plus the elastic."""
    compact = en1993.compression_class(brace.section, brace.steel) == 1
    buckling = brace.buckling_force / brace.stiffness
    return (
        Limits(*((1 + n) * brace.yield_elongation for n in (0.25, 7, 9))),
        Limits(*((1 + n) * buckling for n in ((0.25, 4, 6) if compact else (0.25, 1, 2)))),
    )


def brace_law(brace: Brace) -> Law:
    """Force against elongation: a hinge that bends to and fro, beside a bar that goes slack."""
    strength, buckling, stretch = brace.yield_force, brace.buckling_force, brace.yield_elongation
    far = max(_RESIDUAL_SHORTENING * brace.clear_length, 4 * stretch)
    residual = min(brace.post_buckling_force(far), 0.8 * buckling)
    hinge = Bilinear(residual / stretch, residual)

    first = buckling / brace.stiffness
    middle = max(math.sqrt(first * far), 1.5 * stretch)
    falling = max(brace.post_buckling_force(middle) - residual, 0.02 * buckling)
    # The last force stays above zero: at zero the solver's law would reload from elsewhere.
    peak = buckling - hinge.stiffness * first
    compression = ((first, peak), (middle, min(falling, peak)), (far, 0.01 * buckling))
    tension = ((stretch, strength - residual), (100 * stretch, 1.1 * strength - residual))
    pinch = _PINCH_FORCE * (buckling / strength) ** 2
    loops = Parallel((hinge, Pinched(tension, compression, _SLACK, pinch)))
    # The hinge turns, and its fibres strain, as the square root of the shortening.
    return Fatiguing(loops, _fracture_range(brace), 2 * _FATIGUE_EXPONENT)


def _fracture_range(brace: Brace) -> float:
    constant, of_strain, of_slenderness = _FRACTURE_RANGE
    slenderness = brace.buckling_length / brace.section.axis(brace.axis).radius_of_gyration
    strain = constant * brace.fracture_strain**of_strain * slenderness**of_slenderness
    return float(strain * brace.clear_length)


def fibre_brace(name: str, start: str, end: str, brace: Brace) -> FibreTruss:
    """The brace as fibres, with the steel of Karamanci and Lignos (2014).

    One half wave from node to node stands for any clear length and any number of waves. Scaling
    the modulus and the depth gives it the same stiffness, buckling load and hinge.
    """
    clear = brace.clear_ratio
    if isinstance(brace.section, CircularHollow):
        hardening, sharpness, growth = 0.005, 24.0, (0.02, 0.02)
    elif isinstance(brace.section, ISection):
        hardening, sharpness, growth = 0.001, 20.0, (0.02, 0.02)
    else:
        hardening, sharpness, growth = 0.001, 22.0, (0.02, 0.03)
    steel = Smooth(brace.steel.E / clear, brace.fy, hardening, sharpness, (0.925, 0.25), growth)
    depth = 1 / (brace.buckling_factor * math.sqrt(clear))
    fibres = strips(brace.section, brace.axis, _STRIPS_PER_SIDE)
    return FibreTruss(
        name,
        start,
        end,
        law=Fatiguing(steel, clear * brace.fracture_strain, _FATIGUE_EXPONENT),
        fibres=tuple((depth * distance, area) for distance, area in fibres),
        camber=depth * brace.bow / brace.length,
        # As much as gives it the frequency of a real half wave.
        mass=brace.section.mass_per_metre * brace.length * brace.buckling_factor**2 * clear**3,
        single_cycle_range=_fracture_range(brace),
    )
