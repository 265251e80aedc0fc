"""How the driver scales, with an instant stand-in for the solver and the real IDA searches.

python benchmarks/scale.py [--runs 20000 200000]
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import xarray as xr

from quakesweep.cluster import pool
from quakesweep.study_file import load_study
from quakesweep.workflows import Runner
from tests.workflows.faults import bare_scheduler, dask_worker
from tests.workflows.stand_ins import INSTANT
from tests.workflows.studies import count_runs, tables

RECORDS, RUNS_PER_RECORD = 40, 10
RUN_SECONDS = (0.2, 1.0)
BUSIEST = 0.8
"""The share of one core that the driver may use and still keep up."""


def plan(runs, first_damping=0.01):
    cases = max(runs // (RECORDS * RUNS_PER_RECORD), 1)
    return load_study(
        tables(
            sweep={"damping.ratio": [round(first_damping + 1e-5 * n, 5) for n in range(cases)]},
            records={"suite": "p695-far-field", "count": RECORDS},
            ida={"mode": "curves", "runs": RUNS_PER_RECORD},
        )
    )


def sweep(runs, out):
    """From the plan to the written cube."""
    started, cpu = time.perf_counter(), time.process_time()
    with Runner(study := plan(runs), out, workers=2, analyses=INSTANT) as runner:
        cube = runner.run(study)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return count_runs(cube), seconds, cpu, peak / (1e6 if sys.platform == "darwin" else 1e3)


def open_one_case(out):
    started = time.perf_counter()
    with xr.open_dataset(out / "results.nc") as cube:
        cube.sel(ratio=cube["ratio"][-1]).load()
    return time.perf_counter() - started


def cost_of_a_task(out):
    """As under a job queue: the scheduler in the driver, the worker beyond TCP. One run a task."""
    pool.batch_size = lambda *_: 1
    with bare_scheduler() as cluster, dask_worker(cluster.scheduler_address, "w", "--nthreads=2"):
        warm_up, address = plan(400), cluster.scheduler_address
        with Runner(warm_up, out, scheduler=address, analyses=INSTANT) as runner:
            runner.run(warm_up)
            cpu = time.process_time()
            cube = runner.run(plan(800, first_damping=0.02))
            return (time.process_time() - cpu) / count_runs(cube)


def cores_fed(run_seconds, per_run, per_task):
    """Each batch counts as two tasks, as it may need a model sent ahead of it."""

    def load(cores):
        cost = per_run + 2 * per_task / pool.batch_size(cores, run_seconds)
        return cost * cores / run_seconds

    return next(cores for cores in range(10, 100_000, 10) if load(cores + 10) > BUSIEST)


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        return executor.submit(function, *arguments).result()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, nargs=2, default=[20_000, 200_000])
    sizes, times = parser.parse_args().runs, []
    with tempfile.TemporaryDirectory() as folder:
        print("| Runs | Seconds | Runs a second | Driver's peak (MB) | Store (MB) | Cube (MB) |")
        print("|---:" * 6 + "|")
        for number, size in enumerate(sizes):
            out = Path(folder, str(number))
            runs, seconds, cpu, peak = in_new_process(sweep, size, out)
            times.append(seconds)
            store = sum(path.stat().st_size for path in (out / "store").iterdir()) / 1e6
            cube = (out / "results.nc").stat().st_size / 1e6
            row = (runs, seconds, runs / seconds, peak, store, cube)
            print("|", " | ".join(f"{value:,.0f}" for value in row), "|", flush=True)
        opening = in_new_process(open_one_case, out)
        per_run = cpu / runs
        per_task = in_new_process(cost_of_a_task, Path(folder, "tasks")) - per_run
    growth, allowed = times[1] / times[0], 1.2 * sizes[1] / sizes[0]
    checks = {
        f"time grows {growth:.1f}-fold (at most {allowed:g})": growth <= allowed,
        f"the driver peaks at {peak:.0f} MB (under 2000)": peak < 2000,
        f"{runs / seconds:.0f} runs a second (at least 500)": runs / seconds >= 500,
        f"opening the cube and loading a case takes {opening:.2f} s (under 2)": opening < 2,
    }
    for text, passed in checks.items():
        print("ok  " if passed else "MISS", text)
    print(f"The driver's CPU: {1e3 * per_run:.2f} ms a run and {1e3 * per_task:.1f} ms a task.")
    for length in RUN_SECONDS:
        print(f"With runs of {length:g} s it feeds {cores_fed(length, per_run, per_task)} cores.")
    return not all(checks.values())


if __name__ == "__main__":
    sys.exit(main())
