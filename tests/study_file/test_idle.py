"""A swept key that changes neither a model nor a result gets a notice."""

import json

import pytest

from quakesweep import Study
from tests.report.studies import command
from tests.workflows.studies import run, tables

PINCHING = """[frame]
storeys=2
[device]
type="generic"
backbone=[[4,100],[60,130]]
[sweep]
"device.pinch_force"=[0.1,0.8]
"""
BRACES = """[frame]
archetype="mrf"
storeys=2
[sweep]
"model.braces"=["fibre","phenomenological"]
[pushover]
"""


def test_idle_sweep_pinching_of_the_faults_index(tmp_path, caplog):
    (file := tmp_path / "study.toml").write_text(PINCHING)
    notice = "The sweep over device.pinch_force changes nothing"
    assert notice in command("design", file).output
    assert notice not in command("design", file, "--case", "pinch_force=0.1").output
    Study.load(file).design()
    assert notice in caplog.text


def test_idle_sweep_braces_of_the_faults_index(tmp_path):
    (file := tmp_path / "study.toml").write_text(BRACES)
    output = command("run", file, "--out", tmp_path / "out", "--workers", 1).output
    for text in (output, (tmp_path / "out" / "report.html").read_text()):
        assert "The sweep over model.braces changes nothing" in text


def test_a_design_alone_does_not_accuse_keys_that_tell_later(caplog):
    sweep = {"site.mce_factor": [1.5, 2.0], "collapse.drift": [0.05, 0.1]}
    Study.load(
        {"frame": {"archetype": "mrf", "storeys": 1, "bays": [6.0]}, "sweep": sweep}
    ).design()
    assert not caplog.text


GRAVITY, BRACING = {"model.gravity": ["eurocode", "p695"]}, {"model.beam_bracing": [1.0, 2.0]}


@pytest.mark.parametrize(
    ("sweep", "idle"),
    [
        ({"frame.storeys": [2, 13], **GRAVITY}, ["model.gravity"]),
        ({"site.mce_factor": [1.5, 2], "p695.modelling": ["A", "D"]}, []),
        ({"collapse.drift": [0.05, 0.1], "model.gravity": ["p695"]}, []),
        ({"zip": GRAVITY | BRACING}, ["model.gravity and model.beam_bracing"]),
        ({"zip": GRAVITY | {"frame.storeys": [2, 3]}}, []),
        ({"frame.storeys": [13], **GRAVITY}, []),
    ],
)
def test_only_what_changes_nothing_is_named(sweep, idle, tmp_path):
    study = tables(sweep=sweep, frame={"archetype": "mrf", "storeys": 2}, records={"count": 1})
    notices = json.loads(run(tmp_path, study=study).attrs["notices"])
    assert [text.split(" changes")[0].removeprefix("The sweep over ") for text in notices] == idle
