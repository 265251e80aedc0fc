import ast
import subprocess
import sys
from dataclasses import replace

import pytest

from quakesweep import Study, archetypes, engine
from quakesweep.engine.export import record_text, script_text
from quakesweep.model import Gauge, Limits
from quakesweep.records import Record, RecordSettings, load_suite

NAME = '<script>alert(1)</script> "x" $(id)'
NEEDS = {"linked-columns": {"device": {"type": "fuseis-beam-link"}}}
REFERENCE, COLLAPSE = engine.SolverSettings(profile="reference"), engine.CollapseSettings()


@pytest.fixture(scope="module")
def record():
    """The strong seconds of a real one."""
    whole = load_suite(RecordSettings(count=1), None, None).records[0]
    return Record("strong", whole.dt, whole.acceleration[round(3 / whole.dt) : round(9 / whole.dt)])


def small(archetype, **tables):
    return Study.load({"frame": {"archetype": archetype, "storeys": 2}, **tables})


def printed(script, *arguments):
    command = [sys.executable, script, *map(str, arguments)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return dict(line.split(" = ") for line in output.splitlines() if " = " in line)


def shaken(model, record, scale):
    return engine.time_history(
        model, engine.modal_analysis(model), record, scale, REFERENCE, COLLAPSE
    )


@pytest.mark.parametrize("archetype", sorted(archetypes.catalogue().keys() - {"script"}))
def test_the_script_gives_the_products_period_and_drift(archetype, record, tmp_path):
    study = small(archetype, **NEEDS.get(archetype, {}))
    model = study.design()[0].frame.model
    (tmp_path / "record.txt").write_text(record_text(record))
    found = printed(
        study.export(tmp_path)[0].path, "--record", tmp_path / "record.txt", "--scale", 2
    )
    response = shaken(model, record, 2.0)
    assert float(found["T1"]) == pytest.approx(engine.modal_analysis(model).periods[0], rel=1e-3)
    assert found["outcome"].startswith(response.outcome)
    by_storey = list(map(float, found["by storey"].split()))
    assert by_storey == pytest.approx(response.peak_drift, rel=0.01)


def test_the_pushover_ends_where_a_component_fails(tmp_path):
    model = small("mrf").design()[0].frame.model
    brittle = Gauge("beam 1.1", "end", 1, Limits(0.001, 0.005, 0.01), ends_run=True)
    model, settings = replace(model, gauges=(brittle,)), engine.PushoverSettings(steps=100)
    names = {"study": "", "case": "", "sections": {}, "records": {}}
    (tmp_path / "frame.py").write_text(
        script_text(model, **names, pushover=settings, collapse=COLLAPSE)
    )
    found = printed(tmp_path / "frame.py", "--pushover", "--csv", tmp_path / "curve.csv")
    curve = engine.pushover(model, "modal", settings)
    assert found["outcome"] == f"component-failed ({brittle.name})"
    assert float(found["peak base shear"]) == pytest.approx(curve.shear.max(), rel=1e-4)
    assert len((tmp_path / "curve.csv").read_text().splitlines()) == 1 + len(curve.shear)


def test_users_text_stays_text_and_nothing_else_is_imported(tmp_path):
    cases = [{"case": f'{NAME}\n"""\\ {{{{ 1 }}}}'}, {"case": "../Up"}, {"case": "../up"}]
    exported = small("mrf", name=NAME, sweep={"cases": cases}).export(tmp_path)
    assert len({one.path.name.lower() for one in exported}) == len(list(tmp_path.iterdir())) == 3
    tree = ast.parse(exported[0].path.read_text())
    texts = {
        n.targets[0].id: n.value
        for n in tree.body
        if isinstance(n, ast.Assign) and isinstance(n.targets[0], ast.Name)
    }
    assert (texts["STUDY"].value, texts["CASE"].value) == (NAME, exported[0].label)
    modules = {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    modules |= {n.names[0].name for n in ast.walk(tree) if isinstance(n, ast.Import)}
    assert {name.split(".")[0] for name in modules} - sys.stdlib_module_names == {
        "numpy",
        "openseespy",
    }
