"""Overstrength and period-based ductility from the capacity curves of a cube."""

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import Array, Flags, described, take, where
from quakesweep.engine.results import Outcome


def pushover_measures(cube: xr.Dataset, strength_loss: xr.DataArray | float) -> xr.Dataset:
    """The quantities of FEMA P695 section 6.3, for every case and load pattern."""
    peak, ultimate, fell, rising = xr.apply_ufunc(
        _read_curves,
        cube["pushover_shear"],
        cube["pushover_displacement"],
        strength_loss,
        input_core_dims=[["step"], ["step"], []],
        output_core_dims=[[]] * 4,
    )
    # A collapse, or a component's failure, ends the curve as truly as a loss of strength does.
    ends = [outcome.value for outcome in Outcome if outcome.is_collapse]
    open_ended = peak.notnull() & ~cube["pushover_outcome"].isin(ends)
    period = np.maximum(cube["code_period"], cube["period"].isel(mode=0, drop=True))
    mass = cube["floor_mass"].sum("storey", min_count=1)
    at_yield = roof_participation(cube) * peak / mass * (period / (2 * np.pi)) ** 2
    design_shear = cube["design_base_shear"]
    overstrength = peak / design_shear.where(design_shear > 0)
    # Release 1 did not store it.
    slipping = cube.get("pushover_slip_shear", np.nan) / peak * overstrength
    return xr.Dataset(
        {
            "peak_base_shear": described(peak, "kN", "peak base shear of the pushover"),
            "yield_displacement": described(at_yield, "m", "effective yield roof displacement"),
            "ultimate_displacement": described(ultimate, "m", "ultimate roof displacement"),
            "overstrength": described(overstrength, "1", "peak over design base shear"),
            "overstrength_at_slip": described(
                slipping, "1", "the same, before any joint bears at the end of its slots"
            ),
            "overstrength_is_lower_bound": described(
                open_ended & rising, "1", "the pushover ended while the base shear still rose"
            ),
            "ductility": described(ultimate / at_yield, "1", "period-based ductility"),
            "ductility_is_lower_bound": described(
                open_ended & ~fell, "1", "the pushover ended before its ultimate displacement"
            ),
            "q_pushover": described(
                overstrength * ultimate / at_yield, "1", "overstrength times ductility"
            ),
        }
    )


def roof_participation(cube: xr.Dataset) -> xr.DataArray:
    """C0: the roof displacement per unit displacement of the first mode's oscillator."""
    shape, mass = cube["mode_shape"].isel(mode=0, drop=True), cube["floor_mass"]
    is_roof = mass.notnull() & mass.shift(storey=-1).isnull()
    roof = where(is_roof, shape, 0.0).sum("storey")
    return roof * (mass * shape).sum("storey") / (mass * shape**2).sum("storey", min_count=1)


def _read_curves(
    shear: Array, displacement: Array, strength_loss: Array
) -> tuple[Array, Array, Flags, Flags]:
    """Peak, ultimate displacement, whether the strength fell, and whether it ended at its peak."""
    known = np.isfinite(shear) & np.isfinite(displacement)
    steps = np.arange(shear.shape[-1])
    last = np.where(known, steps, 0).max(axis=-1)
    summit = np.where(known, shear, -np.inf).argmax(axis=-1)
    peak = take(shear, summit)
    peak = np.where((last > 0) & (peak > 0), peak, np.nan)

    target = (1 - strength_loss) * peak
    beyond = known & (steps > summit[..., None]) & (shear <= target[..., None])
    fell = np.asarray(beyond.any(axis=-1))
    after = np.where(fell, beyond.argmax(axis=-1), last)
    before = np.maximum(after - 1, 0)
    drop = np.where(fell, take(shear, before) - take(shear, after), np.inf)
    overshoot = (target - take(shear, after)) / drop
    end = take(displacement, after)
    ultimate = end - overshoot * (end - take(displacement, before)) - displacement[..., 0]
    return peak, ultimate, fell, summit == last
