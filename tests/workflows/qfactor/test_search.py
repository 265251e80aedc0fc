import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep.assessment import (
    BootstrapSettings,
    HazardCurve,
    RiskSettings,
    assess,
    margin_intervals,
)
from quakesweep.assessment.bootstrap import resample
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.ida.aims import Depth
from quakesweep.workflows.qfactor.bracket import (
    Reading,
    bracket,
    depth_at,
    joint_bracket,
    next_trials,
)
from quakesweep.workflows.qfactor.intervals import interval
from tests.assessment.cubes import MEDIAN, PAIRS, coverage, record_sets, sweep
from tests.workflows.qfactor.imaginary import GROUP_ACMR, designed, falling, run


@pytest.fixture(scope="module")
def result():
    return run(falling(4.25))


def test_q_is_bracketed_to_the_step(result):
    (finding,) = result.findings
    assert (finding.q, finding.fails_at, finding.status) == (4.0, 4.5, "bracketed")
    assert finding.factors[:3] == pytest.approx((4.0, 2.0, 4.0))
    assert result.cube.q.values.tolist() == list(finding.trials)
    assert len(finding.trials) < 8


def test_the_interval_on_q_follows_that_on_the_margin():
    (finding,) = run(falling(4.25), lowest=3, highest=5.5, step=0.1).findings
    ends = 4.25 * margin_intervals(assess(designed(4.25, GROUP_ACMR))).acmr.values / GROUP_ACMR
    assert finding.interval == pytest.approx(ends - 0.05, abs=0.1)
    assert finding.interval.low < finding.q < finding.interval.high


def test_files_hold_the_answer_and_every_trial(result, tmp_path):
    result.write(tmp_path)
    (data,) = json.loads((tmp_path / "qfactor.json").read_text())["findings"]
    assert (data["q"], data["status"]) == (4.0, "bracketed")
    assert set(pd.read_csv(tmp_path / "qfactor-trials.csv").q) == set(result.cube.q.values)
    assert len(pd.read_csv(tmp_path / "qfactor-designs.csv")) == 13


def test_a_single_weak_archetype_governs():
    def make(q):
        return sweep("storeys", {4: designed(q, 9.0), 8: designed(q, 1.56 * 3.25 / q)})

    (finding,) = run(make, highest=4).findings
    assert finding.q == 3.0
    assert finding.governing.governing == finding.governing.archetype == "storeys=8"


def test_each_system_gets_its_own_q():
    def make(q):
        return sweep("device", {"a": falling(2.5)(q), "b": falling(4.5)(q)})

    findings = run(make, ["device"], highest=6, step=1).findings
    assert {f.system: f.q for f in findings} == {"device=a": 2.0, "device=b": 4.0}


def test_a_frame_that_q_no_longer_changes_gives_no_huge_q():
    def make(q):
        return designed(q, 12 / min(q, 3.5), acts_up_to=3.5, governed_by="drift")

    (finding,) = run(make).findings
    assert (finding.q, finding.status) == (3.5, "q-does-not-govern")
    assert max(finding.trials) == 3.5
    assert "no longer changes the frame; the design is governed by drift" in str(finding)


def test_a_gap_between_sections_is_not_taken_for_the_end_of_q():
    (finding,) = run(lambda q: designed(q, 9.0, acts_up_to=3 if q < 5 else q), highest=4).findings
    assert (finding.q, finding.status) == (4.0, "range-exhausted")
    assert finding.interval.high == np.inf
    assert "raise qfactor.highest" in finding.headline


def test_a_wider_range_is_not_advised_where_it_cannot_help():
    (finding,) = run(falling(20, acts_up_to=4, governed_by="theta"), highest=4, step=1).findings
    assert (finding.q, finding.status) == (4.0, "q-does-not-govern")
    assert "highest" not in str(finding) and "design.strength_only" in finding.headline


def test_frames_that_q_never_changed_test_nothing():
    summary = json.dumps({"governed_by": "strength", "devices": [{"utilisation": 0.2}]})
    (finding,) = run(lambda q: designed(q, 3.0, acts_up_to=1, design=summary), step=2).findings
    assert (finding.status, list(finding.trials)) == ("q-does-not-govern", [2])
    assert finding.headline.startswith("q was not tested")
    assert 'device.sizing = "scale"' in finding.headline and "highest" not in str(finding)
    assert not finding.tested["changed_by_q"].any()


def test_a_dip_in_strength_that_bisection_leaps_is_tried():
    def make(q):
        cube = designed(q, 1.0 if q == 3 else 3.0)
        return cube.assign(pushover_shear=cube.pushover_shear * (0.1 if q == 3 else 1))

    def beside_a_plain_one(q):
        return sweep("storeys", {4: make(q), 8: designed(q, 3.0)})

    (finding,) = run(beside_a_plain_one, highest=8, step=1).findings
    assert (finding.q, finding.fails_at) == (2, 3)
    assert 4 in finding.trials and "passes above a trial that fails" in str(finding)


def test_an_exhaustive_search_finds_what_no_strength_betrays():
    (finding,) = run(
        lambda q: designed(q, 1.0 if q == 3 else 3.0), highest=5, step=1, exhaustive=True
    ).findings
    assert (finding.q, list(finding.trials)) == (2, [2, 3, 4, 5])


