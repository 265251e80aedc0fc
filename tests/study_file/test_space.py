from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep import InputError, Study
from quakesweep.assessment import grouping
from quakesweep.report.plan_tables import cost_lines, groups_table
from quakesweep.study_file import load_study
from quakesweep.workflows import Runner
from tests.workflows.stand_ins import INSTANT

BRB = {"device": {"type": "brb"}, "archetype_space": {}}


def values(plan, key):
    return {case.settings.value(key) for case in plan.cases}


def group_sizes(plan):
    return Counter(plan.coordinates["performance_group"].values)


@pytest.mark.parametrize("code", ["ec8-2004", "ec8-gen2", "asce7"])
@pytest.mark.parametrize("system", ["mrf", "cbf-x", "cbf-v", "dual", "ebf", "dual-ebf"])
def test_an_empty_table_makes_four_groups_of_three(system, code):
    plan = load_study(
        {"frame": {"archetype": system}, "site": {"code": code}, "archetype_space": {}}
    )
    sizes = group_sizes(plan)
    assert list(sizes.values()) == [3] * 4
    assert Counter(name.rpartition(", ")[2] for name in sizes) == {
        "short period": 2,
        "long period": 2,
    }
    assert len({case.settings.inputs for case in plan.cases}) == 12
    assert values(plan, "frame.base") == {"pinned"} and all(values(plan, "frame.weak_axis_columns"))
    assert len(values(plan, "frame.bays")) == len(values(plan, "loads.dead")) == 2
    assert len(values(plan, "site.sdc" if code == "asce7" else "site.ag")) == 2


@pytest.mark.parametrize("code", ["ec8-2004", "asce7"])
def test_the_designs_have_the_periods_of_their_groups(code):
    study = Study.load(BRB | {"site": {"code": code}})
    plan = study.definition
    groups = plan.coordinates["performance_group"].values
    for case, group, design in zip(plan.cases, groups, study.design(), strict=True):
        summary = design.frame.summary
        period = summary.code_period if code == "asce7" else summary.design_period
        assert (period <= case.settings.inputs.site.corner_period) == ("short" in group)


@pytest.mark.parametrize(
    ("tables", "building"),
    [
        ({"frame": {"archetype": "mrf"}}, "D5"),
        ({"device": {"type": "generic-joint"}}, "A1"),
        ({"device": {"type": "generic", "sizing": "scale"}, "site": {"code": "ec8-gen2"}}, "C6"),
    ],
)
def test_frames_that_are_hard_to_size_are_designed(tables, building):
    (design,) = Study.load(tables | {"archetype_space": {}}).design(building=building)
    assert design.frame and design.frame.summary.passed, design.message


def test_the_assessment_knows_the_groups_beside_a_sweep(tmp_path):
    space = {"archetype_space": {}, "sweep": {"device.type": ["brb", "inerd-pin"]}}
    plan = load_study(space)
    with Runner(plan, tmp_path, workers=1, analyses=INSTANT) as runner:
        sizes = Counter(grouping.group_labels(runner.run(plan)))
    assert list(sizes.values()) == [3] * 8
    assert "device=brb, 6 m bays, light floors, high seismicity, short period" in sizes


def test_stated_keys_are_kept():
    stated = {
        "frame": {"bays": [5.0, 5.0, 5.0], "base": "fixed", "storey_height": 3.2},
        "site": {"ag": 0.2},
        "loads": {"dead": 6.0, "tributary_width": 7.0},
        "design": {"method": "tpmc"},
    }
    plan = load_study(BRB | stated)
    for table, keys in stated.items():
        for key, value in keys.items():
            assert values(plan, f"{table}.{key}") == {tuple(value) if key == "bays" else value}
    assert values(plan, "site.ground") == {"B"}
    assert sum("keeps the study's" in notice for notice in plan.notices) == 5


def test_a_system_without_short_periods_says_so():
    plan = load_study(BRB | {"site": {"code": "asce7", "code_period": 1.0}})
    assert [name.endswith("long period") for name in group_sizes(plan)] == [True] * 4
    assert any("no short-period group" in notice for notice in plan.notices)


def test_a_device_keeps_to_the_height_it_is_advised_for():
    plan = load_study({"device": {"type": "inerd-u"}, "archetype_space": {}})
    assert (len(plan.cases), max(values(plan, "frame.storeys"))) == (12, 4)


@pytest.mark.parametrize(
    ("tables", "cure"),
    [
        ({"frame": {"storeys": 3}}, "short_storeys or long_storeys"),
        ({"sweep": {"frame.storeys": [3, 4]}}, "short_storeys or long_storeys"),
        ({"frame": {"preset": "freedam-office-x"}}, "Remove the preset"),
        ({"frame": {"storey_height": [4.0, 3.0]}}, "Give one number"),
        ({"frame": {"bays": [6.0]}, "archetype_space": {"spans": 5}}, "Remove one of them"),
        ({"frame": {"archetype": "rc"}}, "new steel frames"),
        ({"design": {"method": "given"}}, "designs its frames"),
        ({"device": {"type": "bbr"}}, "Did you mean"),
        ({"site": {"ag": 3}}, "Is it in m/s2"),
        ({"archetype_space": {"spans": []}}, "at least one"),
        ({"archetype_space": {"short_storeys": [], "long_storeys": []}}, "Give its short_storeys"),
        ({"sweep": {"archetype_space.spans": [5, 6]}}, "Do not sweep it"),
    ],
)
def test_what_cannot_be_kept_is_refused(tables, cure):
    with pytest.raises(InputError, match=cure):
        load_study(BRB | tables)


@settings(max_examples=15)
@given(
    st.lists(st.sampled_from([5.0, 6.0, 7.0, 8.0, 9.0]), min_size=1, unique=True),
    st.lists(st.sampled_from(["pinned", "fixed"]), min_size=1, unique=True),
    st.lists(st.sampled_from(["high", "low"]), min_size=1, unique=True),
)
def test_every_listed_value_is_in_some_group(spans, bases, seismicity):
    space = {"spans": spans, "bases": bases, "seismicity": seismicity}
    plan = load_study(BRB | {"archetype_space": space})
    assert {bays[0] for bays in values(plan, "frame.bays")} == set(spans)
    assert values(plan, "frame.base") == set(bases)
    assert len(values(plan, "site.ag")) == len(seismicity)
    assert set(group_sizes(plan).values()) == {3}


def test_plan_shows_the_groups_and_the_cost_of_the_search():
    study = Study.load(BRB | {"archetype_space": {"combinations": "all"}})
    work = study.plan()
    assert (len(groups_table(study.definition).rows), work.runs) == (16, 0)
    assert work.search.runs > 48 * 44 and "`qfactor`, the whole search:" in cost_lines(work)


def test_a_frame_for_strength_alone_is_lighter_and_named_as_a_bound():
    tables = {"frame": {"archetype": "mrf", "storeys": 2}}
    whole, bound = (
        Study.load(tables | {"design": {"strength_only": alone}}).design()[0]
        for alone in (False, True)
    )
    assert (whole.frame.summary.governed_by, bound.frame.summary.governed_by) == (
        "drift",
        "strength",
    )
    assert bound.frame.summary.steel_mass < whole.frame.summary.steel_mass
    assert "a bound" in repr(bound) and "bound" not in repr(whole)
