"""No page or console shows a pass without what limits it."""

import io
import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from rich.console import Console
from rich.text import Text

from quakesweep import assessment, report
from quakesweep.cli.console import show
from quakesweep.design.summary import Check
from quakesweep.engine import Outcome, Pushover, Response
from quakesweep.report.influence import influences
from quakesweep.report.summary import summarise
from tests.assessment.cubes import frame, lognormal, sweep
from tests.report.studies import command
from tests.report.test_page import written
from tests.workflows import stand_ins
from tests.workflows.studies import run, tables

RELEASE_1 = Path(__file__).parents[1] / "fixtures/format-1"
BARE_PASS = re.compile(r"\bpass *$", re.MULTILINE)
FALLS = 3
"""The storeys of the frame whose columns fail under gravity."""


def weak_design(inputs):
    found = stand_ins.design_frame(inputs)
    checks = (Check.at_most("column: buckling", 1.4),)
    return replace(found, summary=found.summary.model_copy(update={"checks": checks}))


def pushover(model, pattern, settings, collapse=None):
    curve = stand_ins.pushover(model, pattern, settings)
    if len(model.floors) != FALLS:
        return curve
    first = ({name: v[:1] for name, v in by.items()} for by in (curve.deformations, curve.forces))
    rows = curve.shear[:1], curve.displacements[:1]
    return Pushover(pattern, *rows, *first, Outcome.COMPONENT_FAILED)


def breaking(model, *arguments, **options):
    """A brace breaks at 2 % drift, a fifth of the way to collapse."""
    if len(model.floors) == FALLS:
        causes = {"ending": "column", "first_failure": "column 1.2", "first_failure_kind": "column"}
        return Response(Outcome.COMPONENT_FAILED, peak_drift=np.zeros(FALLS), **causes)
    found = stand_ins.time_history(model, *arguments, **options)
    broke = bool(found.peak_drift[0] >= 0.02)
    return replace(
        found,
        ending="drift" * found.outcome.is_collapse,
        first_failure="brace 1.2a" * broke,
        first_failure_kind="brace" * broke,
        failure_demand=found.peak_drift[0] / 0.02,
    )


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("claims")
    analyses = replace(
        stand_ins.INSTANT, design_frame=weak_design, pushover=pushover, time_history=breaking
    )
    ida = {"mode": "stripes", "levels": np.geomspace(0.3, 8, 30).tolist()}
    study = tables(sweep={"frame.storeys": [2, FALLS]}, ida=ida)
    return folder, run(folder, analyses, study=study)


def test_the_summary_has_causes_twins_and_caveats(out):
    summary = summarise(out[1])
    standing, fallen = (
        dict(zip(summary.margins.headers, r, strict=True)) for r in summary.margins.rows
    )
    assert float(standing["At first failure"]) == pytest.approx(
        float(standing["ACMR"]) / 5, rel=0.1
    )
    assert standing["Cause"].startswith("brace") and fallen["Cause"].startswith("column")
    assert standing["Verdict"] == "pass (screening; design checks fail; fails at first failure)"
    assert (fallen["ACMR"], fallen["Verdict"]) == ("0.00", "fail (screening; design checks fail)")
    assert summary.headline.startswith("Screening, not a FEMA P695 qualification")
    assert "1 archetype would not pass at first failure" in summary.headline
    assert "design checks are not met in 2 cases" in summary.headline
    assert not summary.has_failures


def test_the_page_has_no_bare_pass(out, tmp_path):
    page = written(out[1], tmp_path, out[0])
    assert not BARE_PASS.search(page.text.replace("every member must pass", ""))
    assert "headline pass" not in page.values("class")
    for part in ("column: buckling", "quality ratings stated in", "fails under gravity alone"):
        assert part in page.text


def test_assess_has_no_bare_pass(out):
    printed = command("assess", out[0]).output
    assert "pass (screening; design checks fail" in printed and "column: buckling" in printed
    assert not BARE_PASS.search(printed.replace("archetype must pass", ""))
    for path in (out[0] / "assessment").iterdir():
        assert "design checks fail" in path.read_text(), path.name


def test_a_rating_given_to_assess_counts_as_stated(out):
    printed = command("assess", out[0], "--set", "p695.test_data=B").output
    assert "stated in p695.design_requirements, p695.modelling." in printed


def test_a_folder_of_release_1_is_told_what_it_lacks(tmp_path):
    folder = shutil.copytree(RELEASE_1, tmp_path / "out")
    printed = command("assess", folder).output
    assert "3.18" in printed and "first failure unknown" in printed
    assert not BARE_PASS.search(printed.replace("archetype must pass", ""))


def test_the_figures_show_first_failure(out, ax):
    case = out[1].sel(storeys=2)
    lines = {line.get_label(): line for line in report.plot_ida(case, ax).lines}
    assert lines["median first failure"].get_ydata()[0] == case["s_first_failure"]
    assert min(lines["stood after a failure"].get_xdata()) >= 0.02


def test_swept_assumptions_are_ranked_over_cases_that_differ_in_one_key():
    keys = ("device.ultimate_strain", "damping.ratio", "collapse.drift", "frame.storeys")
    medians = {
        (0.025, 0.02, 0.1, 4): 0.8,
        (0.05, 0.02, 0.1, 4): 1.6,
        (0.05, 0.05, 0.1, 4): 2.0,
        (0.025, 0.02, 0.05, 8): 9.0,
    }
    cube = sweep("case", {n: frame(lognormal(m)) for n, m in enumerate(medians.values())})
    for key, values in zip(keys, zip(*medians, strict=True), strict=True):
        cube.coords[key.partition(".")[2]] = ("case", list(values), {"long_name": key})
    strain, damping, drift = influences(assessment.assess(cube))
    assert (strain.key, strain.values, strain.changes_verdict) == (keys[0], (0.025, 0.05), True)
    assert (strain.ratio, damping.ratio) == pytest.approx((2.0, 1.25), rel=0.04)
    assert not damping.changes_verdict and np.isnan(drift.ratio)


def test_a_narrow_terminal_gives_the_caveats_as_footnotes(out, monkeypatch):
    narrow = Console(file=io.StringIO(), width=80, force_terminal=True, markup=False, no_color=True)
    monkeypatch.setattr("quakesweep.cli.console.console", narrow)
    show(summarise(out[1]).margins)
    printed = Text.from_ansi(narrow.file.getvalue()).plain
    assert "pass[1]" in printed
    assert "[1] screening; design checks fail; fails at first failure" in printed


def test_a_selection_of_release_1_keeps_its_stored_margins(ax):
    stored = xr.load_dataset(RELEASE_1 / "results.nc")
    for part in (stored.isel(record=1), stored.isel(record=[1])):
        assert summarise(part).margins.rows[0][4] == "3.18"
    case = stored.isel(archetype=0, device=0, record=1)
    assert case["s_ct"] in [line.get_ydata()[0] for line in report.plot_ida(case, ax).lines[-2:]]


def test_the_overstrength_at_slip_stands_beside_that_at_the_peak(out):
    cube = out[1].assign(overstrength_at_slip=out[1]["overstrength"])
    assert "At slip" not in summarise(cube).frames.headers
    frames = summarise(cube.assign(overstrength_at_slip=cube["overstrength"] / 2)).frames
    row = dict(zip(frames.headers, frames.rows[0], strict=True))
    assert (row["Overstrength"], row["At slip"]) == ("2.00", "1.00")
