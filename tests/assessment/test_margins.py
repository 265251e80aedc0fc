import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep.assessment import P695Settings, assess
from tests.assessment.cubes import PEAK, YIELD, frame, lognormal, sweep


def message(cube):
    return cube.assessment_message.item()


def test_margins_follow_the_hand_calculation():
    cube = assess(frame(lognormal(1.8)))
    assert cube.overstrength.item() == pytest.approx(2.0)
    assert cube.ductility.item() == pytest.approx(8.0)
    assert cube.s_ct_lower < 1.8 <= cube.s_ct_upper
    assert cube.cmr.item() == pytest.approx(2.0, rel=0.02)
    assert cube.ssf.item() == pytest.approx(1.46, abs=0.005)  # table 7-1b
    assert cube.acmr.item() == pytest.approx(cube.cmr.item() * cube.ssf.item())
    assert cube.acceptable_acmr.item() == pytest.approx(1.56, abs=0.005)
    assert cube.acceptable_group_acmr.item() == pytest.approx(1.96, abs=0.005)
    assert (cube.verdict.item(), message(cube)) == ("pass", "")


def test_a_weak_frame_fails():
    assert assess(frame(lognormal(0.7))).verdict == "fail"


def test_s_ct_is_where_the_22nd_of_44_collapses():
    cube = assess(frame([1.0] * 22 + [5.0] * 22))
    assert cube.s_ct.item() == pytest.approx(1.0, rel=0.02)


@pytest.mark.parametrize(
    ("outcomes", "lower", "upper"),
    [
        (["stable", "stable", "collapsed", "collapsed"], 2, 3),
        (["stable", "component-failed", "stable", "collapsed"], 1, 2),
        (["stable", "not-converged", "crashed", "collapsed"], 1, 4),
        (["timed-out", "stable", "collapsed", ""], 2, 3),
        (["stable", "stable", "stable", "not-converged"], 3, np.inf),
        (["collapsed", "stable", "", ""], 0, 1),
    ],
)
def test_a_record_is_bracketed_by_what_its_runs_prove(outcomes, lower, upper):
    cube = assess(frame([1], [1, 2, 3, 4], outcome=(("record", "run"), [outcomes])))
    assert cube.collapse_intensity_lower.item() == lower
    assert cube.collapse_intensity_upper.item() == upper
    expected = np.sqrt(lower * upper) if lower and upper < np.inf else np.nan
    assert cube.collapse_intensity.item() == pytest.approx(expected, nan_ok=True)


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.floats(0, 0.9))
def test_the_true_median_lies_within_the_bounds_whatever_fails(seed, share):
    raw = frame(lognormal(1.1, count=10), np.geomspace(0.2, 3, 12))
    raw.outcome.values[np.random.default_rng(seed).random(raw.outcome.shape) < share] = "crashed"
    cube = assess(raw)
    assert cube.s_ct_lower <= 1.1 <= cube.s_ct_upper


def test_two_stripes_around_the_median_are_enough():
    cube = assess(frame(lognormal(1.8), [1.75, 1.85]))
    assert cube.collapse_intensity.isnull().sum() > 35
    assert cube.s_ct.item() == pytest.approx(1.8, rel=0.001)
    assert cube.verdict == "pass"


def test_failures_across_the_acceptable_value_leave_no_verdict():
    raw = frame(lognormal(0.96))
    assert assess(raw).verdict != "undecided"
    raw.outcome.values[abs(raw.intensity.values - 0.96) < 0.03] = "not-converged"
    cube = assess(raw)
    assert cube.verdict == "undecided"
    assert "straddle" in message(cube)


def test_failures_far_from_the_median_do_not_matter():
    raw = frame(lognormal(1.8))
    raw.outcome.values[:, 0] = "not-converged"
    cube = assess(raw)
    assert cube.s_ct_is_resolved
    assert cube.solver_failures == 44


@pytest.mark.parametrize(("highest", "verdict"), [(0.5, "undecided"), (1.5, "pass")])
def test_without_collapses_only_the_lower_bound_speaks(highest, verdict):
    cube = assess(frame([9.0] * 44, [0.2, highest]))
    assert np.isnan(cube.acmr)
    assert cube.verdict == verdict
    assert "no upper bound" in message(cube)


