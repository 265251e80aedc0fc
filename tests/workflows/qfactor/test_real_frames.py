"""The two commands on real frames and records."""

import json
import tomllib

import pandas as pd
import pytest
from typer.testing import CliRunner

from quakesweep.cli.app import app
from quakesweep.study_file import load_study
from quakesweep.workflows.qfactor import find_q

FRAME = """
[frame]
archetype = "mrf"
storeys = 1
bays = [6.0]
[site]
code = "asce7"
[records]
count = 4
"""
SEARCH = FRAME + "[ida]\nresolution = 0.14\n[design]\nq = 7\n[qfactor]\nlowest = 2\nhighest = 2\n"
WEAK = (
    FRAME
    + """
[members]
beams = ["IPE 160"]
columns = ["HEB 120"]
[ida]
mode = "p695"
resolution = 0.25
[qfactor]
lowest = 2
highest = 8
step = 3
"""
)


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def search(folder, text):
    (folder / "study.toml").write_text(text)
    return command("qfactor", folder / "study.toml", "--out", folder / "out", "--workers", 1)


def answer(folder):
    return json.loads((folder / "out/qfactor.json").read_text())["findings"][0]


@pytest.fixture(scope="module")
def conservative(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conservative")
    assert search(folder, SEARCH).exit_code == 0
    return folder


def test_a_conservative_design_passes(conservative):
    found = answer(conservative)
    assert (found["q"], found["status"]) == (2, "q-does-not-govern")
    assert "raise qfactor.highest" not in found["headline"]
    written = {path.name for path in (conservative / "out").iterdir()}
    assert {"qfactor.png", "p695.csv", "p695.tex", "report.html", "results.nc"} <= written


def test_the_q_really_tested_is_q_over_the_overstrength(conservative):
    (frame,) = answer(conservative)["frames"]
    overstrength = pd.read_csv(conservative / "out/p695.csv")["Omega"][0]
    assert frame["q_tested"] == pytest.approx(2 / float(overstrength), rel=0.02)


def test_a_weak_design_fails_and_q_does_not_change_given_sections(tmp_path):
    (finding,) = find_q(load_study(tomllib.loads(WEAK)), tmp_path, workers=1).findings
    assert (finding.q, finding.status) == (None, "none-passes")
    assert "one and the same frame at every q from 2 to 8" in str(finding)


def test_a_search_resumes_with_no_new_analysis(conservative, monkeypatch):
    monkeypatch.delattr("quakesweep.cluster.connection.connect")
    before = answer(conservative)
    find_q(load_study(conservative / "study.toml"), conservative / "out")
    assert answer(conservative) == before


def test_stored_results_are_assessed_anew(conservative, tmp_path):
    hazard = tmp_path / "site.csv"
    hazard.write_text("Sa(2),rate\n" + "".join(f"{s},{1e-5 * s**-3}\n" for s in (0.01, 0.1, 1, 50)))
    result = command(
        *("assess", conservative / "out/results.nc", "--out", tmp_path, "--measure", "Sa(2)"),
        *("--hazard", hazard, "--set", "p695.modelling=D", "--set", "risk.limit_states=collapse"),
    )
    assert result.exit_code == 0
    assert pd.read_csv(tmp_path / "p695.csv").beta_TOT[0] >= 0.6
    (fit,) = pd.read_csv(tmp_path / "fragility.csv").itertuples()
    (twin,) = pd.read_csv(tmp_path / "fragility-first-failure.csv").itertuples()
    assert (fit.limit_state, twin.limit_state) == ("collapse", "first failure")
    (risk,) = pd.read_csv(tmp_path / "risk.csv").itertuples()
    assert (fit.measure, fit.median) == ("Sa(2)", risk.median)
    assert risk.closed_form == pytest.approx(risk.frequency, rel=0.01)
    assert "Too few records for an interval" in result.stdout

    refused = command("assess", conservative / "out", "--measure", "Sa(1)", "--hazard", hazard)
    assert (refused.exit_code, "not for Sa(1)" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        (["--set", "modelling=C"], "p695.modelling=C"),
        (["--set", "p695.modeling=C"], "Did you mean 'modelling'"),
        (["--set", "bootstrap.confidence=90"], "less than 1"),
        (["--set", "risk.years=50"], "--hazard"),
        (["--case", "q=9"], "no q '9'"),
    ],
)
def test_bad_options_name_the_cure(conservative, options, cure):
    result = command("assess", conservative / "out", *options)
    assert result.exit_code == 2
    assert cure in result.stderr


@pytest.mark.parametrize(
    ("tables", "cure"),
    [
        ('[sweep]\n"design.q" = [2, 3]', "chooses q itself"),
        ('[qfactor]\nseparately = ["device"]', "not an axis"),
        ('[qfactor]\ncriterion = "risk"\nrisk.hazard = ["site.csv"]', "no such file"),
    ],
)
def test_a_bad_search_is_refused_before_any_work(tmp_path, tables, cure):
    result = search(tmp_path, FRAME + tables)
    assert result.exit_code == 2
    assert cure in result.stderr
    assert not (tmp_path / "out").exists()
