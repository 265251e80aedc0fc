import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from quakesweep.engine import SolverSettings, shortcuts
from quakesweep.errors import InputError
from quakesweep.records import load_suite
from quakesweep.storage.cube import variables
from quakesweep.study_file import load_study, schema
from quakesweep.study_file.naming import cube_names
from quakesweep.units import G
from quakesweep.workflows import open_results, status, stored_model, stored_pushover, write_cube
from tests.workflows import stand_ins
from tests.workflows.studies import run, tables

STOREYS = [2, 3, stand_ins.UNDESIGNABLE_STOREYS, stand_ins.UNSTABLE_STOREYS]
RAGGED = tables(
    name='<b>"é"</b> $(id)',
    sweep={"frame.storeys": STOREYS, "records.count": [2, 3]},
    records={"suite": "p695-far-field"},
    pushover={"patterns": ["uniform"]},
    ida={"mode": "curves"},
)


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cube")
    run(folder, study=RAGGED)
    return folder


@pytest.fixture
def cube(out):
    with xr.open_dataset(out / "results.nc") as opened:
        yield opened


@pytest.fixture(scope="module")
def records():
    plan = load_study(RAGGED)
    settings = plan.cases[1].settings
    return load_suite(settings.records, plan.folder, settings.inputs.site).records


def test_each_number_is_at_its_own_labels(cube, records):
    for storeys in (2, 3):
        for record in records:
            runs = cube.sel(storeys=storeys, count=3, record=record.name).dropna(
                "run", subset=["scale_factor"]
            )
            scale, capacity = runs["scale_factor"], stand_ins.capacity(storeys, record)
            assert (np.diff(runs["intensity"]) > 0).all()
            np.testing.assert_allclose(runs["intensity"], scale * runs["set_intensity"])
            np.testing.assert_allclose(
                runs["peak_drift"].sel(storey=storeys), 0.1 * scale / capacity
            )
            np.testing.assert_allclose(
                runs["peak_floor_acceleration"][:, 0], scale * record.pga / G
            )
            np.testing.assert_allclose(runs["device_demand"][:, 2], scale / capacity, rtol=1e-6)
            np.testing.assert_allclose(runs["dissipated_energy"], 6 * storeys * scale, rtol=1e-6)
            assert (runs["critical_component"] == f"fuse {storeys}f axial").all()
            assert ((runs["outcome"] == "collapsed") == (scale >= capacity)).all()
            assert runs["collapse_intensity"] / runs["unit_intensity"] == pytest.approx(
                capacity, rel=0.03
            )


def test_what_a_case_lacks_is_blank(cube):
    case = cube.sel(storeys=2, count=2)
    assert case["period"].dropna("mode").values == pytest.approx([0.6, 0.2])
    assert case["peak_drift"].sel(storey=3).isnull().all()
    assert case["in_suite"].values.tolist() == [True, True, False]
    assert (case["outcome"][2] == "").all()
    assert case["pushover_shear"].count("step").values.tolist() == [13, 13]
    assert case["pushover_shear"].max("step").sel(pattern=["modal", "uniform"]).values.tolist() == [
        1000,
        2000,
    ]
    assert case["pushover_drift"].max() == pytest.approx(0.1)


def test_a_pushover_names_the_component_that_reaches_each_limit_first(cube):
    curve = cube.sel(storeys=2, count=2, pattern="modal")
    names = curve["pushover_critical_component"].values.tolist()
    assert names == ["fuse 1b axial", "fuse 1c axial", "fuse 1c axial"]
    assert curve["pushover_demand"].max("step").values == pytest.approx([4.8, 2.4, 1.2])


def test_a_failed_case_has_its_reason_and_no_margin(cube, out):
    cases = cube.sel(count=3)
    assert cases["case_status"].values.tolist() == ["done", "done", "not-designed", "not-analysed"]
    assert cases["case_message"][2].item() == "No section is strong enough."
    assert cases["acmr"].notnull().values.tolist() == [True, True, False, False]
    assert cases["steel_mass"][3] == 140
    failed = status(out).failed_cases
    assert len(failed) == 4
    assert failed[2] == (
        "storeys=14, count=2",
        "not-analysed",
        "The frame falls under its own weight.",
    )


