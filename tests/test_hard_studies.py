"""Whole studies whose verdicts are easy to get wrong, cut down to a few records and cases."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest

from quakesweep import Study, engine, sections
from quakesweep.records.p695 import p695_records
from quakesweep.report.summary import summarise
from quakesweep.study_file import load_study
from tests.workflows.studies import InlineRunner

STUDIES = Path(__file__).parent / "fixtures/studies"


def read(name):
    return tomllib.loads((STUDIES / f"{name}.toml").read_text("utf-8"))


@pytest.fixture
def run(tmp_path):
    def run(tables, records=2):
        if "records" in tables:
            tables["records"]["count"] = records
        plan = load_study(tables)
        with InlineRunner(plan, tmp_path) as runner:
            return runner.run(plan).load()

    return run


def only(tables, *names):
    cases = tables["sweep"]["cases"]
    tables["sweep"]["cases"] = [case for case in cases if case["case"] in names]
    return tables


def test_frames_with_weak_columns_fail_through_them(run):
    cube = run(read("weak-columns"))
    weak, designed = cube.sel(case=["HEB120", "HEB160"]), cube.sel(case="designed")
    assert (weak.collapse_cause == "column").all() and (weak.acmr < 0.5).all()
    assert (weak.verdict_in_full == "fail (screening; design checks fail)").all()
    assert (designed.collapse_cause == "brace").all() and designed.acmr > 2


def test_a_torn_splice_is_past_near_collapse(run):
    cube = run(read("torn-splices"))
    stable = cube.outcome == "stable"
    torn = stable & (cube.run_first_failure_kind == "joint")
    demand = cube.device_demand.sel(limit_state="near-collapse")
    assert torn.any() and ((demand >= 1) == torn).where(stable, True).all()
    capacity = cube.n2_capacity.sel(pattern="modal", limit_state="near-collapse")
    assert capacity == pytest.approx(0.281, rel=0.03)


def test_pin_links_break_long_before_the_frame_falls(run):
    tables = only(read("q-sweep"), "pin-link")
    tables["sweep"]["design.q"], tables["frame"]["storeys"] = [4.0], 2
    cube = run(tables)
    assert (cube.collapse_cause == "link").all()
    assert cube.acmr_first_failure < 0.8 * cube.acmr


def test_a_chevrons_ductility_ends_with_its_braces(run):
    tables = read("scbf-2-storey")
    del tables["ida"], tables["p695"]
    cube = run(tables | {"pushover": {}}).sel(pattern="modal")
    assert all(text.startswith("brace") for text in cube.pushover_message.values)
    assert (cube.ductility < 25).all() and not cube.ductility_is_lower_bound.any()


def test_on_soft_ground_the_mce_is_read_at_the_design_period(run):
    cube = run(only(read("what-the-margin-rests-on"), "brb4 groundD"))
    assert cube.anchor_period == pytest.approx(cube.period_first_order.sel(mode=1), rel=0.01)
    assert cube.acmr.item() == pytest.approx(cube.acmr_design_period.item())
    assert abs(cube.acmr_code_period / cube.acmr - 1) > 0.1
    assert "differs by over 10 %" in cube.margin_message.item()


def test_the_report_ranks_the_assumed_values_that_a_study_sweeps(run):
    cube = run(only(read("what-the-margin-rests-on"), "brb4 strain2.5", "brb4 strain5"))
    assert np.diff(cube.acmr.values).item() > 0.2
    assert "device.ultimate_strain" in summarise(cube).influences.rows[0][0]


def test_uneven_bays_get_beams_in_proportion(run):
    cube = run(read("uneven-bays")).sel(pattern="modal")
    for design in cube.design.values:
        members = {member["name"]: member for member in json.loads(design)["members"]}
        for floor in range(1, 6):
            beams = (members[f"beam {floor}.{bay}"]["section"] for bay in (1, 2, 3))
            depths = [sections.section(name).depth for name in beams]
            assert max(depths) <= 1.5 * min(depths) and depths[0] >= 7 / 24
    friction = cube.sel(device="freedam")
    assert friction.overstrength_at_slip < 0.6 * friction.overstrength


def test_a_hinge_that_breaks_as_it_unloads_does_not_stall_the_solver():
    study = Study.load(Path(__file__).parents[1] / "studies/quickstart.toml")
    [design] = study.design(device="haunched")
    model, record = design.frame.model, p695_records("far-field")[8]
    settings = engine.SolverSettings(), engine.CollapseSettings()
    run = engine.time_history(model, engine.modal_analysis(model), record, 3.22109, *settings)
    assert (record.name, run.outcome) == ("FF05a", "stable") and run.retries
