import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.errors import InputError
from quakesweep.files import limits, parse_number, read_table, read_text, read_toml
from quakesweep.files.tables import parse_table

CLEAN = "Sa (g),Rate\n0.1,0.015\n0.25,0.003\n1.125,0.0001\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
WAYS = {
    "clean": CLEAN,
    "semicolons": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "a declared separator": "sep=;\n" + EUROPEAN,
    "quoted": '"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "spaces": EUROPEAN.replace(" (g)", "(g)").replace(";", "   "),
    "titles": "Site, by a lake\nYear,2024\n\n" + CLEAN,
    "padded title": "Hazard;\n;\n" + EUROPEAN + ";\n;\n",
    "comments": "# made; by, hand\n" + CLEAN + "# end\n",
    "a commented header": "# " + CLEAN,
    "a row of units": CLEAN.replace("Sa (g),Rate", "SA,RATE\n[g],-"),
    "empty columns": "".join(f";{line};;\n" for line in EUROPEAN.splitlines()),
    "a repeated header": CLEAN.replace("0.25", "Sa (g),Rate\n0.25"),
}


@pytest.mark.parametrize("headings", [(), ("sa", "rate")])
@pytest.mark.parametrize("way", WAYS)
def test_a_table_reads_the_same_however_it_is_saved(way, headings):
    sheet = parse_table(WAYS[way], "t.csv", headings)
    assert (sheet.column("sa"), sheet.column("Rate"), sheet.unit(0)) == (0, 1, "g")
    assert [sheet.numbers(0), sheet.numbers(1)] == [[0.1, 0.25, 1.125], [0.015, 0.003, 0.0001]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding, caplog):
    path = tmp_path / "s.toml"
    path.write_bytes('name = "Düzce"\r\n[site]\r\nag\xa0= 0.3\r\n'.encode(encoding))
    assert read_toml(path) == {"name": "Düzce", "site": {"ag": 0.3}}
    assert ("read as Windows-1252" in caplog.text) == (encoding == "cp1252")


def test_one_column_of_text_is_not_split():
    sheet = parse_table("File\nmy record 1.txt\nKobe, 1995.txt\n", "t", ["file"])
    assert [row.cells for row in sheet.rows] == [("my record 1.txt",), ("Kobe, 1995.txt",)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\n0,5;475\n0,7;2.475\n", "line 3: '2.475' may mean 2475"),
        ('a,b\n1,475\n2,"2,475"\n', "line 3: '2,475' may mean 2475"),
        ("a,b\n1,2\n0,5,3\n2,3\n", "line 3: 3 cells in a table of 2"),
        ("a,b\n1,NaN\n2,3\n4,5\n", "line 2: column 'b' needs a number, not 'NaN'"),
        ("a,b\n1,2\n2,\n", "line 3: .* an empty cell"),
        ("a,b\n1,2\n#DIV/0!,x\n", "line 3"),
        ("a,b\n", "no rows"),
    ],
)
def test_a_doubtful_table_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text, "t.csv").numbers(1)


@given(st.text('ab019.,;|\t"# \n-()'), st.sampled_from([(), ("a", "b")]))
def test_any_text_gives_an_even_table_or_an_input_error(text, headings):
    try:
        sheet = parse_table(text, "t.csv", headings)
    except InputError as error:
        assert str(error).startswith("t.csv")
    else:
        assert len({len(row.cells) for row in sheet.rows}) == 1
        assert len(sheet.header) in (0, len(sheet.rows[0].cells))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_read_back_with_either_mark(number):
    assert parse_number(repr(number)) == parse_number(repr(number).replace(".", ",")) == number


def test_grouped_digits_and_what_is_no_number():
    assert {parse_number(text) for text in ("1,234.5", "1.234,5", "1 234,5", "1'234.5")} == {1234.5}
    assert {parse_number(text) for text in ("nan", "1e999", "1_0", "1,2,3", "", "3 m")} == {None}


def test_every_faulty_line_of_a_study_gets_its_cure(tmp_path):
    cures = {
        "a = 3,5": "decimal point",
        "b = S355": "in quotes",
        "c = \u201cB\u201d": "straight quotes",
        "d = True": "lower case",
        "e = 3.5 m": "without its unit",
        'f = "C:\\Users\\x"': "backslash",
        "g = .5": "both sides",
        "h: 4": "in place of the colon",
    }
    (tmp_path / "s.toml").write_text("\n".join(cures), "utf-8")
    with pytest.raises(InputError) as error:
        read_toml(tmp_path / "s.toml")
    lines = str(error.value).splitlines()
    for number, (line, cure) in enumerate(zip(lines, cures.values(), strict=True), 1):
        assert f"line {number}:" in line and cure in line


def test_a_backslash_that_toml_would_swallow(tmp_path):
    (tmp_path / "s.toml").write_text('files = "gm\\north.at2"')
    with pytest.raises(InputError, match="line 1: write paths with /"):
        read_toml(tmp_path / "s.toml")


def test_files_that_cannot_be_read(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    (tmp_path / "book.csv").write_bytes(b"PK\x03\x04")
    for name, message in {
        "large.csv": "over the limit of 20 MB",
        "book.csv": "Office document",
        "larg.csv": "Did you mean 'large.csv'",
        "": "this is a folder",
    }.items():
        for read in (read_table, read_text):
            with pytest.raises(InputError, match=message):
                read(tmp_path / name)
