import json
import re

import pytest

from quakesweep.assessment import (
    P695Settings,
    assess,
    factor_table,
    p695_table,
    performance_groups,
    system_table,
    write_tables,
)
from quakesweep.assessment.summaries import (
    cause_table,
    fractile_table,
    fragility_table,
    interval_table,
)
from quakesweep.assessment.tables import to_csv, to_latex
from tests.assessment.cubes import design, frame, lognormal, sweep, with_failures, with_sines

RATED = {"design_requirements": "B", "test_data": "B", "modelling": "B"}


def group(size=3, count=44, failed=(), **changes):
    """Strong frames in which nothing breaks."""
    frames = {
        n: frame(lognormal(2.0, count=count), **{"design": design(failed, n=n)} | changes)
        for n in range(size)
    }
    return sweep("storeys", {n: with_failures(f, [99] * count) for n, f in frames.items()})


def test_a_whole_study_qualifies():
    cube = assess(group(), **RATED)
    assert cube.verdict_in_full.values.tolist() == ["pass"] * 3
    assert not cube.p695_missing.values.any() and not p695_table(cube)["Caveats"].any()
    assert system_table(cube)[["verdict", "caveats"]].to_numpy().tolist() == [["pass", ""]]


@pytest.mark.parametrize(
    ("options", "settings", "missing"),
    [
        ({"size": 2}, RATED, "3 archetypes or more"),
        ({"design": design()}, RATED, "3 archetypes or more"),
        ({"count": 42}, RATED, "all 44 far-field records, not 42"),
        ({"record_set": "near-field"}, RATED, "all 56 near-field records, not 44"),
        ({"record_set": "user"}, RATED | {"spectral_shape": "far-field"}, "set of FEMA P695"),
        ({"hinge_laws": "elastic-plastic"}, RATED, "laws that deteriorate and break"),
        ({}, {"modelling": "B"}, "stated in p695.design_requirements, p695.test_data"),
        ({}, RATED | {"group_probability": 0.5}, "group_probability of at most 0.1"),
    ],
)
def test_anything_less_is_a_screening(options, settings, missing):
    cube = assess(group(**options), **settings)
    assert set(cube.verdict.values) == {"pass"}
    assert set(cube.verdict_in_full.values) == {"pass (screening)"}
    assert missing in cube.p695_missing.values[0] and ";" not in cube.p695_missing.values[0]
    assert performance_groups(cube)["missing"].item() == cube.p695_missing.values[0]
    for table in (p695_table(cube), system_table(cube)):
        printed = re.sub(r" % .*", "", to_latex(table))
        assert "pass (screening)" in printed and not re.search(r"pass(?! \()", printed)
        assert missing.replace("_", r"\_") in printed
        assert all("screening" in line for line in to_csv(table).splitlines()[1:])


def test_one_building_at_three_r_is_one_archetype():
    cube = assess(group().assign(design_q=("storeys", [2, 3, 4])), **RATED)
    assert "3 archetypes" in cube.p695_missing.values[0]


def test_a_selection_is_judged_as_what_it_is():
    part = assess(group(), **RATED).isel(storeys=[0])
    assert p695_table(part)["Caveats"].tolist() == ["screening"] * 2
    assert (
        "not 10" in assess(assess(group(), **RATED).isel(record=range(10))).p695_missing[0].item()
    )


def test_a_rating_is_stated_until_the_settings_are_replaced():
    def assumed(cube):
        return {entry["key"] for entry in json.loads(cube.assumptions.values[0])}

    rated = assess(assess(group(), modelling="C"), test_data="B", design_requirements="A")
    assert not rated.p695_missing.values.any()
    assert "p695.strength_loss" in assumed(rated) and "p695.modelling" not in assumed(rated)
    assert not assess(group(), P695Settings(**RATED)).p695_missing.values.any()
    replaced = assess(rated, P695Settings(test_data="B", design_requirements="B"))
    assert replaced.p695_missing.values[0] == "quality ratings stated in p695.modelling"


def test_a_failed_design_check_travels_into_every_table(tmp_path):
    cube = assess(with_sines(group(failed=["column: buckling"])), **RATED)
    assert cube.failed_checks.values.tolist() == ["column: buckling"] * 3
    assert set(cube.verdict_in_full.values) == {"pass (design checks fail)"}
    makers = (p695_table, system_table, performance_groups, interval_table, factor_table)
    for make in (*makers, fragility_table, fractile_table, cause_table):
        table = make(cube)
        assert all("design checks fail" in row for row in to_csv(table).splitlines()[1:]), make
        assert "design checks fail" in re.sub(r" % .*", "", to_latex(table)), make
    assert all("column: buckling" in path.read_text() for path in write_tables(cube, tmp_path))


def test_the_overstrength_at_slip_shows_only_where_it_differs():
    cube = assess(group(size=2))
    cube["overstrength_at_slip"] = cube.overstrength * [[1.0], [0.6]]
    assert p695_table(cube)["Omega at slip"].tolist() == ["", "1.20", ""]
