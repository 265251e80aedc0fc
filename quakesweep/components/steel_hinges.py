"""Plastic hinges of steel beams and columns, from the section alone.

In every function `stiffness` is the hinge's share of the member's elasticity, from
`split_flexibility`, and `expected` is the yield strength to use over the nominal one.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from quakesweep.codes import en1993
from quakesweep.errors import DesignError
from quakesweep.model.laws import Backbone, Deteriorating, Multilinear
from quakesweep.sections import AxisName, ISection, Section, Steel
from quakesweep.units import MM, MPA


class _Predictors(NamedTuple):
    web: float
    flange: float
    lateral: float
    span: float
    depth: float
    strength: float


_LABELS = ("h/tw", "b/2tf", "Lb/ry", "shear span/depth", "depth in mm", "fy in MPa")


class _PowerLaw(NamedTuple):
    """A constant, and the exponent of each predictor."""

    constant: float
    web: float
    flange: float
    lateral: float = 0.0
    span: float = 0.0
    depth: float = 0.0
    strength: float = 0.0

    def __call__(self, member: _Predictors) -> float:
        scaled = member._replace(depth=member.depth / 533, strength=member.strength / 355)
        return self.constant * math.prod(map(math.pow, scaled, self[1:]))


class _BeamRegression(NamedTuple):
    yield_ratio: float
    capping_ratio: float
    pre_capping: _PowerLaw
    post_capping: _PowerLaw
    energy: _PowerLaw


# Lignos and Krawinkler (2011), "Deterioration Modeling of Steel Components in Support of
# Collapse Prediction of Steel Moment Frames under Earthquake Loading".
_REDUCED = _BeamRegression(
    1.06,
    1.09,
    _PowerLaw(0.19, -0.314, -0.100, lateral=-0.185, span=0.113, depth=-0.760, strength=-0.070),
    _PowerLaw(9.52, -0.513, -0.863, lateral=-0.108, strength=-0.360),
    _PowerLaw(585, -1.14, -0.632, lateral=-0.205, strength=-0.391),
)
_DEEP = _BeamRegression(
    1.17,
    1.11,
    _PowerLaw(0.318, -0.550, -0.345, lateral=-0.023, span=0.090, depth=-0.330, strength=-0.130),
    _PowerLaw(7.50, -0.610, -0.710, lateral=-0.110, depth=-0.161, strength=-0.320),
    _PowerLaw(536, -1.26, -0.525, lateral=-0.130, strength=-0.291),
)
_SHALLOW = _BeamRegression(
    1.17,
    1.11,
    _PowerLaw(0.0865, -0.365, -0.140, span=0.340, depth=-0.721, strength=-0.230),
    _PowerLaw(5.63, -0.565, -0.800, depth=-0.280, strength=-0.430),
    _PowerLaw(495, -1.34, -0.595, strength=-0.360),
)

# What the tests behind each regression covered, in the order of _LABELS. Recalled.
_REDUCED_RANGE = ((21, 55), (4.5, 7.5), (20, 65), (2.3, 6.3), (533, 914), (262, 435))
_OTHER_RANGE = ((20, 55), (4, 8), (20, 80), (2.5, 7), (102, 914), (240, 450))
_COLUMN_RANGE = ((3.71, 57.5), (1.82, 8.52), (38.4, 120))
_COLUMN_AXIAL_RANGE = (0.0, 0.75)
MOST_HINGE_LOAD = 0.9
"""Over the squash load. A hinge that is given more would have no strength to converge on."""

# Lb/ry of a beam whose bracing is not given: about what seismic codes allow beside a hinge.
_BRACED_BEAM = 50.0

# (plastic rotation, moment over yield moment): table 6.1 of Maglio's thesis.
_THESIS_POINTS = ((0.0, 1.0), (0.016, 1.2), (0.028, 1.2), (0.075, 0.67))


def beam_hinge(
    section: ISection,
    steel: Steel,
    *,
    stiffness: float,
    length: float,
    expected: float,
    unbraced_length: float | None = None,
    reduced_modulus: float | None = None,
    axial: float = 0.0,
) -> Deteriorating:
    """A bare steel beam in double curvature, with `length` between its two hinges.

    `reduced_modulus` is the plastic modulus at the cut of a reduced beam section. An `axial`
    force lowers the strength as in EN 1993.
    """
    member = _beam_predictors(section, steel, length, expected, unbraced_length)
    regression = _REDUCED if reduced_modulus else _DEEP if member.depth > 533 else _SHALLOW
    modulus = reduced_modulus or section.strong.plastic_modulus
    carried = min(abs(axial) / expected, MOST_HINGE_LOAD * en1993.axial_resistance(section, steel))
    modulus *= en1993.plastic_moment(section, steel, carried) / en1993.plastic_moment(
        section, steel
    )
    backbone = Backbone(
        yield_force=regression.yield_ratio * modulus * member.strength * MPA,
        capping_ratio=regression.capping_ratio,
        pre_capping=regression.pre_capping(member),
        post_capping=regression.post_capping(member),
        residual_ratio=0.4,
        ultimate=0.2,
    )
    backbone = _without_member(backbone, 6 * steel.E * section.strong.inertia / length)
    energy = regression.energy(member)
    return Deteriorating(stiffness, backbone, backbone, energy, energy, energy)


def column_hinge(
    section: ISection,
    steel: Steel,
    *,
    stiffness: float,
    length: float,
    expected: float,
    axial: float,
    axis: AxisName = "strong",
    unbraced_length: float | None = None,
    carried: tuple[float, float] | None = None,
) -> Deteriorating:
    """A column of clear `length` in double curvature, under a gravity force `axial`.

    Lignos et al. (2019), "Proposed Updates to the ASCE 41 Nonlinear Modeling Parameters for
    Wide-Flange Steel Columns in Support of Performance-Based Seismic Engineering". It covers
    the strong axis. The weak one borrows its rotations, with the M-N strength of EN 1993.

    `carried` is the axial force under a positive and under a negative moment. It sets the two
    strengths. The deterioration stays that of the gravity force, which the regressions take.
    """
    member = _predictors(section, steel, length, expected, unbraced_length or length)
    n = _axial_ratio(section, steel, expected, axial)
    chord = column_backbone(section, steel, length, expected, n, axis, unbraced_length)
    squash = expected * en1993.axial_resistance(section, steel)
    ratios = (abs(force) / squash for force in carried) if carried else (n, n)
    positive, negative = (
        _without_member(
            replace(chord, yield_force=_column_moment(section, steel, expected, ratio, axis)),
            6 * steel.E * section.axis(axis).inertia / length,
        )
        for ratio in ratios
    )
    if n <= 0.35:
        energy = min(_column_power_law(member, n, 25_500, -2.14, -0.53, 4.92), 3.0)
    else:
        energy = min(_column_power_law(member, n, 268_000, -2.30, -1.30, 1.19), 3.0)
    # The law reckons its energy from the positive yield moment.
    energy *= chord.yield_force / positive.yield_force
    return Deteriorating(stiffness, positive, negative, energy, 0.9 * energy, 0.9 * energy)


def column_backbone(
    section: ISection,
    steel: Steel,
    length: float,
    expected: float,
    n: float,
    axis: AxisName = "strong",
    unbraced_length: float | None = None,
) -> Backbone:
    """Moment against chord rotation, under `n` times the squash load: Lignos et al. (2019)."""
    member = _predictors(section, steel, length, expected, unbraced_length or length)
    power_law = partial(_column_power_law, member, n)
    return Backbone(
        yield_force=_column_moment(section, steel, expected, n, axis),
        # A flat branch before the peak makes the solver's stiffness matrix singular.
        capping_ratio=min(max(power_law(12.5, -0.2, -0.4, 0.4), 1.01), 1.3),
        pre_capping=min(power_law(294, -1.7, -0.7, 1.6), 0.2),
        post_capping=min(power_law(90, -0.8, -0.8, 2.5), 0.3),
        residual_ratio=0.5 - 0.4 * n,
        ultimate=0.15,
    )


def _column_power_law(
    member: _Predictors, n: float, constant: float, web: float, lateral: float, load: float
) -> float:
    return _PowerLaw(constant, web, 0.0, lateral)(member) * math.pow(1 - n, load)


def _column_moment(
    section: ISection, steel: Steel, expected: float, n: float, axis: AxisName
) -> float:
    if axis == "strong":
        interaction = 1 - n / 2 if n <= 0.2 else 9 / 8 * (1 - n)
        moment = en1993.plastic_moment(section, steel) * interaction
    else:
        axial = n * en1993.axial_resistance(section, steel)
        moment = en1993.plastic_moment(section, steel, axial, axis)
    return 1.15 * expected * moment


def thesis_hinge(
    section: Section,
    steel: Steel,
    *,
    stiffness: float,
    expected: float,
    axis: AxisName = "strong",
    reduced_modulus: float | None = None,
) -> Multilinear:
    """The hinge of Maglio's thesis: one shape for all members, blind to axial force and cycles."""
    modulus = reduced_modulus or section.axis(axis).plastic_modulus
    moment = expected * modulus * steel.yield_strength(section)
    return Multilinear(
        tuple(
            (rotation + ratio * moment / stiffness, ratio * moment)
            for rotation, ratio in _THESIS_POINTS
        )
    )


