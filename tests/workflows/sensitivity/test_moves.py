"""Which keys are moved, and how far."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import InputError, Study, archetypes, devices
from quakesweep.settings import Origin, Table, declared_spread, is_uncertain, setting
from quakesweep.study_file import schema
from quakesweep.workflows.sensitivity.moves import Move, _by_declaration, moves

BRB = {"frame": {"storeys": 1}, "device": {"type": "brb"}, "p695": {}, "records": {"count": 1}}


def moved(tables):
    plan = Study.load(tables).definition
    settings = plan.cases[0].settings
    frame = archetypes.design_frame(settings.inputs)
    found = moves(settings, plan.cases.tables({}), frame.summary, frame.model, plan.sensitivity)
    return {move.key: move for move in found}, plan, frame


def test_every_assumed_value_of_the_cube_is_moved_to_values_that_the_study_allows():
    found, plan, _ = moved(BRB)
    case = plan.cases[0]
    assert found.keys() == {one.key for one in case.settings.assumptions()} - {"design.q"}
    assert found["damping.stiffness"].others == ("initial",)
    assert found["p695.modelling"].others == ("A", "C", "D")
    for move in found.values():
        assert move.others and move.range_from != "fallback", move.key
        for value in move.others:
            assert plan.cases.changed(case, {move.key: value}).value(move.key) == value


def test_every_built_in_number_declares_a_range_that_holds_its_default():
    kinds = [*schema.FRAME_TABLES.values(), *schema.RUN_TABLES.values()]
    kinds += [kind for kind in devices.catalogue().values() if ".library." in kind.__module__]
    for kind in (kind for kind in kinds if "generic" not in kind.__module__):
        for key, field in schema.fields(kind):
            if is_uncertain(field) and type(field.default) in (int, float):
                values = declared_spread(field).values
                assert min(values) <= field.default <= max(values), (kind, key)


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        ({"frame": {"archetype": "ebf"}}, "links.length"),
        ({"frame": {"archetype": "mrf", "bays": [6.0]}}, "design.drift_limit"),
        ({"frame": {"bays": [6.0]}, "device": {"type": "freedam"}}, "device.slip_factor"),
        ({"frame": {}, "device": {"type": "trsh"}}, "device.ultimate_mm"),
    ],
)
def test_a_default_that_a_rule_sets_is_moved_about_the_value_in_force(tables, key):
    found, plan, frame = moved(tables | {"frame": {"storeys": 1, **tables["frame"]}})

    def digest(value):
        inputs = plan.cases.changed(plan.cases[0], {key: value}).inputs
        return archetypes.design_frame(inputs).model.digest

    low, high = found[key].others
    assert low < found[key].value < high
    assert digest(found[key].value) == frame.model.digest != digest(low)


def test_a_links_failure_in_force_is_that_of_its_length():
    short = moved({"frame": {"archetype": "ebf", "storeys": 1}, "links": {"length": 0.3}})[0]
    assert short["links.failure_rotation"].value == pytest.approx(0.14)


def test_a_stated_value_is_moved_too_and_takes_its_range_along():
    stated = BRB | {"device": {"type": "brb", "ultimate_strain": 0.07}, "damping": {"ratio": 0.05}}
    found, _, _ = moved(stated | {"design": {"q": 4.0}})
    assert found["device.ultimate_strain"][1:4] == ("stated", 0.07, (0.05, 0.1))
    assert found["damping.ratio"].others == (0.01,)
    assert "design.q" not in found and "records.max_factor" not in found
    assert "damping.ratio" not in moved(stated | {"sensitivity": {"stated": False}})[0]


def test_the_study_replaces_adds_and_removes_ranges():
    ranges = {"Damping.Ratio": [0.03], "model": {"strength_factor": [1.1]}, "collapse.drift": []}
    found, _, _ = moved(BRB | {"sensitivity": {"ranges": ranges}})
    assert found["damping.ratio"][3:5] == ((0.03,), "study")
    assert found["model.strength_factor"].others == (1.1,) and "collapse.drift" not in found


@pytest.mark.parametrize(
    ("ranges", "said"),
    [
        ({"damping.ration": [0.1]}, "Did you mean"),
        ({"damping.ratio": [2, 5]}, "for 2 %, write 0.02"),
        ({"damping.ratio": 0.03}, "Give a list"),
        ({"cluster.workers": [1, 2]}, "only steers the work"),
        ({"p695.modelling": ["E"]}, "not known"),
    ],
)
def test_a_bad_range_is_refused_with_its_key_and_its_cure(ranges, said):
    with pytest.raises(
        InputError, match=f"study: sensitivity.ranges: {next(iter(ranges))}.*{said}"
    ):
        Study.load({"frame": {"archetype": "mrf"}, "sensitivity": {"ranges": ranges}})


class Own(Table):
    share: float = setting(0.9, "", Origin.ASSUMED, gt=0, lt=1)
    bolts: int = setting(2, "", Origin.ASSUMED, ge=1, le=9)
    maker: str = setting("x", "", Origin.ASSUMED)


def fallback(name, value):
    return _by_declaration(Move(name, "assumed", value, (), "declared"), Own.model_fields[name])


@given(st.floats(0.001, 0.99), st.integers(1, 9))
def test_the_fallback_keeps_within_the_keys_limits(share, bolts):
    for name, value in (("share", share), ("bolts", bolts)):
        move = fallback(name, value)
        assert move.range_from == "fallback" and move.others and value not in move.others
        for other in move.others:
            Own(**{name: other})


def test_what_has_no_range_and_is_no_number_says_so():
    assert fallback("share", 0.4).others == (0.3, 0.5)
    assert "[sensitivity.ranges]" in fallback("maker", "x").remark
