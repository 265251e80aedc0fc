import numpy as np
import pytest
from scipy.signal import lsim

from quakesweep.records import Record, response_spectrum
from quakesweep.records.p695 import p695_records


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.2])
def test_a_step_overshoots_as_the_closed_form_says(damping):
    step = Record("step", 0.001, np.ones(4000))
    overshoot = np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert response_spectrum(step, [0.5, 2], damping) == pytest.approx(1 + overshoot, rel=1e-3)


def test_a_peak_after_the_records_end_counts():
    pulse = Record("pulse", 0.001, np.array([0, 1000.0, 0]))  # a velocity step of 1 m/s
    assert response_spectrum(pulse, [2.0], 0) == pytest.approx(np.pi, rel=1e-4)


@pytest.mark.parametrize("period", [0.06, 0.3, 1.0, 4.0])
def test_a_real_record_against_scipys_simulation(period):
    whole = next(record for record in p695_records("far-field") if record.dt == 0.02)
    record = Record("part", 0.02, np.r_[0, whole.acceleration[600:900], 0])
    times = np.arange(0, 6.02 + period, 0.02 / np.ceil(2 / period))
    ground = np.interp(times, np.arange(302) * 0.02, record.acceleration)
    omega = 2 * np.pi / period
    response = lsim(([omega**2], [1, 0.1 * omega, omega**2]), ground, times)[1]
    response_spectrum(record, [period], 0.02)  # what is remembered must not be mixed up
    assert response_spectrum(record, [period]) == pytest.approx(np.abs(response).max(), rel=0.005)
