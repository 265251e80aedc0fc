"""EN 1993-1-1:2005: classes and resistances of steel members, in kN and m.

Axial force is positive in compression. The partial factors have their recommended value, 1.
"""

import math
from typing import NamedTuple

from quakesweep.sections import (
    AxisName,
    CircularHollow,
    ISection,
    RectangularHollow,
    Section,
    Steel,
)
from quakesweep.units import MM, MPA

LEAST_MOMENT = 1e-3
"""Keeps a ratio finite where axial force leaves a member no moment at all."""

_IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}

# Table 5.2: the largest c/t over epsilon of classes 1, 2 and 3, in uniform compression.
_OUTSTAND = (9.0, 10.0, 14.0)
_INTERNAL = (33.0, 38.0, 42.0)
_TUBE = (50.0, 70.0, 90.0)

# EN 1993-1-5, tables 4.1 and 4.2: the buckling factor of a plate, and the constant in its rho.
_OUTSTAND_PLATE = (0.43, 0.188)
_INTERNAL_PLATE = (4.0, 0.22)
_BENT_PLATE = (23.9, 0.11)


class _Plates(NamedTuple):
    """The flat parts across and along the plane of bending, each as c/(t epsilon) and an area."""

    flange: float
    flange_area: float
    web: float
    web_area: float
    outstands: bool


def epsilon(section: Section, steel: Steel) -> float:
    return math.sqrt(235 * MPA / steel.yield_strength(section))


def section_class(
    section: Section, steel: Steel, axial: float = 0.0, axis: AxisName = "strong"
) -> int:
    """The class, 1 to 4, in bending with an axial force: table 5.2. Tension counts as none."""
    if isinstance(section, CircularHollow):
        return _class(_tube_slenderness(section, steel), _TUBE)
    plates, fy = _plates(section, steel, axis), steel.yield_strength(section)
    flange = _class(plates.flange, _OUTSTAND if plates.outstands else _INTERNAL)
    if plates.outstands and axis == "weak":
        # The web lies on the neutral axis, so only the axial force can buckle it.
        if axial <= 0:
            return flange
        stress_ratio = min(axial / (section.area * fy), 1.0)
        return max(flange, _class(plates.web * math.sqrt(stress_ratio), _INTERNAL))
    if axial <= 0:
        return max(flange, _class(plates.web, (72.0, 83.0, 124.0)))
    alpha = min(0.5 + axial / (2 * plates.web_area * fy), 1.0)
    psi = min(2 * axial / (section.area * fy) - 1, 1.0)
    limits = 396 / (13 * alpha - 1), 456 / (13 * alpha - 1), 42 / (0.67 + 0.33 * psi)
    return max(flange, _class(plates.web, limits))


def compression_class(section: Section, steel: Steel) -> int:
    """The class in uniform compression, as of a brace."""
    return section_class(section, steel, math.inf)


def effective_area(section: Section, steel: Steel) -> float:
    """The area in uniform compression: the gross one, but for class 4 (EN 1993-1-5, 4.4)."""
    if compression_class(section, steel) < 4:
        return section.area
    if isinstance(section, CircularHollow):
        return section.area * _tube_reduction(section, steel)
    plates = _plates(section, steel, "strong")
    flange = _plate_reduction(
        plates.flange, _OUTSTAND_PLATE if plates.outstands else _INTERNAL_PLATE
    )
    web = _plate_reduction(plates.web, _INTERNAL_PLATE)
    return section.area - (1 - flange) * plates.flange_area - (1 - web) * plates.web_area


def axial_resistance(section: Section, steel: Steel) -> float:
    """Npl,Rd of 6.2.3."""
    return section.area * steel.yield_strength(section)


def shear_resistance(section: Section, steel: Steel, axis: AxisName = "strong") -> float:
    """Vpl,Rd of 6.2.6, or less for a web that buckles (EN 1993-1-5, 5.3, without stiffeners)."""
    fy = steel.yield_strength(section)
    area = section.axis(axis).shear_area
    if isinstance(section, ISection) and axis == "strong":
        web = section.web_depth / (section.web_thickness * epsilon(section, steel))
        if web > 72:
            area = section.web_depth * section.web_thickness * 0.83 * 86.4 / web
    return area * fy / math.sqrt(3)


def plastic_moment(
    section: Section, steel: Steel, axial: float = 0.0, axis: AxisName = "strong"
) -> float:
    """MN,Rd of 6.2.9.1, whatever the class. Zero once the axial force alone yields the section."""
    fy = steel.yield_strength(section)
    moment = section.axis(axis).plastic_modulus * fy
    n = min(abs(axial) / (section.area * fy), 1.0)
    if isinstance(section, CircularHollow):
        return moment * (1 - math.pow(n, 1.7))
    if isinstance(section, RectangularHollow):
        flanges = 2 * section.thickness * (section.width if axis == "strong" else section.depth)
    else:
        flanges = 2 * section.width * section.flange_thickness
    a = min(1 - flanges / section.area, 0.5)
    if isinstance(section, ISection) and axis == "weak":
        return moment * (1 - (max(n - a, 0.0) / (1 - a)) ** 2)
    return moment * min((1 - n) / (1 - a / 2), 1.0)


