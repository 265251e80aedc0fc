"""Eccentrically braced frames, against statics, their own mechanism lines and published frames."""

import math
import re
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep import Study, engine, sections
from quakesweep.archetypes import FrameInputs, design_frame
from quakesweep.errors import DesignError
from validation.case import ROOT
from validation.cases import reluis_ebf

LAYOUTS = ["k", "d", "v", "y"]
PLASTIC = {"hinges": "elastic-plastic"}


def build(**tables):
    return design_frame(FrameInputs.model_validate(tables))


def push(frame, drift):
    settings = engine.PushoverSettings(roof_drift=drift, steps=80)
    return engine.pushover(frame.model, "triangular", settings)


def one_bay(layout, braces="CHS244.5x20", **model):
    """A short HEB200 link in a pinned frame that weighs next to nothing."""
    return build(
        frame={"archetype": "ebf", "storeys": 1, "bays": 6.0, "base": "pinned"},
        loads={"dead": 0.01, "live": 0, "roof_live": 0, "facade": 0, "floor_masses": 50},
        links={"layout": layout, "length": 0.5},
        design={"material_overstrength": 1.0},
        members={"links": "HEB200", "beams": "HEB400", "braces": braces, "columns": "HEB400"},
        model=model,
    )


PLASTIC_SHEAR = 355e3 * 0.009 * (0.200 - 0.015) / math.sqrt(3)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_storey_yields_at_the_shear_of_statics(layout):
    frame = one_bay(layout, joint_zones=False, **PLASTIC)
    expected = 1.5 * PLASTIC_SHEAR * (1 if layout == "y" else 6.0 / 3.5)
    assert push(frame, 0.02).shear.max() == pytest.approx(expected, rel=0.005)
    assert frame.summary.tpmc.base_shear == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("layout", "lever"), [("k", 6.0), ("d", 6.0), ("v", 3.0), ("y", 3.5)])
def test_a_link_racks_as_the_mechanism_says_and_ends_the_run(layout, lever):
    frame = one_bay(layout)
    curve = push(frame, 0.03)
    gauge = frame.model.gauges[0]
    racking = np.abs(curve.deformations[gauge.name])
    rate = (racking[-1] - racking[-3]) / (curve.roof_displacement[-1] - curve.roof_displacement[-3])
    assert rate == pytest.approx(lever / 3.5, rel=0.03)
    assert curve.outcome == "component-failed"
    assert racking[-1] / 0.5 == pytest.approx(0.14, abs=0.02)


def test_braces_that_buckle_end_the_pushover():
    frame = one_bay("k", braces="CHS88.9x5")
    weak = frame.summary
    assert push(frame, 0.03).message.startswith("brace 1.1b in ")
    assert not weak.passed


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("archetype", ["ebf", "dual-ebf"])
def test_a_tpmc_design_ends_on_its_mechanism_line(archetype, layout):
    # Columns strong enough to keep the mechanism global well beyond the design displacement.
    tables = {"archetype": archetype, "storeys": 3, "column_sections": "HEB300"}
    frame = build(frame=tables, links={"layout": layout}, model=PLASTIC)
    line, curve = frame.summary.tpmc, push(frame, 0.05)
    assert frame.summary.passed
    expected = line.base_shear - line.slope * curve.roof_displacement[-1]
    assert curve.shear[-1] == pytest.approx(expected, rel=0.03)
    period = engine.modal_analysis(frame.model).first_order_periods[0]
    assert period == pytest.approx(frame.summary.design_period, rel=0.005)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("method", ["ec8", "tpmc"])
def test_only_the_links_of_a_braced_bay_yield(method, layout):
    frame = build(frame={"archetype": "ebf"}, links={"layout": layout}, design={"method": method})
    curve = push(frame, 0.03)
    assert curve.outcome == "component-failed"
    for name, force in curve.forces.items():
        if name.startswith(("beam", "brace")):
            element, part = name.rsplit(" ", 1)
            law = frame.model.element[element].hinges[part == "end"]
            plastic = np.abs(curve.deformations[name] - force / law.stiffness)
            assert plastic.max() < 2e-3, name


