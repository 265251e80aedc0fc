"""The manual's pages on the study file and on querying are current, and their samples run."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from quakesweep import Study
from tests.report.studies import command, finished

ROOT = Path(__file__).parents[2]


def samples(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def test_the_reference_and_the_editors_schema_are_current():
    # In a process of its own, since other tests register devices.
    check = [sys.executable, "-m", "tools.study_reference", "--check"]
    done = subprocess.run(check, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_sample_studies_load(tmp_path):
    shapes = [
        Study.load(tomllib.loads(s)).definition.shape for s in samples("study-file.md", "toml")
    ]
    assert shapes == [(2, 2), (2, 3), (3,), (2,), (50,)]
    (tmp_path / "cases.csv").write_text(samples("study-file.md", "csv")[0])
    listed = Study.load({"frame": {"archetype": "mrf"}, "sweep": {"cases": "cases.csv"}}, tmp_path)
    assert listed.definition.cases[1].settings.inputs.frame.bays == (8.0, 8.0)


@pytest.fixture
def folder(tmp_path_factory, tmp_path, monkeypatch):
    real = finished(tmp_path_factory.getbasetemp())
    shutil.copy(real.file, tmp_path / "study.toml")
    shutil.copytree(real.out, tmp_path / "out")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_queries_run(folder):
    plt.switch_backend("Agg")
    exec("\n".join(samples("querying.md", "python")), {})
    plt.close("all")
    assert (folder / "figures.pdf").stat().st_size > 10_000


def test_the_commands_run(folder):
    for program, *arguments in map(shlex.split, "".join(samples("querying.md", "sh")).splitlines()):
        if program == "quakesweep":
            assert command(*arguments).exit_code == 0
        else:
            done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
            assert done.returncode == 0 and re.search(r"^T1 = \d", done.stdout, re.MULTILINE)
