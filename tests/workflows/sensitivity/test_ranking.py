"""The whole command, on imaginary frames whose capacities are known, and on a real one."""

import json
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from quakesweep import AssessmentError, InputError, Study, open_results, report
from quakesweep.assessment import assess
from quakesweep.errors import DesignError
from quakesweep.report.influence import ranking_table
from quakesweep.study_file import load_study
from quakesweep.workflows.qfactor import study as q_study
from quakesweep.workflows.sensitivity.answer import standing_of
from quakesweep.workflows.sensitivity.study import rank_assumptions
from tests.report.studies import command
from tests.workflows import stand_ins
from tests.workflows.studies import InlineRunner, run, tables

RUNS = []


def time_history(model, modes, record, scale, *settings, **options):
    """The capacity goes with the collapse drift, and with the fourth root of the damping."""
    RUNS.append(scale)
    weakened = scale * (0.02 / model.damping.ratio) ** 0.25
    return stand_ins.time_history(model, modes, record, weakened, *settings, **options)


def design_frame(inputs):
    if inputs.design.torsion_factor > 1:
        raise DesignError("No section is strong enough.")
    frame = stand_ins.design_frame(inputs)
    return replace(frame, summary=frame.summary.model_copy(update={"q": inputs.design.q or 4.0}))


ANALYSES = replace(stand_ins.INSTANT, time_history=time_history, design_frame=design_frame)
ONE = tables(sweep=None, frame={"archetype": "mrf", "storeys": 2}, records={"count": 7})
KEPT = ("collapse.drift", "damping.ratio", "site.mce_factor", "p695.split_by_period")


@cache
def few():
    """Leaves most keys alone, for speed."""
    keys = (one.key for one in load_study(ONE).cases[0].settings.assumptions())
    return {key: [] for key in keys if key not in KEPT}


def rank(out, study=ONE, analyses=ANALYSES, **settings):
    plan = load_study(study | {"sensitivity": {"ranges": few()} | settings})
    return rank_assumptions(plan, out, runner=InlineRunner, analyses=analyses)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    return out, rank(out, ranges={})


def test_effects_are_those_that_the_frames_are_known_to_have(whole):
    out, _ = whole
    table = pd.read_csv(out / "sensitivity.csv").set_index("key")
    assert list(table.index[:2]) == ["collapse.drift", "damping.ratio"]
    assert table["effect"].dropna().is_monotonic_decreasing
    assert table.loc["collapse.drift", "effect"] + 1 == pytest.approx(3, rel=0.05)
    assert table.loc["damping.ratio", "effect"] + 1 == pytest.approx(5**0.25, rel=0.05)
    assert table.loc["site.mce_factor", "effect"] + 1 == pytest.approx(1.75 / 1.3, rel=0.001)
    assert table.loc["site.mce_factor", "basis"] == "the study's runs"
    assert table.loc["model.gravity", "effect"] == 0


def test_a_rating_moves_the_margin_as_an_assessment_does_and_not_the_acmr(whole):
    out, ranking = whole
    rating = next(one for one in ranking.effects if one.key == "p695.test_data")
    poor = assess(open_results(out), test_data="D")
    assert rating.effect == 0
    assert rating.margin_lowest == pytest.approx(float(poor.acmr / poor.acceptable_group_acmr))


def test_a_value_that_cannot_be_designed_has_no_effect_but_a_reason(whole):
    last = {one.key: one for one in whole[1].effects}["design.torsion_factor"]
    assert pd.isna(last.effect) and "At 1.3: No section is strong enough" in last.remark
    assert "NaN" not in (whole[0] / "sensitivity.json").read_text().replace('"NaN"', "")


def test_it_resumes_with_no_run_twice_and_the_same_table(tmp_path):
    RUNS.clear()
    straight, count = rank(tmp_path / "straight"), len(RUNS)
    assert count == straight.study_runs + straight.added_runs

    def stop(_):
        if len(RUNS) > straight.study_runs + 3:
            raise KeyboardInterrupt

    RUNS.clear()
    plan = load_study(ONE | {"sensitivity": {"ranges": few()}})
    with pytest.raises(KeyboardInterrupt):
        rank_assumptions(plan, tmp_path, runner=InlineRunner, analyses=ANALYSES, progress=stop)
    assert len(RUNS) < count and not (tmp_path / "sensitivity.csv").exists()
    assert rank(tmp_path).table().equals(straight.table()) and len(RUNS) == count


def test_a_value_that_changes_only_a_verdict_is_in_the_table(whole):
    idle = next(one for one in whole[1].effects if one.effect == 0)
    ranking = replace(whole[1], effects=[replace(idle, changes_verdict=True)])
    assert "none" in ranking_table(ranking).rows[0]


