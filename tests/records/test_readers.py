import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.records import read_record
from quakesweep.records.readers import Given, RecordFile
from quakesweep.records.readers.units import unit_name
from quakesweep.records.writing import as_text
from quakesweep.units import G
from tests.records import formats as f

VALUES = f.motion(60)


def read(text, name="gm.txt", **given):
    data = text if isinstance(text, bytes) else text.encode()
    return RecordFile.parse(data, name).first(Given(**given))


def assert_same(reading, values=VALUES, dt=0.01):
    assert reading.record.dt == pytest.approx(dt, rel=1e-6)
    np.testing.assert_allclose(reading.record.acceleration / G, values, rtol=1e-4, atol=1e-6)


def test_real_files_give_the_step_count_and_peak_of_their_index(shared):
    with (shared / "records/index.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 14
    for row in rows:
        dt = float(row["dt_s"]) if "no dt" in row["notes"] else None
        unit = row["unit"] if "unit in the file" in row["notes"] else None
        record = read_record(shared / "records" / row["file"], dt, unit)
        assert (record.dt, len(record.acceleration)) == (float(row["dt_s"]), int(row["npts"]))
        assert record.pga / G == pytest.approx(float(row["peak_g"]), rel=1e-5)


@pytest.mark.parametrize("writer", f.WRITERS)
@settings(max_examples=15)
@given(
    values=st.builds(f.motion, st.integers(8, 300), st.integers(0, 999), st.floats(0.01, 1.9)),
    dt=st.sampled_from([0.001, 0.0025, 0.005, 0.01, 0.02, 0.04]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "utf-32"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "  \n\n"]),
)
def test_written_records_read_back_equal(writer, values, dt, encoding, line_end):
    reading = read(writer(values, dt).replace("\n", line_end).encode(encoding))
    assert_same(reading, values, dt)
    assert_same(read(as_text(reading.record)), values, dt)


JUNK = [
    b"",
    b"\n",
    b"-",
    b",",
    b";",
    b'"',
    b"nan",
    b"1e999",
    b"0",
    b"9" * 30,
    b"\xff",
    b"\0",
    b"\t",
]
EDITS = st.tuples(
    st.integers(0, 400) | st.integers(0, 9000),
    st.sampled_from([0, 1, 2, 5, 80, 9000]),
    st.sampled_from(JUNK) | st.binary(max_size=3),
)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("writer", [*f.WRITERS, f.two_columns])
@given(edits=st.lists(EDITS, min_size=1, max_size=4))
def test_a_mutated_file_gives_a_record_or_an_input_error(writer, edits):
    data = writer(VALUES, 0.01).encode()
    for at, cut, junk in edits:
        at %= len(data) + 1
        data = data[:at] + junk + data[at + cut :]
    try:
        record = read(data, dt=0.01, unit="g", binding=False).record
    except InputError as error:
        assert "gm.txt" in str(error)
    else:
        assert 0 < record.pga <= 5 * G and 0 < record.dt <= 0.2


def two(separator=",", header="", values=VALUES, dt=0.01):
    return f.two_columns(values, dt, separator, header)


def one(header=""):
    return header + f.rows(VALUES, ".7f", 1)


def numbered(text, start=0):
    return "".join(f"{i},{line}\n" for i, line in enumerate(text.splitlines(), start))


