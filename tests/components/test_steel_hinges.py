import tomllib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.codes import en1993
from quakesweep.components import steel_hinges as hinges
from quakesweep.errors import DesignError
from quakesweep.sections import ISection, Steel, section, series, steel

INCH, KIP = 0.0254, 4.448222
KSI = KIP / INCH**2
S355 = steel("S355")
ROLLED = st.sampled_from([s for name in ("IPE", "HEA", "HEB", "HEM") for s in series(name)])
MEMBER = {"stiffness": 1e6, "length": 4.0, "expected": 1.25}

# Depth, width, web and flange, in inches.
W_SHAPES = {
    "W21x73": (21.2, 8.30, 0.455, 0.740),
    "W21x57": (21.1, 6.56, 0.405, 0.650),
    "W24x103": (24.5, 9.00, 0.550, 0.980),
    "W24x62": (23.7, 7.04, 0.430, 0.590),
}


def w_shape(name):
    return ISection(name, *(size * INCH for size in (*W_SHAPES[name], 0.5)))


def row_of(law):
    side = law.positive
    return [
        side.pre_capping,
        side.post_capping,
        side.residual_ratio,
        side.ultimate,
        law.strength_capacity,
    ]


@pytest.fixture
def smf4(shared):
    frame = tomllib.loads((shared / "reference" / "frame-elkady-smf4.toml").read_text())
    return frame, Steel("expected", frame["fy"] * KSI, 65 * KSI, frame["E"] * KSI)


@pytest.mark.parametrize("line", ["exterior", "interior"])
@pytest.mark.parametrize("storey", range(4))
def test_column_hinges_match_those_of_elkady_and_lignos(smf4, line, storey):
    frame, grade = smf4
    _, moment, capping, *rest = frame["calc"]["bare"][f"{line}_column_hinges"][storey]
    depths = [0.0, *(W_SHAPES[beam][0] for beam in frame["beams"])]
    length = frame["storey_heights"][storey] - sum(depths[storey : storey + 2]) / 2
    column = w_shape(frame[f"{line}_columns_lower"][storey])
    # The authors' gravity force is not listed, but their residual ratio gives it away.
    axial = (0.5 - rest[2]) / 0.4 * en1993.axial_resistance(column, grade)
    law = hinges.column_hinge(
        column, grade, stiffness=1e6, length=length * INCH, expected=1.0, axial=axial
    )
    assert law.positive.yield_force == pytest.approx(moment * KIP * INCH, rel=0.01)
    assert law.positive.capping_ratio == pytest.approx(capping, rel=0.01)
    assert row_of(law) == pytest.approx(rest, rel=0.02)


@pytest.mark.parametrize("storey", [0, 2])
def test_rbs_hinges_match_those_of_elkady_and_lignos(smf4, storey):
    frame, grade = smf4
    _, moment, _, *rest = frame["calc"]["bare"]["beam_hinges"][storey]
    beam, column = w_shape(frame["beams"][storey]), w_shape("W24x103")
    clear = frame["bays"][0] * INCH - column.depth
    law = hinges.beam_hinge(
        beam,
        grade,
        stiffness=1e6,
        length=clear - 2 * (0.625 * beam.width + 0.375 * beam.depth),
        expected=1.0,
        unbraced_length=clear / 2,
        reduced_modulus=replace(beam, root_radius=0).reduced_modulus(beam.width / 4),
    )
    # The authors leave out the fillets, and round the regression's factor of 1.06 up to 1.1.
    assert law.positive.yield_force / 1.06 == pytest.approx(moment * KIP * INCH / 1.1, rel=1e-3)
    assert row_of(law) == pytest.approx(rest, rel=0.025)


def test_a_plain_beam_by_hand():
    # IPE400 at 355 MPa: h/tw = 38.5, b/2tf = 6.67, L/d = 6.25, and Mc = 602.6 kNm is 0.0103 rad.
    law = hinges.beam_hinge(section("IPE400"), S355, stiffness=1e6, length=5.0, expected=1.0)
    assert law.positive.yield_force == pytest.approx(1.17 * 464.0, rel=1e-3)
    assert row_of(law) == pytest.approx([0.0401 - 0.0010, 0.170 + 0.0103, 0.4, 0.2, 1.20], rel=0.01)


def test_the_two_regressions_for_plain_beams_meet_at_21_inches():
    shallow, deep = (
        hinges.beam_hinge(ISection("", depth, 0.21, 0.011, 0.017, 0.024), S355, **MEMBER)
        for depth in (0.532, 0.534)
    )
    assert row_of(deep) != pytest.approx(row_of(shallow), rel=0.02)
    assert row_of(deep) == pytest.approx(row_of(shallow), rel=0.2)


@given(ROLLED, st.floats(-0.2, 0.9), st.floats(0.01, 0.09), st.sampled_from(["strong", "weak"]))
def test_axial_load_never_strengthens_a_column(column, n, more, axis):
    squash = 1.25 * en1993.axial_resistance(column, S355)
    light, heavy = (
        hinges.column_hinge(column, S355, **MEMBER, axial=x * squash, axis=axis).positive
        for x in (n, n + more)
    )
    assert 0 < heavy.yield_force <= light.yield_force
    assert 0 < heavy.residual_ratio <= light.residual_ratio


def test_a_column_that_gravity_crushes_is_a_design_error():
    with pytest.raises(DesignError, match="HEB100 yields under its gravity load"):
        hinges.column_hinge(section("HEB100"), S355, **MEMBER, axial=2000)


def test_extrapolations_are_named():
    beam, column = section("IPE550"), section("HEB300")
    assert not hinges.beam_extrapolations(beam, S355, length=6, expected=1.1, reduced=True)
    assert hinges.beam_extrapolations(section("IPE300"), S355, length=6, expected=1.25) == (
        "shear span/depth = 10 is outside 2.5 to 7",
    )
    assert not hinges.column_extrapolations(column, S355, length=3.5, expected=1, axial=1000)
    weak, loaded = hinges.column_extrapolations(
        column, S355, length=3.5, expected=1, axial=4500, axis="weak"
    )
    assert "weak axis" in weak
    assert "axial load ratio = 0.85" in loaded


def test_the_thesis_hinge():
    beam = section("IPE500")
    law = hinges.thesis_hinge(beam, S355, stiffness=1e6, expected=1.25)
    moment = 1.25 * 778.9
    assert law.stiffness == pytest.approx(1e6)
    assert [m / moment for _, m in law.points] == pytest.approx([1, 1.2, 1.2, 0.67], rel=1e-3)
    assert [r - m / 1e6 for r, m in law.points] == pytest.approx([0, 0.016, 0.028, 0.075])
