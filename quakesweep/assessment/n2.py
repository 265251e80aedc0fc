"""The N2 method on the capacity curves of a cube, at the three limit states of EN 1998-3."""

from functools import cache

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import Array, described
from quakesweep.codes import Site, n2
from quakesweep.codes.en1998_3 import LIMIT_STATES
from quakesweep.engine.results import Outcome

_NOTHING = (np.nan, np.nan, np.nan, False)
_site = cache(Site.model_validate_json)


def n2_measures(cube: xr.Dataset) -> xr.Dataset:
    """For every case, load pattern and limit state."""
    along = {
        "step": (cube["pushover_displacement"], cube["pushover_shear"], cube["pushover_demand"]),
        "storey": (cube["floor_mass"], cube["storey_height"], cube["mode_shape"].isel(mode=0)),
    }
    single = ("pattern", "limit_state", "site_settings", "added_damping")
    capacity, target, period, is_reached = xr.apply_ufunc(
        _verify,
        *(values.reset_coords(drop=True) for arrays in along.values() for values in arrays),
        *(cube[name] for name in single),
        input_core_dims=[[axis] for axis, arrays in along.items() for _ in arrays] + [[]] * 4,
        output_core_dims=[[]] * 4,
        vectorize=True,
        output_dtypes=[float, float, float, bool],
    )
    ends = [outcome.value for outcome in Outcome if outcome.is_collapse]
    open_ended = capacity.notnull() & ~is_reached & ~cube["pushover_outcome"].isin(ends)
    return xr.Dataset(
        {
            "n2_capacity": described(capacity, "m", "roof displacement at the limit state"),
            "n2_target": described(target, "m", "target roof displacement of the N2 method"),
            "n2_period": described(period, "s", "period of the equivalent oscillator"),
            "n2_ratio": described(capacity / target, "1", "N2 capacity over demand; 1 passes"),
            "n2_ratio_is_lower_bound": described(
                open_ended, "1", "the pushover ended before the limit state"
            ),
        }
    )


def _verify(
    roof: Array,
    shear: Array,
    demand: Array,
    masses: Array,
    heights: Array,
    first_mode: Array,
    pattern: str,
    limit_state: str,
    site_settings: str,
    added_damping: float,
) -> tuple[float, float, float, bool]:
    steps, floors = np.isfinite(shear) & np.isfinite(demand), np.isfinite(masses)
    if steps.sum() < 2 or not shear[steps].max() > 0:
        return _NOTHING
    site = _site(str(site_settings))
    return n2.verify(
        roof[steps],
        shear[steps],
        demand[steps],
        masses[floors],
        n2.pattern_shape(str(pattern), heights[floors].cumsum(), first_mode[floors]),
        site,
        site.limit_state_factors[LIMIT_STATES.index(limit_state)],
        added_damping,
    )
