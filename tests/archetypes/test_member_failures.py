"""Frames with one kind of member too weak must fail through it."""

import math
from dataclasses import replace

import pytest

from benchmarks.fibre_columns import peak_load
from quakesweep import engine, sections
from quakesweep.components.steel_members import SteelMember
from tests.archetypes.designs import designed, section_of
from tests.engine.structures import pulse

SOUND = {"beams": "HEB600", "columns": "HEM400", "braces": "HEB200"}
LINKED = {"linked_columns": "HEB500", "links": "HEA260"}


def given(archetype, device="none", storeys=2, **members):
    tables = {"device": {"type": device}, "members": SOUND | members, "design": {"check_by": "ec8"}}
    return designed(archetype, storeys, **tables).model


def shake(model, peak):
    settings = engine.SolverSettings(), engine.CollapseSettings()
    return engine.time_history(
        model, engine.modal_analysis(model), pulse(peak, 0.6), 1.0, *settings
    )


@pytest.mark.parametrize(
    ("archetype", "device", "members", "kind", "name"),
    [
        ("cbf-v", "none", {"columns": "HEB140"}, "column", "column 1."),
        ("cbf-x", "none", {"columns": "HEB140"}, "column", "column 1."),
        ("cbf-x", "none", {"beams": "IPE180", "braces": "CHS139.7x8"}, "beam", "beam "),
        ("cbf-v", "none", {"beams": "IPE200"}, "beam", "beam "),
        ("dual", "none", {"beams": "IPE200"}, "beam", "beam "),
        ("cbf-v", "mssh", {"braces": "CHS76.1x3.2"}, "brace", "brace 1.2"),
        ("cbf-v", "trsh", {"braces": "CHS76.1x3.2"}, "brace", "brace 1.2"),
        ("cbf-v", "brb", {"braces": "SHS60x4"}, "brace", "brace 1.2"),
        (
            "mrf",
            "viscous",
            {"braces": "CHS60.3x3.2", "beams": "IPE360"},
            "brace",
            "brace of damper",
        ),
        ("ebf", "none", {"links": "HEB300", "braces": "CHS114.3x4"}, "brace", "brace 1.2"),
        ("ebf", "none", {"links": "HEB400", "beams": "IPE180"}, "beam", "beam "),
        ("cbf-x", "cbf-mb", {"splitting_beams": "IPE100"}, "beam", "splitting beam"),
        (
            "linked-columns",
            "fuseis-beam-link",
            LINKED | {"linked_columns": "HEB140", "columns": "HEB160"},
            "column",
            "linked column",
        ),
    ],
)
def test_a_weak_member_ends_the_run(archetype, device, members, kind, name):
    run = shake(given(archetype, device, **members), 25.0)
    assert (run.outcome, run.ending) == ("component-failed", kind), run.message
    assert name in run.message


@pytest.mark.parametrize(
    ("archetype", "members", "message"),
    [
        ("mrf", {"columns": "HEB100", "beams": "IPE300"}, "in compression"),
        ("mrf", {"beams": "IPE100"}, "span of beam"),
        ("cbf-v", {"beams": "IPE100"}, "span of beam"),
    ],
)
def test_a_member_that_cannot_carry_gravity_fails_at_once(archetype, members, message):
    model = designed(
        archetype,
        3,
        members=SOUND | members,
        loads={"tributary_width": 3.0, "beam_width": 3.0},
        design={"q": 4},
    ).model
    run, curve = shake(model, 0.001), engine.pushover(model, "uniform")
    assert (run.outcome, run.steps, len(curve.shear)) == ("component-failed", 0, 1)
    assert message in run.message and run.message.endswith("under gravity alone")


@pytest.mark.parametrize("length", [1.0, 3.0, 6.0])
def test_the_buckling_load_is_that_of_the_eurocode_curve_c(length):
    # HEB200 in S235 about its weak axis: A = 78.1 cm2, i = 5.07 cm.
    slenderness = length / 0.0507 / 93.9
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    expected = 78.1e-4 * 235e3 / (phi + math.sqrt(phi**2 - slenderness**2))
    column = SteelMember(sections.section("HEB200"), sections.steel("S235"), 1.0, length, length)
    assert column.buckling_load == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("name", "length"), [("HEA160", 4.0), ("HEB220", 3.0), ("HEB400", 5.0)])
