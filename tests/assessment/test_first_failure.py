import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep.assessment import (
    HazardCurve,
    assess,
    assess_risk,
    capacities,
    fit_fragility,
    margin_intervals,
    p695_table,
    performance_groups,
)
from quakesweep.assessment.summaries import (
    cause_table,
    first_failure_table,
    fragility_table,
    interval_table,
)
from quakesweep.errors import AssessmentError
from tests.assessment.cubes import frame, lognormal, sweep, under_gravity, with_failures, with_sines

RUNS = ("record", "run")
BREAKING = with_failures(frame(lognormal(1.8)), lognormal(0.8))


def one_record(*runs):
    """Runs at 1, 2, 3, ... g, each as (outcome, ending, kind that broke first)."""
    outcomes, endings, kinds = ([list(column)] for column in zip(*runs, strict=True))
    cube = frame([1], np.arange(len(runs)) + 1, outcome=(RUNS, outcomes))
    return assess(
        cube.assign(
            run_ending=(RUNS, endings),
            run_first_failure_kind=(RUNS, kinds),
            run_first_failure=(RUNS, [[kind and f"{kind} {n}" for n, kind in enumerate(kinds[0])]]),
            failure_demand=cube.intensity * np.nan,
        )
    )


def test_the_twin_follows_the_hand_calculation():
    cube = assess(BREAKING)
    assert cube.s_first_failure_lower < 0.8 <= cube.s_first_failure_upper
    assert cube.cmr_first_failure.item() == pytest.approx(0.8 / 0.9, rel=0.02)
    assert cube.acmr_first_failure.item() == pytest.approx(1.463 * 0.8 / 0.9, rel=0.02)
    assert cube.first_failure_intensity.values == pytest.approx(lognormal(0.8), rel=0.02)
    assert cube.acmr == assess(frame(lognormal(1.8))).acmr


def test_a_pass_at_collapse_alone_says_so():
    cube = assess(BREAKING)
    assert (cube.verdict.item(), cube.verdict_first_failure.item()) == ("pass", "fail")
    assert cube.verdict_in_full.item() == "pass (screening; fails at first failure)"
    assert "passes at collapse but not at first failure" in cube.margin_message.item()
    row = p695_table(cube).iloc[0]
    assert float(row["ACMR first failure"]) == pytest.approx(1.3, abs=0.035)
    assert row["Cause"] == "brace 44/44"


def test_a_group_can_fail_at_first_failure_though_each_member_passes():
    cube = assess(with_failures(frame(lognormal(1.8)), lognormal(1.1)))
    (group,) = performance_groups(cube).itertuples()
    assert cube.verdict_first_failure == "pass"
    assert (group.verdict, group.verdict_first_failure) == ("pass", "fail")


@pytest.mark.parametrize(
    ("ending", "broke", "cause", "first"),
    [
        ("drift", "", "drift", "drift"),
        ("drift", "brace", "brace", "brace"),
        ("column", "brace", "brace", "brace"),
        ("column", "column", "column", "column"),
    ],
)
def test_the_cause_is_that_of_the_lowest_collapse(ending, broke, cause, first):
    cube = one_record(
        ("stable", "", ""), ("collapsed", ending, broke), ("collapsed", "beam", "link")
    )
    assert (cube.collapse_cause.item(), cube.collapse_ending.item()) == (cause, ending)
    assert cube.collapse_first_failure.item() == (broke and f"{broke} 1")
    assert cube.first_failure_kind.item() == first
    assert cube.first_failure_intensity == cube.collapse_intensity


def test_a_record_that_never_collapses_has_a_first_failure_and_no_cause():
    cube = one_record(("stable", "", ""), ("stable", "", "joint"), ("stable", "", "link"))
    assert (cube.collapse_cause.item(), cube.first_failure_component.item()) == ("", "joint 1")
    assert cube.first_failure_intensity.item() == pytest.approx(2**0.5)


@pytest.mark.parametrize(("broke", "upper"), [("", 3), ("brace", 2)])
def test_a_solver_failure_proves_only_what_broke_before_it(broke, upper):
    cube = one_record(("stable", "", ""), ("not-converged", "", broke), ("collapsed", "drift", ""))
    assert (cube.first_failure_intensity_lower, cube.first_failure_intensity_upper) == (1, upper)
    assert cube.collapse_intensity_upper == 3


