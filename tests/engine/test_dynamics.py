import math

import numpy as np
import pytest

from quakesweep import engine
from quakesweep.engine import CollapseSettings, Outcome, SolverSettings, integration, motion
from quakesweep.engine.ladder import NEWTON, Ladder
from quakesweep.engine.solver import opensees
from quakesweep.engine.stepping import TimeStepper
from quakesweep.model import Bilinear, Damping, Elastic, Gauge, Limits, Parallel
from quakesweep.model.viscous import Viscous
from quakesweep.records import Record, response_spectrum
from quakesweep.records.p695 import p695_records
from tests.engine.structures import (
    HEIGHT,
    MASS,
    deteriorating,
    elastic_oscillator,
    frame,
    oscillator,
    pulse,
    stiffness_for,
)

PROFILES = ["fast", "reference"]


@pytest.fixture(scope="module")
def records():
    return p695_records("far-field")[:6]


def shake(model, record, scale=1.0, profile="reference", **options):
    solver, modes = SolverSettings(profile=profile), engine.modal_analysis(model)
    return engine.time_history(model, modes, record, scale, solver, CollapseSettings(), **options)


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("period", [0.5, 1.0, 2.0])
def test_an_elastic_oscillator_matches_the_exact_solution(records, period, profile):
    for record in records[:4]:
        exact = response_spectrum(record, [period])[0] * (period / (2 * math.pi)) ** 2
        response = shake(elastic_oscillator(period), record, 0.5, profile)
        assert response.peak_drift[0] * HEIGHT == pytest.approx(0.5 * exact, rel=0.01)


def test_a_sudden_constant_acceleration_doubles_the_static_response():
    step = Record("step", 0.001, np.ones(2000))
    response = shake(elastic_oscillator(1.0, damping=0.0), step)
    assert response.peak_drift[0] * HEIGHT == pytest.approx(2 * MASS / stiffness_for(1.0), rel=1e-3)
    assert response.peak_floor_acceleration[0] == pytest.approx(2.0, rel=1e-3)


@pytest.mark.parametrize("profile", PROFILES)
def test_an_impulse_leaves_the_residual_that_the_energy_balance_gives(profile):
    stiffness, strength, velocity = stiffness_for(1.0), 100.0, 0.5
    gauge = Gauge("spring", "axial", 1, Limits(0.05, 0.1, 0.2))
    model = oscillator(Bilinear(stiffness, strength), damping=0.0, gauges=(gauge,))
    response = shake(model, pulse(velocity * math.pi / 0.04, 0.02, 0.0005, 1.0), profile=profile)
    plastic = MASS * velocity**2 / (2 * strength) - strength / (2 * stiffness)
    peak = plastic + strength / stiffness
    assert response.residual_drift[0] * HEIGHT == pytest.approx(plastic, rel=0.02)
    assert response.gauge_demand[0] == pytest.approx(peak / np.array([0.05, 0.1, 0.2]), rel=0.02)
    stored_at_most = strength**2 / (2 * stiffness)
    assert -0.2 < response.gauge_energy[0] - strength * plastic < stored_at_most + 0.2


@pytest.mark.parametrize(("ratio", "mode"), [(0.02, 0), (0.05, 0), (0.02, 2)])
def test_a_frame_in_free_decay_has_the_requested_damping(ratio, mode):
    model = frame(4, damping=Damping(ratio, upper_mode=3))
    modes = engine.modal_analysis(model)
    history = shake(model, pulse(0.5, 0.05, 0.002), histories=True).histories
    coordinate = (history.displacements - history.displacements[0]) @ modes.shapes[mode]
    peaks = [b for a, b, c in zip(*(coordinate[k:] for k in range(3)), strict=False) if a < b > c]
    assert math.log(peaks[1] / peaks[5]) / (4 * 2 * math.pi) == pytest.approx(ratio, rel=0.1)


@pytest.mark.parametrize("sense", [1.0, -1.0])
def test_collapse_is_seen_in_both_directions(sense):
    response = shake(frame(), pulse(sense * 15.0, 0.5), histories=True)
    assert response.outcome is Outcome.COLLAPSED
    assert 0.1 <= response.peak_drift.max() < 0.105
    assert np.sign(response.histories.displacements[-1, -1]) == -sense
    assert np.isnan(response.residual_drift).all()


@pytest.mark.parametrize("profile", PROFILES)
def test_a_slow_collapse_after_the_record_has_ended_is_no_survival(profile):
    # P-delta overcomes the spring at 5 % drift, and heavy damping makes the fall slow.
    model = oscillator(Bilinear(stiffness_for(0.3), 50.0), damping=0.1, p_delta_load=1000.0)
    response = shake(model, pulse(14.0, 0.1), profile=profile, tail=False, histories=True)
    assert response.outcome is Outcome.COLLAPSED
    assert response.histories.time[-1] > 0.1 + 8 * 0.3


