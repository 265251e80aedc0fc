import logging
import threading

import psutil
import pytest

from quakesweep.cluster import pool
from quakesweep.errors import InputError
from quakesweep.study_file import load_study
from quakesweep.workflows import RunError, open_results, status
from quakesweep.workflows.tasks import Analyses
from tests.workflows.faults import assert_same
from tests.workflows.stand_ins import INSTANT, lines, watched
from tests.workflows.studies import InlineRunner, count_runs, run, run_on_dask, tables


def test_running_again_starts_nothing_and_stores_nothing(tmp_path, monkeypatch):
    first = run(tmp_path)
    assert open_results(tmp_path).identical(first)
    stored = (tmp_path / "store/analyses.txt").read_bytes()
    monkeypatch.setattr("subprocess.Popen", None)
    monkeypatch.setattr(pool, "Pool", None)
    reports = []
    assert run_on_dask(tmp_path, progress=reports.append).identical(first)
    assert (tmp_path / "store/analyses.txt").read_bytes() == stored
    assert reports[-1].runs_reused == reports[-1].runs_done == count_runs(first)
    assert (reports[-1].fraction, reports[-1].cases_done) == (1, 2)
    files = {path.name for path in tmp_path.rglob("*") if path.is_file()}
    assert files == {"results.nc", "analyses.txt", "sweep.txt", "lock"}


def test_only_what_is_new_is_computed(tmp_path):
    starts, out = tmp_path / "starts", tmp_path / "out"
    more_records = {"records": {"suite": "p695-far-field", "count": 4}}
    more_frames = more_records | {"sweep": {"frame.storeys": [4, 3, 2]}}
    with InlineRunner(load_study(tables()), out, analyses=watched(starts=starts)) as runner:
        for change in ({}, more_records, more_frames):
            cube = runner.run(load_study(tables(**change)))
            assert len(lines(starts)) == count_runs(cube)
        changed = runner.run(load_study(tables(**more_frames, collapse={"drift": 0.05})))
        assert len(lines(starts)) == count_runs(cube) + count_runs(changed)
    assert (changed["collapse_intensity"] < 0.6 * cube["collapse_intensity"]).all()


def test_equal_designs_share_their_runs(tmp_path):
    study = tables(sweep={"design.q": [2.0, 3.0, 4.0]})
    cube = run(tmp_path / "out", watched(starts=tmp_path / "starts"), study=study)
    assert 3 * len(lines(tmp_path / "starts")) == count_runs(cube)


def test_neither_workers_nor_timing_change_the_cube(tmp_path):
    study = tables(ida={}, sweep={"frame.storeys": [2, 3], "ida.mode": ["curves", "p695"]})
    uneven = watched(seconds=0.02, jitter=True, starts=tmp_path / "starts")
    shuffled = run_on_dask(tmp_path / "a", uneven, study=study, workers=2)
    assert len({line.split()[0] for line in lines(tmp_path / "starts")}) <= 2, "solvers are kept"
    assert shuffled.identical(run(tmp_path / "b", study=study))


def test_a_running_study_can_be_read_and_keeps_to_loopback(tmp_path, monkeypatch):
    seen, children = {}, psutil.Process().children()
    monkeypatch.setattr("distributed.comm.inproc.global_manager._ip", None)
    monkeypatch.setattr("socket.socket.connect", lambda _, to: pytest.fail(f"connects to {to}"))

    def look(progress):
        if progress.runs_done and not seen:
            seen.update(status=status(tmp_path), cube=open_results(tmp_path))
            solvers = set(psutil.Process().children()) - set(children)
            sockets = [s for p in (psutil.Process(), *solvers) for s in p.net_connections()]
            seen["hosts"] = {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN}
            with pytest.raises(InputError, match="already running"):
                run(tmp_path)

    cube = run_on_dask(tmp_path, watched(seconds=0.08), progress=look)
    assert seen["hosts"] <= {"127.0.0.1"}
    assert seen["status"].state == "running"
    assert 0 < count_runs(seen["cube"]) == sum(seen["status"].outcomes.values()) < count_runs(cube)
    unfinished = seen["cube"]["case_status"] == "unfinished"
    assert unfinished.any()
    assert seen["cube"]["acmr"].where(unfinished).isnull().all()
    assert (status(tmp_path).state, status(tmp_path).has_failures) == ("finished", False)
    assert set(psutil.Process().children()) <= set(children)


def test_a_passing_crash_leaves_no_trace_but_in_the_log(tmp_path):
    cube = run(tmp_path / "a")
    fault = {"fault": "segfault", "victim": cube["record"][0].item(), "only_once": tmp_path / "x"}
    assert_same(run_on_dask(tmp_path / "b", watched(**fault)), cube)
    log = (tmp_path / "b/solver.log").read_text()
    assert f"{fault['victim']} x " in log
    assert "Segmentation fault" in log


def test_a_solver_that_does_not_load_stops_the_study_and_stores_no_failure(tmp_path, monkeypatch):
    def load_solver():
        raise ImportError("libblas.so.3 is missing")

    monkeypatch.setattr(pool, "_MOST_STRIKES", 1)
    with pytest.raises(RunError, match=r"libblas\.so\.3 is missing"):
        run_on_dask(tmp_path, Analyses("stand-in", load_solver))
    assert (status(tmp_path).state, status(tmp_path).has_failures) == ("stopped", False)
    assert (open_results(tmp_path)["case_status"] == "unfinished").all()


def test_damage_inside_the_store_costs_that_run_and_is_reported(tmp_path, caplog):
    cube, starts = run(tmp_path / "out"), tmp_path / "starts"
    path = tmp_path / "out/store/analyses.txt"
    path.write_bytes(path.read_bytes().replace(b'"stable"', b'"stabel"', 1))
    with caplog.at_level(logging.WARNING, "quakesweep"):
        assert_same(run(tmp_path / "out", watched(starts=starts)), cube)
    assert len(lines(starts)) == 1
    assert "1 damaged line" in caplog.text


def test_it_runs_outside_the_main_thread(tmp_path):
    thread = threading.Thread(target=run, args=[tmp_path], kwargs={"study": tables(sweep=None)})
    thread.start()
    thread.join()
    assert open_results(tmp_path)["case_status"].item() == "done"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "workers = 0"),
        ({"scheduler": "no port"}, "host and port"),
        ({"workers": 2, "scheduler": "localhost:1"}, "not several"),
    ],
)
def test_bad_options_leave_no_folder(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path / "out", INSTANT, **options)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("read", [status, open_results])
def test_an_empty_folder_holds_no_study(tmp_path, read):
    with pytest.raises(InputError, match="holds no"):
        read(tmp_path)