@settings(max_examples=10)
@given(
    archetype=st.sampled_from(["ebf", "dual-ebf"]),
    layout=st.sampled_from(LAYOUTS),
    method=st.sampled_from(["ec8", "tpmc"]),
    code=st.sampled_from(["ec8-2004", "ec8-gen2"]),
    ductility=st.sampled_from(["DC1", "DC2", "DC3"]),
    storeys=st.integers(1, 5),
    span=st.sampled_from([5.0, 8.0]),
)
def test_a_design_passes_its_checks(archetype, layout, method, code, ductility, storeys, span):
    summary = build(
        frame={"archetype": archetype, "storeys": storeys, "bays": [span] * 3},
        links={"layout": layout},
        site={"code": code, "ag": 0.25},
        design={"method": method, "ductility_class": ductility},
    ).summary
    assert summary.passed
    assert {member.storey for member in summary.members if member.kind == "link"} == set(
        range(1, storeys + 1)
    )


def test_the_moment_bays_take_their_share():
    def beam(share):
        frame = build(frame={"archetype": "dual-ebf", "storeys": 2}, bracing={"frame_share": share})
        members = {
            member.name: sections.section(member.section) for member in frame.summary.members
        }
        link, moment = members["link 1.2"], members["beam 1.1"].strong.plastic_modulus
        web = link.web_thickness * (link.depth - link.flange_thickness) / math.sqrt(3)
        braced = (
            min(
                web,
                2 * link.width * link.flange_thickness * (link.depth - link.flange_thickness) / 0.6,
            )
            * 6.0
        )
        return 4 * moment / (4 * moment + braced)

    assert beam(0.0) < 0.6 <= beam(0.6)


@pytest.mark.parametrize("name", reluis_ebf.FRAMES)
def test_the_published_frames(name):
    frame, published = reluis_ebf.design(reluis_ebf.study(name)), reluis_ebf.FRAMES[name]
    assert reluis_ebf.multiplier(frame) == pytest.approx(published.multiplier, rel=0.06)
    # Y-4 misses with a diaphragm: see docs/validation.md.
    model = reluis_ebf.bare(frame.model) if name == "Y-4" else frame.model
    assert reluis_ebf.period(model) == pytest.approx(published.period, rel=0.10)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"links": {"length": 3.5}}, "links.length.*at most 3 m"),
        ({"links": {"length": 2.0, "layout": "V"}}, "at most 1.5 m"),
        ({"links": {"sections": "CHS"}}, "links.sections.*tube"),
        ({"links": {"steel": "S356"}}, "S355"),
        ({"frame": {"archetype": "dual-ebf", "bays": 6.0}}, "needs a moment bay"),
        (
            {"members": {"beams": "IPE300", "columns": "HEB300", "braces": "HEB200"}},
            "members.links",
        ),
        ({"device": {"type": "rbs"}}, "no place for 'rbs'"),
    ],
)
def test_bad_input_names_its_cure(tables, message):
    with pytest.raises(ValidationError, match=message):
        FrameInputs.model_validate({"frame": {"archetype": "ebf"}} | tables)


def test_links_too_weak_for_the_frame_give_a_design_error():
    with pytest.raises(DesignError):
        build(frame={"archetype": "ebf", "storeys": 2}, links={"sections": "IPE80"})


def test_the_samples_of_the_manual_are_designed():
    text = (ROOT / "docs/components.md").read_text("utf-8")
    samples = re.findall(r"^```toml\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    frames = [
        case.frame for sample in samples for case in Study.load(tomllib.loads(sample)).design()
    ]
    assert len(frames) == 3
    assert all(frames)
    assert Study.load(ROOT / "studies/ebf-grid.toml").definition.shape == (3, 4, 2)
