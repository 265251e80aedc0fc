"""Reduced beam sections, end plates and panel zones, in frames."""

import numpy as np
import pytest

from quakesweep import engine, sections
from quakesweep.archetypes import FrameInputs, design_frame
from quakesweep.components.panel_zones import PanelZone
from quakesweep.devices import BeamEndDemand, Fidelity, Moments, Overstrength
from quakesweep.devices.library.end_plate import EndPlate
from quakesweep.devices.library.rbs import Rbs
from quakesweep.errors import DesignError

S355 = sections.steel("S355")
MARGINS = Overstrength(True, 1.25, 1.1)


def demand(beam, steel=S355, span=6.0):
    return BeamEndDemand(sections.section(beam), steel, 1, MARGINS, lambda _: Moments(0, 0), span)


def portal(beam="IPE400", device=None, **model):
    """6 m by 3.5 m, on pins, weighing next to nothing."""
    tables = {
        "frame": {"archetype": "mrf", "storeys": 1, "bays": 6.0, "base": "pinned"},
        "loads": {"dead": 0.01, "live": 0, "roof_live": 0, "facade": 0, "floor_masses": 50},
        "members": {"beams": beam, "columns": "HEB300"},
        "device": device or {},
        "model": model,
    }
    return design_frame(FrameInputs.model_validate(tables))


def flexibility(frame):
    return (engine.modal_analysis(frame.model).first_order_periods[0] / (2 * np.pi)) ** 2 / 50


def test_the_reduced_section_of_plumier_degee_and_somja():
    joint = Rbs(offset_ratio=0.5, length_ratio=0.65, cut_ratio=0.22).at_beam_end(
        demand("IPE500", span=8.0)
    )
    assert joint.resistance.sagging == pytest.approx(537, rel=0.005)
    # The lecture prints a radius of 857 mm; its own formula gives this one.
    sizes = {"offset_mm": 100, "length_mm": 325, "cut_mm": 44, "radius_mm": 322}
    assert {key: joint.sizes[key] for key in sizes} == pytest.approx(sizes, rel=0.002)


def test_too_shallow_a_cut_overloads_the_column_face():
    shallow, deep = (Rbs(cut_ratio=cut).at_beam_end(demand("IPE500")) for cut in (0.05, 0.25))
    assert max(deep.utilisations.values()) < 1 < max(shallow.utilisations.values())


def test_a_portal_hinges_at_its_reduced_sections():
    frame = portal(device={"type": "rbs"}, hinges="elastic-plastic")
    beam = sections.section("IPE400")
    moment = 1.12 * 1.2 * 355e3 * (beam.strong.plastic_modulus - 0.09 * 0.0135 * 0.3865)
    spacing = 6.0 - 0.3 - 2 * (0.625 * 0.18 + 0.375 * 0.4)
    curve = engine.pushover(frame.model, "uniform", engine.PushoverSettings(steps=40))
    assert curve.shear.max() == pytest.approx(2 * moment * 6.0 / spacing / 3.5, rel=0.005)


def test_an_end_plate_follows_the_curve_of_en_1993_1_8():
    # The ReLUIS example of an IPE240 on an HEA200.
    joint = EndPlate(moments=39.97, stiffnesses=11383).at_beam_end(demand("IPE240"))
    law = joint.behaviour(joint.stiffness(1e12), 6.0, Fidelity("deteriorating", 1.0)).law
    knee = 1.5**2.7 * 39.97 / 11383
    moments = engine.exercise(law, [0.002, knee, knee + 0.0499, knee + 0.051])
    assert moments == pytest.approx([0.002 * 11383, 39.97, 1.2 * 39.97, 0], rel=1e-3, abs=1e-3)


def test_end_plates_add_their_flexibility():
    rigid = portal(joint_zones=False)
    soft = portal(device={"type": "end-plate", "stiffnesses": 20_000}, joint_zones=False)
    assert flexibility(soft) - flexibility(rigid) == pytest.approx(3.5**2 / 40_000, rel=1e-3)


@pytest.mark.parametrize("device", ["rbs", "end-plate"])
@pytest.mark.parametrize("method", ["ec8", "tpmc"])
def test_frames_are_designed_with_them(device, method):
    tables = {"frame": {"storeys": 2}, "device": {"type": device}, "design": {"method": method}}
    summary = design_frame(FrameInputs.model_validate(tables)).summary
    assert summary.passed
    assert [joint.type for joint in summary.devices] == [device] * 2


def test_krawinklers_panel_for_his_specimen_b1():
    column = sections.ISection("W8x67", 0.2286, 0.2103, 0.0145, 0.0237)
    law = PanelZone(column, sections.Steel("B1", 324.1e3, 450e3, 200e6), 0.348).law
    found = law.stiffness, law.points[0][1], law.points[1][1]
    assert found == pytest.approx((228_141, 555, 764), rel=0.005)


def test_panel_zones_add_the_flexibility_of_their_shear():
    """A knee's panel carries M / d, less the column's and the beam's shear: statics and energy."""
    thin, thick = (portal(panel_zones="flexible", doublers_mm=plate) for plate in (0, 11))
    height, depth, web = 3.5, 0.4, 0.281 * 0.011
    shear = 0.5 * height / depth * (1 - 0.3 / 6.0 - depth / height)
    bare_web = 2 * shear**2 * depth / (S355.G * web)
    assert flexibility(thin) - flexibility(thick) == pytest.approx(bare_web / 2, rel=0.005)


def test_a_weak_panel_yields_before_a_strong_beam():
    curve = engine.pushover(
        portal("IPE600", panel_zones="flexible").model,
        "uniform",
        engine.PushoverSettings(roof_drift=0.02, steps=40),
    )
    turned = {name: abs(values[-1]) for name, values in curve.deformations.items()}
    assert "panel" in max(turned, key=turned.get)


def test_a_panel_that_fills_its_storey_is_refused():
    tables = {
        "frame": {"archetype": "mrf", "storeys": 1, "storey_height": 2, "bays": [2.4]},
        "members": {"beams": "HEB1000", "columns": "HEB1000"},
        "model": {"panel_zones": "flexible"},
    }
    with pytest.raises(DesignError, match="panel zone"):
        design_frame(FrameInputs.model_validate(tables))
