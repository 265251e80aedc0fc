"""`make test-cluster` runs these beside a real Slurm, with the real solver."""

import subprocess

import pytest

from quakesweep.workflows import RunError, run_study
from quakesweep.workflows.cluster import job_queue
from quakesweep.workflows.study_file import load_study
from tests.workflows.faults import assert_same, wait_until
from tests.workflows.stand_ins import lines, watched
from tests.workflows.studies import count_runs, run, tables

pytestmark = pytest.mark.slurm

SLURM = {"kind": "slurm", "queue": "main", "memory": "1 GB", "interface": "lo"}


def jobs(*options):
    command = ["squeue", "--noheader", "--format=%i", "--name=quakesweep", *options]
    return subprocess.check_output(command, text=True).split()


def test_the_cube_is_the_local_one_though_a_job_is_cancelled(tmp_path):
    study = tables(
        name='<script>alert(1)</script> "x" $(id)',
        frame={"archetype": "mrf", "bays": [6.0, 6.0]},
        records={"suite": "p695-far-field", "count": 6},
        cluster=SLURM | {"jobs": 2, "walltime": "00:10:00"},
    )
    plan, cancelled, scripts = load_study(study), [], []

    def cancel_one(progress):
        if progress.runs_done >= 4 and not cancelled:
            assert progress.fraction < 1
            cancelled.append(jobs("--states=running")[0])
            command = ["scontrol", "write", "batch_script", cancelled[0], "-"]
            scripts.append(subprocess.check_output(command, text=True))
            subprocess.run(["scancel", cancelled[0]], check=True)

    cube = run_study(plan, tmp_path / "slurm", progress=cancel_one)
    assert cancelled
    assert "$(id)" not in scripts[0]
    wait_until(lambda: not jobs(), seconds=60)
    assert (cube["case_status"] == "done").all()
    assert cube.identical(run_study(plan, tmp_path / "local", workers=2))


def test_a_worker_retires_before_its_time_limit_and_another_takes_over(tmp_path, monkeypatch):
    monkeypatch.setattr(job_queue, "_LEAST_MARGIN", 52)
    monkeypatch.setattr(job_queue, "_STAGGER", 0)
    study = tables(cluster=SLURM | {"cores": 2, "walltime": "00:01:00"})
    starts = tmp_path / "starts"
    cube = run(tmp_path / "slurm", watched(seconds=0.7, starts=starts), study=study)
    assert_same(cube, run(tmp_path / "local"))
    logs = [path.read_text() for path in sorted((tmp_path / "slurm/jobs").glob("*.err"))]
    assert len(logs) > 1
    assert "worker-lifetime-reached" in logs[0]
    assert len(lines(starts)) < 2 * count_runs(cube)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [({"queue": "nowhere"}, "invalid partition"), ({"python": "/no/python"}, "keep ending")],
)
def test_a_job_that_cannot_work_ends_the_study(tmp_path, monkeypatch, mistake, message):
    monkeypatch.setattr(job_queue, "_ASK_SECONDS", 1)
    with pytest.raises(RunError, match=message):
        run(tmp_path, study=tables(cluster=SLURM | mistake))
