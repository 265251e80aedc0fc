import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import InputError
from quakesweep.storage.cube import variables
from quakesweep.study_file import changed_cluster, load_study, naming, schema

MRF = {"frame": {"archetype": "mrf"}}
TEXT = """name = "Città"
[frame]
archetype = "mrf"
storey_height = 3.2
[sweep]
"frame.storeys" = [2, 3]
[pushover]
"""


def refusal(tables):
    with pytest.raises(InputError) as error:
        load_study(tables)
    return str(error.value)


def test_an_archetype_is_all_that_a_study_needs():
    plan = load_study(MRF)
    [case] = plan.cases
    assert (plan.shape, case.index, case.label) == ((), (), "study")
    assert (case.settings.pushover, case.settings.ida, case.settings.p695) == (None, None, None)
    assert "frame.archetype: This key is required. Choose from:" in refusal({})


def test_a_table_asks_for_its_analysis():
    settings = load_study(MRF | {"p695": {}}).cases[0].settings
    assert settings.p695 and settings.ida and not settings.pushover
    assert load_study(MRF | {"sweep": {"pushover.steps": [50, 60]}}).cases[1].settings.pushover


def test_records_without_an_ida_get_a_notice():
    assert "[records] is not used" in load_study(MRF | {"records": {"count": 2}}).notices[0]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, ending):
    (tmp_path / "clean.toml").write_text(TEXT, encoding="utf-8")
    (tmp_path / "saved.toml").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    clean, saved = (load_study(tmp_path / f"{name}.toml") for name in ("clean", "saved"))
    assert saved.resolved == clean.resolved
    assert (saved.name, saved.cases[1].settings.inputs.frame.heights) == ("Città", (3.2,) * 3)


def test_letter_case_and_hyphens_mean_nothing():
    loose = {
        "Frame": {"Archetype": "MRF", "Storey-Height": 3.2},
        "SITE": {"Ground": "c", "code": "EC8_Gen2"},
        "Device": {"Type": "FREEDAM"},
    }
    clean = {
        "frame": {"archetype": "mrf", "storey_height": 3.2},
        "site": {"ground": "C", "code": "ec8-gen2"},
        "device": {"type": "freedam"},
    }
    assert load_study(loose).cases[0] == load_study(clean).cases[0]


def test_all_faults_come_at_once_each_with_its_cure(tmp_path):
    path = tmp_path / "bad.toml"
    path.write_text(
        '[frame]\narchetype = "mrf"\nstoreyz = 4\nstorey_height = 3500\n[site]\nag = 3.0\n'
        'ground = "Z"\n[device]\ntype = "freedom"\n[pushovr]\n[solver]\nprofile = "fats"\n'
    )
    lines = refusal(path).splitlines()
    assert all(line.startswith(f"{path}: ") for line in lines)
    expected = [
        ("[pushovr]", "'pushover'"),
        ("frame.storeyz", "'storeys'"),
        ("frame.storey_height", "millimetres"),
        ("site.ag", "m/s2"),
        ("site.ground", "A, B, C"),
        ("device", "'freedam'"),
        ("solver.profile", "'fast'"),
    ]
    assert len(lines) == len(expected)
    for key, cure in expected:
        assert any(key in line and cure in line for line in lines), key


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"storeys": 4}, "Did you mean 'frame.storeys' or"),
        ({"site": {"q": 4}}, "'design.q'"),
        ({"site": 0.3}, "This is a table"),
        ({"Site": {}, "site": {}}, "given twice"),
        ({"site": {"ag": 0.2, "AG": 0.3}}, "given twice"),
        ({"name": "two\nlines"}, "one short line"),
        ({"design": {"q": True}}, "Give a number, not true"),
        ({"design": {"q": "4,5"}}, "with a decimal point"),
        ({"design": {"q": float("nan")}}, "finite number"),
        ({"frame": {"archetype": "mrf", "storeys": 2.5}}, "whole number"),
        ({"frame": {"archetype": "mrf", "storeys": 10**9}}, "less than or equal to 60"),
        ({"frame": {"archetype": "mrf", "bays": [6.0] * 21}}, "at most 20"),
        ({"frame": {"preset": "freedam-ofice-x"}}, "'freedam-office-x'"),
        ({"device": {"type": "none", "friction": 0.5}}, "device.friction"),
        ({"records": {"count": 45}, "ida": {}}, "44"),
        ({"p695": {"group_over": ["bays"]}}, "not an axis"),
        ({"cluster": {"queue": "long"}}, "job queues"),
    ],
)
def test_a_fault_is_named(tables, words):
    assert words in refusal(MRF | tables)


