"""Users' own devices, from a file or an installed package, and the `devices` command."""

import importlib
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from quakesweep import Study, devices
from quakesweep.cli.app import app
from quakesweep.cluster.worker.pickling import pickled
from quakesweep.devices import registry
from quakesweep.errors import InputError
from quakesweep.storage import keys
from quakesweep.study_file import load_study

DOCS = Path(__file__).resolve().parents[2] / "docs"
SOURCE = (DOCS / "examples/friction_brace.py").read_text("utf-8")
DESIGN_ELSEWHERE = """
import pickle, sys
from quakesweep.archetypes import design_frame
for inputs in pickle.load(sys.stdin.buffer):
    print(design_frame(inputs).model.digest)
"""


@pytest.fixture(autouse=True)
def _catalogue_of_its_own(monkeypatch):
    monkeypatch.setattr(registry, "_registered", dict(devices.catalogue()))


@pytest.fixture
def study(tmp_path):
    return shutil.copytree(DOCS / "examples", tmp_path / "study") / "friction-brace.toml"


def install(folder, monkeypatch, source):
    """As pip would lay out a package with an entry point."""
    (folder / "acme").mkdir(parents=True)
    (folder / "acme/__init__.py").write_text("")
    (folder / "acme/braces.py").write_text(source)
    (info := folder / "acme-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Name: acme\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[quakesweep.devices]\nacme = acme.braces\n")
    monkeypatch.syspath_prepend(folder)
    for name in ("acme", "acme.braces"):
        sys.modules.pop(name, None)
    importlib.invalidate_caches()
    registry._load_packages.cache_clear()


def model_of(study):
    return study.design()[0].frame.model


def test_own_devices_are_designed_where_their_code_is_not(study, tmp_path, monkeypatch):
    install(tmp_path / "site", monkeypatch, SOURCE.replace("friction-brace", "acme-brace"))
    sources = (study, {"device": {"type": "acme-brace"}})
    inputs = [load_study(source).cases[0].settings.inputs for source in sources]
    digests = [model_of(Study.load(source)).digest for source in sources]
    message = pickled(inputs)
    shutil.rmtree(study.parent)
    shutil.rmtree(tmp_path / "site")
    elsewhere = subprocess.run(
        [sys.executable, "-c", DESIGN_ELSEWHERE], input=message, capture_output=True, check=True
    )
    assert elsewhere.stdout.decode().split() == digests


def test_an_edit_to_the_file_changes_the_keys(study):
    before = model_of(Study.load(study))
    (study.parent / "friction_brace.py").write_text(SOURCE.replace("1.05 * slip", "1.2 * slip"))
    after = model_of(Study.load(study))
    assert keys.modes(before, "1") != keys.modes(after, "1")


def test_two_studies_keep_their_own_devices_of_one_name(study, tmp_path):
    other = shutil.copytree(study.parent, tmp_path / "other")
    (other / "friction_brace.py").write_text(SOURCE.replace("setting(30.0", "setting(45.0"))
    plans = load_study(study), load_study(other / study.name)
    assert [plan.cases[0].settings.inputs.device.bolt_slip for plan in plans] == [30, 45]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("import math", "import maths", r"friction_brace.py, line 3: ModuleNotFoundError"),
        ("import math", "import math(", r"line 3: SyntaxError"),
        ("import math", "raise SystemExit", r"line 3: SystemExit"),
        ("@register", "", "defines no device"),
        ('"friction-brace"', '"brb"', "'brb' already"),
        ('"friction-brace"', '"Friction"', "lower case"),
        ("def fuse", "def size", "lacks the method 'fuse'"),
    ],
)
def test_a_faulty_file_is_bad_input(study, old, new, words):
    (study.parent / "friction_brace.py").write_text(SOURCE.replace(old, new))
    with pytest.raises(InputError, match=words):
        load_study(study)


def test_a_file_without_a_type_is_refused(study):
    with pytest.raises(InputError, match="defines: friction-brace"):
        load_study(
            {"frame": {"archetype": "mrf"}, "device": {"file": "friction_brace.py"}}, study.parent
        )


def test_a_broken_package_spares_the_other_devices(tmp_path, monkeypatch, caplog):
    install(tmp_path, monkeypatch, "import missing_dependency")
    assert "brb" in devices.catalogue()
    assert "acme.braces" in caplog.text


def test_the_manual_shows_the_example_and_its_studies_load(study):
    manual = (DOCS / "devices.md").read_text("utf-8")
    assert SOURCE in manual
    assert len(SOURCE.splitlines()) < 50
    samples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    studies = [tables for tables in map(tomllib.loads, samples) if "device" in tables]
    assert len(studies) >= 4
    for tables in studies:
        assert len(load_study(tables, study.parent).cases) >= 1


def test_the_catalogue_page_has_every_device():
    page = (DOCS / "device-catalogue.md").read_text("utf-8")
    for name, kind in devices.catalogue().items():
        section = page.partition(f"\n## {name}\n")[2].partition("\n## ")[0]
        assert (DOCS / f"figures/device-{name}.png").exists(), (
            "run python -m tools.device_catalogue"
        )
        for key in kind.model_fields.keys() - {"type", "file"}:
            assert f"`{key}" in section, f"{name}.{key}: run python -m tools.device_catalogue"


def command(*words):
    return CliRunner().invoke(app, ["devices", *map(str, words)])


def test_the_command_lists_every_device(study):
    listed = command("--file", study.parent / "friction_brace.py").output
    for name in (*devices.catalogue(), "friction-brace"):
        assert f" {name} " in listed


def test_the_command_shows_and_plots_one_device(tmp_path):
    result = command("trsh", "--set", "shape.width_mm=80", "--plot", tmp_path / "loop.svg")
    assert re.search(r"shape.width_mm +80 +yours", result.output)
    assert re.search(r"ultimate_mm +assumed", result.output)
    assert "slip (mm)" in (tmp_path / "loop.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bbr"], "Did you mean 'brb'"),
        (["brb", "--set", "omega"], "KEY=VALUE"),
        (["brb", "--set", "omega=high"], "omega"),
        (["--set", "omega=1.3"], "Name it"),
        (["brb", "--plot", "loop.doc"], ".png"),
        (["brb", "--plot", "no/such/folder/loop.png"], "cannot be written"),
        (["none", "--plot", "loop.png"], "no law of its own"),
    ],
)
def test_the_command_refuses_bad_input(words, message):
    result = command(*words)
    assert result.exit_code == 2
    assert message in result.output
