"""Scripts as people write them."""

import importlib.util
import threading

import pytest

from quakesweep import InputError
from quakesweep.errors import DesignError
from quakesweep.scripts.reading import read_script
from tests.scripts import models
from tests.scripts.models import BODY, HEAD, PLAIN, TCL, designed, study, with_build

needs_tcl = pytest.mark.skipif(not importlib.util.find_spec("_tkinter"), reason="no tkinter")

EARTHQUAKE = """
ops.timeSeries("Path", 2, "-dt", 0.01, "-filePath", "missing.txt")
ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
ops.rayleigh(0.25, 0.0, 0.0, 0.0)
ops.wipeAnalysis()
ops.analysis("Transient")
try:
    ops.analyze(100_000_000, 0.01)
except:
    pass
"""
PUSHOVER = """
ops.pattern("Plain", 2, 1)
ops.load(12, 1.0, 0.0)
ops.integrator("DisplacementControl", 12, 1, 0.01)
ops.analyze(10)
"""


def read(folder, text, name="tower.py", timeout=60, **parameters):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(text)
    return read_script(folder / name, parameters, {}, timeout, threading.Event())


def strength_in(answer):
    return next(call[3] for call in answer["calls"] if call[1:2] == ["Steel01"])


def test_prints_plots_recorders_and_a_last_wipe_do_no_harm(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "results/old.out").write_text("a week of work")
    head = "import os, shutil, sys, opsvis\nshutil.rmtree('results')\nos.mkdir('results')\n"
    tail = (
        "ops.recorder('Node', '-file', 'results/old.out', '-node', 12, '-dof', 1, 'disp')\n"
        "import matplotlib.pyplot as plt\nopsvis.plot_model()\nplt.plot([1])\nplt.show()\n"
        "print('done')\nops.wipe()\nsys.exit()\n"
    )
    assert read(tmp_path, head + PLAIN + tail)["calls"] == read(tmp_path, PLAIN)["calls"]
    assert (tmp_path / "results/old.out").read_text() == "a week of work"
    assert {path.name for path in tmp_path.iterdir()} == {"results", "tower.py"}


def test_the_files_that_it_imports_and_reads_are_listed_wherever_they_are(tmp_path):
    for name, text in {"lib/steel.py": "FACTOR = 2", "data/fy.txt": "70", "far.txt": "3"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    head = (
        "import sys, numpy\nsys.path.append('../lib')\nfrom steel import FACTOR\n"
        "strength = FACTOR * numpy.loadtxt('../data/fy.txt')"
        f" + int(open({str(tmp_path / 'far.txt')!r}).read())\n"
    )
    answer = read(tmp_path / "model", HEAD + head + BODY)
    assert strength_in(answer) == 143
    assert set(answer["files"]) == {"tower.py", "../lib/steel.py", "../data/fy.txt", "../far.txt"}


def test_its_own_earthquake_ends_the_model_and_is_left_out(tmp_path):
    answer = read(tmp_path, PLAIN + EARTHQUAKE)
    assert answer["ended_at"] == "tower.py, line 32"
    assert ["rayleigh", 0.25, 0, 0, 0] in answer["calls"]
    assert "Path" not in str(answer["calls"]) and "Excitation" not in str(answer["calls"])


def test_its_own_pushover_needs_the_mark(tmp_path):
    with pytest.raises(DesignError, match=r"tower.py, line 29: .*# quakesweep: end of model"):
        read(tmp_path, PLAIN + PUSHOVER)
    marked = read(tmp_path, f"{PLAIN}if True:\n    # quakesweep: end of model\n    pass{PUSHOVER}")
    assert marked["calls"] == read(tmp_path, PLAIN)["calls"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("tower.py", PLAIN),
        ("tower.py", with_build()),
        pytest.param("tower.tcl", TCL, marks=needs_tcl),
    ],
    ids=["variables", "build", "tcl"],
)
def test_a_parameter_replaces_the_scripts_own_value(tmp_path, name, text):
    study(tmp_path, text, name)
    assert strength_in(read(tmp_path, text, name, strength=123.0)) == 123


