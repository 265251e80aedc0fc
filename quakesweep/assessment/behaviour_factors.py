"""The IDA-based behaviour factors of the ReLUIS studies. Neither is a test of acceptance."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from quakesweep.assessment import brackets, limit_states
from quakesweep.assessment._arrays import Array, described, per_case, take
from quakesweep.assessment.accelerograms import stored_records
from quakesweep.assessment.margins import up_to_date
from quakesweep.assessment.pushover import roof_participation
from quakesweep.errors import AssessmentError
from quakesweep.records import response_spectrum


def ida_ratios(
    cube: xr.Dataset, drifts: Sequence[float] = (0.005, 0.010, 0.015, 0.020)
) -> xr.Dataset:
    """The median scale factor at each drift limit over that of the design condition.

    The source leaves open whether that is the reduced spectrum (`q_ida`) or the elastic one
    (`ida_ratio_elastic`), so both are given. NaN where the runs do not pin the median down.
    """
    cube, medians = up_to_date(cube), []
    for drift in drifts:
        ratio = limit_states.demand_ratio(cube, drift, None)
        bounds = limit_states.crossing(cube, brackets.set_levels(cube), ratio)
        medians.append(limit_states.fractile(cube, *bounds, 0.5))
    at_limit = xr.concat(medians, "drift").assign_coords(drift=list(drifts))
    # The elastic spectrum is a fixed share of the MCE, and is read at the same anchor.
    design_level = cube["mce_set_intensity"] * cube["design_intensity"] / cube["mce_intensity"]
    elastic = per_case(cube, at_limit / design_level)
    return xr.Dataset(
        {
            "q_ida": described(
                elastic * cube["design_q"], "1", "intensity at the drift over the elastic one / q"
            ),
            "ida_ratio_elastic": described(
                elastic, "1", "intensity at the drift over the elastic design intensity"
            ),
        }
    )


def setti_factor(cube: xr.Dataset, drift: float = 0.015, softening: float = 0.02) -> xr.DataArray:
    """The median over the records of the PGA at `drift` or collapse over the PGA at first yield.

    First yield is where the modal pushover's secant stiffness has fallen by `softening`. A record
    gets there when its elastic first-mode response does, as the method presumes one dominant mode.
    """
    ratio = limit_states.demand_ratio(cube, drift, None)
    if "pattern" not in cube.dims or "modal" not in cube["pattern"].values:
        raise AssessmentError("Setti's factor needs the modal pushover.")
    curve = cube.sel(pattern="modal", drop=True)
    first_yield = xr.apply_ufunc(
        _first_yield,
        curve["pushover_shear"],
        curve["pushover_displacement"],
        softening,
        input_core_dims=[["step"], ["step"], []],
    )
    at_yield = first_yield / (roof_participation(cube) * _spectral_displacements(cube))
    lower, upper = limit_states.crossing(cube, cube["scale_factor"], ratio)
    median = limit_states.fractile(cube, lower / at_yield, upper / at_yield, 0.5)
    return described(median.rename("q_setti"), "1", "PGA at the limit over PGA at first yield")


def _first_yield(shear: Array, displacement: Array, softening: float) -> Array:
    moved = displacement - displacement[..., :1]
    reserve = shear - (1 - softening) * moved * shear[..., 1:2] / moved[..., 1:2]
    softened = (reserve < 0) & (moved > 0)
    after = np.asarray(softened.argmax(axis=-1))
    before = np.asarray(np.maximum(after - 1, 0))
    fall = np.where(after > 0, take(reserve, before) - take(reserve, after), np.nan)
    start = take(moved, before)
    return start + (take(moved, after) - start) * take(reserve, before) / fall


def _spectral_displacements(cube: xr.Dataset) -> xr.DataArray:
    """[case..., record]: of the first mode, with the model's damping, at a scale factor of 1."""
    records = stored_records(cube)
    period = per_case(cube, cube["period"].isel(mode=0, drop=True))
    damping = per_case(cube, cube["damping_ratio"]).values
    result = np.full((*period.shape, len(records)), np.nan)
    for ratio in np.unique(damping[period.notnull().values]):
        alike = (damping == ratio) & period.notnull().values
        periods = period.values[alike]
        spectra = np.array([response_spectrum(record, periods, ratio) for record in records])
        result[alike] = (spectra * (periods / (2 * np.pi)) ** 2).T
    return xr.DataArray(result, dims=[*period.dims, "record"])
