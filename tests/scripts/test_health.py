"""The health check, on a sound model and on models made to be wrong."""

import math
from dataclasses import replace

import pytest

from quakesweep.engine import CollapseSettings, PushoverSettings, structures
from quakesweep.errors import AnalysisError
from quakesweep.units import G
from tests.scripts import models
from tests.scripts.models import PLAIN, designed, measured

GRAVITY = 'ops.timeSeries("Linear", 1)\n'
# A step with no load leaves the time at 1, so the ramp of gravity ends at 2.
EMPTY_STEP = "ops.setTime(1.0)\n"


def warnings(frame):
    return " ".join(note for note in frame.summary.notes if note.startswith("Health check"))


def test_a_sound_model_gets_its_closed_forms_and_no_warning(tmp_path):
    frame = designed(tmp_path, PLAIN)
    found, (first, second) = measured(frame), models.periods()
    assert warnings(frame) == ""
    assert frame.summary.design_period == pytest.approx(models.periods(loaded=False)[0], 1e-5)
    expected = {
        "Mass (t)": 200,
        "Vertical base reactions (kN)": 200 * G,
        "Period of sway mode 1 (s)": first,
        "Period of sway mode 2 (s)": second,
        "Period in a free decay (s)": first,
        "Damping in a free decay (%)": 100 * 0.5 * first / (4 * math.pi),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, 2e-3)
    assert found["Mass of sway mode 1 (%)"] + found["Mass of sway mode 2 (%)"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (GRAVITY, EMPTY_STEP + GRAVITY, "pattern 1 is applied 2 times"),
        ("-980.665", "-2 * 980.665", "2.00 times the weight of the mass. Gravity may be applied"),
        ("ops.analyze(2)", "ops.analyze(1)", "applied 0.5 times"),
        ("0.0, -980.665", "50.0, -980.665", "Horizontal loads of 5%"),
        ('"corotTruss"', '"Truss"', "No P-delta"),
        ("100 * kN / m", "98066.5", "masses are not weights"),
        ("ops.rayleigh(0.5, 0.0, 0.0, 0.0)", "", "free decay is 0.00%"),
        (
            "ops.rayleigh(0.5, 0.0, 0.0, 0.0)",
            'ops.region(1, "-node", 11, 12, "-rayleigh", 0.5, 0.0, 0.0, 0.0)\n'
            'ops.region(2, "-ele", 1, 2, "-rayleigh", 0.0, 0.0, 0.001, 0.0)',
            "0.62%, but the script's commands ask for 2.65%. A later `region`",
        ),
    ],
)
def test_a_model_that_is_made_wrong_is_found_out(tmp_path, old, new, words):
    assert old in PLAIN
    assert words in warnings(designed(tmp_path, PLAIN.replace(old, new)))


def test_damping_is_held_against_what_is_declared(tmp_path):
    assert "but 5.00% is declared" in warnings(designed(tmp_path, PLAIN, damping={"ratio": 0.05}))
    assert warnings(designed(tmp_path, PLAIN, script={"damping_ratio": 0.02})) == ""


def test_what_the_script_never_uses_is_named(tmp_path):
    frame = designed(tmp_path, PLAIN, script={"parameters": {"Fy": 1}}, design={"method": "ec8"})
    assert "no use of design.method, script.parameters.Fy" in warnings(frame)


def test_loads_that_the_script_only_defines_are_applied(tmp_path):
    frame = designed(tmp_path, PLAIN.replace("ops.analyze(2)\n", "").replace("ops.loadConst", "#"))
    assert measured(frame)["Vertical base reactions (kN)"] == pytest.approx(200 * G)


@pytest.mark.parametrize("kind", ["elasticBeamColumn", "forceBeamColumn"])
def test_the_mass_of_elements_counts(tmp_path, kind):
    section = "1.0, 2e8, 1e-3, 1" if kind.startswith("elastic") else "1, 1"
    text = f"""from openseespy.opensees import *
model("basic", "-ndm", 2); geomTransf("Linear", 1); node(10, 0, 0); fix(10, 1, 1, 1)
section("Elastic", 1, 2e8, 1.0, 1e-3); beamIntegration("Lobatto", 1, 1, 4)
for n in (1, 2):
    node(10 + n, 0, 3 * n); element("{kind}", n, 9 + n, 10 + n, {section}, "-mass", 2.0)
"""
    frame = designed(tmp_path, text)
    assert frame.model.floor_masses == pytest.approx([6, 3], 1e-6)
    found = measured(frame)
    assert found["Mass of sway mode 1 (%)"] + found["Mass of sway mode 2 (%)"] == pytest.approx(100)


def test_a_chain_of_springs_needs_its_storey_heights(tmp_path):
    text = """from openseespy.opensees import *
model("basic", "-ndm", 1); uniaxialMaterial("Elastic", 1, 40000.0); node(10, 0.0); fix(10, 1)
for n in (1, 2):
    node(10 + n, 0.0, "-mass", 100.0); element("zeroLength", n, 9 + n, 10 + n, "-mat", 1, "-dir", 1)
"""
    assert "script.storey_heights" in designed(tmp_path, text)
    frame = designed(tmp_path, text, script={"storey_heights": 3.0})
    assert frame.summary.design_period == pytest.approx(models.periods(loaded=False)[0])


@pytest.mark.parametrize("inertias", ["4e-4, 1e-4", "1e-4, 1e-4"])
def test_a_model_in_space_has_a_period_in_each_direction(tmp_path, inertias):
    text = models.IN_SPACE.replace("4e-4, 1e-4", inertias)
    found = measured(designed(tmp_path, text, script={"floor_nodes": [1, 2]}))
    for axis, inertia in zip("XY", map(float, inertias.split(",")), strict=True):
        period = 2 * math.pi * math.sqrt(100 / (4 * 3 * 2e8 * inertia / 27))
        assert found[f"Period of sway mode 1 along {axis} (s)"] == pytest.approx(period, 1e-4)
        assert found[f"Mass of sway mode 1 along {axis} (%)"] == pytest.approx(100)


@pytest.mark.parametrize("handler", ['"Penalty", 1e12, 1e12', '"Transformation"'])
def test_every_constraint_handler_gives_the_same_tied_model(tmp_path, handler):
    tied = (
        "ops.node(22, 1.0, 6.0); ops.fix(22, 0, 1); ops.equalDOF(12, 22, 1)\n"
        f"ops.constraints({handler})"
    )
    text = PLAIN.replace('ops.constraints("Plain")', tied).replace("BandGeneral", "UmfPack")
    model = designed(tmp_path, text, script={"floor_nodes": [10, 11, 22]}).model
    assert structures.modal_analysis(model).periods == pytest.approx(models.periods(), 1e-4)
    curve = structures.pushover(model, "modal", PushoverSettings(), CollapseSettings())
    assert curve.shear.max() == pytest.approx(491.8, 2e-3)


def test_the_grounds_node_may_lie_at_a_corner(tmp_path):
    model = designed(tmp_path, models.IN_SPACE, script={"floor_nodes": [12, 2]}).model
    assert (model.storey_heights, model.directions) == ((3.0,), (2, 1))


def test_a_command_that_fails_when_it_is_repeated_is_not_passed_over(tmp_path):
    model = designed(tmp_path, PLAIN).model
    calls = (*model.recording.calls, ("uniaxialMaterial", "Steel01", 9))
    broken = replace(model, recording=replace(model.recording, calls=calls))
    with pytest.raises(AnalysisError, match="took `uniaxialMaterial` in the script"):
        structures.modal_analysis(broken)
