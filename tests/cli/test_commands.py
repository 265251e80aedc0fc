import json
import subprocess
import sys
import tomllib

import pandas as pd
import pytest
import xarray as xr

from quakesweep import Study, __version__
from quakesweep.cli.starters import bundled_studies
from tests.report.studies import NAME, command, finished

UNDESIGNABLE = """[frame]
archetype = "mrf"
storeys = 2
bays = [6.0]
[sweep]
"frame.beam_sections" = [["IPE"], ["IPE80"]]
"""


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    return finished(tmp_path_factory.getbasetemp())


@pytest.fixture
def undesignable(tmp_path):
    (tmp_path / "study.toml").write_text(UNDESIGNABLE)
    return tmp_path / "study.toml"


def test_help_imports_nothing_heavy():
    arguments = [sys.executable, "-X", "importtime", "-m", "quakesweep", "--help"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported and "Exit status" in done.stdout
    assert not imported & {"numpy", "pydantic", "xarray", "matplotlib", "dask"}
    assert __version__ in command("--version").stdout


@pytest.mark.parametrize("name", bundled_studies())
def test_every_bundled_study_can_be_copied_and_planned(name, tmp_path):
    assert command("init", name, "--out", tmp_path).exit_code == 0
    result = command("plan", tmp_path / f"{name}.toml")
    assert (result.exit_code, result.stderr) == (0, "")
    assert "core-hours" in result.stdout


def test_init_lists_suggests_and_never_overwrites(tmp_path):
    assert all(len(line.split()) > 3 for line in command("init").stdout.splitlines())
    assert "Did you mean 'quickstart'" in command("init", "quikstart").stderr
    (tmp_path / "quickstart.toml").write_text("mine")
    assert command("init", "quickstart", "--out", tmp_path).exit_code == 2
    assert (tmp_path / "quickstart.toml").read_text() == "mine"


def test_plan_counts_the_cases(real):
    output = command("plan", real.file).stdout
    assert f"{NAME}: 2 cases" in output and "haunched | freedam" in output
    assert "4 pushovers" in output


def test_design_prints_the_chosen_frame(real):
    result = command("design", real.file, "--case", "device=FREEDAM")
    [design] = Study.load(real.file).design(device="freedam")
    assert result.exit_code == 0 and "haunched" not in result.stdout
    for member in design.frame.summary.members:
        assert member.section in result.stdout and member.governing_check in result.stdout


def test_run_prints_each_acmr_with_its_verdict(real):
    assert real.result.exit_code == 0
    with xr.open_dataset(real.out / "results.nc") as cube:
        for device in cube["device"].values:
            case = cube.sel(device=device)
            words = {f"device={device}", f"{case['acmr'].item():.2f}", case["verdict"].item()}
            assert any(words <= set(line.split()) for line in real.result.stdout.splitlines())
        status = command("status", real.out)
        assert f"{int((cube['outcome'] != '').sum())} runs" in status.stdout
    assert status.exit_code == 0 and f"{NAME}: finished, 2 of 2 cases" in status.stdout


def test_a_case_that_fails_gives_status_1_and_the_rest_goes_on(undesignable, tmp_path):
    out = tmp_path / "out"
    for arguments in (
        ("design", undesignable),
        ("export", undesignable, "--out", tmp_path / "scripts"),
        ("run", undesignable, "--out", out, "--workers", 1),
        ("status", out),
    ):
        result = command(*arguments)
        assert result.exit_code == 1 and "beam_sections=IPE80" in result.stdout
    assert [path.name for path in (tmp_path / "scripts").iterdir()] == ["case_beam_sections-IPE.py"]
    assert "1 of 2 cases designed" in (out / "report.html").read_text()


def test_a_report_of_one_case_from_the_cube_alone(real, tmp_path):
    (tmp_path / "results.nc").write_bytes((real.out / "results.nc").read_bytes())
    choice = "--case", "device=freedam", "--out", tmp_path / "one.html"
    assert command("report", tmp_path / "results.nc", *choice).exit_code == 0
    html = (tmp_path / "one.html").read_text()
    assert "device=freedam" in html and "device=haunched" not in html


def test_replay_writes_the_histories_of_a_run(real, tmp_path):
    choice = "--case", "device=haunched", "--record", "FF01a", "--run", 0
    result = command("replay", real.out, *choice, "--out", tmp_path / "run.csv")
    assert result.exit_code == 0 and result.stdout.startswith("stable")
    floor = pd.read_csv(tmp_path / "run.csv")["floor 1 displacement (m)"]
    with xr.open_dataset(real.out / "results.nc") as cube:
        stored = cube["peak_drift"].sel(device="haunched", record="FF01a", run=0, storey=1).item()
    assert floor.abs().max() / 3.5 == pytest.approx(stored, rel=1e-6)


def test_export_keeps_an_edited_script(real, tmp_path):
    export = "export", real.file, "--out", tmp_path, "--case", "device=freedam"
    assert command(*export).exit_code == command(*export).exit_code == 0
    script = tmp_path / "case_device-freedam.py"
    script.write_text("edited")
    assert (command(*export).exit_code, script.read_text()) == (2, "edited")
    assert command(*export, "--force").exit_code == 0 and "T1 =" in script.read_text()
    assert len(list((tmp_path / "records").iterdir())) == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("plan {tmp}/none.toml", "no such file"),
        ("plan {tmp}", "is a folder"),
        ("run {tmp}/bad.toml --out {tmp}/out", "'mrf'"),
        ("run {file} --out {tmp}/out --workers 1 --jobs 3", "no job queue"),
        ("run {file} --out {tmp}/out --cluster slurn", "'slurm'"),
        ("design {file} --case device=a --case device=b", "one value for each"),
        ("design {file} --case low", "no axis 'case'"),
        ("export {file} --out {tmp}/bad.toml", "Cannot write"),
        ("status {tmp}", "no study"),
        ("report {tmp}", "no results"),
        ("report {out} --case device=freedam", "--out"),
        ("report {out} --out {out}/results.nc", ".html"),
        ("replay {out} --record FF01a --run 0", "Choose one device"),
        ("replay {out} --record FF01a --run 0 --out {out}/results.nc", ".csv"),
    ],
)
def test_bad_input_gives_status_2_and_a_cure(real, tmp_path, arguments, words):
    (tmp_path / "bad.toml").write_text('[frame]\narchetype = "mfr"')
    places = {"tmp": tmp_path, "file": real.file, "out": real.out}
    result = command(*(word.format(**places) for word in arguments.split()))
    assert result.exit_code == 2 and words in result.stderr
    assert not (tmp_path / "out").exists()


def test_the_editors_schema_accepts_the_bundled_studies_and_finds_slips():
    jsonschema = pytest.importorskip("jsonschema")
    schema = json.loads(command("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    check = jsonschema.Draft7Validator(schema)
    for path in bundled_studies().values():
        check.validate(tomllib.loads(path.read_text("utf-8")))
    for slip in ({"storeyz": 4}, {"storeys": 0}, {"storeys": "four"}, {"archetype": "mfr"}):
        assert not check.is_valid({"frame": slip})
