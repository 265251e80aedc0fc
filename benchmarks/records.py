"""Spectra: their error and their speed. Reading: its time against the length of a record.

python benchmarks/records.py [--only accuracy|spectra|reading]

The accuracy is against SciPy's discretisation and, if it is installed, against eqsig.
"""

import argparse
import importlib.util
import math
import sys
import time
from dataclasses import replace

import numpy as np
from scipy import signal

from quakesweep.records import response_spectrum
from quakesweep.records.p695 import p695_records
from quakesweep.records.readers import Given, RecordFile
from quakesweep.records.writing import as_text
from quakesweep.units import G

PERIODS = np.geomspace(0.05, 5, 100)
USUAL_LENGTH = 10_000


def finer(record, times, rest):
    """The record at a shorter step, from rest, and followed by `rest` seconds of it."""
    ground = np.pad(record.acceleration, (1, math.ceil(rest / record.dt)))
    steps = np.arange(len(ground))
    return np.interp(np.arange(steps[-1] * times) / times, steps, ground), record.dt / times


def by_scipy(record):
    for period in PERIODS:
        ground, dt = finer(record, math.ceil(200 * record.dt / period), period)
        omega = 2 * math.pi / period
        top, bottom, _ = signal.cont2discrete(([omega**2], [1, 0.1 * omega, omega**2]), dt, "foh")
        yield np.abs(signal.lfilter(top[0], bottom, ground)).max()


def by_eqsig(record):
    from eqsig.sdof import pseudo_response_spectra

    ground, dt = finer(record, math.ceil(50 * record.dt / PERIODS[0]), PERIODS[-1] / 2)
    return pseudo_response_spectra(ground, dt, PERIODS, 0.05)[2]


def accuracy():
    records = p695_records("far-field")
    oracles = {"SciPy": (by_scipy, records)}
    if importlib.util.find_spec("eqsig"):
        oracles["eqsig"] = by_eqsig, records[::6]  # it steps in Python
    errors = []
    for name, (oracle, some) in oracles.items():
        ratios = [response_spectrum(r, PERIODS) / list(oracle(r)) for r in some]
        errors.append(np.abs(np.subtract(ratios, 1)).max())
        print(f"{len(some)} records at 100 periods: within {errors[-1]:.2%} of {name} (aim 0.5%)")
    return max(errors) < 0.005


def least_seconds(work, repeats):
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def spectra():
    records = p695_records("far-field")
    # Copies, since a record remembers its spectrum.
    seconds = least_seconds(lambda: [response_spectrum(replace(r), PERIODS) for r in records], 3)
    print(f"{len(records)} records at 100 periods: {seconds:.2f} s (aim 2 s)")
    return seconds < 2


def as_peer(record):
    values = record.acceleration / G
    rows = ("".join(f"{v:15.7E}" for v in values[i : i + 5]) for i in range(0, len(values), 5))
    size = f"NPTS= {len(values)}, DT= {record.dt} SEC"
    return "\n".join(["PEER", "Title", "ACCELERATION IN UNITS OF G", size, *rows])


def as_spreadsheet(record):
    return as_text(record).replace(",", ";").replace(".", ",")


def reading_seconds(write, length):
    """For one file. Short ones are read several times, to be timed over as long a span."""
    record = p695_records("far-field")[0]
    data = write(replace(record, acceleration=np.resize(record.acceleration, length))).encode()
    files = [data] * (10 * USUAL_LENGTH // length)
    seconds = least_seconds(lambda: [RecordFile.parse(f, "a").first(Given()) for f in files], 5)
    return seconds / len(files)


def reading():
    ratios = []
    for name, write in {"PEER": as_peer, "CSV": as_text, "decimal commas": as_spreadsheet}.items():
        usual, long = (reading_seconds(write, times * USUAL_LENGTH) for times in (1, 10))
        ratios.append(long / usual)
        print(f"{name}: ten times {USUAL_LENGTH:,} samples take {ratios[-1]:.1f} times as long")
    return max(ratios) < 15


if __name__ == "__main__":
    parts = {part.__name__: part for part in (accuracy, spectra, reading)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    met = [part() for name, part in parts.items() if only in (None, name)]
    sys.exit(0 if all(met) else 1)
