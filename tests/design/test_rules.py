import math

import pytest

from quakesweep.codes import Site
from quakesweep.design import DesignSettings, Rules, System
from quakesweep.design.analysis import sway_imperfection
from quakesweep.design.gravity import Combination
from tests.archetypes.designs import designed

SYSTEM = System("moment", (1.5, 4, 6.5), (1.5, 3.5, 6.5), (3.5, 4.5, 8), 1.3, 1.12, 1.2)
GIVEN = {"beams": "IPE400", "columns": "HEB400"}


def rules(code="ec8-2004", device_q=None, **design):
    settings = DesignSettings(**design)
    return Rules(settings, Site(code=code), SYSTEM, 14.0, Combination(1, 0.3), device_q)


@pytest.mark.parametrize(
    ("code", "ductility_class", "factor"),
    [
        ("ec8-2004", "DCL", 1.0),
        ("ec8-2004", "DCM", 1.1 * 1.25 * 1.4),
        ("ec8-2004", "DCH", 1.1 * 1.25 * 1.4),
        ("ec8-gen2", "DC2", 2.0),
        ("ec8-gen2", "DC3", 1.2 * 1.25 * 1.4),
    ],
)
def test_protected_members_take_the_codes_magnification(code, ductility_class, factor):
    found = rules(code, method="ec8", ductility_class=ductility_class).magnification(1.4)
    assert found == pytest.approx(factor)


def test_q_is_the_users_or_the_devices_or_the_codes():
    assert rules(device_q=5.0, q=2.0).q == 2.0
    assert rules(device_q=7.0).q == 7.0
    assert rules(device_q=7.0, ductility_class="DCM").q == 4.0
    assert rules("asce7").q == 8.0


def test_the_sway_imperfection_is_the_thesiss():
    assert sway_imperfection(14.0, 5) == pytest.approx(0.00258, abs=5e-6)


@pytest.mark.parametrize("analysis", ["modal", "lateral-force"])
def test_one_storey_takes_its_spectral_force_and_displacement(analysis):
    frame = designed(storeys=1, members=GIVEN, design={"analysis": analysis, "q": 4})
    summary, (floor,) = frame.summary, frame.model.floors
    period, site = summary.design_period, Site()
    displacement = site.elastic(period) * (period / (2 * math.pi)) ** 2
    assert summary.design_base_shear == pytest.approx(floor.mass * site.design(period, 4))
    assert summary.storeys[0].drift == pytest.approx(0.5 * displacement / 3.5)
    stiffness = floor.mass * (2 * math.pi / period) ** 2
    assert summary.storeys[0].theta == pytest.approx(4 * floor.p_delta_load / (stiffness * 3.5))


def test_asce7_forces_are_no_less_than_those_at_the_code_period():
    frame = designed(members=GIVEN, site={"code": "asce7"})
    summary, mass = frame.summary, sum(floor.mass for floor in frame.model.floors)
    least = mass * Site(code="asce7").design(summary.code_period, 8.0)
    assert summary.design_period > summary.code_period
    assert summary.design_base_shear == pytest.approx(least)


def test_designs_outside_the_codes_reach_say_so():
    slender = {"beams": "IPE270", "columns": "HEB240"}
    design = {"analysis": "lateral-force", "q": 8}
    notes = " ".join(designed(storeys=6, members=slender, design=design).summary.notes)
    for words in ("lateral force method only", "q = 8 is above the 6.5", "fail these checks"):
        assert words in notes


def on_asce7(archetype, device, **tables):
    site = {"code": "asce7"}
    return designed(archetype, 2, site=site, device={"type": device}, **tables).summary


@pytest.mark.parametrize(
    ("archetype", "device", "share", "r", "ct"),
    [
        ("cbf-v", "brb", 0.25, 8, 0.03),
        ("dual", "brb", 0.25, 8, 0.03),
        ("dual", "shear-panel", 0.25, 8, 0.02),
        ("dual", "shear-panel", 0.1, 7, 0.02),
        ("cbf-v", "none", 0.25, 6, 0.02),
    ],
)
def test_a_system_that_asce7_lists_takes_its_r_and_its_period(archetype, device, share, r, ct):
    summary = on_asce7(archetype, device, bracing={"frame_share": share})
    assert summary.q == r
    assert summary.code_period == pytest.approx(1.4 * ct * (7.0 / 0.3048) ** 0.75)
    assert not [note for note in summary.notes if "is above" in note]
    assert any("recalled" in note for note in summary.notes) == (device != "none")


def test_a_listed_system_is_held_to_the_codes_r():
    (note,) = (n for n in on_asce7("cbf-v", "brb", design={"q": 9}).notes if "is above" in n)
    assert "above the 8 that asce7 allows" in note


def test_a_recommended_q_is_not_passed_off_as_the_r_of_asce7():
    summary = on_asce7("cbf-v", "inerd-pin")
    assert summary.q == 4
    assert "R = 4 is not from ASCE 7" in " ".join(summary.notes)
    assert "not from ASCE 7" not in " ".join(on_asce7("cbf-v", "inerd-pin", design={"q": 4}).notes)


def test_the_system_of_asce7_has_no_bearing_on_a_eurocode_site():
    summary = designed("cbf-v", 2, device={"type": "brb"}).summary
    assert (summary.q, summary.code_period) == (5, pytest.approx(0.05 * 7.0**0.75))
    notes = designed("cbf-v", 2, device={"type": "brb"}, design={"q": 8}).summary.notes
    assert "above the 5 recommended" in " ".join(notes)