def test_an_unsimulated_failure_ends_the_run_and_names_the_part():
    limits = (Limits(1, 1, 1), Limits(0.01, 0.02, 0.03))
    model = oscillator(Elastic(1e3), gauges=(Gauge("spring", "axial", 1, *limits, ends_run=True),))
    response = shake(model, pulse(3.0, 0.2))
    assert response.outcome is Outcome.COMPONENT_FAILED
    assert "spring axial failed" in response.message
    assert response.peak_drift[0] * HEIGHT == pytest.approx(0.03, abs=0.002)


def test_a_solver_failure_is_neither_collapse_nor_survival(monkeypatch, records):
    monkeypatch.setattr("quakesweep.engine.dynamic.TIGHT_TOLERANCE", 1e-30)
    response = shake(frame(1), records[0])
    assert response.outcome is Outcome.NOT_CONVERGED
    assert not response.outcome.is_collapse
    assert response.peak_drift.size == 0


def test_the_ladder_covers_exactly_the_step_that_failed():
    opensees().wipe()
    taken = []

    def advance(step):
        return step <= 0.125 and not taken.append(step)

    assert Ladder(1.0, NEWTON).climb(advance, 1.0)
    assert taken == [0.125] * 8


def test_the_fast_profile_gives_the_reference_response_in_fewer_steps(records):
    model = frame(4)
    for record in records[:3]:
        reference, fast = (shake(model, record, 1.2, profile) for profile in PROFILES[::-1])
        assert reference.peak_drift.max() > 0.02
        assert fast.peak_drift.max() == pytest.approx(reference.peak_drift.max(), rel=0.03)
        assert fast.residual_drift == pytest.approx(reference.residual_drift, abs=0.001)
        assert fast.steps < reference.steps / 2


def test_a_run_does_not_depend_on_the_one_before(records):
    first = shake(frame(), records[0], 1.5, "fast")
    shake(frame(2), records[1], 9.0, "fast")
    assert shake(frame(), records[0], 1.5, "fast").peak_drift.tolist() == first.peak_drift.tolist()


def test_resampling_keeps_low_frequencies_and_does_not_fold_high_ones():
    model, time = elastic_oscillator(2.4), np.arange(1, 8001) * 0.0025
    modes, window = engine.modal_analysis(model), np.sin(np.pi * time / 20) ** 2
    # Sampled without a filter, the second wave would look like one near the oscillator's own.
    waves = np.sin(2 * np.pi * time) + np.sin(2 * np.pi * 24.6 * time)
    prepared = motion.essential_motion(Record("waves", 0.0025, window * waves), model, modes)
    at = prepared.start + prepared.dt * np.arange(len(prepared.acceleration))
    slow = np.interp(at, time - 0.0025, window * np.sin(2 * np.pi * time))
    middle = (at > 5) & (at < 15)
    assert prepared.dt > 0.02
    assert prepared.acceleration[middle] == pytest.approx(slow[middle], abs=1e-3)


def test_a_record_without_motion_leaves_the_frame_standing():
    response = shake(frame(), Record("rest", 0.01, np.zeros(200)), profile="fast")
    assert response.outcome is Outcome.STABLE
    assert response.peak_drift.max() < 1e-5


def test_only_the_fast_profile_takes_shortcuts():
    assert engine.shortcuts(SolverSettings(profile="reference")) == ()
    assert any("resampled" in line for line in engine.shortcuts(SolverSettings()))


def test_a_long_step_keeps_the_period_of_a_free_vibration():
    # At a tenth of the period, average acceleration would be a whole cycle late after 30.
    model, time = elastic_oscillator(1.0, damping=0.0), np.arange(1, 301) * 0.1
    modes = engine.modal_analysis(model)
    kick = motion.Motion(0.1, np.array([0.0, 1.0, 0.0]))
    run = TimeStepper(model, modes, kick, 1.0, 1e-10, [])
    assert run.advance(150) and run.advance(151)
    swing = run.displacements[2:, 0]
    assert swing / np.abs(swing).max() == pytest.approx(-np.sin(2 * np.pi * time), abs=0.1)


def test_the_method_stays_stable_at_long_steps_and_where_velocities_count():
    model = frame(3)
    modes = engine.modal_analysis(model)
    shortest = modes.periods[-1]
    assert integration.newmark_beta(model, modes, shortest / 5) == 1 / 12
    for dt in shortest * np.array([0.3, 1.0, 10.0]):
        beta = integration.newmark_beta(model, modes, dt)
        assert 2 * np.pi / shortest * dt < (1 / 4 - beta) ** -0.5
    damped = oscillator(Parallel((Elastic(1e3), Viscous(10.0, 1.0, 1e5))))
    assert integration.newmark_beta(damped, modes, shortest / 5) == 1 / 4


def test_a_hinge_past_its_ultimate_rotation_stays_broken():
    there = np.linspace(0, 0.21, 100)
    forces = engine.exercise(deteriorating(1e5, 250.0), [*there, *there[::-1]])
    assert forces[:90].max() > 250
    assert np.abs(forces[100:]).max() < 1e-7 * 250


@pytest.mark.parametrize("in_motion", [False, True])
def test_only_a_time_history_halves_its_step_more_than_six_times(in_motion):
    covered = Ladder(1.0, NEWTON).climb(lambda step: step < 1 / 200, 1.0, in_motion=in_motion)
    assert covered == in_motion
