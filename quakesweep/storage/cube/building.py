"""From a journal and its store to the cube."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from quakesweep.assessment import assess
from quakesweep.codes.en1998_3 import LIMIT_STATES
from quakesweep.storage import CaseEntry, CaseStatus, Entry, Store, Sweep, codec, keys
from quakesweep.storage.cube import variables
from quakesweep.storage.cube.idle import idle_notices
from quakesweep.storage.cube.netcdf import FORMAT_VERSION
from quakesweep.storage.cube.variables import Variable
from quakesweep.units import G

_BLANKS: dict[str, tuple[Any, Any]] = {
    "float": (np.nan, np.float64),
    "single": (np.nan, np.float32),
    "count": (0, np.int32),
    "flag": (False, np.bool_),
    "text": ("", object),
}


class _Listed(NamedTuple):
    """A record as a suite lists it."""

    name: str
    pair: str
    digest: str


def build_cube(sweep: Sweep, store: Store) -> xr.Dataset:
    """With all that the assessment derives. What a case lacks is NaN or empty."""
    raw = _Builder(sweep, store).dataset()
    # Arithmetic can strip coordinates of their attributes.
    cube = assess(raw).assign_coords(raw.coords)
    notices = [*json.loads(cube.attrs["notices"]), *idle_notices(cube, sweep.layout["keys"])]
    return cube.assign_attrs(notices=json.dumps(notices))


class _Builder:
    def __init__(self, sweep: Sweep, store: Store) -> None:
        self._sweep, self._store = sweep, store
        self._shared: dict[str, Entry] = {}
        self._cases = {
            n: case for n, case in sorted(sweep.cases.items()) if self._is_whole(n, case)
        }
        self._runs = {number: sweep.runs_of(number) for number in self._cases}
        cases = self._cases.values()
        self._patterns = _places(pattern for case in cases for pattern in case.pushover_keys)
        suites = dict.fromkeys(case.suite_key for case in cases if case.suite_key)
        self._records = _places(record for key in suites for record in self._suite(key))
        self._responses = {
            name: units for case in cases for name, units in case.facts.get("responses", {}).items()
        }
        self._arrays: dict[str, NDArray[Any]] = {}

    def dataset(self) -> xr.Dataset:
        labels, wanted = self._labels(), dict(variables.OF_EVERY_CASE)
        wanted |= variables.OF_PUSHOVERS if self._patterns else {}
        wanted |= variables.OF_RUNS if self._records else {}
        if any("three_d_factor" in case.facts for case in self._cases.values()):
            wanted |= variables.OF_SCRIPTS
        wanted |= variables.OF_RESPONSES if self._records and self._responses else {}
        shape = self._sweep.shape
        for name, variable in wanted.items():
            sizes = [len(labels[dimension]) for dimension in variable.dimensions]
            self._arrays[name] = np.full((math.prod(shape), *sizes), *_BLANKS[variable.kind])
        self._arrays["case_status"][:] = CaseStatus.UNFINISHED.value
        for number, case in self._cases.items():
            self._fill_case(number, case)
            self._fill_pushovers(number, case)
            if case.suite_key:
                self._fill_runs(number, case)
        axes = tuple(self._sweep.layout["dimensions"])
        data = {
            name: _described(wanted[name], axes, array.reshape(shape + array.shape[1:]))
            for name, array in self._arrays.items()
        }
        used = {dimension for variable in wanted.values() for dimension in variable.dimensions}
        coordinates = {
            name: xr.Variable(
                name,
                labels[name],
                {"units": "1", "long_name": long_name, "size": len(labels[name])},
            )
            for name, long_name in variables.AXES.items()
            if name in used
        }
        if "script_response" in used:
            units = np.array(list(self._responses.values()), object)
            named = {
                "units": "1",
                "long_name": "units of peak_response; empty for the script's own",
            }
            data["script_response_units"] = xr.Variable("script_response", units, named)
        return xr.Dataset(
            data | self._accelerograms(),
            self._sweep_coordinates() | coordinates,
            self._attributes(),
        )

    def _is_whole(self, number: int, case: CaseEntry) -> bool:
        """False if damage to the store or the journal took any part of it."""
        needed = [case.settings_key, case.design_key, case.modes_key, case.suite_key]
        needed += [*case.pushover_keys.values(), *(r.key for r in self._sweep.runs.get(number, ()))]
        if case.suite_key in self._store:
            needed += [keys.record(record.digest) for record in self._suite(case.suite_key)]
        return all(key in self._store for key in needed if key)

    def _get(self, key: str) -> Entry:
        return self._store.get(key) or {}

    def _get_shared(self, key: str) -> Entry:
        if key not in self._shared:
            self._shared[key] = self._get(key)
        return self._shared[key]

    def _suite(self, key: str) -> list[_Listed]:
        return list(map(_Listed._make, self._get_shared(key)["records"]))

    def _labels(self) -> dict[str, NDArray[Any]]:
        cases = self._cases.values()
        storeys = max((len(case.facts.get("floor_mass", ())) for case in cases), default=0)
        curves = {key for case in cases for key in case.pushover_keys.values()}
        steps = max(
            (len(codec.unpack(e["shear"])) for e in map(self._get, curves) if "shear" in e),
            default=1,
        )
        per_record = (Counter(link.record for link in links) for links in self._runs.values())
        runs = max((count for counts in per_record for count in counts.values()), default=1)
        return {
            "storey": np.arange(1, max(storeys, 1) + 1),
            "mode": np.arange(1, max(storeys, 1) + 1),
            "pattern": np.array(list(self._patterns), str),
            "step": np.arange(steps),
            "limit_state": np.array(LIMIT_STATES),
            "record": np.array(_distinct(record.name for record in self._records), str),
            "run": np.arange(runs),
            "script_response": np.array(list(self._responses), str),
        }

    def _put(self, name: str, place: tuple[Any, ...], values: Any) -> None:
        """Into the first corner of what `place` selects."""
        self._arrays[name][(*place, *map(slice, np.shape(values)))] = values

    def _fill_case(self, number: int, case: CaseEntry) -> None:
        values = {"case_status": case.status, "case_message": case.message}
        values |= self._get_shared(case.settings_key) | case.facts
        values["design"] = self._get(case.design_key).get("summary", "")
        for name, value in values.items():
            if name in self._arrays:
                self._put(name, (number,), value)
        if case.modes_key:
            modes = codec.decode_modes(self._get(case.modes_key))
            self._put("period", (number,), modes.periods)
            self._put("period_first_order", (number,), modes.first_order_periods)
            self._put("mode_shape", (number,), modes.shapes)

    def _fill_pushovers(self, number: int, case: CaseEntry) -> None:
        for pattern, key in case.pushover_keys.items():
            place, entry = (number, self._patterns[pattern]), self._get(key)
            self._put("pushover_key", place, key)
            self._put("pushover_outcome", place, entry["outcome"])
            self._put("pushover_message", place, entry["message"])
            if "shear" in entry:
                floors = codec.unpack(entry["displacements"])
                drifts = np.diff(floors, prepend=0.0) / case.facts["storey_height"]
                self._put("pushover_shear", place, codec.unpack(entry["shear"]))
                self._put("pushover_displacement", place, floors[:, -1])
                self._put("pushover_drift", place, drifts)
                self._put("pushover_slip_shear", place, entry.get("slip_shear", np.nan))
            if "demand" in entry:
                self._put("pushover_demand", place, codec.unpack(entry["demand"]))
                self._put("pushover_critical_component", place, entry["critical"])

    def _fill_runs(self, number: int, case: CaseEntry) -> None:
        arrays = self._arrays
        rows = [self._records[record] for record in self._suite(case.suite_key)]
        arrays["in_suite"][number, rows] = True
        if not case.unit_intensity:
            return
        arrays["unit_intensity"][number, rows] = case.unit_intensity
        taken: Counter[int] = Counter()
        for link in self._runs[number]:
            place = (number, rows[link.record], taken[link.record])
            taken[link.record] += 1
            entry = self._get(link.key)
            run = codec.decode_response(entry)
            arrays["critical_component"][place] = entry.get("critical", "")
            arrays["scale_factor"][place] = link.scale
            arrays["intensity"][place] = link.scale * case.unit_intensity[link.record]
            arrays["outcome"][place], arrays["run_message"][place] = run.outcome.value, run.message
            arrays["run_ending"][place] = run.ending
            arrays["run_first_failure"][place] = run.first_failure
            arrays["run_first_failure_kind"][place] = run.first_failure_kind
            arrays["failure_demand"][place] = run.failure_demand
            arrays["unbalance"][place] = run.unbalance
            arrays["tail"][place] = link.tail
            arrays["steps"][place], arrays["retries"][place] = run.steps, run.retries
            self._put("peak_drift", place, run.peak_drift)
            self._put("residual_drift", place, run.residual_drift)
            self._put("peak_floor_acceleration", place, run.peak_floor_acceleration / G)
            if run.peak_responses:
                peaks = [run.peak_responses.get(name, np.nan) for name in self._responses]
                arrays["peak_response"][place] = peaks
            if run.gauge_demand.size:
                arrays["device_demand"][place] = run.gauge_demand.max(axis=0)
            if run.gauge_energy.size:
                arrays["dissipated_energy"][place] = run.gauge_energy.sum()

    def _accelerograms(self) -> dict[str, Any]:
        if not self._records:
            return {}
        entries = [self._get(keys.record(record.digest)) for record in self._records]
        series = [codec.unpack(entry["acceleration"]) / G for entry in entries]
        values = {
            "pair": [record.pair for record in self._records],
            "record_digest": [record.digest for record in self._records],
            "record_dt": [entry["dt"] for entry in entries],
            "record_npts": list(map(len, series)),
            "record_acceleration": np.concatenate(series),
        }
        return {
            name: _described(variable, (), np.array(values[name], _BLANKS[variable.kind][1]))
            for name, variable in variables.OF_RECORDS.items()
        }

    def _sweep_coordinates(self) -> dict[str, Any]:
        layout = self._sweep.layout
        along = {name: (name, labels) for name, labels in layout["dimensions"].items()}
        coordinates = {}
        for name, (dimension, labels) in (along | layout["coordinates"]).items():
            key, values = layout["keys"].get(name, name), np.array(labels)
            units = variables.units_of_key(key) if values.dtype.kind in "if" else "1"
            coordinates[name] = xr.Variable(dimension, values, {"units": units, "long_name": key})
        return coordinates

    def _attributes(self) -> dict[str, Any]:
        layout, cases = self._sweep.layout, self._cases.values()
        notices = [*layout["notices"], *(notice for case in cases for notice in case.notices)]
        lists = dict.fromkeys(
            (self._get_shared(case.settings_key) | case.facts).get("shortcuts") for case in cases
        )
        shortcuts = [shortcut for text in lists if text for shortcut in json.loads(text)]
        return {
            "format_version": FORMAT_VERSION,
            **layout["attributes"],
            "sweep_dimensions": json.dumps(list(layout["dimensions"])),
            "shortcuts": json.dumps(list(dict.fromkeys(shortcuts))),
            "notices": json.dumps(list(dict.fromkeys(notices))),
        }


def _described(variable: Variable, axes: tuple[str, ...], values: NDArray[Any]) -> Any:
    attributes = {"units": variable.units, "long_name": variable.long_name}
    return xr.Variable(axes + variable.dimensions, values, attributes)


def _places(items: Iterable[Any]) -> Mapping[Any, int]:
    return {item: place for place, item in enumerate(dict.fromkeys(items))}


def _distinct(names: Iterable[str]) -> list[str]:
    """One record scaled to two sites is two accelerograms: "name" and "name (2)"."""
    labels: dict[str, None] = {}
    for name in names:
        label, count = name, 1
        while label in labels:
            count += 1
            label = f"{name} ({count})"
        labels[label] = None
    return list(labels)