def test_the_buckling_load_is_that_of_an_imperfect_fibre_column(name, length):
    section, steel = sections.section(name), sections.steel("S275")
    column = SteelMember(section, steel, steel.expected_ratio, length, length)
    assert column.buckling_load == pytest.approx(peak_load(section, steel, length), rel=0.05)


def test_a_hinge_has_the_axial_force_that_its_sense_of_sway_brings():
    frame = designed("cbf-v", device={"type": "brb"}, design={"method": "ec8", "q": 2})
    model = frame.model
    check = next(member for member in model.members if member.name == "column 1.3")
    hinge = model.element[check.name].hinges[0]
    gauge = replace(model.gauges[0], element=check.name)
    curve = engine.pushover(replace(model, gauges=(gauge,)), "modal")
    carried = -curve.forces["column 1.3 axial"] / check.tension
    assert carried[0] < 0.15 and carried.max() > 0.45
    # The foot of the leeward column bends in the negative sense. Lignos et al.: 9/8 (1 - n).
    modulus = sections.section(section_of(frame, check.name)).strong.plastic_modulus
    assumed = 1 - 8 / 9 * hinge.negative.yield_force / (1.15 * 1.25 * 355e3 * modulus)
    assert assumed == pytest.approx(carried.max(), abs=0.07)
    assert hinge.positive.yield_force > 1.2 * hinge.negative.yield_force


def test_a_chevrons_beam_takes_half_of_the_storey_shear_from_each_side():
    model = designed("cbf-v", 1, design={"method": "ec8"}).model
    curve = engine.pushover(model, "modal", engine.PushoverSettings(roof_drift=0.0005, steps=20))
    gained = {name: force[-1] - force[0] for name, force in curve.forces.items()}
    left, right = (
        sum(factor * gained[f"{name} {part}"] for name, part, factor in check.axial)
        for check in model.members
        if check.kind == "beam"
    )
    assert left == pytest.approx(-right)
    assert left == pytest.approx(-curve.shear[-1] / 2, rel=0.03)


@pytest.mark.parametrize("name", ["CHS219.1x5", "HEA300", "IPE500", "SHS200x6.3"])
def test_a_stronger_steel_never_makes_a_weaker_member(name):
    section, steel = sections.section(name), sections.steel("S355")
    members = [SteelMember(section, steel, ratio, 4.0, 4.0) for ratio in (1.0, 1.1, 1.25, 1.5)]
    checks = [m.as_elastic(m.as_bar(name, "brace", 1, ()), ()) for m in members]
    for strengths in ([c.compression for c in checks], [c.moments[0] for c in checks]):
        assert strengths == sorted(strengths)


@pytest.mark.parametrize("pattern", ["x", "chevron"])
def test_the_end_hinges_of_a_dual_frames_braced_beam_feel_its_thrust(pattern):
    members = SOUND | {"beams": "IPE400", "braces": "HEB220"}
    tables = {"bracing": {"pattern": pattern}, "members": members, "design": {"check_by": "ec8"}}
    model = designed("dual", 2, **tables).model
    free, braced = (model.element[f"beam 1.{bay}"].hinges[0].positive for bay in (1, 2))
    assert braced.yield_force < 0.9 * free.yield_force
    watched = [place for check in model.members if check.kind == "beam" for place in check.hinges]
    assert ("beam 1.2", "start") in watched and ("beam 1.1", "start") not in watched


@pytest.mark.parametrize(
    ("archetype", "device"), [("mrf", "viscous"), ("dual", "metal-shear-panel")]
)
def test_a_beam_beside_any_diagonal_is_watched_as_a_strut(archetype, device):
    model = designed(archetype, 2, device={"type": device}, design={"method": "ec8"}).model
    assert {check.name for check in model.members if check.kind == "beam"} == {
        "beam 1.2",
        "beam 2.2",
    }


def test_a_design_says_when_its_mechanism_would_buckle_the_columns():
    def notes(columns):
        members = SOUND | {"columns": columns}
        return designed("cbf-x", 2, members=members, design={"check_by": "ec8"}).summary.notes

    assert any("would buckle" in note for note in notes("HEB140"))
    assert not any("would buckle" in note for note in notes("HEM400"))