def test_without_a_budget_the_collapse_drift_still_gets_all_records(tmp_path):
    ranking = rank(tmp_path, budget=0.01)
    bases = {one.key: one.basis for one in ranking.effects}
    assert (bases["collapse.drift"], bases["damping.ratio"]) == ("all records", "screen")
    assert "by the screen alone" in ranking.headline and "It can miss" in " ".join(ranking.notes)


def test_of_many_archetypes_the_weakest_of_each_group_are_varied(tmp_path):
    study = tables(sweep={"frame.storeys": [3, 4, 13], "site.ag": [0.2, 0.3]})
    ranking = rank(tmp_path, study, archetypes=2)
    cube = open_results(tmp_path)
    weakest = int(cube.acmr.sel(ag=0.3).idxmin())
    assert ranking.cases == [f"storeys={weakest}, ag={ag}" for ag in (0.3, 0.2)]
    assert "Of 6 archetypes" in " ".join(ranking.notes)
    assert ranking.table()["key"].is_unique and set(ranking.values()["case"]) == {*ranking.cases}


def test_a_study_with_no_margin_says_why(tmp_path):
    with pytest.raises(AssessmentError, match="No section is strong enough"):
        rank(tmp_path, ONE | {"frame": {"archetype": "mrf", "storeys": 13}})
    with pytest.raises(InputError, match=r"ida\.mode"):
        rank(tmp_path, ONE | {"ida": {"mode": "stripes", "stripes": [1.0]}})


def test_only_the_same_study_is_told_the_leading_values(whole, tmp_path):
    out, ranking = whole

    def note(**changes):
        return standing_of(run(tmp_path, ANALYSES, study=ONE | changes), out).note

    assert note() == note(cluster={"workers": 2}, sensitivity={"budget": 2}) == ranking.headline
    assert "another version" in note(damping={"ratio": 0.03})
    assert "another version" in standing_of(assess(open_results(out), eurocode_epsilon=2), out).note
    assert "quakesweep sensitivity" in standing_of(open_results(out), tmp_path).note
    (tmp_path / "sensitivity.json").write_text('{"study": 3')
    assert standing_of(open_results(out), tmp_path).ranking is None


def test_an_edited_file_that_the_study_names_makes_it_another_study(tmp_path):
    study, digests = {"frame": {"archetype": "mrf"}, "records": {"files": ["a.txt"]}}, set()
    for text in ("1", "2"):
        (tmp_path / "a.txt").write_text(text)
        digests.add(load_study(study, tmp_path).digest)
    assert len(digests) == 2


@pytest.mark.parametrize("first", ["qfactor", "sensitivity"])
def test_the_answer_on_q_names_the_leading_three_whichever_came_first(first, tmp_path, monkeypatch):
    monkeypatch.setattr(q_study, "Runner", InlineRunner)
    study = ONE | {"qfactor": {"lowest": 2, "highest": 3, "step": 1}, "site": {"ag": 0.1}}

    def said():
        return json.loads((tmp_path / "qfactor.json").read_text())["sensitivity"]

    if first == "sensitivity":
        rank(tmp_path, study)
    found = q_study.find_q(load_study(study), tmp_path, analyses=ANALYSES).findings[0].q
    if first == "qfactor":
        assert said()["leading"] == [] and "quakesweep sensitivity" in said()["note"]
        cube = (tmp_path / "results.nc").read_bytes()
        assert rank(tmp_path, study).q == [found]
        assert (tmp_path / "results.nc").read_bytes() == cube
    assert [one["key"] for one in said()["leading"]] == list(KEPT[:3])


def test_a_real_frame_from_the_command_to_the_report(tmp_path):
    file, out = tmp_path / "brb.toml", tmp_path / "out"
    text = '[frame]\nstoreys = 1\n[device]\ntype = "brb"\n[records]\ncount = 1\n'
    text += '[ida]\nmode = "capacity"\n[p695]\n'
    file.write_text(text)
    keys = {one.key for one in Study.load(file).definition.cases[0].settings.assumptions()}
    others = sorted(keys - {"device.ultimate_strain", "device.damage_share"})
    file.write_text(text + "[sensitivity.ranges]\n" + "".join(f'"{key}" = []\n' for key in others))
    result = command("sensitivity", file, "--out", out, "--workers", 1)
    assert result.exit_code == 0, result.output
    strain, share = pd.read_csv(out / "sensitivity.csv").itertuples()
    assert strain.key == "device.ultimate_strain" and strain.effect > 0.1
    assert (share.effect, share.basis) == (0, "the study's runs")
    assert (out / "sensitivity.png").stat().st_size > 5000
    assert "rests most on device.ultimate_strain" in (out / report.FILE_NAME).read_text()

    changed = text.replace('"brb"', '"brb"\nultimate_strain = 0.025')
    file.write_text(changed)
    result = command("run", file, "--out", out, "--workers", 1)
    assert float(open_results(out).acmr) == pytest.approx(strain.acmr_lowest, rel=0.05)
    assert "another version of the study" in result.output
    assert "rests most on" not in (out / report.FILE_NAME).read_text()
