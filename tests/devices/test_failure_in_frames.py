"""Every device, driven past its failure in a frame."""

import numpy as np
import pytest

from benchmarks import catalogue
from quakesweep import engine
from quakesweep.archetypes import design_frame
from quakesweep.engine.watch import Watch
from quakesweep.records import Record
from tests.archetypes.designs import inputs

# The concrete frame's own members fail first; tests/archetypes/test_concrete.py has those.
FRAMES = {name: tables for name, tables in catalogue.frames().items() if "rc" not in name.split()}
# Plain hinges and braces pass near collapse long before they break.
PLAIN = ("mrf", "haunched", "rbs", "cbf-x", "cbf-v", "dual")
# A steady push of the ground that grows until the frame gives way.
RAMP = Record("ramp", 0.01, np.concatenate([np.linspace(0, 1, 600), np.zeros(10)]))


@pytest.mark.parametrize("name", FRAMES)
def test_a_failure_shows_as_a_demand_of_one(name):
    tables = FRAMES[name]
    model = design_frame(
        inputs(**tables | {"frame": {"storeys": 2, **tables.get("frame", {})}})
    ).model
    modes, settings = (
        engine.modal_analysis(model),
        (engine.SolverSettings(), engine.CollapseSettings()),
    )
    run = engine.time_history(model, modes, RAMP, 30.0, *settings, tail=False)
    gauges = [gauge.name for gauge in model.gauges]
    assert run.outcome.is_collapse and run.ending
    assert run.gauge_demand[:, -1].max() >= 1
    if name not in PLAIN:
        assert run.failure_demand >= 1
        assert run.gauge_demand[gauges.index(run.first_failure), -1] >= 1

    curve = engine.pushover(model, "modal")
    assert curve.outcome.is_collapse
    demand = Watch.of(model).demands(curve.deformations, curve.forces)[-1, :, -1].max()
    # A push stands for one cycle, which can break a pin by fatigue before its limit.
    assert demand >= 1 or ("pin" in name and curve.message.endswith("breaks"))
    assert curve.shear.min() >= 0


@pytest.mark.parametrize("braces", ["phenomenological", "fibre"])
def test_a_buckling_brace_is_seen_to_fracture(braces):
    tables = {"frame": {"archetype": "cbf-v", "storeys": 1}, "model": {"braces": braces}}
    members = {"beams": "HEB500", "columns": "HEB200", "braces": "CHS114.3x4"}
    model = design_frame(inputs(**tables, members=members)).model
    modes = engine.modal_analysis(model)
    settings = engine.SolverSettings(), engine.CollapseSettings()
    waves = Record("waves", 0.01, np.sin(2 * np.pi * np.arange(300) * 0.01 / 0.5))
    whole, broken = (
        engine.time_history(model, modes, waves, peak, *settings, tail=False)
        for peak in (5.0, 20.0)
    )
    assert not whole.has_failure and whole.failure_demand < 1
    assert (broken.first_failure_kind, broken.first_failure[-5:]) == ("brace", "axial")
    assert broken.failure_demand >= 1
