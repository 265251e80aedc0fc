"""Every fault in turn on a small study with the real solver. Each must end in the same cube.

python benchmarks/faults.py [--kills 20] [--seed 1]
"""

import argparse
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from quakesweep.storage import Folder
from quakesweep.workflows.tasks import Analyses
from tests.workflows import faults
from tests.workflows.studies import count_runs, tables

FRAME = {"archetype": "mrf", "storeys": 2, "bays": [6.0, 6.0]}


def study(records, **changes):
    suite = {"suite": "p695-far-field", "count": records}
    return tables(frame=FRAME, records=suite, cluster={"workers": 2}, **changes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:

        def at(attempt, name):
            return replace(attempt, out=Path(folder, name))

        # Stored runs come in batches, so a study must be long to be killed often.
        long = faults.Attempt(
            study(20, sweep=None, ida={"mode": "curves", "runs": 12}),
            Analyses(),
            Path(folder, "long"),
        )
        short = replace(
            at(long, "short"), tables=study(3, ida={"mode": "stripes", "levels": [1, 3, 9]})
        )
        long_cube, cube = long.run(), short.run()
        print(f"undisturbed: {count_runs(long_cube)} and {count_runs(cube)} runs", flush=True)
        size = Folder(short.out).analyses.stat().st_size
        shutil.copytree(short.out, Path(folder, "cut"))
        scenarios = {
            f"{arguments.kills} kills of the driver": lambda: faults.kill_driver(
                at(long, "kills").watching(seconds=0.2), long_cube, arguments.kills, arguments.seed
            ),
            "killed solvers": lambda: faults.kill_solvers(at(short, "solvers"), cube),
            "a killed worker": lambda: faults.kill_workers(at(short, "worker"), cube),
            "a solver that exits": lambda: faults.break_solver(at(short, "exit"), cube, "exit", 60),
            "a solver that hangs": lambda: faults.break_solver(at(short, "hang"), cube, "hang", 5),
            "a full disk": lambda: faults.fill_disk(at(short, "full"), cube, size),
            "a truncated store": lambda: faults.truncate_store(
                at(short, "cut"), cube, arguments.seed
            ),
        }
        for name, scenario in scenarios.items():
            print(f"ok  {name}: {scenario()}", flush=True)


if __name__ == "__main__":
    main()
