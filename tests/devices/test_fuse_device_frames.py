"""The link, panel, splice and damper devices in their frames."""

import math

import numpy as np
import pytest
from pydantic import ValidationError

from quakesweep import engine
from quakesweep.engine import CollapseSettings, Outcome, PushoverSettings, SolverSettings
from quakesweep.errors import DesignError
from quakesweep.records import Record
from tests.devices.fuse_frames import designed, first_yields, inputs
from validation.cases import fuse_device_frames

YIELDING = (
    "fuseis-bolted-splice",
    "fuseis-welded-splice",
    "clamped-friction",
    "fuseis-beam-link",
    "fuseis-pin-link",
    "bolted-link",
    "shear-panel",
    "metal-shear-panel",
)
PLASTIC = {"hinges": "elastic-plastic"}


def pushed(model, drift, pattern="triangular", steps=60):
    return engine.pushover(model, pattern, PushoverSettings(roof_drift=drift, steps=steps))


@pytest.mark.parametrize("method", ["ec8", "tpmc"])
@pytest.mark.parametrize("device", YIELDING)
def test_the_devices_yield_first(device, method):
    frame = designed(device, 3, design={"method": method})
    push = pushed(frame.model, 0.02)
    own, other = first_yields(frame.model, push)
    assert frame.summary.passed
    assert own < other
    assert push.shear.max() > frame.summary.design_base_shear


@pytest.mark.parametrize("device", [*YIELDING, "viscous"])
@pytest.mark.parametrize(
    "tables",
    [
        {"storeys": 1, "frame": {"base": "pinned"}},
        {"site": {"code": "ec8-gen2"}, "design": {"ductility_class": "DC2"}, "model": PLASTIC},
    ],
    ids=["one storey on pins", "second generation"],
)
def test_other_frames_and_codes_are_designed_and_stand(device, tables):
    frame = designed(device, **tables)
    period = engine.modal_analysis(frame.model).first_order_periods[0]
    assert frame.summary.passed
    # A wall is stiffer until its plate buckles.
    least = 0.7 if device == "shear-panel" else 0.98
    assert least < period / frame.summary.design_period < 1.02


@pytest.mark.parametrize(
    "case",
    [fuse_device_frames.pin_links, fuse_device_frames.bolted_links, fuse_device_frames.recentring],
)
def test_the_published_buildings(case):
    rows = [row for row in case().rows if row.tolerance]
    assert [row.ours for row in rows] == pytest.approx([row.published for row in rows], rel=0.1)


@pytest.mark.parametrize(
    ("preset", "recentres"), [("innoseis-bolted-link", False), ("innoseis-bolted-link-s690", True)]
)
def test_only_the_sources_final_design_recentres(preset, recentres):
    notes = " ".join(fuse_device_frames.published_frame(preset).summary.notes)
    assert ("Re-centring" not in notes) == recentres
    assert "Duality" not in notes


def test_weak_moment_bays_beside_bolted_links_are_pointed_out():
    frame = designed("bolted-link", 4, bracing={"frame_share": 0.0}, site={"ag": 0.5})
    assert any(note.startswith("Duality") for note in frame.summary.notes)


def test_linked_columns_on_pins_have_the_strength_of_a_vierendeel_mechanism():
    frame = designed(
        {"type": "fuseis-pin-link", "diameter_mm": 50},
        1,
        frame={"base": "pinned"},
        model=PLASTIC,
        linked_columns={"pairs": 3, "links_per_storey": 4},
        members={
            "linked_columns": "HEB400",
            "links": "HEA200",
            "beams": "IPE300",
            "columns": "HEB200",
        },
    )
    push, floor = pushed(frame.model, 0.03), frame.model.floors[0]
    link_shear = 2 * 1.65 * 1.45 * 235e3 * 0.05**3 / 6 / 0.3
    first_order = push.shear[-1] + floor.p_delta_load * 0.03
    assert first_order == pytest.approx(3 * 5 * link_shear * 2.0 / 3.5, rel=0.002)


def test_the_columns_shear_strain_is_that_of_a_timoshenko_beam():
    """With rigid links close together, a pair on pins is a cantilever of two chords."""
    rigid = {"depth_mm": 200, "width_mm": 2000, "web_mm": 200, "flange_mm": 90}
    frame = designed(
        {"type": "fuseis-pin-link", "diameter_mm": 300, "length_mm": 50},
        1,
        frame={"base": "pinned"},
        linked_columns={"pairs": 1, "links_per_storey": 16, "spacing": 1.0},
        members={
            "linked_columns": "HEB400",
            "links": "rigid",
            "beams": "IPE300",
            "columns": "HEB200",
            "sections": {"rigid": rigid},
        },
    )
    inertia, web = 2 * 197.8e-4 * 0.5**2, 2 * 0.376 * 0.0135
    flexibility = (3.5**3 / (3 * inertia) + 2.6 * 3.5 / web) / 210e6
    period = 2 * math.pi * math.sqrt(frame.model.floors[0].mass * flexibility)
    assert frame.summary.design_period == pytest.approx(period, rel=0.02)


