import tomllib

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from benchmarks.calibration import errors
from quakesweep import Study
from quakesweep.calibration import calibrate, study_text
from quakesweep.cli.app import app
from quakesweep.report.summary import summarise
from tests.calibration.specimens import bilinear, buckling, cycles, fractured

PATH = cycles()
FORCE = bilinear(PATH)
RATINGS = {"design_requirements": "B", "test_data": "C", "modelling": "B"}


def one_frame(found, **tables):
    """The study that was written, on one small frame in place of its groups."""
    study = tomllib.loads(study_text(found, RATINGS))
    del study["archetype_space"]
    study["frame"] |= {"storeys": 2}
    return Study.load(study | {"design": {"method": "ec8"}} | tables)


def test_a_bilinear_specimen_gives_back_its_values_as_a_lower_bound(saved):
    found = calibrate(saved(PATH, FORCE))
    (part,) = found.law.parts
    assert (part.stiffness, found.yield_force) == pytest.approx((50, 200), rel=0.03)
    assert part.hardening == pytest.approx((0.02, 0.02), rel=0.15)
    assert found.law.ultimate == pytest.approx((40, 40), rel=1e-3)
    assert found.law.fatigue_range is None
    assert ["lower bound" in text for text in found.warnings] == [True]


def test_the_law_of_a_brace_that_buckles_carries_no_more_than_its_test(saved):
    table = calibrate(saved(PATH, buckling(PATH)), law="deteriorating").table()
    late = table[len(table) // 2 :]
    assert late["model_force"].min() == pytest.approx(-30, abs=10)
    assert late["model_force"].max() == pytest.approx(200, rel=0.08)


def test_the_law_breaks_by_fatigue_where_its_specimen_did(saved):
    path = cycles((5, *[30] * 8))
    found = calibrate(saved(path, fractured(path, bilinear(path))), law="rounded")
    table = found.table()
    lasts = [np.flatnonzero(table[name].abs() > 1)[-1] for name in ("test_force", "model_force")]
    assert 0 <= lasts[1] - lasts[0] <= 3
    assert not found.warnings


def test_a_test_that_is_left_out_has_no_part_in_its_prediction(saved):
    paths = [
        saved(PATH, FORCE, name="a.csv"),
        saved(PATH, 2 * FORCE, name="b.csv"),
        saved(PATH, 1.3 * FORCE, name="stronger.csv"),
    ]
    found = calibrate(*paths, size=[1, 2, 1], length=[4], law="rounded")
    odd = found.comparisons[2]
    assert odd.left_out.energy_ratio == pytest.approx(1 / 1.3, rel=0.02)
    assert odd.left_out.force > 1.2 * odd.errors.force
    assert "stronger.csv is predicted poorly by the other tests." in found.notes


@pytest.mark.parametrize(
    ("header", "factors", "device"),
    [
        ("displacement (mm),force (kN)", (2, 5), "generic-brace"),
        ("displacement (mm),shear (kN)", (2, 1), "generic-apex"),
        ("rotation (mrad),moment (kNm)", (1, 1), "generic-joint"),
        ("rotation (mrad),shear (kN)", (2, 2), "generic-link"),
    ],
)
def test_q_changes_the_device_in_the_study_that_is_written(saved, header, factors, device):
    found = calibrate(saved(factors[0] * PATH, factors[1] * FORCE, header=header), law="rounded")
    assert found.device.type == device
    study = one_frame(found, sweep={"design.q": [1.5, 3.0]})
    strong, weak = (one.frame.summary.devices[0].sizes["units"] for one in study.design())
    assert strong > 1.15 * weak


def test_a_poor_fit_is_in_the_verdict_and_the_report(saved, tmp_path):
    found = calibrate(saved(PATH, buckling(PATH)), law="rounded")
    assert found.warnings[0].startswith("POOR FIT")
    cube = one_frame(found, records={"count": 1}).run(tmp_path / "out", workers=1, progress=False)
    assert "poor fit" in cube["verdict_in_full"].item().lower()
    assert "POOR FIT" in summarise(cube).headline
    assert "POOR FIT" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_the_command_writes_its_files_and_keeps_an_edited_study(tmp_path):
    def run(*words):
        result = CliRunner().invoke(app, list(map(str, words)))
        assert result.exit_code == 0, result.output
        return result.output

    out = tmp_path / "fitted"
    out.mkdir()
    (out / "study.toml").write_text("# mine")
    run("init", "synthetic-brb", "--out", tmp_path)
    run("calibrate", tmp_path / "synthetic-brb.csv", "--out", out, "--law", "rounded")
    table = pd.read_csv(out / "fit.csv")
    assert list(table) == ["deformation", "test_force", "model_force"]
    assert np.abs(errors(table)).max() < 8
    assert (out / "fit.png").stat().st_size > 20_000
    assert (out / "study-earlier-1.toml").read_text() == "# mine"
    assert "12 cases" in run("plan", out / "study.toml")


def test_a_tested_buckling_restrained_brace(shared):
    table = calibrate(shared / "experiments" / "brb-pc250.csv").table()
    assert np.abs(errors(table)).max() < 8