def test_a_device_that_q_still_sizes_keeps_the_search_going():
    def make(q):
        cube = designed(q, 9.0, governed_by="drift")
        cube.pushover_shear.values[0, 2] = 500  # the same late peak at every q
        cube.pushover_displacement.values[0, 1] = 0.05
        return cube

    (finding,) = run(make, highest=4, step=1).findings
    assert (finding.q, finding.status) == (4, "range-exhausted")
    assert "from q = 2 on, the members are governed by drift" in str(finding)


def test_the_interval_on_q_covers_it_nine_times_in_ten():
    grid = (np.arange(25, 65) / 10).tolist()
    draws = resample(PAIRS, BootstrapSettings(resamples=200))
    ends = []
    for capacities in record_sets(400):
        ratios = np.tile(draws.counted_medians(capacities) / MEDIAN, (2, 1))
        track = {q: Reading("", 1.0, ratios * 4.05 / q) for q in (2.5, 3.2, 4.0, 4.1, 5.1, 6.4)}
        ends.append(interval(grid, {"all": track}, draws))
    assert 0.85 <= coverage(ends, 4.0) <= 0.95


def test_a_weak_system_gets_no_q():
    (finding,) = run(falling(1.0), highest=4).findings
    assert (finding.q, finding.status) == (None, "none-passes")
    assert "even q = 2 fails" in finding.headline and "lower qfactor.lowest" in finding.headline


@pytest.mark.parametrize(("first_missing", "q"), [(3.5, 3.0), (0, None)])
def test_values_without_a_design_are_left_out_and_named(first_missing, q):
    def make(q):
        cube = falling(20)(q)
        if q < first_missing:
            return cube
        lost = {"case_status": "not-designed", "case_message": "Theta is too high."}
        return cube.assign(**lost, pushover_shear=cube.pushover_shear * np.nan)

    (finding,) = run(make, highest=4).findings
    assert finding.q == q
    assert "Theta is too high" in str(finding)


def test_solver_failures_leave_q_undecided_and_end_the_search():
    def make(q):
        cube = falling(4.25)(q)
        cube.outcome.values[:] = "not-converged"
        return cube

    (finding,) = run(make).findings
    assert (finding.q, finding.status) == (None, "undecided")
    assert len(finding.trials) < 8


@pytest.mark.parametrize(
    ("options", "reason"), [({"count": 4}, "Too few records"), ({"ida_mode": "p695"}, "capacity")]
)
def test_a_missing_interval_is_explained(options, reason):
    (finding,) = run(falling(2.25, **options), highest=3).findings
    assert (finding.q, finding.interval) == (2.0, None)
    assert reason in str(finding)


def test_the_risk_criterion_meets_the_closed_form():
    levels, limit = np.geomspace(0.01, 50, 30), 3.25
    logs = np.log(assess(designed(limit, GROUP_ACMR)).collapse_intensity.values)
    per_k0 = np.exp(-3 * (logs.mean() - 1.2816 * 0.35) + (3 * logs.std()) ** 2 / 2)
    hazard = HazardCurve(levels, 2.01e-4 / per_k0 * levels**-3, "PGA")
    risk = RiskSettings(hazard=("site",), limit_states=("collapse",))
    (finding,) = run(falling(limit), (), [hazard], criterion="risk", risk=risk, highest=5).findings
    assert (finding.q, finding.fails_at) == (3.0, 3.5)
    assert finding.trials[3.0].margin == pytest.approx((limit / 3.0) ** 3, rel=0.03)
    assert finding.interval.low <= 3.0 <= finding.interval.high


@given(
    st.lists(st.lists(st.floats(0.3, 3), min_size=24, max_size=24), min_size=1, max_size=3),
    st.floats(1, 30),
)
def test_the_search_ends_on_neighbours_whatever_the_margins_do(margins, start):
    """Not even the estimate from a first level can be trusted here."""
    grid, tracks = list(range(1, 25)), {str(group): {} for group in range(len(margins))}
    while asks := next_trials(grid, tracks, start):
        for q, group, depth in asks:
            assert depth > depth_at(tracks[group], q)
            margin, guess = margins[int(group)][q - 1], margins[int(group)][-q]
            verdict = "pass" if margin >= 1 else "fail"
            if depth is Depth.LEVEL:
                verdict, margin = "pass" if margin > 1.5 else "undecided", guess
            tracks[group][q] = Reading(verdict, margin, None, depth)
    passes, fails = joint_bracket(tracks)
    assert min(fails, len(grid) + 1) == passes + 1
    assert not passes or all(own[passes - 1] >= 1 for own in margins)
    assert fails > len(grid) or any(own[fails - 1] < 1 for own in margins)


def test_a_pass_above_a_failure_does_not_count():
    assert bracket({2: "pass", 3: "fail", 4: "pass"}) == (2, 3)


def test_the_grid_holds_both_ends():
    assert QFactorSettings(lowest=1.1, highest=1.45, step=0.1).grid == (1.1, 1.2, 1.3, 1.4, 1.45)


@pytest.mark.parametrize(
    "keys",
    [
        {"lowest": 1.5, "highest": 1.2},
        {"step": 0.01},
        {"criterion": "risk"},
        {"risk": {"hazard": ["a"]}},
    ],
)
def test_inconsistent_settings_are_refused(keys):
    with pytest.raises(ValidationError):
        QFactorSettings(**keys)
