"""Cubes of imaginary frames whose capacities are known exactly."""

import json

import numpy as np
import xarray as xr

from quakesweep.assessment import P695Settings

PERIOD = 1.0
MASS = 100.0
PEAK = 400.0
YIELD = PEAK / MASS * (PERIOD / (2 * np.pi)) ** 2
SET_INTENSITY = 0.35
LEVELS = 0.1 * 1.04 ** np.arange(130)
PAIRS = [f"pair {i // 2}" for i in range(44)]
MEDIAN, BETA, CORRELATION = 1.5, 0.4, 0.6


def record_sets(count):
    """Samples of 44 capacities, correlated within each pair."""
    generator = np.random.default_rng(2024)
    shared = generator.standard_normal((count, 22)).repeat(2, axis=1)
    own = generator.standard_normal((count, 44))
    return MEDIAN * np.exp(BETA * (CORRELATION**0.5 * shared + (1 - CORRELATION) ** 0.5 * own))


def coverage(intervals, truth):
    return np.mean([low <= truth <= high for low, high in intervals])


def lognormal(median, beta=0.4, count=44):
    """Capacities in g whose counted median is exactly `median`."""
    scatter = np.random.default_rng(1).standard_normal(count)
    return median * np.exp(beta * (scatter - np.sort(scatter)[(count - 1) // 2]))


def frame(capacities, levels=LEVELS, ductility=8.0, **changes):
    """A one-storey frame with S_MT = 0.9 g. Its drift is 1 % per 0.25 g until it collapses."""
    capacities, levels = np.asarray(capacities, float), np.asarray(levels, float)
    intensity = np.tile(levels, (len(capacities), 1))
    stable = intensity < capacities[:, None]
    drift = np.where(stable, 0.04 * intensity, 0.5)
    runs = ("record", "run")
    variables = {
        "case_status": "done",
        "code_period": PERIOD,
        "corner_period": 0.6,
        "intensity_period": PERIOD,
        "mce_intensity": 0.9,
        "design_intensity": 0.6,
        "set_intensity": SET_INTENSITY,
        "design_base_shear": PEAK / 2,
        "design_q": 4.0,
        "damping_ratio": 0.05,
        "steel_mass": 10.0,
        "sdc": "Dmax",
        "record_set": "far-field",
        "ida_mode": "capacity",
        "ida_scaling": "set",
        "p695_settings": P695Settings().model_dump_json(),
        "period": ("mode", [PERIOD]),
        "mode_shape": (("mode", "storey"), [[0.1]]),
        "floor_mass": ("storey", [MASS]),
        "storey_height": ("storey", [3.5]),
        "pushover_shear": (("pattern", "step"), [[0, PEAK, PEAK, 0.6 * PEAK]]),
        "pushover_displacement": (
            ("pattern", "step"),
            [YIELD * np.array([0, 1, ductility - 0.5, ductility + 0.5])],
        ),
        "pushover_outcome": ("pattern", ["collapsed"]),
        "pair": ("record", [f"pair {i // 2}" for i in range(len(capacities))]),
        "intensity": (runs, intensity, {"units": "g"}),
        "scale_factor": (runs, intensity / SET_INTENSITY),
        "outcome": (runs, np.where(stable, "stable", "collapsed").astype(object)),
        "peak_drift": ((*runs, "storey"), drift[..., None]),
        "device_demand": ((*runs, "limit_state"), drift[..., None] / [0.01, 0.03, 0.04]),
    }
    coordinates = {
        "record": [f"r{i}" for i in range(len(capacities))],
        "mode": [1],
        "storey": [1],
        "pattern": ["modal"],
        "limit_state": ["damage-limitation", "significant-damage", "near-collapse"],
    }
    return xr.Dataset(variables | changes, coordinates)


def sweep(axis, frames):
    """The frames of a dict side by side, along a sweep axis labelled by its keys."""
    cube = xr.concat(list(frames.values()), axis, data_vars="all", join="outer")
    for name in {"pair", "record_dt", "record_npts", "record_acceleration"} & set(cube):
        cube[name] = cube[name].isel({axis: 0})
    return cube.assign_coords({axis: list(frames)})


def with_sines(cube, amplitudes=SET_INTENSITY):
    """Give each record 20 cycles of a sine of 1 s, with these amplitudes in g."""
    count, wave = cube.sizes["record"], np.sin(2 * np.pi * np.arange(1001) * 0.02)
    return cube.assign(
        record_dt=("record", np.full(count, 0.02)),
        record_npts=("record", np.full(count, len(wave))),
        record_acceleration=("sample", np.outer(np.broadcast_to(amplitudes, count), wave).ravel()),
    )


def with_failures(cube, intensities, kind="brace", ending="drift"):
    """A component of this kind breaks in every run from each record's given intensity on."""
    broke = cube.intensity >= xr.DataArray(np.asarray(intensities, float), dims="record")
    return cube.assign(
        run_ending=xr.where(cube.outcome == "collapsed", ending, "").astype(object),
        run_first_failure=xr.where(broke, f"{kind} 1.2a", "").astype(object),
        run_first_failure_kind=xr.where(broke, kind, "").astype(object),
        failure_demand=broke * 1.0,
    )


def under_gravity(cube):
    """The frame with a column that fails before any lateral load."""
    first_row = np.array([[0, np.nan, np.nan, np.nan]])
    fallen = cube.assign(outcome=cube.outcome.copy(data=np.full(cube.outcome.shape, "collapsed")))
    return with_failures(fallen, np.zeros(cube.sizes["record"]), "column", "column").assign(
        outcome=xr.full_like(cube.outcome, "component-failed"),
        pushover_shear=(("pattern", "step"), first_row),
        pushover_displacement=(("pattern", "step"), first_row),
        pushover_outcome=("pattern", ["component-failed"]),
    )


def design(failed=(), **facts):
    """The JSON of a design that fails the named checks."""
    checks = [{"name": name, "value": 2.0, "limit": 1.0, "passed": False} for name in failed]
    checks.append({"name": "theta", "value": 0.1, "limit": 0.3, "passed": True})
    return json.dumps({"checks": checks} | facts)
