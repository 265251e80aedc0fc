"""The rules and laws of the FUSEIS devices, the friction joint, the panels and the damper."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep import sections
from quakesweep.devices import bench, catalogue, protocol
from quakesweep.devices.damper import DamperDemand
from quakesweep.devices.library.bolted_link import BoltedLink
from quakesweep.devices.library.clamped_friction import ClampedFriction
from quakesweep.devices.library.fuseis_bolted_splice import FuseisBoltedSplice
from quakesweep.devices.library.fuseis_pin_link import FuseisPinLink
from quakesweep.devices.library.fuseis_welded_splice import FuseisWeldedSplice
from quakesweep.devices.library.metal_shear_panel import MetalShearPanel
from quakesweep.devices.library.shear_panel import ShearPanel
from quakesweep.devices.library.viscous import ViscousDamper
from quakesweep.devices.panel import PanelDemand
from quakesweep.engine import exercise
from quakesweep.engine.timed import exercise_in_time
from quakesweep.model import Bilinear
from quakesweep.model.multiples import Multiple
from quakesweep.model.viscous import loop_fullness
from validation.cases import fuse_device_rules

ROWS = [row for case in fuse_device_rules.run() for row in case.rows]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.quantity)
def test_the_published_sizing_figures(row):
    assert row.ours == pytest.approx(row.published, rel=0.015)


@pytest.mark.parametrize("device", [FuseisBoltedSplice(), FuseisWeldedSplice()])
@given(moment=st.floats(80, 700))
def test_a_splice_has_the_thinnest_plate_that_will_do(device, moment):
    splice = device.at_beam_end(bench.beam_end(moment))
    thinner = device.plate(splice.beam, splice.plate.thickness - 0.001)
    assert device.resistance(thinner).hogging < moment <= splice.resistance.hogging
    assert splice.capacity.sagging > splice.capacity.hogging > splice.resistance.hogging


def test_a_splice_loses_half_its_hogging_strength_but_hardens_in_sagging():
    specimen = FuseisWeldedSplice().specimen()
    up, down = (protocol.push(specimen, sense * 0.035).force for sense in (1, -1))
    assert up[-1] == up.max() > specimen.positive.yield_force
    assert down[-1] == pytest.approx(down.min() / 2, rel=0.01)


def test_the_slab_acts_with_a_spliced_beam_as_a_transformed_section_does():
    splice = FuseisWeldedSplice().at_beam_end(bench.beam_end(200.0, span=8.0))
    beam, slab = splice.beam, 0.6 * 0.077 / 7
    heights, areas = np.array([0.225, 0.45 + 0.073 + 0.0385]), np.array([beam.area, slab])
    centre = np.average(heights, weights=areas)
    uncracked = beam.strong.inertia + slab * 0.077**2 / 12 + areas @ (heights - centre) ** 2
    assert splice.beam_stiffening == pytest.approx(0.4 + 0.6 * uncracked / beam.strong.inertia)
    bare = FuseisWeldedSplice(slab_width_ratio=0).at_beam_end(bench.beam_end(200.0))
    assert bare.beam_stiffening == bare.beam_sagging == 1 < splice.beam_sagging


@given(moment=st.floats(20, 500))
def test_clamps_are_tightened_for_the_design_moment_and_no_more(moment):
    joint = ClampedFriction().at_beam_end(bench.beam_end(moment))
    slip = 0.3 * 2 * joint.bolts * joint.preload * (0.45 - 0.0146) / 1.25
    assert moment <= slip * (1 + 1e-9) < 1.02 * moment
    assert joint.preload <= 0.7 * 353


def test_too_large_a_moment_for_the_clamps_fails_their_check():
    joint = ClampedFriction().at_beam_end(bench.beam_end(900.0))
    assert max(joint.utilisations.values()) > 1


@given(shear=st.floats(10, 300))
def test_a_pin_is_the_thinnest_that_will_do(shear):
    link = FuseisPinLink().at_link(bench.link("HEA260", 1.55, shear))
    thinner = (link.pin.diameter - 0.001) ** 3 * 235e3 / (3 * 0.3)
    assert thinner < shear <= link.resistance * (1 + 1e-8)


def test_a_pin_link_is_as_flexible_as_a_stepped_beam():
    link = FuseisPinLink(diameter_mm=90).at_link(bench.link("HEA260", 1.55, 0.0))
    x = np.linspace(0, 0.775, 77_501)
    stub, parts = sections.section("HEA260").strong, [x < 0.15, x < 0.2, x >= 0.2]
    inertia = np.select(parts, [math.pi * 0.09**4 / 64, math.pi * 0.105**4 / 64, stub.inertia])
    round_areas = [0.9 * math.pi * diameter**2 / 4 for diameter in (0.09, 0.105)]
    area = np.select(parts, [*round_areas, stub.elastic_shear_area])
    flexibility = 2 * np.trapezoid(x**2 / inertia + 2.6 / area, x) / 210e6
    assert link.stiffness == pytest.approx(1 / flexibility, rel=1e-3)


@pytest.mark.parametrize(("fatigue_range", "cycles"), [(0.5, 15.6), (0.0, math.inf)])
def test_a_pin_breaks_after_the_cycles_that_its_fatigue_curve_gives(fatigue_range, cycles):
    specimen = FuseisPinLink(fatigue_range=fatigue_range).specimen()
    force = protocol.follow(specimen, protocol.waves(np.full(20, 0.1))).force
    survived = np.flatnonzero(np.abs(force) > 1)[-1] / 200
    assert survived == pytest.approx(min(cycles, 20), abs=1)


@pytest.mark.parametrize("length", [0.3, 0.9, 1.5])
def test_designs_own_bolted_links_are_short_and_compact(length):
    device = BoltedLink()
    links = [device.at_link(bench.link(each, length, 0.0)) for each in device.ladder((), length)]
    sound = [link for link in links if max(link.utilisations.values()) <= 1]
    assert len(sound) > 0.9 * len(links)
    assert sound[0].resistance < 150 and sound[-1].resistance > 2000


@given(divisions=st.integers(2, 8), height=st.floats(2.5, 6))
def test_the_strips_of_each_sense_do_the_work_of_the_plate(divisions, height):
    wall = ShearPanel(divisions=divisions).as_wall(PanelDemand(1, 6.0, height, 400.0))
    across, up = wall.width / wall.grid[0], height / wall.grid[1]
    stiffness = 0.0
    for (i, j), (k, m), behaviour in wall.strips(bench.FIDELITY):
        run, rise = (k - i) * across, (m - j) * up
        stiffness += behaviour.law.stiffness * (run * rise / height / math.hypot(run, rise)) ** 2
    exact = 210e6 * wall.thickness * 3.0 * math.sin(2 * wall.angle) ** 2 / (4 * height)
    assert stiffness == pytest.approx(exact)


def test_a_perforated_panel_is_as_pinched_as_asked():
    specimen = MetalShearPanel(pinching=0.3).specimen()
    trace = protocol.follow(specimen, protocol.waves(np.full(2, 0.04)))
    assert trace.force[-1] / trace.force.max() == pytest.approx(0.3, abs=0.005)


def test_a_linear_dashpot_has_an_elliptic_loop_and_a_friction_like_one_a_square_loop():
    assert (loop_fullness(1.0), loop_fullness(0.0)) == pytest.approx((math.pi, 4.0))


@pytest.mark.parametrize("exponent", [0.3, 0.5, 1.0])
def test_a_damper_dissipates_the_share_of_strain_energy_that_it_was_sized_for(exponent):
    demand = DamperDemand(1, period=1.2, elongation=0.03, strain_energy=8.0, reach=0.03)
    damper = ViscousDamper(exponent=exponent).at_diagonal(demand)
    law = damper.behaviour(damper.least_brace_stiffness, bench.FIDELITY).law
    travel = 0.03 * np.sin(np.linspace(0, 4 * math.pi, 401))
    force = exercise_in_time(law, travel, 1.2 / 200)
    work = np.trapezoid(force[200:], travel[200:])
    assert work / (4 * math.pi * 8.0) == pytest.approx(0.2, rel=0.05)


def test_a_multiple_is_its_law_so_many_times():
    law, path = Bilinear(100.0, 5.0, 0.1), [0.02, 0.3, -0.2]
    assert exercise(Multiple(law, 3), path) == pytest.approx(3 * exercise(law, path))


@pytest.mark.parametrize(
    ("kind", "keys", "said"),
    [
        ("clamped-friction", {"ultimate_rotation": 0.03}, "must rise"),
        ("metal-shear-panel", {"ultimate_strain": 0.05}, "must exceed decay_strain"),
        ("bolted-link", {"damage_rotation": 0.2}, "must not exceed"),
        ("fuseis-pin-link", {"steel": "S999"}, "no steel grade"),
    ],
)
def test_contradictory_inputs_are_refused(kind, keys, said):
    with pytest.raises(ValidationError, match=said):
        catalogue()[kind](**keys)
