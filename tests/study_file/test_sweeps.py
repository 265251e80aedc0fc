import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quakesweep import InputError
from quakesweep.study_file import load_study
from quakesweep.study_file.sampling import Distribution, Sample, draw


def swept(sweep, folder=None, **tables):
    return load_study({"frame": {"archetype": "mrf"}, "sweep": sweep, **tables}, folder)


def inputs(plan):
    return [case.settings.inputs for case in plan.cases]


@given(
    st.lists(st.integers(1, 12), min_size=1, max_size=3, unique=True),
    st.lists(st.floats(1, 8), min_size=1, max_size=3, unique=True),
)
def test_each_case_of_a_grid_has_the_values_of_its_place(storeys, factors):
    plan = swept({"frame.storeys": storeys, "design": {"q": factors}})
    assert plan.dimensions == {"storeys": tuple(storeys), "q": tuple(factors)}
    found = [(one.frame.storeys, one.design.q) for one in inputs(plan)]
    assert found == list(itertools.product(storeys, factors))
    assert [case.index for case in plan.cases] == list(np.ndindex(plan.shape))


def test_axes_are_named_by_their_last_part_unless_two_clash():
    sweep = {"device.type": ["none"], "pushover.steps": [50], "frame.bays": [[6.0, 7.5], [5.0]]}
    plan = swept(sweep | {"site.code_period": [1.0]})
    assert list(plan.dimensions) == ["device", "pushover_steps", "bays", "site_code_period"]
    assert plan.dimensions["bays"] == ("6, 7.5", "5")


def test_cases_are_chosen_by_labels_as_typed():
    plan = swept({"design.q": [3.0, 4.5], "device.type": ["none", "freedam"]})
    assert [c.label for c in plan.select({"q": "3.0"})] == [
        "q=3, device=none",
        "q=3, device=freedam",
    ]
    with pytest.raises(InputError, match="Did you mean 'freedam'"):
        list(plan.select({"device": "freedom"}))
    with pytest.raises(InputError, match="no axis 'storeys'"):
        list(plan.select({"storeys": 4}))


def test_an_input_of_one_device_leaves_the_others_alone():
    from quakesweep import devices

    key, field = next(
        (name, field)
        for name, field in devices.catalogue()["freedam"].model_fields.items()
        if isinstance(field.default, float)
    )
    plan = swept({"device.type": ["none", "freedam"]}, device={key: field.default})
    assert [key in one.device.model_fields_set for one in inputs(plan)] == [False, True]
    assert f"device.{key} is no input of 'none'" in plan.notices[0]


def test_zipped_lists_vary_together():
    together = {"design.ductility_class": ["DC2", "DC3", "DC3"], "site.ag": [0.1, 0.2, 0.3]}
    plan = swept({"zip": [together], "frame.storeys": [2, 3]})
    assert plan.dimensions == {"ag": (0.1, 0.2, 0.3), "storeys": (2, 3)}
    assert plan.coordinates["ductility_class"].values == ("DC2", "DC3", "DC3")
    found = [(one.design.ductility_class, one.site.ag) for one in inputs(plan)[::2]]
    assert found == list(zip(*together.values(), strict=True))


def test_a_listed_case_keeps_the_values_that_it_leaves_out():
    cases = [{"case": "low", "frame": {"storeys": 2}}, {"design.q": 3}]
    plan = swept({"cases": cases}, design={"q": 5})
    assert plan.dimensions == {"case": ("low", "2")}
    assert [(one.frame.storeys, one.design.q) for one in inputs(plan)] == [(2, 5), (4, 3)]
    assert plan.coordinates["q"].values == (5, 3)
    assert plan.coordinates["storeys"].values == (2, 4)