def test_short_pins_tighten_the_drift_limit():
    summary = designed({"type": "fuseis-pin-link", "length_mm": 150}).summary
    assert summary.passed
    assert max(storey.drift for storey in summary.storeys) <= 0.5 * 0.14 * 0.15 / 2.0


def wall(divisions):
    return designed(
        {"type": "shear-panel", "divisions": divisions, "thickness_mm": 1.0, "field_angle": 40.6},
        frame={"base": "pinned"},
        members={"posts": "HEB320", "beams": "IPE360", "columns": "HEB200"},
    ).model


def test_few_strips_give_the_curve_of_many():
    coarse, fine = (pushed(wall(divisions), 0.015).shear[10:] for divisions in (4, 10))
    assert coarse == pytest.approx(fine, rel=0.05)


def test_the_strips_bend_the_posts_no_more_than_design_assumed():
    model = wall(4)
    push, moment = pushed(model, 0.015), 0.0
    for name, strip in model.element.items():
        for node in (model.node[strip.start], model.node[strip.end]):
            if " strip " in name and node.name.startswith("left post 1."):
                pull = push.forces[f"{name} axial"][-1] * abs(model.direction(strip)[0])
                moment += pull * min(node.y, 3.5 - node.y) / 2
    hardened = 1.45 * 235e3 + 0.01 * (0.02 * 210e6 - 1.45 * 235e3)
    assumed = hardened * 0.001 * math.sin(math.radians(40.6)) ** 2 * 3.5**2 / 8
    assert 0.8 < moment / assumed < 1


@pytest.mark.parametrize(
    ("device", "members"),
    [("shear-panel", {"posts": "HEB120"}), ("metal-shear-panel", {"braces": "CHS60.3x3.2"})],
)
def test_given_members_too_weak_to_stay_elastic_end_the_pushover(device, members):
    frame = designed(device, members={"beams": "IPE360", "columns": "HEB260", **members})
    assert not frame.summary.passed
    push, member = pushed(frame.model, 0.03), next(iter(members)).removesuffix("s")
    assert push.outcome == "component-failed"
    assert f"{member} 1.2" in push.message and " in " in push.message


def test_dampers_add_the_damping_that_was_asked_for():
    device = {"type": "viscous", "exponent": 1.0, "added_damping": 0.1}
    model = designed(device, 3, damping={"ratio": 0.0}).model
    modes = engine.modal_analysis(model)
    kick = np.sin(np.linspace(0, 2 * math.pi, 101))
    record = Record("kick", modes.periods[0] / 100, np.concatenate([kick, np.zeros(400)]))
    solver = SolverSettings(profile="reference")
    run = engine.time_history(model, modes, record, 0.2, solver, CollapseSettings(), histories=True)
    roof = run.histories.displacements[:, -1] - run.histories.displacements[0, -1]
    peaks = roof[1:-1][(roof[1:-1] > roof[:-2]) & (roof[1:-1] > roof[2:])]
    assert run.outcome is Outcome.STABLE
    assert math.log(peaks[1] / peaks[3]) / (4 * math.pi) == pytest.approx(0.1, rel=0.15)


def test_only_dampers_that_design_sized_earn_the_frame_a_credit():
    members = {"beams": "IPE360", "columns": "HEB260", "braces": "HEA200"}
    credited, *others = (
        designed({"type": "viscous", **keys}, members=members).summary.storeys[0].drift
        for keys in ({}, {"drift_credit": False}, {"coefficient": 10})
    )
    assert others == pytest.approx([credited / math.sqrt(10 / 27)] * 2)


@pytest.mark.parametrize(
    ("device", "tables", "said"),
    [
        ("none", {"frame": {"archetype": "linked-columns"}}, "fuseis-beam-link, fuseis-pin-link"),
        ("fuseis-pin-link", {"frame": {"archetype": "ebf"}}, "These can host it: linked-columns"),
        ("shear-panel", {"frame": {"bays": [3.5, 3.5, 3.5]}}, "does not fit a bay of 3.5 m"),
        ("shear-panel", {"frame": {"bays": [6.0]}}, "needs a moment frame beside it"),
        ("shear-panel", {"members": {"beams": "IPE300", "columns": "HEB200"}}, "members.posts"),
        ({"type": "viscous", "coefficient": [100, 100, 100]}, {}, "lists 3 storeys"),
    ],
)
def test_a_frame_that_cannot_take_the_device_is_refused(device, tables, said):
    with pytest.raises(ValidationError, match=said):
        inputs(device, **tables)


def test_too_few_links_are_refused_with_the_cure():
    with pytest.raises(DesignError, match=r"More linked_columns\.pairs"):
        designed("fuseis-beam-link", 1, linked_columns={"spacing": 1.0}, site={"ag": 0.6})
