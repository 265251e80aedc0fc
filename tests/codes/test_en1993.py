import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.codes import en1993
from quakesweep.sections import GRADES, SERIES, ISection, section, series, steel

S235, S355 = steel("S235"), steel("S355")
SECTIONS = st.sampled_from(SERIES).flatmap(lambda name: st.sampled_from(series(name)))
STEELS = st.sampled_from(GRADES).map(steel)
AXES = st.sampled_from(["strong", "weak"])


def test_the_six_storey_example_of_plumier_degee_and_somja():
    column = section("HE340M")
    assert en1993.plastic_moment(section("IPE500"), S355) == pytest.approx(778.9, rel=1e-3)
    # Their 9529 kN follows from curve c. With h/b = 1.22 and 40 mm flanges, table 6.2 gives b.
    on_curve_c = en1993.buckling_reduction(en1993.slenderness(column, S355, 2.9), 0.49)
    assert on_curve_c * en1993.axial_resistance(column, S355) == pytest.approx(9529, rel=0.015)
    assert en1993.imperfection_factor(column, S355, "weak") == 0.34
    axial = 0.184 * en1993.axial_resistance(column, S355)
    assert en1993.moment_resistance(column, S355, axial) == pytest.approx(1540, rel=0.015)
    assert en1993.moment_resistance(column, S355, axial, "weak") == pytest.approx(693, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "grade", "bending", "compression"),
    [  # as recalled from producers' tables
        ("IPE300", "S235", 1, 2),
        ("IPE300", "S355", 1, 4),
        ("IPE400", "S235", 1, 3),
        ("HEA200", "S355", 2, 2),
        ("HEA300", "S355", 3, 3),
        ("HEB500", "S355", 1, 2),
        ("HEB700", "S355", 1, 4),
        ("SHS200x5", "S355", 4, 4),
        ("CHS219.1x5", "S355", 2, 2),
    ],
)
def test_classes(name, grade, bending, compression):
    assert en1993.section_class(section(name), steel(grade)) == bending
    assert en1993.compression_class(section(name), steel(grade)) == compression


@pytest.mark.parametrize(
    ("imperfection", "reduction"),
    [(0.13, 0.7253), (0.21, 0.6656), (0.34, 0.5970), (0.49, 0.5399), (0.76, 0.4671)],
)
def test_the_buckling_curves_at_a_slenderness_of_one(imperfection, reduction):
    assert en1993.buckling_reduction(1.0, imperfection) == pytest.approx(reduction, abs=1e-4)
    assert en1993.buckling_reduction(0.1, imperfection) == 1


def test_a_very_long_strut_buckles_at_the_euler_load():
    tube = section("CHS88.9x5")
    euler = math.pi**2 * S355.E * tube.weak.inertia / 100**2
    assert en1993.buckling_resistance(tube, S355, 100) == pytest.approx(euler, rel=0.01)


def test_a_slender_web_loses_area_and_shear_strength():
    girder = ISection("girder", 1.04, 0.3, 0.01, 0.02)
    # Winter's formula at b/t = 100: lambda = 1.761, rho = 0.497.
    assert en1993.effective_area(girder, S235) == pytest.approx(0.012 + 0.00497, rel=1e-3)
    assert en1993.shear_resistance(girder, S235) == pytest.approx(0.717 * 1356.8, rel=1e-3)


def test_a_web_spent_on_shear_leaves_the_flanges():
    beam = ISection("welded", 0.4, 0.2, 0.01, 0.02)
    shear, full = en1993.shear_resistance(beam, S235), en1993.plastic_moment(beam, S235)
    assert en1993.moment_resistance(beam, S235, shear=shear / 2) == full
    flanges = 0.2 * 0.02 * 0.38 * 235e3
    assert en1993.moment_resistance(beam, S235, shear=shear) == pytest.approx(flanges)


@pytest.mark.parametrize("n", [0.2, 0.5, 0.8])
def test_interaction_is_near_the_exact_one_of_a_thin_tube(n):
    tube = section("CHS508x10")
    reduced = en1993.plastic_moment(tube, S235, n * en1993.axial_resistance(tube, S235))
    exact = math.cos(n * math.pi / 2)
    assert reduced / en1993.plastic_moment(tube, S235) == pytest.approx(exact, abs=0.02)


def test_lateral_torsional_buckling_by_hand():
    beam = section("IPE300")
    # Iz = 603.8 cm4, It = 20.12 cm4, Iw = 125900 cm6: lambda = 1.278 on curve a, chi = 0.483.
    assert en1993.critical_moment(beam, S235, 6.0) == pytest.approx(90.4, rel=3e-3)
    resistance = en1993.lateral_torsional_resistance(beam, S235, 6.0)
    assert resistance == pytest.approx(0.483 * 147.7, rel=3e-3)


def test_member_interaction_by_hand():
    column = section("HEB300")
    # 4 m, S235. In plane: lambda 0.328, chi 0.954, n 0.299, kyy 1.038; Mpl = 439.1 kNm.
    held = en1993.member_utilisation(column, S235, 1000, 200, 4.0, lateral_length=0)
    assert held == pytest.approx(0.299 + 1.038 * 200 / 439.1, rel=3e-3)
    # Out of plane: lambda 0.562, chi 0.808, n 0.353, kzy 0.974; Mcr 2048 kNm, chi_LT 0.935.
    free = en1993.member_utilisation(column, S235, 1000, 200, 4.0)
    assert free == pytest.approx(0.353 + 0.974 * 200 / (0.935 * 439.1), rel=3e-3)


@given(SECTIONS, STEELS, AXES, st.floats(0, 1.2), st.floats(0, 0.3))
def test_more_compression_never_helps(member, grade, axis, n, more):
    low, high = (x * en1993.axial_resistance(member, grade) for x in (n, n + more))
    classes = [en1993.section_class(member, grade, force, axis) for force in (low, high)]
    moments = [en1993.moment_resistance(member, grade, force, axis) for force in (low, high)]
    assert classes[0] <= classes[1] <= en1993.compression_class(member, grade)
    assert 0 <= moments[1] <= moments[0] <= en1993.plastic_moment(member, grade, axis=axis)


@given(SECTIONS, STEELS, AXES, st.floats(0.5, 12), st.floats(-1, 1))
def test_a_member_at_its_buckling_load_is_fully_used(member, grade, axis, length, end_ratio):
    load = min(en1993.buckling_resistance(member, grade, length, a) for a in ("strong", "weak"))

    def used(moment):
        return en1993.member_utilisation(
            member, grade, load, moment, length, axis, end_ratio=end_ratio
        )

    if en1993.compression_class(member, grade) < 4:
        assert used(0) == pytest.approx(1)
    assert used(1.0) > used(0)
