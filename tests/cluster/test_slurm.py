"""`make test-cluster` runs these beside a real Slurm, with the real solver."""

import subprocess

import psutil
import pytest

from quakesweep.cluster import job_queue
from quakesweep.study_file import load_study
from quakesweep.workflows import RunError, run_study
from tests.scripts import models
from tests.workflows.faults import assert_same, wait_until
from tests.workflows.stand_ins import watched
from tests.workflows.studies import run, run_on_dask, tables

pytestmark = pytest.mark.slurm

SLURM = {"kind": "slurm", "queue": "main", "memory": "1 GB", "interface": "lo"}
SLURMS_OWN_PORTS = (6817, 6818)


def jobs(*options):
    command = ["squeue", "--noheader", "--format=%i", "--name=quakesweep", *options]
    return subprocess.check_output(command, text=True).split()


def listening_hosts():
    """Of this process and the workers. The network is with-slurm's own, so no one else is on it."""
    sockets = [s for s in psutil.net_connections() if s.status == psutil.CONN_LISTEN]
    return {s.laddr.ip for s in sockets if s.laddr.port not in SLURMS_OWN_PORTS}


def test_the_cube_is_the_local_one_though_a_job_is_cancelled(tmp_path):
    study = tables(
        name='<script>alert(1)</script> "x" $(id)',
        frame={"archetype": "mrf", "bays": [6.0, 6.0]},
        records={"suite": "p695-far-field", "count": 4},
        cluster=SLURM | {"jobs": 2, "walltime": "00:10:00"},
    )
    plan, cancelled, scripts, hosts = load_study(study), [], [], set()

    def cancel_one(progress):
        if progress.runs_done >= 4 and not cancelled:
            assert progress.fraction < 1
            cancelled.append(jobs("--states=running")[0])
            command = ["scontrol", "write", "batch_script", cancelled[0], "-"]
            hosts.update(listening_hosts())
            scripts.append(subprocess.check_output(command, text=True))
            subprocess.run(["scancel", cancelled[0]], check=True)

    cube = run_study(plan, tmp_path / "slurm", progress=cancel_one)
    assert cancelled
    assert hosts == {"127.0.0.1"}
    assert "$(id)" not in scripts[0]
    wait_until(lambda: not jobs(), seconds=60)
    assert (cube["case_status"] == "done").all()
    assert cube.identical(run_study(plan, tmp_path / "local", workers=2))


def test_a_script_gives_the_local_cube_though_no_worker_can_see_its_files(tmp_path):
    folder = tmp_path / "study"
    own = {"records": models.pulse(folder), "ida": {"mode": "capacity"}}
    own["cluster"] = SLURM | {"jobs": 2, "walltime": "00:10:00"}
    plan = models.study(folder, models.TCL, "tower.tcl", **own).definition
    local, hidden = run_study(plan, tmp_path / "local", workers=2), []

    def hide_the_files(progress):
        # The script has been read by the time that the first job is in the queue.
        if not hidden and jobs():
            hidden.append(folder.rename(tmp_path / "hidden"))

    cube = run_study(plan, tmp_path / "slurm", progress=hide_the_files)
    assert hidden and (cube["case_status"] == "done").all() and cube.identical(local)
    wait_until(lambda: not jobs(), seconds=60)


def test_a_worker_retires_before_its_time_limit_and_another_takes_over(tmp_path, monkeypatch):
    monkeypatch.setattr(job_queue, "_LEAST_MARGIN", 50)
    monkeypatch.setattr(job_queue, "_STAGGER", 0)
    local = run(tmp_path / "local")
    # One run outlasts the first worker.
    slow = watched(fault="hang", victim=local["record"][-1].item(), only_once=tmp_path / "once")
    study = tables(cluster=SLURM | {"cores": 2, "walltime": "00:01:00"})
    assert_same(run_on_dask(tmp_path / "slurm", slow, study=study), local)
    logs = [path.read_text() for path in sorted((tmp_path / "slurm/jobs").glob("*.err"))]
    assert len(logs) > 1
    assert "worker-lifetime-reached" in logs[0]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [({"queue": "nowhere"}, "invalid partition"), ({"python": "/no/python"}, "keep ending")],
)
def test_a_job_that_cannot_work_ends_the_study(tmp_path, monkeypatch, mistake, message):
    monkeypatch.setattr(job_queue, "_ASK_SECONDS", 1)
    with pytest.raises(RunError, match=message):
        run_on_dask(tmp_path, study=tables(cluster=SLURM | mistake))