def test_a_table_of_another_archetype_is_refused_unless_a_case_reads_it():
    bracing = {"bracing": {"clear_ratio": 0.9}}
    assert "[bracing]: No archetype" in refusal(MRF | bracing)
    cases = load_study(bracing | {"sweep": {"frame.archetype": ["mrf", "cbf-x"]}}).cases
    tables = [{a.key.partition(".")[0] for a in case.settings.assumptions()} for case in cases]
    assert ["bracing" in names for names in tables] == [False, True]


def test_a_fault_of_many_cases_is_told_once():
    sweep = {"site.ag": [0.2, 3.0], "frame.storeys": [2, 3, 4]}
    [line] = refusal(MRF | {"sweep": sweep}).splitlines()
    assert line.endswith("(For ag=3, storeys=2, and 2 more.)")


def test_a_key_within_a_value_can_be_swept_but_never_replaces_a_grade():
    sweep = {"sweep": {"frame.steel.fy_mpa": [300, 400]}}
    frame = {"archetype": "mrf", "steel": {"fy_mpa": 350, "expected_ratio": 1.1}}
    steel = load_study({"frame": frame} | sweep).cases[1].settings.inputs.frame.steel
    assert (steel.fy_mpa, steel.expected_ratio) == (400, 1.1)
    assert "replaces frame.steel" in refusal({"frame": frame | {"steel": "S355"}} | sweep)


def test_cluster_options_keep_the_other_keys():
    cluster = load_study(MRF | {"cluster": {"workers": 3, "timeout": 20}}).cluster
    changed = changed_cluster(cluster, {"kind": "Slurm", "jobs": 4})
    assert (changed.kind, changed.jobs, changed.workers, changed.timeout) == ("slurm", 4, None, 20)


def test_no_key_takes_a_name_of_the_cube():
    raw = variables.OF_EVERY_CASE | variables.OF_PUSHOVERS | variables.OF_RUNS
    taken = {*raw, *variables.OF_RECORDS, *variables.AXES}
    keys = [key.name for key in schema.all_keys().values()]
    assert not taken & {naming.cube_names([key])[key] for key in keys}
    assert len(set(naming.cube_names(keys).values())) == len(keys)


scalars = st.one_of(
    st.booleans(), st.integers(-2, 70), st.integers(), st.floats(), st.text(max_size=5), st.dates()
)
values = st.recursive(
    scalars,
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize("table", [*schema.TABLES, "sweep"])
@given(data=st.data())
def test_any_value_gives_a_study_or_an_input_error(table, data):
    if table == "sweep":
        names = [*schema.all_keys(), "zip", "cases", "sample"]
    else:
        names = [key.partition(".")[2] for key in schema.keys_of(table)]
    entries = data.draw(st.dictionaries(st.sampled_from(names), values, min_size=1, max_size=2))
    with contextlib.suppress(InputError):
        plan = load_study(MRF | {table: MRF.get(table, {}) | entries})
        assert json.dumps(plan.resolved) and plan.cases[-1].settings.inputs


@given(data=st.data())
def test_a_mutated_file_gives_a_study_or_an_input_error(tmp_path_factory, data):
    content = bytearray(TEXT.encode())
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(content) - 1))
        content[at : at + data.draw(st.integers(0, 3))] = data.draw(st.binary(max_size=2))
    path = tmp_path_factory.getbasetemp() / "mutated.toml"
    path.write_bytes(content)
    try:
        assert load_study(path).cases[0].settings.inputs.frame.archetype == "mrf"
    except InputError as error:
        assert str(path) in str(error)
