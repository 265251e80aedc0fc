"""The free vibration after a record, from which residual drifts are read."""

import numpy as np

from quakesweep.engine.results import Array

# Free vibration, in first periods: the least for each profile, and the most.
SHORT_TAIL, WHOLE_TAIL, LONGEST_TAIL = 3, 8, 40
# A frame is at rest about its residual drift once that moves less than this in one period.
_CREEP = 2e-4


def centre(drifts: Array, period: int) -> Array:
    """What each storey swings about: a Hann-weighted mean over the last two periods."""
    latest = drifts[-2 * period :]
    middle: Array = np.average(latest, axis=0, weights=np.hanning(len(latest)))
    return middle


def is_at_rest(drifts: Array, period: int) -> bool:
    return bool(np.abs(centre(drifts, period) - centre(drifts[:-period], period)).max() < _CREEP)
