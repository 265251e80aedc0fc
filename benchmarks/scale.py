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

from quakesweep.workflows import Runner
from quakesweep.workflows.study_file import load_study
from tests.workflows.stand_ins import INSTANT, watched
from tests.workflows.studies import count_runs, tables

RECORDS, RUNS_PER_RECORD = 40, 10
PACED_SECONDS, PACED_WORKERS = 0.1, 16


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


def driver_cost_of_paced_runs(out):
    """Runs of a real length go in small batches, and so cost the driver more than instant ones."""
    analyses = watched(seconds=PACED_SECONDS)
    with Runner(warm_up := plan(400), out, workers=PACED_WORKERS, analyses=analyses) as runner:
        runner.run(warm_up)
        cpu = time.process_time()
        cube = runner.run(plan(2400, first_damping=0.02))
        return (time.process_time() - cpu) / count_runs(cube)


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, nargs=2, default=[20_000, 200_000])
    sizes, times = parser.parse_args().runs, []
    with tempfile.TemporaryDirectory() as folder:
        print("   runs  seconds  runs/s  driver CPU s  driver MB  store MB  cube MB")
        for number, size in enumerate(sizes):
            out = Path(folder, str(number))
            runs, seconds, cpu, peak = in_new_process(sweep, size, out)
            times.append(seconds)
            store = sum(path.stat().st_size for path in (out / "store").iterdir()) / 1e6
            cube = (out / "results.nc").stat().st_size / 1e6
            print(
                f"{runs:7} {seconds:8.1f} {runs / seconds:7.0f} {cpu:13.1f} {peak:10.0f} "
                f"{store:9.0f} {cube:8.0f}"
            )
        opening = in_new_process(open_one_case, out)
        cost = in_new_process(driver_cost_of_paced_runs, Path(folder, "paced"))
    growth, allowed = times[1] / times[0], 1.2 * sizes[1] / sizes[0]
    checks = {
        f"time grows {growth:.1f}-fold (at most {allowed:g})": growth <= allowed,
        f"the driver peaks at {peak:.0f} MB (under 2000)": peak < 2000,
        f"{runs / seconds:.0f} runs a second (at least 500)": runs / seconds >= 500,
        f"opening the cube and loading a case takes {opening:.2f} s (under 2)": opening < 2,
    }
    for text, passed in checks.items():
        print("ok  " if passed else "MISS", text)
    print(
        f"A run of {PACED_SECONDS} s costs the driver {1e3 * cost:.2f} ms of CPU: "
        f"one driver can feed about {PACED_SECONDS / cost:.0f} cores with such runs."
    )
    return not all(checks.values())


if __name__ == "__main__":
    sys.exit(main())
