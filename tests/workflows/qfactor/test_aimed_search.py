"""The search that runs only what it needs, on groups whose limits are known."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure

from quakesweep.assessment import margin_intervals
from quakesweep.report import plot_q_margins
from quakesweep.report.q_tables import q_tables
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.qfactor.search import search
from tests.workflows.qfactor.imaginary import GROUP_ACMR, Aimed


def acmrs(q):
    """B seems the stronger at the start, q = 4, but falls faster. A breaks early."""
    a, b = GROUP_ACMR * (9 / q) ** 0.3, GROUP_ACMR * (5.25 / q) ** 1.2
    return [
        *(("A", a * own, GROUP_ACMR * own * 3.25 / q) for own in (0.9, 1.0, 1.1)),
        *(("B", b * own, b * own) for own in (0.9, 1.0, 1.1)),
    ]


@pytest.fixture(scope="module")
def frames():
    return Aimed(acmrs)


@pytest.fixture(scope="module")
def result(frames):
    return search(frames, QFactorSettings(step=0.5))


def test_both_limits_are_bracketed(result):
    (finding,) = result.findings
    assert (finding.q, finding.fails_at, finding.status) == (5, 5.5, "bracketed")
    assert (finding.q_first_failure, finding.first_failure_fails_at) == (3, 3.5)
    assert "At first failure, q = 3 passes and q = 3.5 fails" in finding.headline
    assert "The recommended q is 4" in finding.headline


def test_every_margin_at_the_answer_is_known(result):
    margins = result.findings[0].trials[5].margins
    assert margins["group: B, long period"] == pytest.approx((5.25 / 5) ** 1.2, rel=0.02)
    assert np.isfinite(list(margins.values())).all()


def test_the_intervals_are_those_of_a_search_with_every_run(result):
    """Here the margins follow power laws, so one trial with every capacity gives the ends."""
    (finding,) = result.findings
    cube = Aimed(acmrs, takes_aims=False).shaken([5.0], {}).sel(q=5.0)
    ends = margin_intervals(cube)
    of_b = ends["acmr"][3:].mean("building").values / GROUP_ACMR
    of_a = ends["acmr_first_failure"][:3].mean("building").values / GROUP_ACMR
    # An end is the step below the limit of that resample.
    assert finding.interval.high == pytest.approx(5 * of_b[1] ** (1 / 1.2) - 0.25, abs=0.4)
    assert finding.first_failure_interval == pytest.approx(5 * of_a - 0.25, abs=0.4)
    assert finding.interval.low < finding.q


def test_it_takes_fewer_runs_than_four_trials_with_every_capacity(result, frames):
    assert sum(frames.runs.values()) < 4 * 6 * 44 * 5.5


def test_a_group_that_was_not_run_gives_no_pass(result):
    (finding,) = result.findings
    for q, trial in finding.trials.items():
        has_runs = (result.cube["outcome"].sel(q=q) != "").any(["record", "run"])
        assert has_runs.all() or trial.verdict in ("fail", "incomplete")
    assert "incomplete" in {trial.verdict for trial in finding.trials.values()}
    assert "run higher intensities" not in " ".join(result.cube["assessment_message"].values.flat)


def test_other_ratings_move_q_as_their_acceptable_margins_do(result, tmp_path):
    result.write(tmp_path)
    (data,) = json.loads((tmp_path / "qfactor.json").read_text())["findings"]
    others = {str(other["ratings"]): other["q"] for other in data["other_ratings"]}
    # A rating of C asks 2.16 for 1.96: B's limit falls to 5.25 (1.96 / 2.16)^(1 / 1.2) = 4.84.
    assert (others["{'test_data': 'C'}"], others["{'test_data': 'A'}"]) == (4.5, 5)
    assert set(data["suggested_ratings"]) == {"design_requirements", "test_data", "modelling"}


def test_the_figure_and_the_tables_bear_the_gaps(result):
    (finding,) = result.findings
    labels = [line.get_label() for line in plot_q_margins(finding, Figure().subplots()).lines]
    assert {"q = 5", "q = 3 at first failure"} <= set(labels)
    trials, frames = q_tables(finding)
    assert (len(trials.cells), len(frames.cells)) == (len(finding.trials), 6)
