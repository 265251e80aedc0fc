import importlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_nothing_public_is_lost_and_nothing_is_added_unnoticed():
    # In a process of its own, since other tests register devices.
    command = [sys.executable, "-m", "tools.public_surface"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    promised = set((ROOT / "tests/fixtures/public-surface.txt").read_text().splitlines())
    found = set(done.stdout.splitlines())
    assert sorted(promised - found) == [], "Programs may rely on these: bring them back."
    assert sorted(found - promised) == [], "If these are meant to be public, add them to the list."


def test_every_name_that_release_1_exported_imports_from_where_it_did():
    names = (ROOT / "tests/fixtures/release-1-names.txt").read_text().split()
    places = (name.rpartition(".") for name in names)
    assert [p for p in places if not hasattr(importlib.import_module(p[0]), p[2])] == []


def test_every_short_heading_of_a_case_table_keeps_its_key():
    lines = (ROOT / "tests/fixtures/release-1-columns.txt").read_text().splitlines()
    code = "from quakesweep.study_file.case_table import _short_names as f; print(*f().items())"
    now = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert [line for line in lines if str(tuple(line.split())) not in now] == []