@needs_tcl
def test_a_parameter_that_the_script_has_read_is_its_own_to_change(tmp_path):
    study(tmp_path, TCL, "tower.tcl")
    doubled = "if {![info exists strength]} {set strength 1}\nset strength [expr {2 * $strength}]"
    text = TCL.replace("set strength 500.0", doubled)
    assert strength_in(read(tmp_path, text, "tower.tcl", strength=100)) == 200
    assert strength_in(read(tmp_path, f"{HEAD}strength *= 2\n{BODY}", strength=100)) == 200


def test_random_properties_are_the_same_each_time(tmp_path):
    text = f"{HEAD}import random, numpy\nstrength = random.random() + numpy.random.rand()\n{BODY}"
    assert read(tmp_path, text)["calls"] == read(tmp_path, text)["calls"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("raise SystemExit", "exits here"),
        ("import os; ops.node(1, 0, 0); os._exit(3)", "status 3"),
        ("import ctypes; ctypes.string_at(0)", "status"),
        ("ops.uniaxialMaterial('Steel01', 9)", "OpenSees refused `uniaxialMaterial`"),
        ("input()", "EOFError"),
        ("def (", "SyntaxError"),
        ("while True: pass", "still running after 2 s"),
    ],
)
def test_a_fault_is_told_with_its_file_and_line(tmp_path, fault, words):
    (tmp_path / "helper.py").write_text(f"import openseespy.opensees as ops\n{fault}\n")
    with pytest.raises(DesignError, match=rf"^helper.py, line 2: .*{words}"):
        read(tmp_path, f"{PLAIN}import helper\npass", timeout=2 if "while" in fault else 60)


@needs_tcl
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("set x $nothing", "no such variable"),
        ("exit", "exits here"),
        ("uniaxialMaterial Steel01 9", "OpenSees refused"),
        ("while {1} {}", "still running after 2 s"),
    ],
)
def test_a_fault_in_tcl_is_told_with_its_file_and_line(tmp_path, fault, words):
    study(tmp_path, TCL, "tower.tcl")
    (tmp_path / "helper.tcl").write_text(f"# first\n{fault}\nputs last\n")
    with pytest.raises(DesignError, match=rf"^helper.tcl, line 2: .*{words}"):
        read(tmp_path, f"{TCL}source helper.tcl\n", "tower.tcl", 2 if "while" in fault else 60)


FIBRES = """\
model basic -ndm 2 -ndf 3
node 10 0 0; node 11 0 3 -mass 50 0 0; fix 10 1 1 1
uniaxialMaterial Elastic 1 2e8
proc rectangle {tag half} {
    section Fiber $tag { patch quad 1 200 1 -$half -0.1 $half -0.1 $half 0.1 -$half 0.1 }
}
rectangle 1 0.15; geomTransf LinearWithPDelta 1
%s
pattern Plain 1 "Linear -factor 2" { load 11 0 0 0 }
if {1} {
    # quakesweep: end of model
    error "not reached"
}
"""


@needs_tcl
@pytest.mark.parametrize(
    "element",
    [
        "nonlinearBeamColumn 1 10 11 5 1 1",
        "dispBeamColumn 1 10 11 3 1 1 -integration Lobatto",
        'forceBeamColumn 1 10 11 1 "Lobatto 1 4" -iter 20 1e-12',
        "beamWithHinges 1 10 11 1 0.2 1 0.2 2e8 0.06 4.5e-4 1",
    ],
)
def test_tcls_own_forms_of_a_cantilever_give_its_period(tmp_path, element):
    frame = designed(tmp_path, FIBRES % f"element {element}", "a.tcl", {"floor_nodes": [10, 11]})
    stiffness = 3 * 2e8 * 4.5e-4 / 3**3
    assert frame.summary.design_period == pytest.approx(6.28319 * (50 / stiffness) ** 0.5, 1e-4)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ({"file": "towr.py"}, r"script.file: .*towr.py"),
        ({"file": None}, "script.file: name the"),
        ({"length_unit": "inch"}, r"script.length_unit: .*Did you mean 'in'"),
        ({"floor_nodes": [10]}, "script.floor_nodes: Give a node of the ground"),
        ({"parameters": {"a-b": 1}}, "cannot name a variable"),
        ({"responses": {"x": {"response": "force"}}}, "either `elements` or `nodes`"),
    ],
)
def test_a_faulty_table_is_named_before_the_script_runs(tmp_path, script, words):
    with pytest.raises(InputError, match=words):
        study(tmp_path, "raise SystemExit", script=script)


