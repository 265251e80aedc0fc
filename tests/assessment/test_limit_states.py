import numpy as np
import pytest

from quakesweep.assessment import assess, capacities, ida_fractiles, ida_ratios, setti_factor
from quakesweep.errors import InputError
from tests.assessment.cubes import SET_INTENSITY, YIELD, frame, lognormal, sweep, with_sines


def bounds(cube, **limits):
    found = capacities(cube, **limits)
    return found.lower.item(), found.upper.item()


def test_a_limit_between_close_runs_is_interpolated():
    cube = frame([2.0], [0.4, 0.7, 0.9, 1.5, 2.5])
    assert bounds(cube, drift=0.02) == pytest.approx((0.5, 0.5))
    assert bounds(cube, drift=0.01) == pytest.approx((0.25, 0.25))
    assert bounds(cube, device="Significant damage") == pytest.approx((0.75, 0.75))
    assert bounds(cube, drift=0.02, device="significant-damage") == pytest.approx((0.5, 0.5))


def test_distant_runs_and_collapses_only_bound_a_limit():
    cube = frame([2.0], [1.9, 2.1])
    assert bounds(cube, drift=0.01) == (0, 1.9)
    assert bounds(cube, drift=0.05) == (0, 1.9)
    assert bounds(cube, drift=0.09) == (1.9, 2.1)


def test_the_first_crossing_of_a_weaving_curve_counts():
    cube = frame([9.0], [1, 2, 3, 4])
    cube.peak_drift.values[0, :, 0] = [0.01, 0.03, 0.015, 0.04]
    assert bounds(cube, drift=0.02) == pytest.approx((1.5, 1.5))


def test_a_frame_without_devices_has_no_device_capacity():
    cube = frame([2.0])
    cube.device_demand.values[:] = np.nan
    assert np.isnan(bounds(cube, device="near-collapse")).all()
    assert bounds(cube, drift=0.02, device="near-collapse") == pytest.approx((0.5, 0.5))


@pytest.mark.parametrize(
    ("limits", "cure"), [({"drift": 2}, "0.02 for 2 %"), ({"device": "near"}, "near-collapse")]
)
def test_a_bad_limit_names_the_cure(limits, cure):
    with pytest.raises(InputError, match=cure):
        capacities(frame([2.0]), **limits)


def test_fractiles_rise_with_the_curves_and_flatten_at_collapse():
    strengths = np.linspace(1.0, 1.99, 100)
    curves = ida_fractiles(frame(strengths), drifts=[0.01, 0.1])
    assert curves.sel(drift=0.01).values == pytest.approx([0.25] * 3)
    assert curves.sel(drift=0.1).values == pytest.approx(strengths[[15, 49, 83]], rel=0.02)


def test_a_fractile_beyond_the_runs_is_unknown():
    curves = ida_fractiles(frame(lognormal(1.5), np.geomspace(0.2, 1.7, 40)), drifts=0.1)
    assert curves.isnull().values.ravel().tolist() == [False, False, True]


def test_ida_ratios_against_both_design_spectra():
    ratios = ida_ratios(sweep("storeys", {4: frame(lognormal(3.0))})).sel(drift=0.02)
    assert ratios.ida_ratio_elastic.item() == pytest.approx(0.5 / 0.6)
    assert ratios.q_ida.item() == pytest.approx(0.5 / (0.6 / 4))


def test_setti_factor_of_an_oscillator_in_resonance():
    cube = assess(with_sines(frame(lognormal(3.0, count=6)), 0.1))
    resonance = (1 - np.exp(-2 * np.pi * 0.05 * 20)) / (2 * 0.05)
    scale_at_yield = YIELD / 0.98 / (0.1 * 9.80665 * resonance / (2 * np.pi) ** 2)
    scale_at_limit = 0.375 / SET_INTENSITY
    assert setti_factor(cube).item() == pytest.approx(scale_at_limit / scale_at_yield, rel=0.005)