def test_the_accelerograms_are_in_it(cube, records):
    series = np.split(cube["record_acceleration"].values, cube["record_npts"].values.cumsum()[:-1])
    for record, stored, dt in zip(records, series, cube["record_dt"], strict=True):
        np.testing.assert_allclose(stored * G, record.acceleration, rtol=1e-6)
        assert dt == record.dt


def test_it_describes_itself(cube):
    assert all(v.attrs["units"] and v.attrs["long_name"] for v in cube.variables.values())
    assert (cube.attrs["format_version"], cube.attrs["name"]) == (1, RAGGED["name"])
    assert json.loads(cube.attrs["sweep_dimensions"]) == ["storeys", "count"]
    assumed = json.loads(cube["assumptions"][0, 0].item())
    assert {"damping.ratio", "collapse.drift"} <= {value["key"] for value in assumed}
    assert json.loads(cube.attrs["shortcuts"]) == list(shortcuts(SolverSettings())) != []
    assert json.loads(cube["design"][0, 0].item())["steel_mass"] == 20


def test_the_manual_lists_every_raw_variable():
    page = (Path(__file__).parents[3] / "docs/cube.md").read_text()
    raw = (
        variables.OF_EVERY_CASE | variables.OF_PUSHOVERS | variables.OF_RUNS | variables.OF_RECORDS
    )
    raw |= variables.OF_SCRIPTS | variables.OF_RESPONSES
    assert [name for name in raw if f"`{name}`" not in page] == []


def test_no_sweep_axis_can_take_one_of_its_names(cube):
    axes = {cube_names([key.name])[key.name] for key in schema.all_keys().values()}
    assert axes & {*cube.variables, *cube.dims} == {"storeys", "count"}


def test_it_opens_without_quakesweep(out):
    script = (
        "import sys, xarray; sys.modules['quakesweep'] = None;"
        "print(xarray.open_dataset(sys.argv[1]).case_status.sel(storeys=[3, 13], count=2).values)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, out / "results.nc"], text=True)
    assert printed == "['done' 'not-designed']\n"


@pytest.mark.filterwarnings("ignore:String dimension naming")
def test_a_selection_can_be_saved_with_plain_xarray(cube, tmp_path):
    part = cube.sel(storeys=3).isel(record=[0, 2])
    part.to_netcdf(tmp_path / "part.nc")
    assert xr.load_dataset(tmp_path / "part.nc").identical(part)


def test_a_later_format_is_refused(cube, tmp_path):
    write_cube(cube.assign_attrs(format_version=2), tmp_path / "results.nc")
    with pytest.raises(InputError, match="Upgrade"):
        open_results(tmp_path)


def test_models_and_hinge_histories_come_from_the_store(out):
    assert len(stored_model(out, storeys="3", count=2.0).floors) == 3
    curve = stored_pushover(out, "uniform", storeys=2, count=2)
    np.testing.assert_allclose(curve.forces["fuse 1a axial"], curve.shear, rtol=1e-6)


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ({"storeys": 2}, "Choose one count from: 2, 3"),
        ({"storeys": 5, "count": 2}, "no storeys '5'"),
        ({"stories": 2}, "Did you mean 'storeys'"),
        ({"storeys": 13, "count": 2}, "no model. No section"),
    ],
)
def test_a_wrong_choice_of_case_is_explained(out, labels, message):
    with pytest.raises(InputError, match=message):
        stored_model(out, **labels)


def test_a_study_with_no_analyses_has_only_designs_and_modes(tmp_path):
    cube = run(tmp_path, study=tables(sweep=None, ida=None, p695=None, records=None))
    assert dict(cube.sizes) == {"storey": 4, "mode": 4}
    assert cube["steel_mass"] == 40


def test_a_study_whose_every_case_fails_still_gives_a_cube(tmp_path):
    cube = run(tmp_path, study=tables(sweep={"frame.storeys": STOREYS[2:]}))
    assert cube["acmr"].isnull().all()
