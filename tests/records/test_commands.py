import json

import pytest
from typer.testing import CliRunner

from quakesweep.cli.app import app
from tests.records import formats as f

STUDY = '[frame]\narchetype = "mrf"\n[records]\n'


def records(*arguments):
    return CliRunner().invoke(app, ["records", *map(str, arguments)])


def test_info_gives_the_facts_and_a_figure(tmp_path):
    (tmp_path / "a$b$.v2").write_text(f.csmip(f.motion(), 0.01))
    facts = json.loads(records("info", tmp_path / "a$b$.v2", "--json", "--period", 0).stdout)
    assert (facts["dt"], facts["npts"], facts["component"]) == (0.01, 200, "90 Deg")
    assert facts["sa_g"] == [facts["pga_g"]] == [pytest.approx(0.3, rel=1e-5)]
    result = records("info", tmp_path / "a$b$.v2", "--channel", "up", "--plot", tmp_path / "a.svg")
    assert "0.15\n" in result.stdout and "vertical" in result.stderr
    assert "Arias intensity" in (tmp_path / "a.svg").read_text()


def test_info_asks_for_what_the_file_lacks(tmp_path):
    (tmp_path / "a.txt").write_text(f.rows(f.motion(), ".6f", 1))
    result = records("info", tmp_path / "a.txt")
    assert result.exit_code == 2 and "--dt" in result.stderr and "--unit" in result.stderr
    assert records("info", tmp_path / "a.txt", "--dt", 0.01, "--unit", "g").exit_code == 0


def test_a_suite_that_fails_the_check_passes_once_scaled_and_written(tmp_path):
    for seed in range(4):
        (tmp_path / f"{seed}.at2").write_text(f.peer(f.motion(500, seed, 0.1), 0.02, station=seed))
    (tmp_path / "pool.toml").write_text(STUDY + 'files = "*.at2"')
    (tmp_path / "scaled.toml").write_text(STUDY + 'manifest = "out/manifest.csv"')
    before = records("check", tmp_path / "pool.toml", "--period", 0.5)
    assert before.exit_code == 1 and "fails EN 1998-1" in before.stdout
    options = ["--select", 3, "--period", 0.5, "--out", tmp_path / "out"]
    assert records("scale", tmp_path / "pool.toml", *options).exit_code == 0
    after = records(
        "check", tmp_path / "scaled.toml", "--period", 0.5, "--plot", tmp_path / "a.svg"
    )
    assert after.exit_code == 0 and "worst response" in after.stdout
    assert "3 records" in (tmp_path / "a.svg").read_text()
