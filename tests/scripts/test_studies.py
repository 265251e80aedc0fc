"""Whole studies of users' own models."""

import json
import shutil

import numpy as np
import pytest
import xarray as xr

from quakesweep import Study, open_results, workflows
from quakesweep.assessment import assess
from quakesweep.records import load_suite, response_spectrum
from quakesweep.report import write_report
from quakesweep.study_file import naming
from quakesweep.units import G
from tests.scripts import models
from tests.scripts.models import INCH, KIP, PLAIN, TCL, pulse, study, with_build
from tests.scripts.test_reading import needs_tcl

P695 = {"design_base_shear": 250.0, "code_period": 0.5}
SHEAR = {"elements": [1, 2], "response": "basicForce", "component": 1, "quantity": "force"}
SWAY = {"element": 1, "response": "basicDeformation", "quantity": "length"}
RESULTS = ["period", "floor_mass", "pushover_shear", "peak_drift", "collapse_intensity", "acmr"]


def run(folder, text, name="tower.py", script=None, **tables):
    usual = {"records": pulse(folder), "ida": {"mode": "capacity"}, "p695": {}}
    loaded = study(folder, text, name, P695 | (script or {}), **usual | tables)
    return loaded.run(folder / "out", workers=1, progress=False)


def stored_runs(folder):
    return (folder / "out/store/analyses.txt").read_text().count(" run/")