BOTH = {"dt": 0.01, "unit": "g"}
PLAIN = {
    "one column": (one(), BOTH),
    "one column, decimal commas": (one().replace(".", ","), BOTH),
    "one column, trailing commas": (one().replace("\n", ",\n"), BOTH),
    "one row": (one().replace("\n", " "), BOTH),
    "one row of a CSV": (one().replace("\n", ","), BOTH),
    "one column, named": (one("acc_g\n"), {"dt": 0.01}),
    "a count first": (one("60\n"), BOTH),
    "count and step first": (one("60 0.01\n"), {"unit": "g"}),
    "step and count first": (one("0.01\n60\n"), {"unit": "g"}),
    "a sampling rate": (one("Sampling rate (Hz): 100\nUnits: g\n"), {}),
    "a step in ms": (one("Time step: 10 ms\nAcceleration in g\n"), {}),
    "a step with a decimal comma": (one("dt;0,01\nunit;g\n").replace(".", ","), {}),
    "a peak in another unit": (one("PGA: 294 (cm/s2)\ndt=0.01, units of g\n"), {}),
    "full rows": (f.rows(VALUES, "12.7f", 5), BOTH),
    "two a row": (f.rows(VALUES, "12.7f", 2), BOTH),
    "Fortran's D": (f.rows(VALUES, "14.7E", 7).replace("E", "D"), BOTH),
    "spaces and decimal commas": (two("  ").replace(".", ","), {"unit": "g"}),
    "quoted decimal commas": (
        '"' + two("|").replace(".", ",").replace("|", '","').replace("\n", '"\n"')[:-1],
        {"unit": "g"},
    ),
    "minus signs": (two().replace(",-", ",\u2212"), {"unit": "g"}),
    "spaced headings": (two(" ", "Time (s) Accel (g)\n"), {}),
    "a commented header": (two(" ", "# t[s] a[m/s^2]\n", VALUES * G), {}),
    "units after underscores": (two(",", "time_s,acc_cm_s2\n", VALUES * f.GAL), {}),
    "times in ms": (two(",", "t (ms),a (g)\n", dt=10), {}),
    "a date as title": (two(",", "17/01/1994\ntime,acc\n"), {"unit": "g"}),
    "a title of two words": (two(" ", "Kobe 1995\n"), {"unit": "g"}),
    "a footer": (two() + "END\n", {"unit": "g"}),
    "row numbers": (numbered(one(), 1), BOTH),
    "from pandas": (",time,acc (g)\n" + numbered(two()), {}),
    "time last": (
        "acc (g),time (s)\n" + "".join(f"{v},{i / 100}\n" for i, v in enumerate(VALUES)),
        {},
    ),
    "pairs along a line": (
        f.rows(np.column_stack([np.arange(60) / 100, VALUES]).ravel(), "12.7f", 8),
        {"unit": "g"},
    ),
    "with velocity": (two(",9.5,", "t (s),v (cm/s),a (g)\n"), {}),
    "with a vertical": (two(",0.1,", "Units: g\ntime,UD,NS\n"), {}),
    "a column chosen": (two(",0.1,"), {"unit": "g", "channel": "2"}),
}


@pytest.mark.parametrize("case", PLAIN)
def test_plain_files_as_people_write_them(case):
    text, given = PLAIN[case]
    assert_same(read(text, **given))


def test_times_rounded_for_printing_give_the_true_step():
    values = f.motion(2000)
    text = "".join(f"{5 + i / 256:.3f} {value}\n" for i, value in enumerate(values))
    assert read(text, unit="g").record.dt == pytest.approx(1 / 256, rel=1e-4)


def test_a_tiny_value_whose_exponent_lost_its_e():
    text = f.peer(np.array([0.1, 1e-101, -0.2]), 0.01).replace("E-101", "-101")
    assert_same(read(text), [0.1, 0, -0.2])


def test_zeros_that_fill_the_last_row_are_not_samples():
    text = f.peer(np.r_[VALUES[:58], 0, 0], 0.01).replace("60,", "58,")
    assert_same(read(text), VALUES[:58])


def line_changed(text, number, new):
    lines = text.splitlines()
    lines[number - 1 : number] = new
    return "\n".join(lines)


SIDE_BY_SIDE = f.rows(np.column_stack([f.motion(seed=s) for s in range(3)]).ravel(), "12.7f", 3)
FAULTS = [
    (one(), {}, r"no time step.*--dt; and no unit.*--unit"),
    (two(), {}, r"it states no unit"),
    (two(",", "t,a (0.1 g)\n"), {}, r"it states no unit"),
    (one("units: g x 10^-3\n"), {"dt": 0.01}, r"it states no unit"),
    (one(), {"dt": 10, "unit": "g"}, r"milliseconds"),
    (one(), {"dt": float("nan"), "unit": "g"}, r"not plausible"),
    (one(), {"dt": 0.01, "unit": "furlong"}, r"not a unit"),
    (f.peer(VALUES, 0.01), {"dt": 0.02}, r"step is 0.01 s, not the 0.02 s given"),
    (f.peer(VALUES, 0.01), {"unit": "gal"}, r"unit is g, not the cm/s2 given"),
    (line_changed(f.peer(VALUES, 0.01), 9, []), {}, r"line 4: the header gives 60 .* has 55"),
    (f.peer(VALUES, 0.01) + " 0.1\n", {}, r"line 4: the header gives 60 .* has 61"),
    (line_changed(f.titled_rows(VALUES, 0.01), 9, []), {}, r"line 3: the header gives 60"),
    (line_changed(f.knet(VALUES, 0.01), 9, []), {}, r"line 4: the header gives 60"),
    (line_changed(f.esm(VALUES, 0.01), 12, ["NaN"]), {}, r"line 12: 'nan'"),
    (line_changed(two(), 1, ["0,NaN"]), BOTH, r"line 1: 'nan'"),
    (line_changed(two(), 30, ["0.29,#N/A"]), BOTH, r"line 30: '#N/A'"),
    (line_changed(one(), 30, ["#VALUE!"]), BOTH, r"line 30: '#VALUE!'"),
    (line_changed(one(), 30, ["1_0"]), BOTH, r"line 30: '1_0'"),
    (line_changed(two(), 30, ["0.29,"]), BOTH, r"line 30: 1 value"),
    (line_changed(two(), 60, ["0.59"]), BOTH, r"line 60: this row is incomplete"),
    (line_changed(two(), 30, []), BOTH, r"line 30: the time goes from 0.28 to 0.3"),
    (line_changed(two(), 30, ["0.28,0"]), BOTH, r"line 30: the time goes"),
    (two() + two(), BOTH, r"line 61: the time goes from 0.59 to 0"),
    (two(",", "dt = 0.02\n"), {"unit": "g"}, r"step of 0.02 s, but the times rise by 0.01"),
    (two(values=VALUES * f.GAL), BOTH, r"line \d+: a peak of 294.2 g .* in cm/s2, .* 0.3 g"),
    (two(",0.1,"), BOTH, r"2 columns of values.*--channel"),
    (SIDE_BY_SIDE, BOTH, r"3 columns of values"),
    (f.rows(np.arange(60) / 100, ".2f", 1), BOTH, r"no column of accelerations"),
    (f.csmip(VALUES, 0.01), {"channel": "4"}, r"It has 1 \(Up\), 2 \(90 Deg\)"),
    (f.peer(VALUES, 0.01, kind="VELOCITY", unit="CM/S"), {}, r"a velocity file"),
    (two(",", "Time (s),Displacement (cm)\n"), BOTH, r"a displacement file"),
    (f.esm(VALUES, 0.01, unit="counts"), {}, r"'counts', which is not a unit"),
    ("0\n" * 50, BOTH, r"no motion"),
    ("", {}, r"empty"),
    (b"PK\x03\x04...", {}, r"Office document"),
]


