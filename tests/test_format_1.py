"""What users stored in format 1 opens whole. Never change the fixture to make these pass."""

import logging
import shutil
import tomllib
from pathlib import Path

import pytest
import xarray as xr

from quakesweep import Study, open_results, workflows
from quakesweep.design.settings import NO_PROPORTIONS
from quakesweep.storage import Sweep
from quakesweep.study_file import load_study
from tests.report.studies import command
from tests.workflows import studies

FIXTURE = Path(__file__).parent / "fixtures" / "format-1"
CASES = [{"archetype": a, "device": d} for a in ("mrf", "rc") for d in ("none", "freedam")]


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(FIXTURE, tmp_path / "out"))


@pytest.fixture
def stored():
    return xr.load_dataset(FIXTURE / "results.nc")


def test_the_study_file_loads():
    assert Study.load(FIXTURE / "study.toml").definition.shape == (2, 2)


def test_the_cube_opens_with_every_variable(folder, stored):
    with open_results(folder) as cube:
        xr.testing.assert_equal(cube[list(stored)], stored)
        table = cube.quakesweep.cases()
        assert table["acmr"].tolist() == pytest.approx([3.18, 2.62, 0.62, 1.67], abs=0.005)
        assert len(cube.quakesweep.runs()) == 41
        assert cube.quakesweep.retrofits()["gain"].item() == pytest.approx(2.53, abs=0.005)


def test_the_store_alone_gives_the_cube(folder, stored):
    (folder / "results.nc").unlink()
    xr.testing.assert_allclose(open_results(folder)[list(stored)], stored)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_models_and_pushovers_are_read(folder, stored, case):
    expected = stored.sel(case)
    model = workflows.stored_model(folder, **case)
    assert [floor.mass for floor in model.floors] == expected["floor_mass"].values.tolist()
    curve = workflows.stored_pushover(folder, **case)
    assert curve.shear.max() == expected["peak_base_shear"].item()


@pytest.mark.parametrize("name", ["status", "report", "assess"])
def test_the_commands_read_it(folder, name):
    assert command(name, folder).exit_code == 0


def test_a_replay_warns_that_it_may_differ(folder, stored, caplog):
    record = stored["record"].values[0]
    workflows.replay(folder, record=record, scale=0.1, **CASES[0])
    assert "with engine revision 1, and this is" in caplog.text


def test_running_its_study_again_reuses_nothing_and_destroys_nothing(folder, stored, caplog):
    """With the real designer and solver, on one case and the rules that give its old model."""
    tables = tomllib.loads((FIXTURE / "study.toml").read_text("utf-8"))
    tables["sweep"] = {"frame.archetype": ["mrf"], "device.type": ["none"]}
    plan, reports = load_study(tables | {"design": NO_PROPORTIONS}), []
    assert command("assess", folder).exit_code == 0
    with studies.InlineRunner(plan, folder, progress=reports.append) as runner:
        cube = runner.run(plan)
    assert reports[-1].runs_reused == 0 < studies.count_runs(cube)
    assert cube.attrs["engine_revision"] != stored.attrs["engine_revision"]
    old = (FIXTURE / "store/analyses.txt").read_bytes()
    assert (folder / "store/analyses.txt").read_bytes().startswith(old)
    sweep = Sweep.read(folder / "store/sweep.txt")
    (case,) = sweep.cases.values()
    used = [case.design_key, case.modes_key, *case.pushover_keys.values()]
    assert not [key for key in used + [run.key for run in sweep.runs[0]] if key.encode() in old]

    kept = folder / "earlier-1"
    (warning,) = (r.getMessage() for r in caplog.records if r.levelno == logging.WARNING)
    assert str(kept) in warning
    assert "none of their analyses is reused" in warning
    for name in ("results.nc", "store/sweep.txt"):
        assert (kept / name).read_bytes() == (FIXTURE / name).read_bytes()
    assert workflows.stored_model(kept, **CASES[3]) == workflows.stored_model(FIXTURE, **CASES[3])
    assert (kept / "assessment/p695.csv").exists() and not (folder / "assessment").exists()
    assert command("assess", kept).exit_code == 0

    with studies.InlineRunner(plan, folder, progress=reports.append) as runner:
        runner.run(plan)
    assert reports[-1].runs_reused == studies.count_runs(cube)
    assert list(folder.glob("earlier-*")) == [kept]


@pytest.mark.parametrize("lost", ["results.nc", "store/sweep.txt"])
def test_what_is_left_of_a_folder_is_kept_too(folder, stored, lost):
    (folder / lost).unlink()
    (folder / "qfactor.json").write_text("an answer")
    (folder / "earlier-1").mkdir()
    studies.run(folder, study=studies.tables(name="format-1"))
    kept = folder / "earlier-2"
    with open_results(kept) as cube:
        xr.testing.assert_allclose(cube["peak_drift"], stored["peak_drift"])
    assert (kept / "qfactor.json").read_text() == "an answer"
    assert not (folder / "qfactor.json").exists()
