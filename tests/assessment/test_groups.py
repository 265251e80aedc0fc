import pandas as pd
import pytest

from quakesweep.assessment import (
    P695Settings,
    assess,
    p695_table,
    performance_groups,
    system_factors,
    system_table,
    write_tables,
)
from quakesweep.errors import AssessmentError, InputError
from tests.assessment.cubes import frame, lognormal, sweep


def archetypes(*acmrs, **changes):
    """With three ratings of B, each needs 1.56 and their mean 1.96."""
    frames = [frame(lognormal(acmr * 0.9 / 1.463), **changes) for acmr in acmrs]
    return sweep("storeys", dict(enumerate(frames, 1)))


@pytest.mark.parametrize(
    ("acmrs", "mean_verdict", "verdict"),
    [
        ((1.7, 2.1, 2.4), "pass", "pass"),
        ((1.7, 1.8, 1.9), "fail", "fail"),
        ((1.4, 2.5, 2.5), "pass", "fail"),
    ],
)
def test_a_group_needs_both_tests(acmrs, mean_verdict, verdict):
    (group,) = performance_groups(assess(archetypes(*acmrs))).itertuples()
    assert group.acmr == pytest.approx(sum(acmrs) / 3, rel=0.02)
    assert (group.mean_verdict, group.verdict, group.message) == (mean_verdict, verdict, "")


def test_an_unfinished_member_leaves_its_group_undecided():
    cube = archetypes(3, 3, 3)
    cube["case_status"] = ("storeys", ["done", "done", "unfinished"])
    (group,) = performance_groups(assess(cube)).itertuples()
    assert pd.isna(group.acmr)
    assert group.verdict == "undecided"


def test_other_axes_part_the_groups_unless_named():
    cube = sweep("device", {"weak": archetypes(1.7, 1.8), "strong": archetypes(3, 3)})
    parted = performance_groups(assess(cube))
    assert parted.verdict.to_dict() == {
        "device=weak, long period": "fail",
        "device=strong, long period": "pass",
    }
    assert "3 archetypes" in parted.message.iloc[0]
    joined = performance_groups(assess(cube, P695Settings(group_over=("storeys", "device"))))
    assert joined.verdict.tolist() == ["pass"]
    with pytest.raises(InputError, match="Did you mean 'device'"):
        performance_groups(assess(cube, P695Settings(group_over=("devise",))))


def test_short_and_long_periods_are_separate_groups():
    cube = archetypes(2, 2, 2).assign(code_period=("storeys", [0.4, 0.9, 1.4]))
    assert performance_groups(assess(cube)).archetypes.to_dict() == {
        "short period": 1,
        "long period": 2,
    }
    assert len(performance_groups(assess(cube, P695Settings(split_by_period=False)))) == 1


def test_listed_cases_are_grouped_by_their_parameters():
    cube = archetypes(2, 2, 2).rename(storeys="case")
    cube = cube.assign_coords(storeys=("case", [2, 4, 4]), ground=("case", ["B", "B", "C"]))
    assert performance_groups(assess(cube)).archetypes.tolist() == [2, 1]


@pytest.mark.parametrize(("shear", "r", "omega"), [(200, 4, 2.0), (100, 4, 3.0), (100, 1.5, 2.25)])
def test_system_factors(shear, r, omega):
    cube = assess(archetypes(2, 2, design_base_shear=shear, design_q=r))
    assert system_factors(cube)[:3] == pytest.approx((r, omega, r))


def test_omega_0_is_a_bound_while_a_pushover_still_rises():
    rising = (("pattern", "step"), [[0, 300, 350, 400.0]])
    cube = assess(archetypes(3, 3, pushover_shear=rising, pushover_outcome=("pattern", ["stable"])))
    assert system_factors(cube).overstrength_is_lower_bound
    assert "lower bound" in system_table(cube).message.item()


def test_system_factors_need_one_r():
    with pytest.raises(AssessmentError, match="Choose one"):
        system_factors(assess(archetypes(2, 2).assign(design_q=("storeys", [3, 4]))))


def test_the_table_shows_bounds_as_bounds():
    table = p695_table(assess(frame([9.0] * 44, [0.2, 1.8])))
    assert table[["Archetype", "S_CT (g)", "ACMR", "Result"]].to_numpy().tolist() == [
        ["frame", "", ">2.93", "pass"],
        ["mean of group", "", "", "pass"],
    ]


def test_labels_stay_text_in_latex_and_csv(tmp_path):
    cube = sweep("=site", {r"50% R&D_\input{x}": archetypes(1.7, 2.4)})
    csv, latex = write_tables(assess(cube), tmp_path)
    lines = latex.read_text().splitlines()
    rows = [line for line in lines if "storeys=" in line]
    assert len(rows) == 2
    assert all(row.startswith(r"=site=50\% R\&D\_\textbackslash{}input\{x\}") for row in rows)
    assert {row.count(" & ") for row in rows} == {lines[2].count(" & ")}
    table = pd.read_csv(csv)
    assert table["Group"].str.startswith("'=site").all()
    assert table["ACMR"].tolist() == pytest.approx([1.7, 2.4, 2.05], rel=0.02)
