"""A new system is one new folder, and no archetype is named outside its own."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import quakesweep
from quakesweep import archetypes

PACKAGE = Path(quakesweep.__file__).parent

TABLE = """
from quakesweep.settings import Table, setting

class MastSettings(Table):
    stay_bays: int = setting(1, "Bays, from the left, with rigid joints.", ge=1)

TABLE = MastSettings
"""
SYSTEM = """
from quakesweep.archetypes import presets
from quakesweep.archetypes.registry import Archetype, register
from quakesweep.archetypes.steel.columns import columns
from quakesweep.archetypes.steel.frame import Building, SteelFrame
from quakesweep.archetypes.steel.moment_beams import moment_beams
from quakesweep.archetypes.steel.pinned_beams import pinned_beams
from quakesweep.archetypes.systems.toy.mast_table import MastSettings
from quakesweep.design import System

RULES = System("moment", q_2004=(1.5, 2, 3), q_gen2=(1.5, 2, 3), r_asce7=(2, 3, 3),
               redundancy=1.1, material_overstrength=1.25, hardening=1.1)

def design(inputs):
    building, rigid = Building(inputs, RULES), inputs.table(MastSettings).stay_bays
    beams = [*moment_beams(building, range(rigid)), *pinned_beams(building, range(rigid, 2))]
    return SteelFrame(building, beams, columns(building)).design()

register(Archetype("toy", "A toy.", frozenset(), lambda _: None, design, tables=(MastSettings,)))
presets.register("shed", lambda _: {"frame": {"archetype": "toy", "storeys": 1, "bays": (5, 5)}})
"""
STUDY = """
import quakesweep
tables = {"frame": {"preset": "shed"}, "sweep": {"mast.stay_bays": [1, 2]}, "pushover": {}}
cube = quakesweep.workflows.run_study(quakesweep.Study.load(tables).definition, "out", workers=1)
print(*cube.case_status.values, len(set(cube.model_digest.values)), float(cube.design_q.max()))
"""


def test_a_toy_system_touches_only_its_own_folder(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "quakesweep")
    folder = copy / "archetypes/systems/toy"
    folder.mkdir()
    for name, text in {"__init__": "", "mast_table": TABLE, "system": SYSTEM}.items():
        (folder / f"{name}.py").write_text(text)
    done = subprocess.run(
        [sys.executable, "-c", "import quakesweep.workflows" + STUDY],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.stdout.split() == ["done", "done", "2", "3.0"], done.stderr


def texts_in(path):
    """But for a device's `archetype`, a public attribute that names its usual host."""
    tree = ast.parse(path.read_text())
    hosts = [
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Assign | ast.AnnAssign)
        and ast.unparse(node).startswith("archetype")
        and path.is_relative_to(PACKAGE / "devices")
    ]
    return {n.value for n in ast.walk(tree) if isinstance(n, ast.Constant) and n not in hosts}


def test_no_archetype_is_named_outside_its_folder():
    homes = {
        name: Path(sys.modules[system.design.__module__].__file__).parent
        for name, system in archetypes.catalogue().items()
    }
    strays = [
        (name, path.name)
        for path in PACKAGE.rglob("*.py")
        for name in homes.keys() & texts_in(path)
        if not path.is_relative_to(homes[name])
    ]
    assert strays == []
