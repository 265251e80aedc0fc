"""The cube's notices of swept keys that change neither a model nor a result."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from quakesweep.assessment.case_inputs import flat
from quakesweep.study_file import idle

# The other texts repeat the inputs, or follow from the numbers.
_TEXTS = ("failed_checks", "verdict_in_full", "outcome", "pushover_outcome")


def idle_notices(cube: xr.Dataset, keys: Mapping[str, str]) -> list[str]:
    """`keys` has the key of each swept coordinate."""
    cases = cube["case_status"]
    if not keys or (cases == "unfinished").any():
        return []
    results = [
        values.values
        for name, values in cube.data_vars.items()
        if values.dims[: cases.ndim] == cases.dims
        and (values.dtype.kind in "fiub" or name in _TEXTS)
    ]

    def have_same_results(*pair: int) -> bool:
        one, other = (np.unravel_index(case, cases.shape) for case in pair)
        return all(np.array_equal(v[one], v[other], v.dtype.kind == "f") for v in results)

    columns = {key: (str(cube[n].dims[0]), cube[n].values.tolist()) for n, key in keys.items()}
    sizes = {str(axis): size for axis, size in cases.sizes.items()}
    found = idle.idle_keys(sizes, columns, flat(cube, cube["model_digest"]), have_same_results)
    return [idle.notice(swept, "model and results") for swept in found]