def moment_resistance(
    section: Section,
    steel: Steel,
    axial: float = 0.0,
    axis: AxisName = "strong",
    shear: float = 0.0,
) -> float:
    """The section's resistance for its class, with axial force and shear: 6.2.5 to 6.2.10."""
    grade, fy = section_class(section, steel, axial, axis), steel.yield_strength(section)
    if grade <= 2:
        moment = plastic_moment(section, steel, axial, axis)
    else:
        area = effective_area(section, steel) if grade == 4 and axial > 0 else section.area
        moment = _modulus(section, steel, axis, grade) * max(fy - abs(axial) / area, 0.0)
    if not shear:
        return moment
    rho = min(max(2 * abs(shear) / shear_resistance(section, steel, axis) - 1, 0.0), 1.0) ** 2
    if isinstance(section, ISection) and axis == "strong":
        web_modulus = section.web_thickness * section.web_depth**2 / 4
        return max(moment - rho * web_modulus * fy, 0.0)
    return moment * (1 - rho)


def slenderness(section: Section, steel: Steel, length: float, axis: AxisName = "weak") -> float:
    """Lambda-bar of 6.3.1.3 on the gross area, for a buckling length."""
    yield_slenderness = math.pi * math.sqrt(steel.E / steel.yield_strength(section))
    return length / (section.axis(axis).radius_of_gyration * yield_slenderness)


def imperfection_factor(section: Section, steel: Steel, axis: AxisName = "weak") -> float:
    """Alpha of the buckling curve in table 6.2. Tubes count as hot-finished."""
    high_strength = steel.fy >= 460 * MPA
    if not isinstance(section, ISection):
        return _IMPERFECTION["a0" if high_strength else "a"]
    thick = section.flange_thickness > 40.001 * MM
    if section.welded:
        curves = ("c", "d") if thick else ("b", "c")
    elif section.flange_thickness > 100 * MM:
        curves = ("c", "c") if high_strength else ("d", "d")
    elif section.depth > 1.2001 * section.width and not thick:
        curves = ("a0", "a0") if high_strength else ("a", "b")
    else:
        curves = ("a", "a") if high_strength else ("b", "c")
    return _IMPERFECTION[curves[axis == "weak"]]


def buckling_reduction(relative_slenderness: float, imperfection: float) -> float:
    """Chi of 6.3.1.2."""
    phi = (1 + imperfection * (relative_slenderness - 0.2) + relative_slenderness**2) / 2
    return min(1 / (phi + math.sqrt(phi**2 - relative_slenderness**2)), 1.0)


def buckling_resistance(
    section: Section, steel: Steel, length: float, axis: AxisName = "weak"
) -> float:
    """Nb,Rd of 6.3.1 in uniform compression, for a buckling length."""
    return _flexural_buckling(section, steel, length, axis, effective_area(section, steel))[1]


def critical_moment(section: ISection, steel: Steel, length: float, c1: float = 1.0) -> float:
    """Mcr between fork supports, loaded at the shear centre. `c1` is 1 for a uniform moment."""
    euler = math.pi**2 * steel.E / length**2
    twisting = steel.G * section.torsion_constant + euler * section.warping_constant
    return c1 * math.sqrt(euler * section.weak.inertia * twisting)


def moment_gradient_factor(end_ratio: float) -> float:
    """C1 = 1/kc^2 (table 6.6) for a linear moment. `end_ratio` is -1 in double curvature."""
    return (1.33 - 0.33 * end_ratio) ** 2


def lateral_torsional_resistance(
    section: Section, steel: Steel, length: float, c1: float = 1.0
) -> float:
    """Mb,Rd of 6.3.2.2 about the strong axis, for a length between lateral restraints."""
    modulus = _modulus(section, steel, "strong", section_class(section, steel))
    moment = modulus * steel.yield_strength(section)
    return moment * _lateral_torsional_reduction(section, steel, length, c1, moment)