def beam_extrapolations(
    section: ISection,
    steel: Steel,
    *,
    length: float,
    expected: float,
    unbraced_length: float | None = None,
    reduced: bool = False,
) -> tuple[str, ...]:
    """Where `beam_hinge` goes beyond the tests behind it: one phrase for each predictor."""
    member = _beam_predictors(section, steel, length, expected, unbraced_length)
    return _outside(_LABELS, member, _REDUCED_RANGE if reduced else _OTHER_RANGE)


def column_extrapolations(
    section: ISection,
    steel: Steel,
    *,
    length: float,
    expected: float,
    axial: float,
    axis: AxisName = "strong",
    unbraced_length: float | None = None,
) -> tuple[str, ...]:
    """Where `column_hinge` goes beyond the data behind it: one phrase for each predictor."""
    member = _predictors(section, steel, length, expected, unbraced_length or length)
    outside = _outside(
        (*_LABELS[:3], "axial load ratio"),
        (*member[:3], _axial_ratio(section, steel, expected, axial)),
        (*_COLUMN_RANGE, _COLUMN_AXIAL_RANGE),
    )
    return outside if axis == "strong" else ("bending is about the weak axis", *outside)


def _predictors(
    section: ISection, steel: Steel, length: float, expected: float, unbraced_length: float
) -> _Predictors:
    return _Predictors(
        web=section.flat_web / section.web_thickness,
        flange=section.width / (2 * section.flange_thickness),
        lateral=unbraced_length / section.weak.radius_of_gyration,
        span=length / (2 * section.depth),
        depth=section.depth / MM,
        strength=expected * steel.yield_strength(section) / MPA,
    )