@settings(max_examples=10, deadline=None)
@given(st.integers(0, 10_000))
def test_first_failure_never_lies_above_collapse(seed):
    generator = np.random.default_rng(seed)
    raw = frame(lognormal(1.1, count=10), np.geomspace(0.2, 3, 12))
    raw.outcome.values[generator.random(raw.outcome.shape) < 0.3] = "crashed"
    cube = assess(with_failures(raw, generator.uniform(0.1, 4, 10)))
    for end in ("lower", "upper"):
        assert (cube[f"first_failure_intensity_{end}"] <= cube[f"collapse_intensity_{end}"]).all()
        assert cube[f"acmr_first_failure_{end}"] <= cube[f"acmr_{end}"]


def test_a_loose_bracket_gives_bounds_and_no_verdict():
    cube = assess(with_failures(frame([1.8] * 44, [1.75, 1.85]), [0.8] * 44))
    assert np.isnan(cube.acmr_first_failure)
    assert cube.verdict_in_full == "pass (screening; undecided at first failure)"
    assert p695_table(cube)["ACMR first failure"][0] == "<2.84"


@pytest.mark.parametrize("has_blanks", [False, True])
def test_runs_that_do_not_record_failures_give_no_twin(has_blanks):
    raw = frame(lognormal(1.8))
    if has_blanks:  # as when a store of release 1 is read
        raw = with_failures(raw, [np.inf] * 44, ending="")
        raw["failure_demand"] = raw.failure_demand * np.nan
    cube = assess(raw)
    twins = ["first_failure_intensity_upper", "acmr_first_failure", "acmr_first_failure_lower"]
    assert cube[twins].to_array().isnull().all()
    assert not cube.collapse_cause.values.any() and cube.verdict_first_failure == ""
    assert cube.verdict_in_full == "pass (screening; first failure unknown)"
    assert capacities(cube, first_failure=True)["upper"].isnull().all()
    with pytest.raises(AssessmentError, match="do not record what broke"):
        fit_fragility(cube, first_failure=True)


@pytest.mark.parametrize("method", ["censored", "complete", "stripes"])
def test_first_failure_has_the_fits_of_collapse(method):
    broken = with_failures(frame(lognormal(1.8), ida_mode="stripes"), lognormal(0.8))
    fit = fit_fragility(broken, first_failure=True, method=method)
    assert fit == fit_fragility(frame(lognormal(0.8), ida_mode="stripes"), method=method)


def test_first_failure_has_the_intervals_of_collapse():
    twin, plain = (margin_intervals(assess(c)) for c in (BREAKING, frame(lognormal(0.8))))
    assert twin.acmr_first_failure.values == pytest.approx(plain.acmr.values)
    twin, fit = (table(assess(BREAKING)) for table in (first_failure_table, fragility_table))
    assert twin["median"].item() < fit["median"].item()


def test_a_frame_that_fails_under_gravity_has_no_margin():
    sound = with_failures(frame(lognormal(1.8)), lognormal(1.8))
    cube = assess(with_sines(sweep("storeys", {1: sound, 2: under_gravity(sound)})))
    fallen = cube.sel(storeys=2)
    assert cube.fails_under_gravity.values.tolist() == [False, True]
    assert cube.verdict.values.tolist() == ["pass", "fail"]
    assert (fallen.acmr, fallen.acmr_first_failure, fallen.collapse_probability) == (0, 0, 1)
    assert fallen.assessment_message.item().startswith("A member fails under the gravity load")
    assert set(cause_table(cube).collapse_cause[44:]) == {"column"}
    assert performance_groups(cube).verdict.item() == "fail"
    assert interval_table(cube).loc[1, ["acmr_low", "acmr_high", "message"]].tolist() == [0, 0, ""]
    assert "gravity alone" in fragility_table(cube).message.iloc[-1]
    levels = np.geomspace(0.01, 20, 30)
    risk = assess_risk(cube, [HazardCurve(levels, 1e-4 * levels**-2.5, "PGA")])
    assert risk.verdict[risk.archetype == "storeys=2"].tolist() == ["fail", "fail"]


def test_runs_that_all_start_too_high_are_no_failure_under_gravity():
    cube = assess(with_failures(frame([0.1] * 44, [2.0, 3.0]), [0.1] * 44))
    assert not cube.fails_under_gravity and np.isnan(cube.acmr)
