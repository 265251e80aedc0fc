"""Devices from a backbone, and from a test."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep import Study
from quakesweep.devices import Duty, Flag, Pinching, Rounded, measured, protocol
from quakesweep.devices.library.generic import Generic, GenericJoint
from quakesweep.engine import exercise
from quakesweep.engine.rig import through

BACKBONE = ((5.0, 100.0), (20.0, 130.0), (60.0, 140.0))
PATH = through([size * sense for size in (4, 10, 20, 30, 40) for sense in (1, -1)], 1.0)


def law_of(device, force=100.0):
    return device.fuse(Duty(force)).behaviour().law


def write_test(folder, loop=None, header="Displacement (mm),Force [kN]", units=(1, 1)):
    envelope = ((4.0, 200.0), (40.0, 260.0))
    force = exercise((loop or Rounded()).law(envelope, envelope), PATH)
    table = np.column_stack([PATH, force]) * units
    np.savetxt(folder / "test.csv", table, delimiter=",", header=header, comments="", fmt="%.8e")
    return str(folder / "test.csv"), force


def test_a_backbone_is_followed_by_whole_units_side_by_side():
    forces = exercise(law_of(Generic(backbone=BACKBONE), 250.0), [0.005, 0.02, 0.0599, 0.061])
    assert forces == pytest.approx([300, 390, 420, 0], abs=0.1)
    assert Generic(backbone=BACKBONE, sizing="scale").fuse(Duty(250.0)).resistance == 250


@pytest.mark.parametrize(("ultimate", "force"), [(10, 110), (40, 135), (100, 150)])
def test_ultimate_cuts_or_extends_the_backbone(ultimate, force):
    law = law_of(Generic(backbone=BACKBONE, ultimate=ultimate))
    at = ultimate / 1000 * np.array([0.9999, 1.001])
    assert exercise(law, at) == pytest.approx([force, 0], abs=0.1)


def test_a_falling_branch_is_not_extended_below_zero():
    device = Generic(backbone=((5, 100), (20, 50)), loop="pinched", ultimate=100)
    assert device.specimen().positive.failure == pytest.approx(0.0347)


def test_a_pinched_backbone_may_differ_in_the_two_senses():
    device = Generic(backbone=BACKBONE, negative_backbone=((5, 50), (30, 20)), loop="pinched")
    assert exercise(law_of(device, 50.0), [0.02, -0.0299]) == pytest.approx([130, -20], abs=0.2)


def test_a_flag_has_its_height():
    law = law_of(Generic(backbone=((5, 100), (60, 140)), loop="flag", flag_height=0.6))
    up, _, down, rest = exercise(law, [0.02, 0.04, 0.02, 0.0])
    assert up - down == pytest.approx(60)
    assert abs(rest) <= 30


points = st.lists(st.tuples(st.floats(0.1, 200), st.floats(1, 1000)), min_size=1, max_size=4)


@given(points, st.sampled_from(["kinematic", "rounded", "pinched", "flag"]))
def test_any_backbone_is_refused_or_has_a_law(backbone, loop):
    try:
        specimen = Generic(backbone=sorted(backbone), loop=loop).specimen()
    except ValidationError as error:
        assert "backbone" in str(error)
    else:
        assert np.isfinite(protocol.push(specimen, protocol.reach(specimen), 20).force).all()


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"backbone": [[0, 0], [5, 100]]}, "leave out the origin"),
        ({"backbone": [[0.005, 100], [0.06, 120]]}, "in mm"),
        ({"backbone": [[5, 100], [4, 120]]}, "must rise"),
        ({"backbone": [[5, 100], [6, 200]]}, "as steep as"),
        ({"backbone": [[5, 100], [20, 80]]}, "falls after"),
        ({"backbone": [[5, 100], [20, 101], [30, 150]]}, "steepens"),
        ({"backbone": BACKBONE, "negative_backbone": BACKBONE}, "symmetric"),
        ({"backbone": BACKBONE, "ultimate": 4}, "not beyond the yield point"),
    ],
)
def test_a_backbone_that_is_no_law_is_refused(inputs, words):
    with pytest.raises(ValidationError, match=words):
        Generic(**inputs)


@pytest.mark.parametrize(
    ("loop", "name"),
    [(Rounded((0.1, 0.2), 12), "rounded"), (Pinching(0.7, 0.2), "pinched"), (Flag(0.6), "flag")],
)
def test_fitting_finds_the_law_that_made_the_test(tmp_path, loop, name):
    path, force = write_test(tmp_path, loop)
    device = Generic(test=path, units=1)
    assert device.fuse(Duty()).sizes["fitted_loop"] == name
    ours = exercise(law_of(device), PATH / 1000)
    assert np.abs(ours - force).max() < 0.05 * force.max()
    assert measured.work(PATH, ours) == pytest.approx(measured.work(PATH, force), rel=0.02)
    assert device.specimen().positive.failure == pytest.approx(0.04, rel=0.001)
    assert not list(device.cautions(4, 3))


def test_a_poor_fit_and_a_missing_backbone_are_reported(tmp_path):
    path, _ = write_test(tmp_path, Flag(0.6))
    assert "poorly" in next(Generic(test=path, loop="rounded").cautions(4, 3))
    assert "made-up" in next(Generic().cautions(4, 3))


@pytest.mark.parametrize(
    ("kind", "header", "units", "inputs"),
    [
        (Generic, "disp_in,load_kip", (1 / 25.4, 1 / 4.44822), {}),
        (Generic, "", (1e-3, 1e3), {"test_units": ["m", "N"]}),
        (GenericJoint, "rotation (rad),moment (kNm)", (1e-3, 1), {}),
    ],
)
def test_units_come_from_the_headings_or_the_study(tmp_path, kind, header, units, inputs):
    path, force = write_test(tmp_path, header=header, units=units)
    history = np.array(kind(test=path, **inputs).history)
    assert history.max(axis=0) == pytest.approx([40, force.max()])


@pytest.mark.parametrize(
    ("written", "inputs", "words"),
    [
        ({"header": "displacement,force"}, {}, "unit of the deformation is not known"),
        ({}, {"test_units": ["m", "kN"]}, "a heading says mm"),
        ({"units": (1, -1)}, {}, "give off energy"),
        ({"units": (1, 0)}, {}, "never reverses"),
        ({"units": (0, 1)}, {}, "distinct points"),
        ({"header": "force (kN),load (kN)"}, {}, "exactly one column"),
        ({}, {"backbone": BACKBONE}, "not both"),
    ],
)
def test_a_test_that_could_be_misread_is_refused(tmp_path, written, inputs, words):
    path, _ = write_test(tmp_path, **written)
    with pytest.raises(ValidationError, match=words):
        Generic(test=path, **inputs)


def test_a_long_noisy_record_is_thinned_but_keeps_its_peaks(tmp_path):
    path = through([10, -10, 40, -35, 0], 0.01)
    path += np.random.default_rng(1).normal(0, 0.01, len(path))
    table = np.column_stack(
        [path, 100 * np.sign(np.gradient(through([10, -10, 40, -35, 0], 0.01)))]
    )
    np.savetxt(tmp_path / "t.csv", table, delimiter=",", header="slip_mm,force_kN", comments="")
    kept = np.array(Generic(test=str(tmp_path / "t.csv")).history)[:, 0]
    assert len(kept) < len(path) / 10
    assert (kept.min(), kept.max()) == pytest.approx((path.min(), path.max()))


def test_a_study_finds_its_test_beside_it(tmp_path):
    write_test(tmp_path)
    (tmp_path / "study.toml").write_text('[device]\ntype = "generic"\ntest = "test.csv"\n')
    (design,) = Study.load(tmp_path / "study.toml").design()
    assert design.frame.summary.devices[0].sizes["fitted_loop"] == "rounded"
