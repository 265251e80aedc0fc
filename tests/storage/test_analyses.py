import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.storage import Store
from quakesweep.storage.lines import dumps, replace_file
from quakesweep.workflows import RunError

ENTRIES = {f"run/{n}": {"value": n, "message": "two\nlines, é"} for n in range(8)}


def filled(folder):
    path = folder / "analyses.txt"
    path.unlink(missing_ok=True)
    with Store(path, writable=True) as store:
        for key, entry in ENTRIES.items():
            store.put(key, dumps(entry))
    return path


def contents(path):
    with Store(path) as store:
        return {key: store.get(key) for key in ENTRIES if key in store}


def test_a_cut_at_any_byte_keeps_every_whole_line_and_writing_goes_on(tmp_path):
    path = filled(tmp_path)
    whole = path.read_bytes()
    for size in range(0, len(whole), 7):
        path.write_bytes(whole[:size])
        kept = dict(list(ENTRIES.items())[: whole[:size].count(b"\n")])
        assert contents(path) == kept
        with Store(path, writable=True) as store:
            assert store.damaged_lines == 0
            store.put("run/7", dumps(ENTRIES["run/7"]))
        assert contents(path) == kept | {"run/7": ENTRIES["run/7"]}


@given(place=st.integers(0, 400), flip=st.integers(1, 255))
def test_a_changed_byte_costs_two_lines_at_most_and_is_never_believed(
    tmp_path_factory, place, flip
):
    path = filled(tmp_path_factory.getbasetemp())
    damaged = bytearray(path.read_bytes())
    damaged[place] ^= flip
    path.write_bytes(damaged)
    left = contents(path)
    assert len(ENTRIES) - len(left) in (1, 2)
    assert all(entry == ENTRIES[key] for key, entry in left.items())


def test_the_last_entry_for_a_key_counts(tmp_path):
    path = filled(tmp_path)
    with Store(path, writable=True) as store:
        store.put("run/0", "{}")
        assert store.get("run/0") == {}
    assert contents(path)["run/0"] == {}


def test_equal_entries_are_kept_once(tmp_path):
    with Store(tmp_path / "a", writable=True) as store:
        assert store.keep("suite", {"a": 1}) == store.keep("suite", {"a": 1})
    assert len((tmp_path / "a").read_text().splitlines()) == 1


def test_a_file_changed_while_open_is_noticed(tmp_path):
    path = filled(tmp_path)
    with Store(path) as store:
        path.write_bytes(b"".join(reversed(path.read_bytes().splitlines(keepends=True))))
        with pytest.raises(RunError, match="changed by something else"):
            store.get("run/0")


def test_a_failed_replacement_leaves_the_old_file(tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "results.nc"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", no_space)
    with pytest.raises(RunError, match="No space left"):
        replace_file(path, b"new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("results.nc", "old")]