def test_scaling_record_by_record_gives_the_same_s_ct():
    by_set = frame(lognormal(1.8))
    own_sa = xr.DataArray(np.linspace(0.3, 3, 44), dims="record")
    by_record = by_set.assign(intensity=by_set.scale_factor * own_sa, ida_scaling="record")
    assert assess(by_record).s_ct == assess(by_set).s_ct


@pytest.mark.parametrize(
    ("outcome", "is_bound"),
    [("stable", True), ("not-converged", True), ("component-failed", False)],
)
def test_a_pushover_that_never_fell_gives_a_lower_bound(outcome, is_bound):
    cube = assess(
        frame(
            lognormal(1.05),
            ductility=2.0,
            pushover_shear=(("pattern", "step"), [[0, PEAK, 0.9 * PEAK, np.nan]]),
            pushover_outcome=("pattern", [outcome]),
        )
    )
    assert cube.ductility.item() == pytest.approx(1.5)
    assert cube.ductility_is_lower_bound.item() is is_bound
    assert ("lower bound" in message(cube)) is is_bound
    assert cube.verdict == ("undecided" if is_bound else "fail")


def test_yield_displacement_of_frames_with_different_heights():
    tall = frame([1.0]).drop_dims("storey").assign_coords(storey=[1, 2])
    tall["floor_mass"] = ("storey", [50.0, 50.0])
    tall["mode_shape"] = (("mode", "storey"), [[1.0, 2.0]])
    tall["period"] = ("mode", [2.0])
    low = frame([1.0]).drop_vars(["peak_drift", "storey_height"])
    cube = assess(sweep("storeys", {1: low, 2: tall}))
    c0 = 2 * (1 + 2) / (1 + 4)
    assert cube.yield_displacement.values.ravel() == pytest.approx([YIELD, c0 * 4 * YIELD])


def test_each_case_keeps_its_own_site_records_and_ratings():
    poor = P695Settings(test_data="D").model_dump_json()
    changes = [{}, {"sdc": ""}, {"record_set": "user"}, {"p695_settings": poor}]
    cube = assess(sweep("case", {i: frame(lognormal(1.8), **c) for i, c in enumerate(changes)}))
    assert cube.ssf.values == pytest.approx([1.46, 1.25, 1.0, 1.46], abs=0.005)
    assert cube.beta_total.values == pytest.approx([0.525, 0.525, 0.525, 0.7])
    assert "SSF is 1" in cube.assessment_message.values[2]


def test_a_case_without_results_gets_no_number():
    raw = sweep("case", {0: frame(lognormal(1.8)), 1: frame(lognormal(1.8))})
    for name, values in raw.items():
        if "case" in values.dims and name != "p695_settings":
            values[1] = np.nan if values.dtype.kind == "f" else ""
    cube = assess(raw).sel(case=1)
    assert cube[["acmr", "overstrength", "collapse_intensity_lower"]].to_array().isnull().all()
    assert (cube.verdict.item(), message(cube)) == ("", "The case has no finished IDA.")


def test_an_unfinished_case_gets_no_margin():
    cube = assess(frame(lognormal(1.8), case_status="unfinished"))
    assert cube[["cmr", "collapse_intensity"]].to_array().isnull().all()


def test_a_record_without_runs_still_counts_unless_it_is_of_another_set():
    raw = frame([1.0, 2.0, 3.0])
    raw.outcome.values[2] = ""
    assert assess(raw).s_ct_upper > 2
    assert assess(raw.assign(in_suite=("record", [True, True, False]))).s_ct_upper < 1.05


def test_a_stored_cube_can_be_assessed_again_with_other_ratings(tmp_path):
    assess(frame(lognormal(1.0))).to_netcdf(tmp_path / "cube.nc")
    stored = xr.load_dataset(tmp_path / "cube.nc")
    assert stored.verdict == "pass"
    assert assess(stored, P695Settings(modelling="D")).verdict == "fail"
    added = set(stored) - set(frame([1.0]))
    assert all({"units", "long_name"} <= stored[name].attrs.keys() for name in added)


def test_pushovers_alone_are_assessed():
    cube = assess(frame([1.0]).drop_dims(["record", "run"]))
    assert cube.q_pushover.item() == pytest.approx(16.0)
    assert "acmr" not in cube
