"""Each expected value is the standard's formula written out in its own units, MN, m and MPa."""

import math

import pytest

from quakesweep.codes import en1998_3, sezen_moehle
from quakesweep.sections.concrete import Bars, ConcreteSection, Materials, first_yield

BARS = Bars(3, 0.02)
SECTION = ConcreteSection(0.4, 0.4, 0.03, BARS, BARS, Bars(0, 0.02), Bars(2, 0.01), 0.2)
MEMBER = en1998_3.Member(SECTION, Materials(25e3, 400e3, 300e3, 30e6), 1.5, 800.0)
YIELD = first_yield(SECTION, MEMBER.materials, 800.0)
TIES = 2 * math.pi * 0.005**2


def test_rotation_at_yield():
    phi = YIELD.curvature
    expected = phi * 1.5 / 3 + 0.0013 * (1 + 1.5 * 0.4 / 1.5) + 0.13 * phi * 0.02 * 400 / 5
    assert en1998_3.yield_rotation(MEMBER) == pytest.approx(expected)


def test_empirical_rotation_loses_confinement_and_a_sixth_without_detailing():
    plain = 0.016 * 0.3**0.2 * 25**0.225 * 3.75**0.35
    assert en1998_3.empirical_rotation(MEMBER, detailed=False) == pytest.approx(plain / 1.2)
    assert plain < en1998_3.empirical_rotation(MEMBER, detailed=True) < 1.05 * plain


def test_more_tension_steel_lowers_the_rotation():
    heavy = ConcreteSection(0.4, 0.4, 0.03, BARS, Bars(6, 0.02), Bars(0, 0.02), Bars(2, 0.01), 0.2)
    ours, even = (
        en1998_3.empirical_rotation(member, detailed=False)
        for member in (MEMBER._replace(section=heavy), MEMBER)
    )
    assert ours / even == pytest.approx(0.5**0.225)


def test_cyclic_shear_resistance():
    web = 0.4 * 0.35
    concrete = 0.16 * (100 * 2 * BARS.area / web) * (1 - 0.16 * 3.75) * 5 * web
    ties, strut = TIES / 0.2 * 0.3 * 300, (0.4 - YIELD.neutral_axis) / 3 * 0.8
    found = en1998_3.shear_resistance(MEMBER)
    assert found.fresh + 800 * found.gain == pytest.approx(1e3 * (strut + concrete + ties))
    assert found.fresh - found.loss == pytest.approx(750 * (concrete + ties))
    assert found.fading == (1, 6)


def test_only_a_squat_column_is_checked_for_crushing():
    assert en1998_3.crushing_resistance(MEMBER) is None
    assert en1998_3.crushing_resistance(MEMBER._replace(shear_span=0.6)).fresh > 0


def test_the_mean_shear_strength_of_sezen_and_moehle():
    whole = TIES * 300 * 0.35 / 0.2 + 2.5 / 4 * math.sqrt(1 + 0.8 / (2.5 * 0.16)) * 0.8 * 0.16
    found = sezen_moehle.shear_strength(MEMBER)
    assert found.fresh + 800 * found.gain == pytest.approx(1e3 * whole)
    assert found.loss == pytest.approx(300 * whole)
