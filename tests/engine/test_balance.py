"""Members that `componentElement2d` leaves out of balance, and the expanded ones that cure it."""

import numpy as np
import pytest

from quakesweep import engine
from quakesweep.engine import balance
from quakesweep.engine.probes import Probes, inelastic_places
from quakesweep.engine.structure import build_under_gravity
from quakesweep.records import RecordSettings, load_suite
from tests.archetypes.designs import designed
from tests.engine.structures import frame

COLLAPSE = engine.CollapseSettings()


def shake(model, record, scale, profile="fast"):
    solver, modes = engine.SolverSettings(profile=profile), engine.modal_analysis(model)
    return engine.time_history(model, modes, record, scale, solver, COLLAPSE)


def record(name):
    return next(r for r in load_suite(RecordSettings(), None, None).records if r.name == name)


def test_expanded_members_carry_gravity_as_condensed_ones_do():
    model, moments = frame(), []
    for expanded in (frozenset(), balance.yielding_members(model)):
        probes = Probes(
            model, build_under_gravity(model, expanded=expanded), inelastic_places(model)
        )
        probes.read()
        moments.append(probes.histories()[1].table[0])
    assert np.abs(moments[0]).max() > 15
    assert moments[1] == pytest.approx(moments[0], abs=0.02)


def test_a_run_out_of_balance_is_repeated_and_agrees_with_expanded_members(monkeypatch):
    model, motion = designed("rc", 2).model, record("FF01a")
    kept = shake(model, motion, 0.5)
    assert kept.unbalance <= balance.MOST_UNBALANCE

    monkeypatch.setattr(balance, "MOST_UNBALANCE", np.inf)
    assert shake(model, motion, 0.5).unbalance > 0.05

    monkeypatch.setattr(balance, "_MOST_RESTARTS", -1)
    assert kept.peak_drift == pytest.approx(shake(model, motion, 0.5).peak_drift, rel=0.01)


def test_no_joint_tears_in_one_profile_alone():
    tables = {"frame": {"preset": "freedam-office-x"}, "device": {"type": "freedam"}}
    model = designed(**tables).model
    fast, reference = (shake(model, record("FF07a"), 2.2, p) for p in ("fast", "reference"))
    assert fast.first_failure == reference.first_failure == ""
    assert fast.residual_drift == pytest.approx(reference.residual_drift, abs=0.002)
    assert max(fast.unbalance, reference.unbalance) < 0.01