@pytest.fixture(scope="module")
def tower(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tower")
    return folder, run(folder, PLAIN, script={"responses": {"shear": SHEAR}})


def test_the_pushover_meets_the_closed_form(tower):
    cube = tower[1].sel(pattern="modal")
    # At yield, the first storey has lost its load times its drift.
    peak = models.STRENGTH * (1 - 2 * models.MASS * G / models.HEIGHT / models.STIFFNESS)
    assert float(cube.peak_base_shear) == pytest.approx(peak, 2e-3)
    assert float(cube.overstrength) == pytest.approx(peak / 250, 2e-3)
    assert cube.period.values == pytest.approx(models.periods(), 1e-4)


def test_the_step_is_checked_and_recorded_and_no_shortcut_is_taken(tower):
    folder, cube = tower
    assert cube.time_step <= 0.01 and cube.time_step_change <= 0.02
    assert json.loads(cube.attrs["shortcuts"]) == [] and cube.shortcuts == "[]"
    page = (folder / "out/report.html").read_text()
    assert "Half of this step changes the peak drifts under r0" in page and "Health check" in page


def test_a_stiff_model_gets_a_shorter_step(tmp_path):
    cube = run(tmp_path, PLAIN.replace("40000", "4000000"), ida={"mode": "stripes", "levels": [1]})
    assert cube.time_step <= float(cube.period[0]) / 20


def test_a_named_response_is_stored_and_a_first_failure_is_not_made_up(tower):
    cube = tower[1]
    assert float(cube.peak_response.sel(script_response="shear").max()) == pytest.approx(500)
    assert cube.script_response_units.values.tolist() == ["kN"]
    assert cube.acmr > 0 and cube.acmr_first_failure.isnull()
    assert "no response of the script has a `failure`" in cube.margin_message.item()


def test_limits_end_runs_and_failures_only_mark_them(tower, tmp_path):
    responses = {"sway": SWAY | {"failure": 0.03, "limit": 0.1, "kind": "brace"}}
    cube = run(tmp_path, PLAIN, script={"responses": responses})
    assert (cube.first_failure_intensity < cube.collapse_intensity).all()
    assert (cube.collapse_intensity < tower[1].collapse_intensity).all()
    assert set(cube.collapse_cause.values) == {"brace"}
    assert 0.03 < cube.peak_response.where(cube.outcome == "stable").max() < 0.1


def test_other_units_give_the_same_cube(tower, tmp_path):
    script = {"length_unit": "in", "force_unit": "kip", "design_base_shear": 250 / KIP}
    cube = run(tmp_path, with_build(m=1 / INCH, kN=1 / KIP), script=script)
    xr.testing.assert_allclose(cube[RESULTS], tower[1][RESULTS], rtol=1e-4, atol=1e-7)


@needs_tcl
def test_tcl_gives_the_same_cube_and_an_edit_of_a_sourced_file_repeats_its_runs(tower, tmp_path):
    cube = run(tmp_path, TCL, "tower.tcl")
    xr.testing.assert_allclose(cube[RESULTS], tower[1][RESULTS], rtol=1e-9)
    before = stored_runs(tmp_path)
    run(tmp_path, TCL, "tower.tcl")
    assert stored_runs(tmp_path) == before > 0
    (tmp_path / "parts/storey.tcl").write_text(models.STOREY_TCL.replace("100.", "90."))
    assert run(tmp_path, TCL, "tower.tcl").floor_mass.values.tolist() == [90, 90]
    assert stored_runs(tmp_path) >= before + 4


def test_a_folder_is_read_and_replayed_without_its_script(tower, tmp_path):
    folder = shutil.copytree(tower[0], tmp_path / "theirs")
    (folder / "tower.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    with open_results(folder / "out") as cube:
        write_report(assess(cube, modelling="C"), tmp_path / "report.html", folder / "out")
        stored = cube.sel(record="r1", run=0).load()
    again = workflows.replay(folder / "out", record="r1", run=0)
    assert again.peak_drift == pytest.approx(stored.peak_drift.values)
    assert np.abs(again.histories.responses["shear"]).max() == pytest.approx(500)
    assert not (tmp_path / "ran").exists()


def test_a_script_that_raises_exits_or_hangs_costs_one_case(tmp_path):
    faults = "if strength == 1: 1 / 0\nif strength == 2: exit()\nwhile strength == 3: pass"
    sweep = {"script.parameters.strength": [1, 2, 3, 500]}
    loaded = study(tmp_path, with_build(faults), sweep=sweep, pushover={}, cluster={"timeout": 4})
    cube = loaded.run(tmp_path / "out", workers=1, progress=False)
    assert cube.case_status.values.tolist() == ["not-designed"] * 3 + ["done"]
    for line, message in enumerate(cube.case_message.values[:3], start=4):
        assert message.startswith(f"tower.py, line {line}: ")


def test_a_warning_of_the_health_check_goes_with_the_verdict(tmp_path):
    cube = run(tmp_path, PLAIN.replace("-980.665", "-1961"), script={"code_period": None})
    assert "the health check warns" in cube.verdict_in_full.item()
    assert "script.code_period" in cube.p695_missing.item()
    assert "Gravity may be applied twice" in (tmp_path / "out/report.html").read_text()


def test_parameters_keep_their_spelling_in_sweeps_samples_and_case_tables(tmp_path):
    (tmp_path / "cases.csv").write_text("case,script.parameters.Kind\na,soft\nb,2.5\n")
    sample = {"count": 2, "script.parameters.Fy": {"distribution": "uniform", "low": 1, "high": 2}}
    sweep = {"cases": "cases.csv", "sample": sample, "script": {"parameters": {"period": [True]}}}
    plan = study(tmp_path, PLAIN, script={"parameters": {"fy": [1, 2]}}, sweep=sweep).definition
    last = plan.cases[-1].settings.inputs.script.parameters
    assert last.keys() == {"fy", "Fy", "Kind", "period"} and 1 <= last["Fy"] <= 2
    assert (last["Kind"], last["fy"], last["period"]) == (2.5, [1, 2], True)
    assert "period" not in plan.dimensions


def test_no_parameter_can_take_the_name_of_a_variable_of_the_cube(tower):
    taken = [*tower[1].variables]
    names = naming.cube_names(f"script.parameters.{name}" for name in taken)
    assert set(names.values()) & set(taken) == set()


def test_the_search_for_q_passes_q_to_the_script(tmp_path):
    text = with_build("strength = 2000 / q", "return {'design_base_shear': 2000 / q}")
    tables = {"records": pulse(tmp_path), "qfactor": {"lowest": 1, "highest": 19, "step": 6}}
    site = {"code": "asce7"}
    loaded = study(tmp_path, text, script={"code_period": 0.5}, site=site, **tables)
    [finding] = loaded.find_q(tmp_path / "out", workers=1, progress=False).findings
    assert finding.status == "bracketed" and finding.fails_at == finding.q + 6


def test_a_model_in_space_meets_both_components_in_both_orientations(tmp_path):
    ida = {"mode": "stripes", "levels": [0.1, 30.0]}
    script = {"floor_nodes": [1, 2], "time_step": 0.002}
    loaded = study(
        tmp_path, models.IN_SPACE, script=P695 | script, records=pulse(tmp_path), ida=ida, p695={}
    )
    cube = loaded.run(tmp_path / "out", workers=1, progress=False)
    settings = loaded.definition.cases[0].settings
    first, second = load_suite(settings.records, tmp_path, settings.inputs.site).records

    def drift(record, inertia):
        frequency = np.sqrt(4 * 3 * 2e8 * inertia / 27 / 100)
        spectrum = response_spectrum(record, 2 * np.pi / frequency, 0.3 / frequency)
        return 0.1 * spectrum.item() / frequency**2 / 3

    for along, across in ((first, second), (second, first)):
        both = drift(along, 1e-4), drift(across, 4e-4)
        peak = cube.peak_drift.sel(record=along.name, run=0).item()
        assert peak == pytest.approx(max(both), 0.01)
        history = workflows.replay(tmp_path / "out", record=along.name, run=0).histories
        other = history.responses["floor 1 displacement across (m)"]
        assert np.abs(other).max() / 3 == pytest.approx(both[1], 0.01)
    assert cube.cmr.item() == pytest.approx(1.2 * (cube.s_ct / cube.mce_set_intensity).item())
    assert cube.acmr_design_period.item() == pytest.approx(cube.acmr.item())


@pytest.mark.parametrize("archetype", ["mrf", "cbf-v"])
def test_an_exported_frame_is_the_same_frame_as_a_script(tmp_path, archetype):
    ida = {"mode": "stripes", "levels": [2.0, 6.0, 30.0]}
    tables = {"records": pulse(tmp_path), "ida": ida, "solver": {"profile": "reference"}}
    frame = {"archetype": archetype, "storeys": 2, "bays": [6.0]}
    ours = Study.load({"frame": frame, **tables}, tmp_path)
    [exported] = ours.export(tmp_path / "exported")
    script = {"frame": {"archetype": "script"}, "script": {"file": str(exported.path)}}
    theirs = Study.load(script | tables, tmp_path)
    one = ours.run(tmp_path / "ours", workers=1, progress=False)
    other = theirs.run(tmp_path / "theirs", workers=1, progress=False)
    assert other.period[0].item() == pytest.approx(one.period[0].item(), 1e-3)
    assert other.overstrength.item() == pytest.approx(one.overstrength.item(), 1e-3)
    assert (other.outcome == one.outcome).all() and "collapsed" in one.outcome
    drifts = [cube.peak_drift.isel(run=[0, 1]).max("storey").values for cube in (one, other)]
    assert drifts[1] == pytest.approx(drifts[0], 0.03)
    assert json.loads(other.design.item())["notes"] == []


def test_a_reaction_is_that_of_each_step(tmp_path):
    responses = {"base": {"node": 10, "response": "reaction", "limit": 300}}
    cube = run(tmp_path, PLAIN, script={"responses": responses})
    assert set(cube.collapse_first_failure.values) == {"base"}
    assert 280 < cube.peak_response.where(cube.outcome == "stable").max() < 300
