"""The records that a cube carries."""

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from quakesweep.assessment._arrays import require_runs
from quakesweep.assessment.case_inputs import flat, study_values
from quakesweep.errors import AssessmentError
from quakesweep.records import Record
from quakesweep.records.p695 import p695_records
from quakesweep.units import G


def stored_records(cube: xr.Dataset) -> list[Record]:
    """At a scale factor of 1."""
    require_runs(cube)
    lengths, samples = cube["record_npts"].values, cube["record_acceleration"].values
    if lengths.ndim != 1 or lengths.sum() != samples.size:
        raise AssessmentError("Change the intensity measure first, and select records afterwards.")
    series = np.split(samples.astype(float) * G, np.cumsum(lengths.astype(int))[:-1])
    names, steps, pairs = (cube[name].values for name in ("record", "record_dt", "pair"))
    return [
        Record(str(name), float(dt), values, str(pair))
        for name, dt, values, pair in zip(names, steps, series, pairs, strict=True)
    ]


def other_components(
    cube: xr.Dataset, records: list[Record]
) -> tuple[list[Record], NDArray[np.intp]]:
    """A pool that starts with `records`, and [case, record] places in it of their other components.

    A record without one points to itself.
    """
    kinds = flat(cube, cube["record_set"])
    members = np.ones((len(kinds), len(records)), bool)
    if "in_suite" in cube:
        members = np.reshape(flat(cube, cube["in_suite"]), members.shape)
    # Components that were each scaled by a factor of their own are no longer one ground motion.
    scaling = zip(*(study_values(cube, f"records.{key}") for key in ("target", "fit")), strict=True)
    apart = [bool(target) and fit != "together" for target, fit in scaling]
    pool, found = list(records), {}
    rows = np.tile(np.arange(len(records)), (len(kinds), 1))
    for case, kind in enumerate(kinds):
        if not apart[case]:
            key = kind, members[case].tobytes()
            if key not in found:
                found[key] = _partners(pool, members[case], kind)
            rows[case] = found[key]
    return pool, rows


def _partners(pool: list[Record], members: NDArray[np.bool_], kind: Any) -> NDArray[np.intp]:
    """Adds to `pool` the components of a P695 set that `records.count` left out."""
    places = np.arange(len(members))
    whole = p695_records(kind) if kind in ("far-field", "near-field") else ()
    pairs: dict[str, list[int]] = {}
    for place in np.flatnonzero(members).tolist():
        pairs.setdefault(pool[place].pair, []).append(place)
    for pair, own in pairs.items():
        if pair and len(own) == 2:
            places[own] = own[::-1]
        elif pair and len(own) == 1:
            name = pool[own[0]].name.partition(" ")[0]  # the cube may have added " (2)"
            others = [record for record in whole if record.pair == pair and record.name != name]
            if len(others) == 1:
                places[own] = len(pool)
                pool.append(others[0])
    return places