LISTED = [
    {"case": "low", "frame.storeys": 2, "frame.storey_height": 3.25},
    {"case": "tall", "frame.storeys": 8, "device.type": "freedam", "frame.bays": [8.0, 7.5]},
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'case,frame.storeys,frame.storey_height,device.type,frame.bays\nlow,2,3.25,,\ntall,8,,freedam,"[8.0, 7.5]"\n',  # noqa: E501
        "Étude;;;;\r\n;;;;\r\nCase;Storeys;Storey height (m);Device;Bays\r\nlow;2;3,25;;\r\n\r\n"
        "tall;8;;FREEDAM;[8, 7.5]\r\n",
    ],
)
def test_a_spreadsheet_gives_the_same_cases_as_toml(tmp_path, text, encoding):
    (tmp_path / "cases.csv").write_bytes(text.encode(encoding))
    plan = swept({"cases": "cases.csv"}, tmp_path)
    assert list(plan.cases) == list(swept({"cases": LISTED}).cases)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("case,storey_height (ft)\na,12\n", "not given in ft"),
        ('case,bays\na,"6,6"\n', "one value or several"),
        ("case;bays\na;6 6 6\n", r"in \[brackets\]"),
        ("case;bays\na;[6; 6]\n", "3 cells"),
        ("case;bays\na;[6 6]\n", "Write a list"),
        ("case;bays\na;[6,5]\nb;[7]\n", "decimal"),
        ("case,storeys,frame.storeys\na,2,3\n", "has a column already"),
        ("case,storeys,,q\na,2,3,4\n", "no heading"),
        ("case,frame.storeyz\na,2\n", "Did you mean 'storeys'"),
        ("case,storeys\na,2\na,3\n", "Two cases are named 'a'"),
        ("case,storeys\na,four\n", "whole number"),
        ("2,3\n4,5\n", "must name a key"),
    ],
)
def test_a_doubtful_spreadsheet_is_refused(tmp_path, text, words):
    (tmp_path / "cases.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        swept({"cases": "cases.csv"}, tmp_path)


SOURCES = [
    ({"distribution": "uniform", "low": 2, "high": 5}, stats.uniform(2, 3)),
    ({"distribution": "normal", "mean": 3, "std": 0.5}, stats.norm(3, 0.5)),
    ({"distribution": "lognormal", "median": 3, "dispersion": 0.2}, stats.lognorm(0.2, scale=3)),
    ({"distribution": "normal", "mean": 3, "std": 1, "low": 2}, stats.truncnorm(-1, math.inf, 3)),
]


@pytest.mark.parametrize(("table", "oracle"), SOURCES)
@given(count=st.integers(1, 60), seed=st.integers(0, 1000))
def test_a_sample_has_one_value_in_each_stratum(table, oracle, count, seed):
    values = draw("design.q", Distribution(**table), Sample(count=count, seed=seed))
    assert sorted((oracle.cdf(values) * count).astype(int)) == list(range(count))


def test_samples_repeat_with_their_seed_and_are_independent():
    ratio = {"damping.ratio": {"distribution": "uniform", "low": 0.01, "high": 0.05}}
    more = {"design.q": SOURCES[0][0], "site.ground": ["A", "B"]}
    alone, joint, other = (
        swept({"sample": {"count": 200, "seed": seed, **keys}})
        for seed, keys in ((1, ratio), (1, more | ratio), (2, ratio))
    )
    ratios = joint.coordinates["ratio"].values
    assert ratios == alone.coordinates["ratio"].values != other.coordinates["ratio"].values
    assert ratios == tuple(one.damping.ratio for one in inputs(joint))
    assert abs(np.corrcoef(ratios, joint.coordinates["q"].values)[0, 1]) < 0.2
    assert joint.coordinates["ground"].values.count("A") == 100


def test_each_listed_case_meets_each_sample():
    plan = swept({"cases": LISTED, "sample": {"count": 2, "design.q": SOURCES[0][0]}})
    assert plan.dimensions == {"case": ("low/1", "low/2", "tall/1", "tall/2")}


MANY = [1 + n / 100 for n in range(400)]


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ({"frame.storeys": 4}, "Give a list"),
        ({"frame.storeys": []}, "Give a list"),
        ({"frame.storey": [4]}, "Did you mean 'storeys'"),
        ({"frame.bays": [6.0, 6.0]}, "brackets of its own"),
        ({"design.q": [4, 4.0]}, "repeated"),
        ({"cluster.workers": [1, 2]}, "whole study"),
        ({"design.q": [3], "cases": [{"design.q": 4}]}, "swept twice"),
        ({"zipp": {"design.q": [3]}}, "Did you mean 'zip'"),
        ({"zip": {"design.q": [3, 4], "site.ag": [0.1]}}, "one length"),
        ({"zip": {"design.q": [3, 3], "site.ag": [0.1, 0.1]}}, "none can label"),
        ({"cases": [3]}, "one or more tables"),
        ({"cases": "nowhere.csv"}, "no such file"),
        ({"sample": [1]}, "one table"),
        ({"sample": {"count": 3}}, "Nothing is sampled"),
        ({"sample": {"design.q": [3, 4]}}, "count: This key is required"),
        ({"sample": {"count": 3, "design.q": 4}}, "list of choices"),
        (
            {"sample": {"count": 3, "design.q": {"distribution": "normal", "mean": 3}}},
            "mean and std",
        ),
        ({"sample": {"count": 3, "design.q": {"distribution": "normal", "maen": 3}}}, "'mean'"),
        ({"sample": {"count": 3, "design.q": SOURCES[1][0] | {"low": 30}}}, "nearly all"),
        ({"sample": {"count": 3, "design.q": SOURCES[0][0] | {"low": 30}}}, "less than high"),
        ({"sample": {"count": 10**9, "design.q": [3, 4]}}, "the limit is 100,000"),
        ({"design.q": MANY, "site.importance": MANY, "loads.dead": MANY}, "64,000,000 cases"),
    ],
)
def test_a_faulty_sweep_is_named(sweep, words):
    with pytest.raises(InputError, match=words):
        swept(sweep)
