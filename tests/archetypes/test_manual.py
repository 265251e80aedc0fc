import re
import tomllib
from pathlib import Path

import pytest

from quakesweep import Study
from quakesweep.archetypes import catalogue

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize("name", ["design.md", "archetypes.md", "retrofit.md"])
def test_the_samples_are_designed(name):
    samples = re.findall(r"^```toml\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)
    cases = [case for sample in samples for case in Study.load(tomllib.loads(sample)).design()]
    assert cases
    assert all(case.frame for case in cases)


def test_every_archetype_is_in_the_manual():
    assert not [name for name in catalogue() if f"`{name}`" not in page("archetypes.md")]


@pytest.mark.parametrize(("name", "cases"), [("thesis-grid", 32), ("cbf-grid", 12)])
def test_the_bundled_grids_load(name, cases):
    assert len(Study.load(ROOT / "studies" / f"{name}.toml").definition.cases) == cases
