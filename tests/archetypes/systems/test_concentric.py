import math

import pytest

from quakesweep import engine, sections
from quakesweep.codes import en1993
from quakesweep.model import FibreTruss
from tests.archetypes.designs import checks, designed, section_of

STEEL = sections.steel("S355")
PLASTIC = {"hinges": "elastic-plastic"}
TUBE = sections.section("CHS139.7x5")
ONE_BAY = {"bays": [6.0], "base": "pinned"}
CHEVRON = math.hypot(3, 3.5)


def portal(archetype, beam="HEA700", **tables):
    members = {"beams": beam, "columns": "HEM300", "braces": TUBE.name}
    return designed(archetype, 1, ONE_BAY, members=members, **tables)


def push(frame, drift=0.04):
    settings = engine.PushoverSettings(roof_drift=drift, steps=60)
    return engine.pushover(frame.model, "triangular", settings)


def test_a_tension_only_x_has_the_stiffness_of_one_diagonal():
    frame, length = portal("cbf-x"), math.hypot(6, 3.5)
    stiffness = STEEL.E * TUBE.area / length * (6 / length) ** 2
    period = 2 * math.pi * math.sqrt(frame.model.floors[0].mass / stiffness)
    assert frame.summary.design_period == pytest.approx(period, rel=0.01)
    used = checks(frame)["brace: resistance, seismic"].value
    force = frame.summary.design_base_shear * length / 6
    assert used == pytest.approx(force / (TUBE.area * STEEL.fy), rel=0.01)


def test_the_beam_of_a_chevron_is_checked_for_seven_tenths_of_the_yield_force():
    frame = portal("cbf-v", design={"check_by": "ec8"}, loads={"beam_width": 0.0})
    pull = 0.7 * TUBE.area * STEEL.fy * 3.5 / CHEVRON
    moment = en1993.plastic_moment(sections.section("HEA700"), STEEL)
    used = checks(frame)["braced beam: bending under the braces"].value
    assert used == pytest.approx(pull * 6 / 4 / moment, rel=0.01)


def test_a_weak_chevron_beam_hinges_and_caps_the_strength():
    frame = portal("cbf-v", "IPE300", model=PLASTIC, loads={"beam_width": 0.0})
    assert not checks(frame)["braced beam: bending under the braces"].passed
    curve = push(frame)
    moment = en1993.plastic_moment(sections.section("IPE300"), STEEL)
    buckled = -curve.forces["brace 1.1b axial"][-1]
    tension = buckled + 4 * moment / 6 * CHEVRON / 3.5
    assert curve.forces["beam 1.1 end"][-1] == pytest.approx(moment, rel=0.01)
    assert curve.forces["brace 1.1a axial"][-1] == pytest.approx(tension, rel=0.01)


@pytest.mark.parametrize(
    ("archetype", "tables"),
    [
        ("cbf-x", {}),
        ("cbf-v", {}),
        ("cbf-v", {"bracing": {"pattern": "v"}}),
        ("cbf-v", {"device": {"type": "freedam"}}),
        ("dual", {"device": {"type": "haunched"}}),
        ("dual", {"device": {"type": "freedam"}}),
        ("dual", {"bracing": {"pattern": "x"}}),
    ],
)
def test_a_tpmc_design_reaches_its_global_line(archetype, tables):
    frame = designed(archetype, 3, model=PLASTIC, **tables)
    curve, tpmc = push(frame), frame.summary.tpmc
    line = tpmc.base_shear - tpmc.slope * curve.roof_displacement[-1]
    assert curve.roof_displacement[-1] == pytest.approx(tpmc.design_displacement, rel=0.01)
    assert curve.shear[-1] == pytest.approx(line, rel=0.05)


def test_the_columns_carry_the_overturning_of_yielding_braces():
    """A plain X on pinned bases: statics alone gives the ground column's largest force."""
    frame = designed("cbf-x", 3, ONE_BAY, design={"method": "ec8"})
    pulls = [
        STEEL.fy * sections.section(section_of(frame, f"brace {storey}.1a")).area * 3.5
        for storey in (1, 2, 3)
    ]
    column = sections.section(section_of(frame, "column 1.1"))
    overturning = sum(pulls) / math.hypot(6, 3.5)
    assert en1993.buckling_resistance(column, STEEL, 3.5) > 1.1 * overturning


def test_eurocode_braces_are_slender_and_yield_together():
    frame = designed("cbf-x", 6, design={"method": "ec8"})
    assert checks(frame)["brace: overstrength spread"].passed
    for storey in range(1, 7):
        brace = sections.section(section_of(frame, f"brace {storey}.2a"))
        assert 1.3 <= en1993.slenderness(brace, STEEL, math.hypot(6, 3.5) / 2) <= 2.0


def test_the_frames_share_is_a_setting():
    def slips(share):
        frame = designed("dual", 3, device={"type": "freedam"}, bracing={"frame_share": share})
        sizes = [device.sizes for device in frame.summary.devices if device.storey == 1]
        joints = [size["slip_moment_kNm"] for size in sizes if "slip_moment_kNm" in size]
        return sizes[0]["slip_force_kN"], 6 * min(joints) / 3.5

    for share in (0.25, 0.5):
        braces, frame = slips(share)
        assert frame / (frame + braces) >= share
    assert slips(0.5)[0] < slips(0.25)[0]


def test_gravity_reaches_the_ground_whole_when_beams_are_cut():
    whole, cut = (designed(name, 2, loads={"secondary_beams": 3}) for name in ("cbf-x", "cbf-v"))

    def weight(model):
        beams = [element for element in model.elements if hasattr(element, "point_loads")]
        points = sum(force for beam in beams for _, force in beam.point_loads)
        return points + sum(node.weight for node in model.nodes)

    assert weight(cut.model) == pytest.approx(weight(whole.model))


def test_the_gauge_of_a_cut_beam_stays_at_its_joint():
    frame = designed("dual", 2, joint={"type": "freedam"})
    gauged = {gauge.name for gauge in frame.model.gauges}
    assert {"beam 1.2 start", "beam 1.2 right half end"} <= gauged
    assert "beam 1.2 end" not in gauged


def test_fibre_braces_replace_the_laws_and_keep_the_period():
    cheap, fine = (portal("cbf-v", model={"braces": way}) for way in ("phenomenological", "fibre"))
    assert isinstance(fine.model.element["brace 1.1a"], FibreTruss)
    periods = [engine.modal_analysis(frame.model).periods[0] for frame in (cheap, fine)]
    assert periods[1] == pytest.approx(periods[0], rel=0.02)


def test_a_split_x_has_four_braces_and_a_beam_that_the_columns_hold():
    frame = designed("cbf-x", 2, device={"type": "cbf-mb"}, design={"method": "ec8"})
    model = frame.model
    lengths = [model.length(model.element[f"brace 1.2{letter}"]) for letter in "abcd"]
    assert lengths == pytest.approx([math.hypot(3, 1.75)] * 4)
    assert model.element["splitting beam 1.2"].start == model.element["column 1.2"].end
    assert frame.summary.passed