@pytest.mark.parametrize(("text", "given", "message"), FAULTS, ids=[row[2] for row in FAULTS])
def test_a_fault_is_named(text, given, message):
    with pytest.raises(InputError, match=message):
        read(text, **given)


def test_times_at_quite_uneven_steps_are_not_taken_for_values():
    times = np.cumsum(np.random.default_rng(1).uniform(0.002, 0.06, 60))
    text = f.rows(np.column_stack([times, VALUES]).ravel(), "10.4f", 2)
    with pytest.raises(InputError, match="resample"):
        read(text, **BOTH)


@pytest.mark.parametrize(
    ("text", "given", "notice"),
    [
        (two(values=VALUES * G), {"unit": "g"}, "very strong. Check the unit: in m/s2"),
        (two(), {"unit": "cm/s2"}, "very weak. Check the unit: in g"),
        (f.esm(VALUES, 0.01).replace("294.199", "194.199"), {}, "the header gives 194.2"),
        (line_changed(two(), 1, ["about 0,0.1"]), {"unit": "g"}, "line 1 was taken for a title"),
        (line_changed(one(), 30, [""]), BOTH, "line 30 holds no value"),
        (one("0.01\n"), BOTH, "first value equals the time step"),
    ],
    ids=["strong", "weak", "header", "title", "gap", "step"],
)
def test_a_doubt_gets_a_notice(text, given, notice):
    assert notice in read(text, **given).notices[0]


@pytest.mark.parametrize(
    ("text", "name", "vertical"),
    [
        *((f.peer(VALUES, 0.01, c), "a", True) for c in ("UP", "DWN (CDMG 1)", "V", "HNZ", "-Z")),
        *((f.peer(VALUES, 0.01, c, station="Up"), "a", False) for c in ("N", "T", "270", "N76W")),
        (f.esm(VALUES, 0.01, "HGZ"), "a", True),
        (f.knet(VALUES, 0.01, "U-D"), "a", True),
        (f.knet(VALUES, 0.01, "6"), "a", True),
        (f.knet(VALUES, 0.01, "5"), "a", False),
        (f.cosmos(VALUES, 0.01, 400), "a", True),
        (f.smc(VALUES, 0.01, 0), "a", True),
        (one(), "kobe-UP.txt", True),
        (one(), "kobe_Z.txt", True),
        (one(), "group.txt", False),
    ],
    ids=lambda value: str(value)[:12],
)
def test_vertical_components_are_recognised(text, name, vertical):
    assert read(text, name, binding=False, **BOTH).channel.vertical == vertical


def test_spellings_of_units():
    spellings = ["CM/SEC/SEC", "cm/s^2", "cm/s**2", "cm s-2", "cm/s²", "Gal", "cm/sec2.", "cmps2"]
    assert {unit_name(spelling) for spelling in spellings} == {"cm/s2"}
    assert [unit_name(text) for text in ("cm/s", "m", "kg", "")] == [None] * 4


@pytest.mark.parametrize("text", [f.peer(VALUES, 0.01), one(), "0.1 " * 60], ids=range(3))
def test_too_many_samples_are_refused(text, monkeypatch):
    monkeypatch.setattr(limits, "SAMPLES", 50)
    with pytest.raises(InputError, match="limit of 50 samples"):
        read(text, **BOTH)
