"""Two workers against one, and a worker's memory over many runs, with the real solver.

python benchmarks/workers.py [--only throughput|memory] [--runs 2000]

Throughput needs two idle cores.
"""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

import psutil

from quakesweep.study_file import load_study
from quakesweep.workflows import Runner, run_study, status

RECORDS = 44


def plan(ida, count=RECORDS):
    return load_study(
        {
            "frame": {"archetype": "mrf", "storeys": 4},
            "records": {"suite": "p695-far-field", "count": count},
            "ida": ida,
        }
    )


def timed(workers, out):
    """Runs a second over a whole IDA, up to the written cube, once the solvers have started."""
    warm_up, study = plan({"mode": "stripes", "levels": [0.1]}, count=12), plan({"mode": "curves"})
    with Runner(study, out, workers=workers) as runner:
        runner.run(warm_up)
        started, cpu = time.perf_counter(), time.process_time()
        cube = runner.run(study)
        seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    runs, solving = int((cube["outcome"] != "").sum()), status(out).cpu_seconds
    print(
        f"{workers} worker(s): {runs} runs of {solving / runs:.3f} s in {seconds:.1f} s; "
        f"the driver and dask used {cpu:.2f} s of CPU, {cpu / solving:.1%} of the solvers'"
    )
    return runs / seconds, cube


def throughput(folder):
    (one, cube), (two, other) = (timed(workers, folder / str(workers)) for workers in (1, 2))
    return {
        f"two workers give {two / one:.2f} times the throughput (at least 1.8)": two / one >= 1.8,
        "their cubes are identical": cube.identical(other),
    }


def memory(folder, runs):
    """Of the solver's process. The dask worker is counted too, here with the driver inside it."""
    levels = -(-runs // RECORDS)
    study = plan({"mode": "stripes", "levels": [8 * (n + 1) / levels for n in range(levels)]})
    this, samples, solvers = psutil.Process(), [], set()

    def measure(progress):
        try:
            for solver in this.children():
                if progress.runs_done:
                    samples.append((solver.memory_info().rss / 1e6, this.memory_info().rss / 1e6))
                    solvers.add(solver.pid)
        except psutil.NoSuchProcess:
            pass  # it was being replaced

    run_study(study, folder / "memory", workers=1, progress=measure)
    fifth = max(len(samples) // 5, 1)
    parts = [samples[n * fifth : (n + 1) * fifth] for n in range(5)]
    for name, column in (("solver", 0), ("driver and dask", 1)):
        sizes = (statistics.mean(sample[column] for sample in part) for part in parts)
        print(f"MB of the {name}, by fifths of the time:", *(f"{size:.0f}" for size in sizes))
    print(f"{levels * RECORDS} runs took {len(solvers)} solver process(es)")
    peak = max(map(sum, samples))
    growth = statistics.mean(map(sum, parts[-1])) / statistics.mean(map(sum, parts[1])) - 1
    return {
        f"together they peak at {peak:.0f} MB (under 500)": peak < 500,
        f"they grow {growth:.1%} from the second fifth to the last (under 10 %)": growth < 0.1,
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["throughput", "memory"])
    parser.add_argument("--runs", type=int, default=2000, help="for the memory part")
    arguments, checks = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as folder:
        if arguments.only != "memory":
            checks |= throughput(Path(folder))
        if arguments.only != "throughput":
            checks |= memory(Path(folder), arguments.runs)
    for text, passed in checks.items():
        print("ok  " if passed else "MISS", text)
    return not all(checks.values())


if __name__ == "__main__":
    sys.exit(main())
