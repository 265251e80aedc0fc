"""The sizing rules and laws of the devices on braces and at their tip."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep import devices, sections
from quakesweep.devices import BraceDemand, Duty, Fidelity, Overstrength
from quakesweep.devices.library.brb import Brb
from quakesweep.devices.library.cbf_mb import CbfMb
from quakesweep.devices.library.inerd_pin import InerdPin
from quakesweep.devices.library.inerd_u import InerdU
from quakesweep.devices.library.mssh import Mssh
from quakesweep.devices.library.sscd import Sscd
from quakesweep.devices.library.trsh import Trsh
from quakesweep.engine import exercise
from quakesweep.engine.rig import through
from quakesweep.errors import InputError
from validation.cases import brace_device_rules, brb_test

S355 = sections.steel("S355")
DETERIORATING = Fidelity("deteriorating", 1.25)
forces = st.floats(0, 4000)


def demand(force, section="CHS219.1x10", length=5.0, angle=0.8, drift=0.0):
    section = sections.section(section) if isinstance(section, str) else section
    margins = Overstrength(True, 1.25, 1.1)
    return BraceDemand(section, S355, 1, length, angle, force, margins, drift=drift)


def cycled(law, *peaks, step=2e-4):
    path = through(peaks, step)
    return path, exercise(law, path)


def test_the_published_worked_numbers():
    rows = brace_device_rules.rows()
    assert len(rows) > 50
    assert [row for row in rows if row.missed] == []


def test_brb_follows_a_test_unfitted_and_a_fitted_law_follows_it_closer(shared):
    (case,) = brb_test.run()
    assert [row for row in case.rows if row.missed] == []


@pytest.mark.parametrize("kind", [Brb, InerdPin, InerdU, Mssh, Sscd])
@given(force=forces, length=st.floats(2, 12), angle=st.floats(0.3, 1.3), drift=st.floats(0, 0.04))
def test_a_sized_device_meets_its_demand_and_has_a_law(kind, force, length, angle, drift):
    brace = kind().at_brace(demand(force, "CHS323.9x16", length, angle, drift))
    assert min(brace.resistance) >= force * (1 - 1e-8)
    assert min(brace.capacity) >= min(brace.resistance)
    assert brace.behaviour(DETERIORATING).law.stiffness >= brace.stiffness * (1 - 1e-9)


@given(force=st.floats(10, 4000), stroke=st.floats(0, 0.3))
def test_sized_pins_keep_the_published_proportions(force, stroke):
    pin = InerdPin().pin(Duty(force, deformation=stroke))
    assert pin.depth <= pin.width <= 2 * pin.depth
    assert pin.gap >= pin.depth
    assert 0.8 * pin.gap >= stroke / 2 - 1e-9
    assert pin.ultimate_force < 1.1 * force


def test_a_given_pin_reports_a_stroke_that_it_lacks():
    fuse = InerdPin(width_mm=60, depth_mm=50).fuse(Duty(deformation=0.14))
    assert fuse.utilisations["pin stroke"] == pytest.approx(70 / 56)


def test_a_pin_loses_half_its_strength_at_its_gap():
    fuse = InerdPin(steel={"fy_mpa": 235}, width_mm=60, depth_mm=50, pins_per_brace=1).fuse(Duty())
    elastic = 554 / fuse.stiffness
    at = elastic + np.array([0.025, 0.069, 0.071, 0.103, 0.106])
    assert exercise(fuse.behaviour().law, at) == pytest.approx([554, 554, 277, 277, 0], abs=1)


def test_a_pin_lasts_the_cycles_of_its_fatigue_curve():
    law = InerdPin(width_mm=60, depth_mm=50, pins_per_brace=1).fuse(Duty()).behaviour().law
    path, force = cycled(law, *[0.02, -0.02] * 20, step=1e-3)
    sound_peaks = np.sum((path == 0.02) & (force > 100))
    assert sound_peaks == pytest.approx(10 ** (6 - 3 * math.log10(40)), abs=1.5)


@given(force=forces, more=st.floats(1, 3), angle=st.floats(0.3, 1.3))
def test_u_plates_for_a_larger_force_are_never_softer(force, more, angle):
    small, large = (InerdU().fuse(Duty(f, angle=angle)) for f in (force, more * force))
    assert large.stiffness >= small.stiffness


@pytest.mark.parametrize(("sense", "yields"), [("tension", 1), ("compression", -1)])
def test_u_plates_are_stronger_in_one_sense(sense, yields):
    law = InerdU(specimens=9, plates=1, hardening=0, stronger_in=sense).fuse(Duty()).behaviour().law
    assert exercise(law, [0.05, -0.05]) == pytest.approx(
        [238.9, 127.8][::yields] * np.array([1, -1])
    )


def test_u_plates_say_when_no_specimen_has_the_angle():
    assert InerdU().fuse(Duty(angle=math.radians(15))).sizes["untested_angle_deg"] == 75
    assert "at most 4 storeys" in next(InerdU().cautions(8, 3.0))


def test_a_fuse_and_its_brace_act_in_series():
    brace = Mssh(elements=4).at_brace(sized_for := demand(0.0))
    stretch = 4 * 103.5 / sized_for.brace_stiffness
    behaviour = brace.behaviour(DETERIORATING)
    assert exercise(behaviour.law, [103.5 / 7569 + stretch]) == pytest.approx(4 * 103.5)
    most = 4 * (103.5 + 0.03 * (7569 * 0.04 - 103.5))
    assert behaviour.limits.near_collapse == pytest.approx(0.04 + most / sized_for.brace_stiffness)
    assert not behaviour.ends_run


def test_a_crescent_may_harden_less_as_it_closes():
    law = Mssh(elements=1, closing_hardening=0).fuse(Duty()).behaviour().law
    assert exercise(law, [0.039, -0.039]) == pytest.approx([109.25, -103.5], abs=0.01)


@pytest.mark.parametrize("kind", [Brb, InerdPin, InerdU, Mssh, Sscd])
def test_the_elastic_plastic_model_has_the_strengths_of_the_design(kind):
    brace = kind().at_brace(demand(400.0))
    law = brace.behaviour(Fidelity("elastic-plastic", 1.0)).law
    assert np.abs(exercise(law, [0.3, -0.3])) == pytest.approx(brace.spent, rel=0.01)


def test_brb_hardens_to_omega_and_beta():
    fuse = Brb(strength_factor=1.0).fuse(Duty())
    _, force = cycled(fuse.behaviour().law, *[0.015 * 3.5, -0.015 * 3.5] * 3)
    # The corners are round, so the peaks stay just under their asymptotes.
    peaks = np.array([force.max(), -force.min()]) / fuse.resistance
    assert peaks == pytest.approx([1.4, 1.4 * 1.1], rel=0.03)


def test_each_brb_casing_just_restrains_its_core():
    ladder = [Brb().at_brace(demand(0.0, c)) for c in Brb().brace_sections((), S355, 5.0)]
    assert all(0.99 < brace.utilisations["casing buckling"] <= 1 for brace in ladder)
    assert ladder[-1].stiffness > 100 * ladder[0].stiffness


@pytest.mark.parametrize("length", [2.0, 2.83, 3.5, 4.5])
def test_every_modified_brace_on_offer_keeps_the_rules(length):
    ladder = CbfMb().brace_sections((), S355, length)
    assert len(ladder) > 25
    for section in ladder:
        brace = CbfMb().brace(section, length)
        assert 1.3 <= brace.slenderness <= 2.0
        assert brace.middle_area >= 1.4 * section.area * (1 - 1e-9)
        assert section.weak.plastic_modulus >= 2 * brace.middle_modulus


def test_a_modified_brace_is_no_tube():
    with pytest.raises(InputError, match="H sections"):
        CbfMb().at_brace(demand(100.0))


def published_sscd(**changes):
    inputs = {"cable_diameter_mm": 22, "cable_length_mm": 3500, "beta": 0.1815} | changes
    return Sscd(**inputs).sized(Duty())


def slack(device, amplitude):
    """The band about zero in which the unloaded device may stay, after one cycle."""
    path, force = cycled(device.flag().law, amplitude, -amplitude, amplitude, step=2e-5)
    back = np.arange(len(path)) > path.argmin()
    return -path[back][np.argmax(force[back] >= -1e-6)]


def test_the_sscd_flag_is_twice_as_high_as_its_bars_yield_force():
    path, force = cycled(published_sscd().flag().law, 0.0149, 0.0, step=1e-5)
    assert force.max() == pytest.approx(938.8 + 115.2, rel=0.002)
    up, down = force[np.isclose(path, 0.01, atol=4e-6)]
    assert up - down == pytest.approx(2 * 115.2, rel=0.005)


def test_the_sscd_recentres_until_its_cables_have_lost_their_pretension():
    device = published_sscd()
    assert slack(device, 0.0149) < 0.001
    stretched = 0.04 - device.yield_stroke
    assert slack(device, 0.04) > stretched - device.pretension / device.open_stiffness


def test_the_sscd_does_not_recentre_if_its_bars_outdo_the_pretension():
    assert slack(published_sscd(beta=2.0), 0.0149) > 0.01
    assert len(list(Sscd(beta=2.0).cautions(4, 4.0))) == 3


def test_a_trsh_plate_from_its_shape_fails_at_its_own_stroke():
    fuse = Trsh(shape={}, plates=8).fuse(Duty())
    assert fuse.envelope[0][1] == pytest.approx(382, rel=0.005)
    assert fuse.limits.near_collapse == pytest.approx(0.0357, rel=0.005)


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("trsh", {"ultimate_mm": 5}, "not beyond the yield point"),
        ("trsh", {"ultimate_force": 40}, "must lie between"),
        ("trsh", {"shape": {}, "yield_force": 60}, "follows from shape"),
        ("trsh", {"shape": {"head_mm": 200}}, "part of height_mm"),
        ("mssh", {"ultimate_mm": 10}, "not beyond the yield point"),
        ("mssh", {"damage_share": 0.9}, "must not exceed"),
        ("inerd-pin", {"depth_mm": 50}, "both depth_mm and width_mm"),
        ("inerd-pin", {"depth_mm": 80, "width_mm": 90}, "deeper than its gap"),
        ("sscd", {"pretension": 0.85}, "as soon as"),
        ("sscd", {"rupture_strain": 0.005}, "yield strain"),
        ("cbf-mb", {"middle_width_mm": 14, "middle_web_mm": 36}, "swapped"),
        ("brb", {"steel": "S999"}, "no steel grade"),
    ],
)
def test_inputs_that_make_no_device_are_refused(name, inputs, words):
    with pytest.raises(ValidationError, match=words):
        devices.catalogue()[name](**inputs)
