import itertools
from pathlib import Path
from types import SimpleNamespace

import pytest

from quakesweep.cluster import job_queue
from quakesweep.workflows import ClusterSettings, RunError


def script(logs="/results/jobs", tls=None, **table):
    settings = ClusterSettings(cores=4, walltime="1-02:30:00", **table)
    options = job_queue.job_options(settings, "ib0", Path(logs), tls or {}, {})
    options["log_directory"] = options["log_directory"] and "."  # it would be created
    return job_queue.job_class(settings.kind)("tcp://head:1", name="w", **options).job_script()


@pytest.mark.filterwarnings("ignore:.*OAR")
@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("slurm", ["-t 26:30:00", "-p long", "-A quake", "--cpus-per-task=4", "--mem=4G"]),
        ("pbs", ["walltime=26:30:00", "-q long", "-A quake"]),
        ("moab", ["walltime=26:30:00", "-q long", "-A quake"]),
        ("sge", ["h_rt=26:30:00", "-q long", "-P quake"]),
        ("lsf", ["-W 26:30\n", "-q long", "quake"]),
        ("oar", ["walltime=26:30:00", "-q long", "--project quake"]),
    ],
)
def test_each_queue_gets_its_limits_and_a_worker_that_retires_in_time(kind, expected):
    text = script(kind=kind, queue="long", account="quake", prologue=["module load python"])
    for part in [*expected, "module load python\n", "--nthreads 4", "--interface ib0"]:
        assert part in text
    assert f"--lifetime {26 * 3600 + 25 * 60}s" in text


def test_htcondor_asks_for_the_cores():
    assert "DaskWorkerCores = 4" in script(kind="htcondor")


def test_odd_paths_stay_text():
    text = script("/my $(id)/jobs", {"cert": "/a b/$(id).pem"}, kind="slurm", python="/a b/python")
    assert "'/a b/python' -m" in text
    assert "--tls-cert '/a b/$(id).pem'" in text
    assert "#SBATCH -o" not in text


@pytest.fixture
def slurm(monkeypatch):
    """A queue of at most three jobs of four cores, with a mock scheduler and clock."""
    state = SimpleNamespace(jobs={}, now=0.0, limit=10)
    ids = itertools.count(100)

    class Job:
        def __init__(self, address, name, **options):
            self.name, self.job_id = name, str(next(ids))

        def start(self):
            if len(state.jobs) >= state.limit:
                raise RuntimeError("stdout:\n\nstderr:\nQOSMaxSubmitJobPerUserLimit\n")
            state.jobs[self.name] = self.job_id

        def close(self):
            state.jobs.pop(self.name, None)

    def squeue(*_, **__):
        return SimpleNamespace(stdout="\n".join(state.jobs.values()))

    monkeypatch.setattr(job_queue, "job_class", lambda kind: Job)
    monkeypatch.setattr(job_queue.subprocess, "run", squeue)
    monkeypatch.setattr(job_queue, "time", SimpleNamespace(monotonic=lambda: state.now))
    client = SimpleNamespace(sync=lambda call: call(), scheduler=SimpleNamespace(address=""))
    settings = ClusterSettings(kind="slurm", jobs=3, cores=4)
    state.queue = job_queue.JobQueue(settings, client, "lo", Path("/logs"), {}, {})
    return state


def test_jobs_follow_the_work_but_not_its_brief_dips(slurm):
    for demand, jobs in [(2, 1), (5, 2), (1000, 3), (1, 3)]:
        slurm.now += 30
        slurm.queue.adapt(demand, [], [])
        assert len(slurm.jobs) == jobs
    slurm.now += 60
    slurm.queue.adapt(1, ["quakesweep-1", "quakesweep-2"], busy=["quakesweep-2"])
    assert list(slurm.jobs) == ["quakesweep-2"]
    slurm.queue.close()
    assert not slurm.jobs


def test_a_worker_that_leaves_is_replaced(slurm):
    for present in ([], ["quakesweep-1"], []):
        slurm.queue.adapt(1, present, [])
    assert list(slurm.jobs) == ["quakesweep-2"]


def test_jobs_that_never_connect_are_not_submitted_for_ever(slurm):
    with pytest.raises(RunError, match=r"keep ending .* /logs"):
        for _ in range(5):
            slurm.queue.adapt(1, [], [])
            slurm.jobs.clear()
            slurm.now += 20


def test_a_refusal_is_fatal_only_with_no_job_at_all(slurm, caplog):
    slurm.limit = 0
    with pytest.raises(RunError, match="refused a job: QOSMax"):
        slurm.queue.adapt(1000, [], [])
    slurm.limit = 2
    slurm.queue.adapt(1000, [], [])
    slurm.queue.adapt(1000, [], [])
    assert len(slurm.jobs) == 2
    assert caplog.text.count("so 2 go on") == 1
