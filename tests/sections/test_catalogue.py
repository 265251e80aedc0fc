import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep.errors import InputError
from quakesweep.sections import SERIES, SectionDimensions, SteelProperties, section, series, steel


def test_the_series_are_complete_and_lightest_first():
    assert [len(series(name)) for name in SERIES] == [18, 24, 24, 24, 259, 106, 112]
    for name in SERIES:
        areas = [member.area for member in series(name.lower())]
        assert areas == pytest.approx(sorted(areas))
        assert all(section(member.name) == member for member in series(name))


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("HE 300 B", "HEB300"),
        ("heb-300", "HEB300"),
        ("HE340M", "HEM340"),
        (" ipe 80 ", "IPE80"),
        ("CHS 88,9 \N{MULTIPLICATION SIGN} 5.0", "CHS88.9x5"),
        ("CHS114.3/3.6", "CHS114.3x3.6"),
        ("SHS 100x100x5", "SHS100x5"),
        ("RHS 100x100x5", "SHS100x5"),
        ("RHS 100*200*8", "RHS200x100x8"),
    ],
)
def test_names_are_forgiving(written, name):
    assert section(written).name == name


@pytest.mark.parametrize(
    ("written", "cure"),
    [
        ("IPE310", "'IPE300'"),
        ("HE 385 B", "'HEB400'"),
        ("CHS114x5", "'CHS114.3x5'"),
        ("IEP300", "'IPE300'"),
        ("IPE450A", "'IPE450'"),
        ("W21x73", "by its dimensions"),
        ("CHS88.9x50", "thinner than its radius"),
    ],
)
def test_an_unknown_name_comes_with_a_cure(written, cure):
    with pytest.raises(InputError, match=cure):
        section(written)


@given(st.text(max_size=12) | st.from_regex(r"(IPE|HE|[CSR]HS)[0-9x. ]{1,9}[ABM]?", fullmatch=True))
def test_any_text_is_a_section_or_an_input_error(text):
    with contextlib.suppress(InputError):
        found = section(text)
        assert found.area > 0
        assert section(found.name) == found


def test_dimensions_give_the_catalogue_section():
    rolled = {"width_mm": 150, "web_mm": 7.1, "flange_mm": 10.7, "root_radius_mm": 15}
    assert SectionDimensions(depth_mm=300, **rolled).section("IPE300") == section("IPE300")
    tube = SectionDimensions(shape="RHS", depth_mm=200, width_mm=100, wall_mm=8)
    assert tube.section("RHS200x100x8") == section("RHS200x100x8")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"depth_mm": 0.3, "width_mm": 150, "web_mm": 7, "flange_mm": 10}, "metres or inches"),
        ({"depth_mm": 21.2, "width_mm": 150, "web_mm": 0.455, "flange_mm": 10}, "metres or inches"),
        ({"depth_mm": 300, "width_mm": 150, "web_mm": 7}, "flange_mm"),
        ({"shape": "CHS", "depth_mm": 100, "wall_mm": 5, "web_mm": 5}, "takes just"),
        ({"shape": "CHS", "depth_mm": 100, "wall_mm": 60}, "cannot exist"),
    ],
)
def test_bad_dimensions_are_refused(table, message):
    with pytest.raises(ValidationError, match=message):
        SectionDimensions(**table)


def test_grades():
    assert steel("s 355 J2H") == steel("S355")
    assert (steel("S355").fy, steel("S355").expected_ratio) == (355e3, 1.25)
    assert (steel("ASTM A992").fy, steel("A992").E) == (345e3, 200e6)
    assert steel("S690QL").fy == 690e3
    with pytest.raises(InputError, match="Did you mean 'S355'"):
        steel("S3555")


def test_plates_over_40_mm_are_weaker():
    heavy = SectionDimensions(depth_mm=500, width_mm=400, web_mm=30, flange_mm=50).section("heavy")
    assert steel("S355").yield_strength(heavy) == 335e3
    assert steel("S355").yield_strength(section("HEM400")) == 355e3


def test_a_users_steel_is_taken_as_given():
    own = steel(SteelProperties(fy_mpa=379, e_mpa=200_000))
    assert (own.fy, own.E, own.expected_ratio) == (379e3, 200e6, 1.0)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"fy_mpa": 50}, "ksi"),
        ({"fy_mpa": 355, "e_mpa": 210}, "GPa"),
        ({"fy_mpa": 355, "fu_mpa": 300}, "fu_mpa"),
    ],
)
def test_slips_in_a_users_steel_are_named(table, message):
    with pytest.raises(ValidationError, match=message):
        SteelProperties(**table)
