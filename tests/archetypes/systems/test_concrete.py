import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep import Study, engine
from quakesweep.archetypes.systems.concrete.existing import ExistingFrame
from quakesweep.design.gravity import CHARACTERISTIC
from quakesweep.engine import Outcome
from quakesweep.errors import InputError
from quakesweep.records import RecordSettings, load_suite
from tests.archetypes.designs import checks, designed, inputs

SITE = {"ag": 0.25, "ground": "B"}
N2 = "significant damage, by N2"


def rc(storeys=2, **tables):
    return designed("rc", storeys, **{"site": SITE, **tables})


@settings(max_examples=15)
@given(st.integers(1, 9), st.lists(st.floats(3, 7), min_size=1, max_size=4), st.floats(0, 0.1))
def test_a_simulated_design_keeps_its_allowable_stress(storeys, bays, coefficient):
    frame = {"archetype": "rc", "storeys": storeys, "bays": bays}
    existing = ExistingFrame(
        inputs(frame=frame, concrete={"simulated": {"lateral_coefficient": coefficient}})
    )
    loads = existing.layout.column_compression(CHARACTERISTIC)
    for (storey, line), column in existing.columns.items():
        section = column.section
        assert loads[storey - 1, line] / (section.area + 10 * section.steel_area) <= 5e3 * 1.001


@pytest.mark.parametrize("storeys", [4, 8])
def test_a_gravity_design_fails_at_a_quarter_of_g_and_names_the_member(storeys):
    frame = rc(storeys)
    assert not checks(frame)[N2].passed
    assert frame.summary.governed_by.startswith("RC ")
    assert frame.summary.governed_by in frame.summary.notes[0]


def test_an_old_lateral_design_is_stronger_than_a_gravity_design():
    gravity, lateral = (
        max(
            rc(3, concrete={"simulated": {"lateral_coefficient": c}})
            .summary.existing.before[0]
            .shear
        )
        for c in (0.0, 0.15)
    )
    assert lateral > 1.3 * gravity


def test_an_open_ground_storey_takes_the_drift():
    bare = rc(3).summary.existing.before[0]
    found = rc(3, infills={"bays": [1, 2, 3], "open_storeys": [1]}).summary.existing.before[0]
    assert found.period < 0.8 * bare.period
    assert found.drifts[0] > 10 * max(found.drifts[1:])


def test_a_column_that_fails_in_shear_ends_a_run_by_name():
    bars = {"bar_mm": 25, "top_bars": 5, "tie_mm": 6}
    sections = {
        "short": {"width_mm": 400, "depth_mm": 600, "tie_spacing_mm": 400, **bars},
        "beam": {"width_mm": 900, "depth_mm": 900, **bars, "top_bars": 12, "tie_spacing_mm": 30},
    }
    model = rc(
        1,
        frame={"storey_height": 2.8, "bays": [6.0]},
        design={"method": "given"},
        members={"columns": "short", "beams": "beam"},
        concrete={"sections": sections, "knee_joint": 5.0},
    ).model
    record = load_suite(RecordSettings(count=1), None, None).records[0]
    rules = engine.SolverSettings(), engine.CollapseSettings()
    run = engine.time_history(model, engine.modal_analysis(model), record, 10.0, *rules)
    for ended in (run, engine.pushover(model, "modal")):
        assert ended.outcome is Outcome.COMPONENT_FAILED
        assert "RC column 1." in ended.message and "shear" in ended.message


@pytest.mark.parametrize("device", ["brb", "trsh"])
def test_a_retrofit_is_sized_to_pass_and_a_much_weaker_one_fails(device):
    frame = rc(device={"type": device})
    assert checks(frame)[N2].passed
    assert frame.summary.existing.bare_digest == rc().model.digest
    weaker = rc(device={"type": device}, design={"base_shear": frame.summary.design_base_shear / 4})
    assert not checks(weaker)[N2].passed
    assert 0 < weaker.summary.steel_mass < frame.summary.steel_mass


@pytest.mark.parametrize(
    "device", ["cbf-mb", "fuseis-beam-link", "inerd-pin", "mssh", "shear-panel", "sscd", "viscous"]
)
def test_every_device_helps_and_reports_its_footings(device):
    strength = {} if device == "viscous" else {"design": {"base_shear": 500.0}}
    existing = rc(device={"type": device}, **strength).summary.existing
    assert existing.after[0].targets[1] < 0.9 * existing.before[0].targets[1]
    assert any("footing" in support.name for support in existing.supports)


def test_braces_in_a_bay_load_the_old_columns_by_statics():
    frame = rc(device={"type": "brb"}, retrofit={"placement": "bays"}, design={"base_shear": 400.0})
    supports = {support.name: support for support in frame.summary.existing.supports}
    assert "RC column 1.1" not in supports
    footing, column = supports["old footing 2"], supports["RC column 1.2"]
    # The overturning of the design forces alone, over the bay.
    assert footing.tension > 400 * 3.5 / 6
    assert footing.compression > column.compression > 0


def test_a_target_out_of_reach_names_what_prevents_it():
    summary = rc(device={"type": "viscous"}, site={"ag": 0.8, "ground": "B"}).summary
    assert summary.notes[0].startswith("No size on offer meets")
    assert summary.governed_by.startswith("RC ") and summary.governed_by in summary.notes[0]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"infills": {"bays": [4]}}, "infills.bays has 4"),
        ({"retrofit": {"storeys": 9}}, "retrofit.storeys has 9"),
        ({"retrofit": {"placement": "bays", "spans": [4.0]}}, "retrofit.spans counts only"),
        ({"members": {"columns": "C1", "beams": "C1"}}, r"\[concrete.sections.NAME\]"),
        ({"device": {"type": "haunched"}}, "mrf"),
    ],
)
def test_bad_input_is_refused_before_any_work(tables, message):
    with pytest.raises(InputError, match=message):
        Study.load({"frame": {"archetype": "rc"}, **tables})