def _beam_predictors(
    section: ISection, steel: Steel, length: float, expected: float, unbraced_length: float | None
) -> _Predictors:
    return _predictors(
        section, steel, length, expected, unbraced_length or usual_bracing(section, length)
    )


def usual_bracing(section: Section, span: float) -> float:
    """Between the lateral restraints of a beam for which none are given."""
    return min(span / 2, _BRACED_BEAM * section.weak.radius_of_gyration)


def _axial_ratio(section: ISection, steel: Steel, expected: float, axial: float) -> float:
    ratio = max(axial, 0.0) / (expected * en1993.axial_resistance(section, steel))
    if ratio >= 1:
        raise DesignError(
            f"A column of {section.name} yields under its gravity load of {axial:.0f} kN alone. "
            "Give it a larger section, or check the loads."
        )
    return ratio


def _without_member(chord: Backbone, member_stiffness: float) -> Backbone:
    """The regressions give chord rotations. Take out what the elastic member adds to them."""
    peak = chord.capping_ratio * chord.yield_force
    hardening = (peak - chord.yield_force) / member_stiffness
    return Backbone(
        yield_force=chord.yield_force,
        capping_ratio=chord.capping_ratio,
        # In a slender, heavily loaded member the correction could exceed the rotation itself.
        pre_capping=max(chord.pre_capping - hardening, chord.pre_capping / 2),
        post_capping=chord.post_capping + peak / member_stiffness,
        residual_ratio=chord.residual_ratio,
        ultimate=chord.ultimate,
    )


def _outside(
    labels: tuple[str, ...], values: tuple[float, ...], ranges: tuple[tuple[float, float], ...]
) -> tuple[str, ...]:
    return tuple(
        f"{label} = {value:.3g} is outside {low:g} to {high:g}"
        for label, value, (low, high) in zip(labels, values, ranges, strict=True)
        if not low <= value <= high
    )
