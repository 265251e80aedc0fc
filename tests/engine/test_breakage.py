"""Breaks that the laws simulate, in time histories and in pushovers."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import engine
from quakesweep.engine.breakage import fatigue_damage
from quakesweep.model import Bilinear, Breakable, Elastic, Fatiguing, Gauge, Limits, Spring
from quakesweep.records import Record
from tests.engine.structures import oscillator, pulse, stiffness_for

STEEL = Bilinear(stiffness_for(0.5), 200.0, 0.01)


def shake(model, record, scale=1.0):
    settings = engine.SolverSettings(), engine.CollapseSettings()
    modes = engine.modal_analysis(model)
    return engine.time_history(model, modes, record, scale, *settings, histories=True)


def held(law, limit):
    """A fuse beside an elastic frame, which stands without it."""
    gauge = Gauge("spring", "axial", 1, Limits(limit / 4, limit / 2, limit))
    model = oscillator(law, gauges=(gauge,))
    frame = Spring("frame", "support", "mass", axial=Elastic(stiffness_for(1.0)))
    return replace(model, elements=(*model.elements, frame))


def test_rainflow_counts_the_example_of_astm_e1049():
    history = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2.0])
    cycles = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
    expected = sum(count * (size / 10) ** 2 for size, count in cycles.items())
    assert fatigue_damage(history, 10.0, 0.5) == pytest.approx(expected)


@given(st.lists(st.floats(-1, 1), min_size=2, max_size=30))
def test_damage_ignores_the_steps_between_peaks(peaks):
    steps = np.interp(np.arange(0, len(peaks) - 0.9, 0.25), range(len(peaks)), peaks)
    assert fatigue_damage(steps, 1.0, 0.5) == pytest.approx(fatigue_damage(np.array(peaks), 1, 0.5))


def test_a_broken_law_goes_on_reporting_its_deformation():
    model = held(Breakable(STEEL, -0.03, 0.03), 0.03)
    whole, torn = shake(model, pulse(2.0)), shake(model, pulse(15.0))
    assert (whole.first_failure, whole.has_failure) == ("", False)
    assert whole.failure_demand == pytest.approx(whole.gauge_demand[0, -1])
    assert (torn.outcome, torn.ending) == ("stable", "")
    assert (torn.first_failure, torn.first_failure_kind) == ("spring axial", "device")
    assert torn.gauge_demand[0, -1] == pytest.approx(3.0 * torn.peak_drift[0] / 0.03)
    assert torn.gauge_demand[0, -1] > 2


def test_fatigue_is_seen_far_below_the_limits_of_deformation():
    model = held(Fatiguing(STEEL, 0.2, 0.5), 1.0)
    waves = np.sin(2 * np.pi * np.arange(4000) * 0.005 / 0.45)
    brief, long = (shake(model, Record("waves", 0.005, 3 * waves[:n])) for n in (450, 4000))
    assert not brief.first_failure and 0.1 < brief.failure_demand < 1
    assert long.first_failure == "spring axial"
    assert long.gauge_demand.tolist() == [[1, 1, 1]]
    # The solver's own count breaks it where ours reaches 1.
    moved, force = (
        long.histories.deformations["spring axial"],
        long.histories.forces["spring axial"],
    )
    last = np.flatnonzero(np.abs(force) > 1e-3).max()
    assert fatigue_damage(moved[:last], 0.2, 0.5) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    ("law", "end"), [(Breakable(STEEL, -0.01, 0.06), 0.06), (Fatiguing(STEEL, 0.2, 0.5), 0.1)]
)
def test_a_pushover_ends_at_the_first_break(law, end):
    curve = engine.pushover(held(law, 1.0), "modal")
    assert (curve.outcome, curve.message) == ("component-failed", "spring axial breaks")
    assert curve.roof_displacement[-1] == pytest.approx(end, rel=0.02)
    assert curve.shear[-1] == curve.shear.max()


def test_a_pushover_ends_at_the_drift_of_collapse():
    curve = engine.pushover(oscillator(STEEL), "modal", None, engine.CollapseSettings(drift=0.03))
    assert (curve.outcome, curve.message) == ("collapsed", "storey 1 reached a drift of 3.0%")
    assert curve.roof_displacement[-1] == pytest.approx(0.09, rel=0.02)


def test_a_solver_failure_next_to_a_code_limit_stays_one(monkeypatch):
    from quakesweep.engine import static
    from quakesweep.engine.solver import opensees

    ops, analyze = opensees(), opensees().analyze
    monkeypatch.setattr(static.Balance, "checking", lambda self, advance: lambda step: False)
    monkeypatch.setattr(
        ops, "analyze", lambda *n: -3 if ops.nodeDisp(2, 1) > 0.0495 else analyze(*n)
    )
    curve = engine.pushover(held(STEEL, 0.0505), "uniform")
    assert 0.98 < curve.deformations["spring axial"][-1] / 0.0505 < 1
    assert curve.outcome == "not-converged"


def test_what_broke_before_a_solver_failure_is_kept(monkeypatch):
    from quakesweep.engine.stepping import TimeStepper

    advance = TimeStepper.advance
    monkeypatch.setattr(
        TimeStepper,
        "advance",
        lambda run, steps: advance(run, steps) and abs(run.drifts).max() < 0.012,
    )
    run = shake(held(Breakable(STEEL, -0.03, 0.03), 0.03), pulse(15.0))
    assert (run.outcome, run.first_failure) == ("not-converged", "spring axial")
