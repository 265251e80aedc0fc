"""IDA beside the customary script, in CPU seconds of one process.

    python -m benchmarks.ida_speed [FRAME ...] [--records N]

The product's side includes what it needs before its first run: the pushover and the guesses.
"""

import argparse
import time
from dataclasses import replace
from statistics import fmean

from benchmarks import customary
from benchmarks.ida_frames import COLLAPSE, Frame, capacity, search, silence_solver
from quakesweep.records import response_spectrum
from quakesweep.units import G
from quakesweep.workflows.ida import Trial


def baseline(frame, record):
    """The record's capacity as a scale factor, and the runs that found it, by scale."""
    unit, runs = response_spectrum(record, frame.modes.periods[:1])[0] / G, {}

    def run(intensity):
        scale = intensity / unit
        runs[scale] = customary.time_history(
            frame.model, frame.modes, record, scale, COLLAPSE.drift
        )
        return runs[scale]

    return customary.capacity(run) / unit, runs


def product(frame, mode):
    """The traces of one search over the records, and all the CPU time that it took."""
    del frame.pushover
    started = time.process_time()
    traces = search(frame.plan(mode).searches(), frame.shake)
    return traces, time.process_time() - started


def row(name, runs, records, seconds=None, customary_seconds=None):
    steps, in_runs = sum(run.steps for run in runs), sum(run.cpu_seconds for run in runs)
    seconds = seconds or in_runs
    ratio = f"{customary_seconds / seconds:.0f}" if customary_seconds else ""
    print(
        f"| {name} | {1e6 * in_runs / steps:.0f} | {steps / len(runs):.0f} "
        f"| {len(runs) / records:.1f} | {seconds / records:.2f} | {ratio} |",
        flush=True,
    )
    return seconds


def compare(name, count):
    frame = Frame(name)
    every = frame.suite.records
    records = tuple(every[round(n * len(every) / count)] for n in range(count))
    frame.suite = replace(frame.suite, records=records)
    frame.plan("capacity")  # loads the libraries of both sides
    print(f"\n{name}: T1 = {frame.modes.periods[0]:.2f} s; {' '.join(r.name for r in records)}")
    print("| | us a step | steps a run | runs a record | CPU s a record | times cheaper |")

    found = [baseline(frame, record) for record in records]
    runs = [run for _, by_scale in found for run in by_scale.values()]
    whole = row("customary", runs, count)
    trials = [Trial(n, scale, tail=True) for n, (_, runs) in enumerate(found) for scale in runs]
    row("the same runs", [frame.shake(trial) for trial in trials], count, None, whole)
    for mode in ("p695", "capacity"):
        traces, seconds = product(frame, mode)
        runs_of_mode = [run for trace in traces for run in trace.responses.values()]
        row(mode, runs_of_mode, count, seconds, whole)
    ratios = [capacity(trace) / theirs for trace, (theirs, _) in zip(traces, found, strict=True)]
    print("Capacities over the customary ones:", " ".join(f"{ratio:.2f}" for ratio in ratios))
    print(f"Customary runs not converged: {fmean(r.outcome.is_solver_failure for r in runs):.1%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frames", nargs="*", default=["mrf-4", "mrf-8", "cbf-4"])
    parser.add_argument("--records", type=int, default=5, help="spread over the far-field set")
    arguments = parser.parse_args()
    with silence_solver():
        for frame_name in arguments.frames:
            compare(frame_name, arguments.records)
