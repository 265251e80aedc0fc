import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.errors import InputError
from quakesweep.sections import SERIES, CircularHollow, ISection, RectangularHollow, section, series
from quakesweep.sections.strips import strips

EVERY_SECTION = [member for name in SERIES for member in series(name)]

# A in cm2, Iy and Iz in cm4, Wpl,y and Wpl,z in cm3; then It in cm4 and Iw in cm6.
FINITE_ELEMENTS = {  # computed with sectionproperties
    "IPE120": (13.2105, 317.761, 27.6683, 60.7265, 13.5807, 1.69043, 871.973),
    "IPE600": (155.988, 92086.0, 3387.35, 3512.49, 485.654, 164.747, 2814690),
    "HEA260": (86.8228, 10455.3, 3667.57, 919.806, 430.173, 52.0603, 504979),
    "HEM1000": (444.211, 722310, 18459.4, 16568.2, 1939.69, 1720.38, 42664500),
    "RHS200x100x8": (44.7528, 2233.55, 738.998, 281.946, 171.782),
    "SHS40x4": (5.5882, 11.829, 11.829, 7.4386, 7.4386),
    "CHS168.3x8": (40.2857, 1297.14, 1297.14, 205.724, 205.724),
}
PRODUCERS_TABLES = {  # recalled
    "IPE300": (53.81, 8356, 603.8, 628.4, 125.2, 20.12, 125900),
    "IPE500": (115.5, 48200, 2142, 2194, 335.9, 89.29, 1249000),
    "HEA200": (53.83, 3692, 1336, 429.5, 203.8, 20.98, 108000),
    "HEB300": (149.1, 25170, 8563, 1869, 870.1, 185.0, 1688000),
    "HEM340": (315.8, 76370, 19710, 4718, 1953, 1506, 5584000),
    "SHS100x5": (18.7, 279, 279, 66.4, 66.4),
}


def properties(name):
    s = section(name)
    values = [s.area * 1e4, s.strong.inertia * 1e8, s.weak.inertia * 1e8]
    values += [s.strong.plastic_modulus * 1e6, s.weak.plastic_modulus * 1e6]
    if isinstance(s, ISection):
        values += [s.torsion_constant * 1e8, s.warping_constant * 1e12]
    return values


@pytest.mark.parametrize(("name", "expected"), FINITE_ELEMENTS.items())
def test_properties_match_a_finite_element_analysis(name, expected):
    assert properties(name)[:5] == pytest.approx(expected[:5], rel=2e-4)
    # The torsion constants are thin-walled approximations.
    assert properties(name)[5:] == pytest.approx(expected[5:], rel=0.03)


@pytest.mark.parametrize(("name", "expected"), PRODUCERS_TABLES.items())
def test_properties_match_the_tables(name, expected):
    assert properties(name) == pytest.approx(expected, rel=2e-3)


def test_mass_and_shear_area_match_the_tables():
    assert section("IPE300").mass_per_metre == pytest.approx(0.0422, abs=1e-4)
    assert section("IPE300").strong.shear_area == pytest.approx(25.68e-4, rel=1e-3)


def test_a_welded_section_is_three_rectangles():
    welded = ISection("plates", 0.5, 0.2, 0.01, 0.02)
    assert welded.strong.inertia == pytest.approx((0.2 * 0.5**3 - 0.19 * 0.46**3) / 12)
    assert welded.strong.shear_area == pytest.approx(0.46 * 0.01)
    narrowed = ISection("narrowed", 0.5, 0.12, 0.01, 0.02)
    assert welded.reduced_modulus(0.04) == pytest.approx(narrowed.strong.plastic_modulus)


def test_every_catalogue_section_is_physically_sound():
    for member in EVERY_SECTION:
        assert member.strong.inertia >= member.weak.inertia
        for axis in (member.strong, member.weak):
            assert 1.08 < axis.plastic_modulus / axis.elastic_modulus < 1.65
            assert 0 < axis.elastic_shear_area <= axis.shear_area < member.area


@given(st.sampled_from(EVERY_SECTION), st.sampled_from(["strong", "weak"]))
def test_strips_keep_the_section_properties(member, name):
    distances, areas = np.transpose(strips(member, name, 5))
    axis = member.axis(name)
    assert areas.sum() == pytest.approx(member.area)
    assert areas @ distances**2 == pytest.approx(axis.inertia)
    assert areas @ np.abs(distances) == pytest.approx(axis.plastic_modulus, rel=0.04)


@pytest.mark.parametrize(
    "build",
    [
        lambda: ISection("x", 0.1, 0.1, 0.005, 0.06),
        lambda: ISection("x", 0.3, 0.02, 0.01, 0.01, 0.01),
        lambda: ISection("x", 0.3, 0.1, float("nan"), 0.01),
        lambda: CircularHollow("x", 0.1, 0.05),
        lambda: RectangularHollow("x", 0.1, 0.2, 0.005),
        lambda: section("IPE300").reduced_modulus(0.07),
    ],
)
def test_impossible_shapes_are_refused(build):
    with pytest.raises(InputError, match="cannot exist"):
        build()
