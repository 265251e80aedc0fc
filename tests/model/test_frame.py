import subprocess
import sys
from dataclasses import make_dataclass, replace
from pathlib import Path

import pytest

from quakesweep.model import Beam, Damping, Elastic, Node, Spring
from tests.engine.structures import frame


def test_equal_models_share_a_digest_across_processes():
    script = "from tests.engine.structures import frame; print(frame().digest)"
    root = Path(__file__).parents[2]
    printed = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=root)
    assert printed.strip() == frame().digest


def test_any_change_changes_the_digest():
    changed = [frame(), frame(2), frame(floor_weight=600.001), frame(damping=Damping(0.021))]
    assert len({model.digest for model in changed}) == len(changed)


@pytest.mark.parametrize(
    ("element", "message"),
    [
        (Beam("stub", "1L", "1R", 1, 1, rigid_zones=(3.0, 3.0)), "no flexible length"),
        (Beam("stray", "1L", "nowhere", 1, 1), "does not exist"),
        (Beam("beam 1", "1L", "2R", 1, 1), "used twice"),
        (Spring("wide", "1L", "1R", Elastic(1.0)), "apart"),
    ],
)
def test_what_would_end_the_solver_is_refused(element, message):
    with pytest.raises(ValueError, match=message):
        replace(frame(), elements=(*frame().elements, element))


def test_a_node_name_is_used_once():
    with pytest.raises(ValueError, match="used twice"):
        replace(frame(), nodes=(*frame().nodes, Node("1L", 9, 9)))


def test_a_changed_default_changes_the_digest():
    def with_default(ratio):
        damping = make_dataclass("Damping", [("ratio", float, ratio)], frozen=True)
        return frame(damping=damping()).digest

    assert with_default(0.02) != with_default(0.05)
