import json

import numpy as np
import pytest
from matplotlib.figure import Figure

from quakesweep.report import plot_q_margins
from tests.assessment.cubes import design, lognormal, under_gravity, with_failures
from tests.workflows.qfactor.imaginary import GROUP_ACMR, designed, run

CHEVRON = ("brace", "braced beam", "pinned beam", "column")


def breaking(members=CHEVRON, limit=3.0, failed=()):
    """Frames that pass at collapse at every q, and at first failure up to `limit`."""

    def make(q):
        summary = design(
            failed,
            governed_by="strength",
            members=[{"kind": kind} for kind in members],
            notes=[f"q = {q:g} is above the 2.5 that ec8-2004 allows this system in DC3."],
        )
        first = lognormal(min(GROUP_ACMR * limit / q, 2.4) * 0.9 / 1.463)
        cube = with_failures(designed(q, 2.4, design=summary), first)
        return cube.assign_attrs(study=json.dumps({"frame": {"base": "fixed"}}))

    return make


def search(make):
    return run(make, step=3, exhaustive=True)


def test_the_answer_says_what_carried_the_frame(tmp_path):
    result = search(breaking(limit=5.5))
    (finding,) = result.findings
    assert (finding.q, finding.status, finding.q_first_failure) == (8, "range-exhausted", 5)
    assert finding.trials[8].first_failure_margin == pytest.approx(5.5 / 8, rel=0.05)
    for part in ("q = 8 fails at first failure", "44 of 44 collapses a brace broke first"):
        assert part in finding.headline
    assert "continuous columns on fixed bases" in finding.headline
    # The made-up runs are 10 % apart at the first failure.
    assert finding.trials[8].reserve.gain == pytest.approx(2.4 / (GROUP_ACMR * 5.5 / 8), rel=0.05)
    assert "look further" not in str(finding) and "above the 2.5" in str(finding)
    assert finding.table()["first failure"].tolist() == pytest.approx([1.22, 1.1, 0.69], abs=0.04)
    result.write(tmp_path)
    (data,) = json.loads((tmp_path / "qfactor.json").read_text())["findings"]
    assert [t["first_failure_verdict"] for t in data["trials"]] == ["pass", "pass", "fail"]
    assert (data["trials"][-1]["broke_first"], data["trials"][-1]["broke_first_share"]) == (
        "brace",
        1,
    )
    assert (
        "pass (screening; fails at first failure)" in (tmp_path / "qfactor-trials.tex").read_text()
    )


def test_a_dual_system_is_carried_by_its_moment_frame():
    (finding,) = search(breaking(("brace", "beam", "column"))).findings
    assert "the moment frame of the dual system" in finding.headline


def test_a_frame_that_passes_unbroken_may_be_tried_higher():
    (finding,) = search(breaking(limit=20)).findings
    assert finding.q_first_failure == 8 and "look further" in finding.headline


def test_the_answer_claims_no_more_than_was_shown():
    (finding,) = search(breaking(limit=20, failed=["drift"])).findings
    data = finding.as_data()
    assert "screening" in finding.headline and "fail design checks" in finding.headline
    assert (data["is_qualification"], data["failed_checks"]) == (False, ["drift"])
    assert "3 archetypes or more in each group" in data["missing"]


def test_the_figure_has_the_margin_at_first_failure():
    (finding,) = search(breaking(limit=5.5)).findings
    ax = plot_q_margins(finding, Figure().subplots())
    (line,) = (line for line in ax.lines if line.get_label() == "least at first failure")
    assert np.allclose(line.get_ydata(), finding.table()["first failure"])
    assert "screening" in ax.get_title()


def test_a_q_whose_frame_fails_under_gravity_fails():
    def make(q):
        cube = breaking(limit=20)(q)
        return under_gravity(cube) if q == 5 else cube

    (finding,) = search(make).findings
    assert (finding.q, finding.fails_at, finding.trials[5].margin) == (2, 5, 0)


def test_frames_designed_for_strength_alone_give_a_bound(tmp_path):
    summary = design(governed_by="strength", strength_only=True)
    result = run(lambda q: designed(q, 12 / q, design=summary), step=3)
    (finding,) = result.findings
    assert "strength alone, so this is a lower bound" in finding.headline
    assert not finding.standing.is_qualification
    result.write(tmp_path)
    for name in ("qfactor-trials.csv", "qfactor-designs.csv", "p695.csv"):
        assert "strength-only bound" in (tmp_path / name).read_text()
