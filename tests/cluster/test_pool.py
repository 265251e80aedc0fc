import os
import shutil
import subprocess
from collections import Counter, deque

import pytest
from distributed import Client, Security

from quakesweep.cluster import connection, pool
from quakesweep.cluster.worker.messages import Job
from quakesweep.errors import InputError
from quakesweep.workflows import RunError
from tests.workflows.faults import assert_same, bare_scheduler, dask_worker
from tests.workflows.stand_ins import watched
from tests.workflows.studies import count_runs, run, run_on_dask, tables


@pytest.fixture(scope="module")
def local_cube(tmp_path_factory):
    return run(tmp_path_factory.mktemp("local"))


def test_a_users_client_gets_each_value_once_and_few_tasks(tmp_path, local_cube, monkeypatch):
    shared, in_flight, pin = Counter(), [], pool.Pool._pin

    def counting(self, worker, kind, function, *values):
        in_flight.append(len(worker.tasks))
        if kind == "shared":
            shared[worker.address, values[0]] += 1
        return pin(self, worker, kind, function, *values)

    monkeypatch.setattr(pool.Pool, "_pin", counting)
    with bare_scheduler(n_workers=2, threads_per_worker=1) as cluster, Client(cluster) as client:
        assert_same(run_on_dask(tmp_path, watched(seconds=0.02), client=client), local_cube)
        assert client.submit(abs, -1).result() == 1, "the client is still the user's"
    assert set(shared.values()) == {1}
    assert len({address for address, _ in shared}) == 2
    assert max(in_flight) < 2 < count_runs(local_cube)


def test_a_worker_with_another_solver_is_refused_by_name(tmp_path, local_cube, caplog):
    metadata = tmp_path / "site/openseespylinux-3.5.1.dist-info/METADATA"
    metadata.parent.mkdir(parents=True)
    metadata.write_text("Metadata-Version: 2.1\nName: openseespylinux\nVersion: 3.5.1\n")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    refusal = r"Worker 'node-7' at tcp://\S+ is refused: it has OpenSeesPy 3\.5\.1 where the driver"
    with (
        bare_scheduler(threads_per_worker=1) as cluster,
        dask_worker(cluster.scheduler_address, "node-7", environment=environment),
    ):
        with pytest.raises(InputError, match=refusal):
            run_on_dask(tmp_path / "out", scheduler=cluster.scheduler_address)
        cluster.scale(1)
        cluster.wait_for_workers(2)
        assert_same(run_on_dask(tmp_path / "out", scheduler=cluster.scheduler_address), local_cube)
    assert "'node-7'" in caplog.text


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_tls_settings_reach_the_scheduler(tmp_path, local_cube, monkeypatch):
    cert, key = str(tmp_path / "cert.pem"), str(tmp_path / "key.pem")
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"]
    subprocess.run([*command, "-keyout", key, "-out", cert], check=True, capture_output=True)
    files = {
        f"tls_{role}_{part}": path
        for role in ("client", "scheduler", "worker")
        for part, path in (("cert", cert), ("key", key))
    }
    security = Security(tls_ca_file=cert, require_encryption=True, **files)
    monkeypatch.setattr(connection, "_CONNECT_SECONDS", 3)
    with bare_scheduler(
        protocol="tls://", security=security, n_workers=1, threads_per_worker=1
    ) as cluster:
        table = {"scheduler": cluster.scheduler_address}
        with pytest.raises(RunError, match="TLS keys"):
            run_on_dask(tmp_path / "out", study=tables(cluster=table))
        table |= {"tls_ca_file": cert, "tls_cert": cert, "tls_key": key}
        assert_same(run_on_dask(tmp_path / "out", study=tables(cluster=table)), local_cube)


def test_a_job_that_is_lost_with_worker_after_worker_is_given_up():
    job, ready = Job("run/1", "", print, (), is_run=True), deque()
    replies = [pool._put_back(deque([job]), ready) for _ in range(5)]
    assert (replies[:4], len(ready)) == ([[]] * 4, 4)
    assert "lost with 5 workers" in replies[4][0][1].text


def test_batches_grow_with_the_cluster_but_the_runs_in_flight_are_bounded():
    assert [pool.batch_size(cores, 0.25) for cores in (0, 2, 100, 2000)] == [2, 2, 16, 5]
    assert pool.batch_size(100, 60.0) == 1


def test_a_missing_queue_or_interface_is_explained(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    for interface, message in [("lo", "has no 'sbatch'"), ("ib9", "has no 'ib9'. Choose from")]:
        with pytest.raises(InputError, match=message):
            run_on_dask(tmp_path, study=tables(cluster={"kind": "slurm", "interface": interface}))
