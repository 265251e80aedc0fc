import zipfile

import pytest
from pydantic import ValidationError

from quakesweep.codes import Site
from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.records import RecordSettings, load_suite
from quakesweep.records.writing import write_suite
from quakesweep.units import G
from tests.records import formats as f

DOWNLOAD = {
    "RSN10_000.AT2": f.peer(f.motion(seed=1), 0.01, "0"),
    "RSN10_090.at2": f.peer(f.motion(seed=2), 0.01, "90"),
    "RSN10-UP.AT2": f.peer(f.motion(seed=3), 0.01, "UP"),
    "RSN10_000.VT2": f.peer(f.motion(), 0.01, "0", "VELOCITY", "CM/S"),
    "RSN9_000.AT2": f.peer(f.motion(seed=4), 0.02, "0", station="Vale"),
    "_SearchResults.csv": "1,2,3\n4,5,6\n",
    "readme.txt": "Downloaded in\n2020 from the site.\n",
    "__MACOSX/._RSN9_000.AT2": "\0\5\26\7",
}


def load(folder, **keys):
    return load_suite(RecordSettings(**keys), folder, Site())


def save(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def pack(path, texts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in texts.items():
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("files", ["gm", "gm/*.AT2", "gm\\*", "**/RSN*.at2", "a.zip", "b.zip"])
def test_a_download_as_a_folder_a_pattern_or_a_zip(tmp_path, files):
    folder = tmp_path / "study [1]"
    save(folder / "gm", DOWNLOAD)
    pack(folder / "b.zip", {"inner.zip": pack(folder / "a.zip", DOWNLOAD).read_bytes()})
    suite = load(folder, files=files)
    assert [(record.name, record.pair, record.dt) for record in suite.records] == [
        ("RSN9_000", "", 0.02),
        ("RSN10_000", "RSN10_000", 0.01),
        ("RSN10_090", "RSN10_000", 0.01),
    ]
    assert any(notice.endswith("RSN10-UP.AT2: left out, vertical.") for notice in suite.notices)
    assert ("VT2: left out, velocity" in str(suite.notices)) == ("2" not in files)


def test_channels_spectra_and_namesakes(tmp_path):
    one, two = f.motion(seed=1), f.motion(seed=2)
    spectrum = f.esm(one, 0.01, kind="ACCELERATION RESPONSE SPECTRUM")
    save(
        tmp_path, {"a/x.v2": f.csmip(one, 0.01), "a/y.asc": f.esm(two, 0.01), "a/sa.asc": spectrum}
    )
    save(tmp_path, {"b/y.asc": f.esm(two, 0.01)})
    suite = load(tmp_path, files=("a", "b"))
    assert [record.name for record in suite.records] == ["x-2", "x-3", "a/y.asc", "b/y.asc"]
    assert "left out, spectrum" in str(suite.notices) and "counts 2 times" in str(suite.notices)
    assert [record.name for record in load(tmp_path, files="a", channel="h2").records] == [
        "x-3",
        "y",
    ]


def test_the_studys_step_and_unit_only_fill_gaps(tmp_path):
    save(tmp_path, {"a.txt": f.rows(f.motion() * G, ".6f", 1), "b.at2": f.peer(f.motion(), 0.01)})
    suite = load(tmp_path, files="*", dt=0.02, unit="m/s^2")
    assert [(r.dt, round(r.pga / G, 4)) for r in suite.records] == [(0.02, 0.3), (0.01, 0.3)]
    assert "not the 0.02 s given" in suite.notices[0]


def test_all_bad_files_are_listed_at_once(tmp_path):
    save(tmp_path, {"a.txt": "0.1\n0.2\n", "b.at2": f.peer(f.motion(), 0.01)[:-80], "c.at2": ""})
    with pytest.raises(InputError, match=r"(?s)a.txt.*under \[records\].*b.at2, line 4.*c.at2"):
        load(tmp_path, files=".")


@pytest.mark.parametrize(
    ("files", "message"),
    [("gn.txt", "Did you mean 'gm.txt'"), ("*.AT2", "No file matches"), ("gm.txt", "vertical")],
)
def test_nothing_to_run(tmp_path, files, message):
    save(tmp_path, {"gm.txt": f.peer(f.motion(), 0.01, "UP")})
    with pytest.raises(InputError, match=message):
        load(tmp_path, files=files)


def test_archives_past_their_limits_or_damaged(tmp_path, monkeypatch):
    data = pack(tmp_path / "a.zip", DOWNLOAD).read_bytes()
    for broken in (data[:-50], data[:60] + bytes(20) + data[80:]):
        (tmp_path / "broken.zip").write_bytes(broken)
        with pytest.raises(InputError, match="damaged"):
            load(tmp_path, files="broken.zip")
    for limit, size, message in [
        ("SUITE_SAMPLES", 300, "300 samples"),
        ("RECORD_BYTES", 1000, "AT2: .* over the limit"),
        ("ARCHIVE_BYTES", len(data), "unpacked: .* over the limit"),
        ("FILES", 3, "3 files"),
    ]:
        monkeypatch.setattr(limits, limit, size)
        with pytest.raises(InputError, match=message):
            load(tmp_path, files="a.zip")


MANIFEST = "file,dt,unit,scale,pair\ngm/a.txt,0.02,cm/s2,1.5,P\ngm/b.at2,,,0.5,P\ngm/b.at2,,,,\n"


@pytest.fixture
def listed(tmp_path):
    texts = {"a.txt": f.rows(f.motion() * f.GAL, ".5f", 1), "b.at2": f.peer(f.motion(seed=1), 0.01)}
    save(tmp_path / "set/gm", texts)

    def with_manifest(text, encoding="utf-8"):
        (tmp_path / "set/m.csv").write_bytes(text.encode(encoding))
        return load(tmp_path, manifest="set/m.csv")

    return with_manifest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        MANIFEST,
        "Séismes;;\r\n;;\r\n" + MANIFEST.replace(",", ";").replace("0.", "0,").replace("1.", "1,"),
        MANIFEST.replace("gm/a.txt", "gm\\A.TXT").replace("file,dt,", "File Name,Time step (s),"),
        MANIFEST.replace("dt", "DT [ms]").replace("0.02", "20"),
    ],
    ids=["clean", "spreadsheet", "windows", "ms"],
)
def test_a_manifest_gives_step_unit_scale_and_pairs(listed, text, encoding):
    found = [(r.name, r.dt, round(r.pga / G, 5), r.pair) for r in listed(text, encoding).records]
    assert found == [("a", 0.02, 0.45, "P"), ("b", 0.01, 0.15, "P"), ("b (2)", 0.01, 0.3, "")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("scale", "scael", "Did you mean 'scale'"),
        ("scale", "Scale Factor DC3", "Did you mean 'scale'"),
        ("file", "record", "needs a header with a column 'file'"),
        ("b.at2,,,0.5", "b.at2,0.02,,0.5", "line 3: .* not the 0.02 s given"),
        ("1.5", "981", "line 2: a scale of 981 .* must not convert the unit"),
        ("1.5", "0", "line 2: a scale of 0"),
        ("cm/s2", "cm", "line 2: 'cm' is not a unit"),
        ("b.at2", "c.at2", "(?s)line 3: .*no such file.*line 4"),
        ("scale", "npts", "npts is 1.5, but .* has 200"),
    ],
)
def test_a_manifests_faults(listed, old, new, message):
    with pytest.raises(InputError, match=message):
        listed(MANIFEST.replace(old, new))


def test_a_written_suite_reads_back_and_replaces_nothing(listed, tmp_path):
    records = listed(MANIFEST).records
    again = load(tmp_path, manifest=str(write_suite(records, tmp_path / "out"))).records
    for old, new in zip(records, again, strict=True):
        assert (new.name, new.pair, new.dt) == (old.name, old.pair, old.dt)
        assert new.acceleration == pytest.approx(old.acceleration, rel=1e-8)
    with pytest.raises(InputError, match="there already"):
        write_suite([records[0].scaled(2)], tmp_path / "out")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"suite": "p695-far-field", "files": "a"}, "only one"),
        ({"dt": 0.01}, "your own files"),
        ({"select": 7}, "needs a spectrum"),
        ({"files": []}, "path in quotes"),
        ({"target": "site", "period_range": [2, 1]}, "shorter period"),
        ({"target": "site", "period_range": [1, 2], "period": 1}, "only one"),
    ],
)
def test_keys_that_do_not_go_together(keys, message):
    with pytest.raises(ValidationError, match=message):
        RecordSettings(**keys)
