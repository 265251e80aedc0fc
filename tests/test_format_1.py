"""What users stored in format 1 opens whole. Never change the fixture to make these pass."""

import shutil
from pathlib import Path

import pytest
import xarray as xr

from quakesweep import Study, open_results, workflows
from tests.report.studies import command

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
