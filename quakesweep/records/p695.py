"""The record sets of FEMA P695, normalised as its appendix A does. See data/README.md."""

import csv
from functools import cache
from importlib.resources import files
from typing import Literal, TypeAlias

import numpy as np

from quakesweep.records.record import Record
from quakesweep.units import G

SetName: TypeAlias = Literal["far-field", "near-field"]


@cache
def p695_records(name: SetName) -> tuple[Record, ...]:
    """In the order of the report's tables, each pair's components side by side."""
    data = files("quakesweep.records") / "data"
    rows = csv.DictReader((data / f"p695-{name}.csv").read_text(encoding="utf-8").splitlines())
    with (data / f"p695-{name}.npz").open("rb") as stream, np.load(stream) as series:
        return tuple(
            Record(
                row["name"],
                float(row["dt"]),
                series[row["name"]].astype(float) * (float(row["normalisation"]) * G),
                row["pair"],
            )
            for row in rows
        )