def test_tables_that_a_script_would_ignore_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"\[loads\]: No archetype of this study reads"):
        study(tmp_path, PLAIN, loads={"dead": 5.0})


@pytest.mark.parametrize(
    ("text", "script", "words"),
    [
        (with_build(), {"parameters": {"strenght": 1}}, "Did you mean 'strength'"),
        (with_build(), {"floor_nodes": None}, "script.floor_nodes: give this"),
        (with_build(after="return {'force_unit': 3}"), {"force_unit": None}, "wrong force_unit"),
        (PLAIN, {"floor_nodes": [10, 11, 13]}, "no node 13"),
        (PLAIN, {"floor_nodes": [12, 11, 10]}, "above the one before"),
        (PLAIN, {"responses": {"x": {"element": 1, "response": "no"}}}, "script.responses.x"),
        (PLAIN.replace("100 * kN / m", "0.0"), {}, "no mass above the ground"),
        (PLAIN.replace("40000", "400"), {}, "buckles under its own weight"),
        ("def make(): pass", {}, "name that function `build`"),
    ],
)
def test_what_only_the_model_can_show_is_told_with_its_cure(tmp_path, text, script, words):
    assert words in designed(tmp_path, text, script=script)


def test_the_study_file_overrules_what_build_returns(tmp_path):
    returned = f"return {models.KEYS | {'code_period': 0.4, 'design_base_shear': 7}}"
    script = dict.fromkeys(models.KEYS) | {"code_period": 0.6}
    summary = designed(tmp_path, with_build(after=returned), script=script).summary
    assert (summary.code_period, summary.design_base_shear) == (0.6, 7)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            with_build(after="# quakesweep: end of model\nreturn {'responses': {}}"),
            "returns its keys",
        ),
        (with_build() + "build()\n# quakesweep: end of model", "__main__"),
    ],
)
def test_an_early_end_never_drops_keys_or_parameters(tmp_path, text, words):
    with pytest.raises(DesignError, match=words):
        read(tmp_path, text, strength=100)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("tower.py", f"{PLAIN}def unused():\n    global strength"),
        (
            "tower.py",
            "import matplotlib\nmatplotlib.use('TkAgg')\n"
            f"from opsvis import *\n{PLAIN}plot_model()",
        ),
        ("tower.py", PLAIN + PUSHOVER + BODY),
        pytest.param("tower.tcl", f"if {{$argc == 0}} {{unset strength}}\n{TCL}", marks=needs_tcl),
        pytest.param("tower.tcl", TCL.replace("parts/", "parts\\\\"), marks=needs_tcl),
    ],
    ids=["global", "windows", "an earlier test", "unset", "backslash"],
)
def test_other_habits(tmp_path, name, text):
    study(tmp_path, text, name)
    assert strength_in(read(tmp_path, text, name, strength=123.0)) == 123


def test_a_value_that_a_parameter_does_not_reach_is_told(tmp_path):
    (tmp_path / "values.py").write_text("strength = 400.0\nmoment = 3 * strength")
    text = f"{HEAD}from values import *\nq = 4\n{BODY}"
    frame = designed(tmp_path, text, script={"parameters": {"strength": 100}}, design={"q": 2})
    notes = " ".join(frame.summary.notes)
    assert "values.py keeps its own strength" in notes and "sets q itself" in notes


@needs_tcl
def test_a_recorders_file_is_never_that_of_an_earlier_run(tmp_path):
    study(tmp_path, TCL, "tower.tcl")
    (tmp_path / "drift.out").write_text("7 7")
    back = "remove recorders\nuniaxialMaterial Elastic 9 [lindex [read [open drift.out]] 0]\n"
    answer = read(tmp_path, TCL + back, "tower.tcl")
    assert answer["calls"][-1][-1] == 0.5 and "drift.out" not in answer["files"]


def test_supports_that_its_own_earthquake_moves_stay_held(tmp_path):
    own = (
        'ops.remove("sp", 10, 1)\nops.pattern("MultipleSupport", 2)\n'
        'ops.groundMotion(1, "Plain", "-disp", 1)\nops.imposedMotion(10, 1, 1)\nops.analyze(9, 0.1)'
    )
    frame = designed(tmp_path, PLAIN + own)
    assert frame.summary.design_period == pytest.approx(models.periods(loaded=False)[0], 1e-5)
