import json
import time

import pytest
import xarray as xr

from quakesweep.errors import InputError
from quakesweep.storage import Folder
from quakesweep.storage.lines import format_line


def claim(path, study="a"):
    with Folder(path).claim(study):
        pass


def test_one_writer_at_a_time(tmp_path):
    with Folder(tmp_path).claim("a"):
        assert Folder(tmp_path).is_in_use()
        with pytest.raises(InputError, match=r"already running .*process \d+ on"):
            claim(tmp_path)
    assert not Folder(tmp_path).is_in_use()
    claim(tmp_path)


def test_another_studys_folder_is_left_alone(tmp_path):
    claim(tmp_path)
    before = Folder(tmp_path).analyses.read_bytes()
    with pytest.raises(InputError, match="the study 'a', not of 'b'"):
        claim(tmp_path, "b")
    assert Folder(tmp_path).analyses.read_bytes() == before


def test_a_cube_without_its_store_still_has_an_owner(tmp_path):
    xr.Dataset(attrs={"name": "a"}).to_netcdf(tmp_path / "results.nc", engine="h5netcdf")
    with pytest.raises(InputError, match="the study 'a'"):
        claim(tmp_path, "b")
    claim(tmp_path, "a")


@pytest.mark.parametrize("name", ["results.nc", "report.html"])
def test_files_of_ours_by_name_only_are_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("someone's work")
    with pytest.raises(InputError, match="something else"):
        claim(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("out", ["file", "file/below"])
def test_a_file_is_no_folder(tmp_path, out):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="folder"):
        claim(tmp_path / out)


def test_a_later_format_is_refused(tmp_path):
    claim(tmp_path)
    Folder(tmp_path).analyses.write_bytes(format_line("store", '{"format":2,"study":"a"}'))
    with pytest.raises(InputError, match="Upgrade quakesweep"):
        claim(tmp_path)


def test_without_file_locks_the_heartbeat_decides(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(38, "Function not implemented")

    monkeypatch.setattr("fcntl.flock", unsupported)
    folder = Folder(tmp_path)
    with folder.claim("a"):
        assert folder.is_in_use()
        beat = folder.last_beat()
    for change, in_use in [
        ({"pid": 2**22 + 1}, False),
        ({"host": "elsewhere"}, True),
        ({"host": "elsewhere", "time": time.time() - 100}, False),
    ]:
        (tmp_path / "store/progress.json").write_text(json.dumps(beat | change))
        assert folder.is_in_use() == in_use
    claim(tmp_path)