def member_utilisation(
    section: Section,
    steel: Steel,
    axial: float,
    moment: float,
    length: float,
    axis: AxisName = "strong",
    *,
    end_ratio: float = 1.0,
    lateral_length: float | None = None,
) -> float:
    """The larger of (6.61) and (6.62), by annex B, for compression and bending about `axis`.

    `length` is the buckling length in the plane of bending. `lateral_length` is that between
    restraints out of the plane: by default the same, and 0 for a member held all along.
    `end_ratio` is the smaller end moment over the larger. The ends need `moment_resistance` too.
    """
    axial, lateral = max(axial, 0.0), length if lateral_length is None else lateral_length
    grade = section_class(section, steel, axial, axis)
    area = effective_area(section, steel) if grade == 4 else section.area
    other: AxisName = "weak" if axis == "strong" else "strong"
    lambda_in, resistance_in = _flexural_buckling(section, steel, length, axis, area)
    lambda_out, resistance_out = _flexural_buckling(section, steel, lateral, other, area)
    n_in, n_out = axial / resistance_in, axial / resistance_out
    uniform = max(0.6 + 0.4 * end_ratio, 0.4)

    bending = _modulus(section, steel, axis, grade) * steel.yield_strength(section)
    is_open = isinstance(section, ISection)
    if grade > 2:
        growth = 0.6 * min(lambda_in, 1.0)
    elif is_open and axis == "weak":
        growth = min(2 * lambda_in - 0.6, 1.4)
    else:
        growth = min(lambda_in - 0.2, 0.8)
    k_in = uniform * (1 + growth * min(n_in, 1.0))

    if axis == "weak":
        k_out = k_in * (0.6 if grade <= 2 else 1.0)
    elif is_open and lateral > 0:
        c1 = moment_gradient_factor(end_ratio)
        bending *= _lateral_torsional_reduction(section, steel, lateral, c1, bending)
        relief = (0.1 if grade <= 2 else 0.05) * min(lambda_out, 1.0) / (uniform - 0.25)
        k_out = 1 - relief * min(n_out, 1.0)
        if grade <= 2 and lambda_out < 0.4:
            k_out = min(k_out, 0.6 + lambda_out)
    else:
        k_out = k_in * (0.6 if grade <= 2 else 0.8)
    return max(n_in + k_in * abs(moment) / bending, n_out + k_out * abs(moment) / bending)


def _class(plate_slenderness: float, limits: tuple[float, float, float]) -> int:
    for grade, limit in enumerate(limits, start=1):
        if plate_slenderness <= limit:
            return grade
    return 4


def _plates(section: ISection | RectangularHollow, steel: Steel, axis: AxisName) -> _Plates:
    eps = epsilon(section, steel)
    if isinstance(section, ISection):
        outstand, flange = section.flat_outstand, section.flange_thickness
        flat, web = section.flat_web, section.web_thickness
        return _Plates(
            outstand / (flange * eps), 4 * outstand * flange, flat / (web * eps), flat * web, True
        )
    wall = section.thickness
    across, along = section.width - 3 * wall, section.depth - 3 * wall
    if axis == "weak":
        across, along = along, across
    return _Plates(
        across / (wall * eps), 2 * across * wall, along / (wall * eps), 2 * along * wall, False
    )


def _plate_reduction(plate_slenderness: float, plate: tuple[float, float]) -> float:
    buckling_factor, constant = plate
    relative = plate_slenderness / (28.4 * math.sqrt(buckling_factor))
    fully_effective = 0.5 + math.sqrt(0.25 - constant)
    return 1.0 if relative <= fully_effective else (relative - constant) / relative**2


def _tube_slenderness(section: CircularHollow, steel: Steel) -> float:
    return section.diameter / (section.thickness * epsilon(section, steel) ** 2)


def _tube_reduction(section: CircularHollow, steel: Steel) -> float:
    """Class 4 tubes are shells to the 2005 text. This is its successor's rule, as recalled."""
    return math.sqrt(_TUBE[2] / _tube_slenderness(section, steel))


def _modulus(section: Section, steel: Steel, axis: AxisName, grade: int) -> float:
    """W for the class. In class 4 the weakest plate limits the stress: on the safe side."""
    properties = section.axis(axis)
    if grade < 4:
        return properties.plastic_modulus if grade <= 2 else properties.elastic_modulus
    if isinstance(section, CircularHollow):
        return properties.elastic_modulus * _tube_reduction(section, steel)
    plates = _plates(section, steel, axis)
    flange = _plate_reduction(
        plates.flange, _OUTSTAND_PLATE if plates.outstands else _INTERNAL_PLATE
    )
    return properties.elastic_modulus * min(flange, _plate_reduction(plates.web, _BENT_PLATE))


def _flexural_buckling(
    section: Section, steel: Steel, length: float, axis: AxisName, area: float
) -> tuple[float, float]:
    """The relative slenderness and the resistance, with `area` effective."""
    relative = slenderness(section, steel, length, axis) * math.sqrt(area / section.area)
    reduction = buckling_reduction(relative, imperfection_factor(section, steel, axis))
    return relative, reduction * area * steel.yield_strength(section)


def _lateral_torsional_reduction(
    section: Section, steel: Steel, length: float, c1: float, moment: float
) -> float:
    if not isinstance(section, ISection) or length <= 0:
        return 1.0
    narrow = section.depth > 2.0001 * section.width
    curve = ("c", "d")[narrow] if section.welded else ("a", "b")[narrow]  # table 6.4
    relative = math.sqrt(moment / critical_moment(section, steel, length, c1))
    return buckling_reduction(relative, _IMPERFECTION[curve])
