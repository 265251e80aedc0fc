"""Elastic response spectra, exact for a record that is linear between its samples."""

import math
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from quakesweep.errors import InputError
from quakesweep.records.record import Array, Record

# Looking this often in a period misses at most 0.2 % of a peak.
_LOOKS_PER_PERIOD = 50
# A very stiff oscillator follows the ground, whose peaks are at the samples.
_MOST_LOOKS_PER_STEP = 16

# Every case of a study asks for the same few periods. The peaks go when their record does.
_PEAKS: WeakKeyDictionary[Record, dict[tuple[float, float], float]] = WeakKeyDictionary()
_MOST_PEAKS = 2000


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> Array:
    """Pseudo-accelerations in m/s2. A period of zero gives the peak ground acceleration."""
    wanted = np.atleast_1d(np.asarray(periods, dtype=float))
    if not (np.isfinite(wanted).all() and (wanted >= 0).all() and 0 <= damping < 1):
        raise InputError("A spectrum needs periods of 0 s or more, and damping from 0 to below 1.")
    known = _PEAKS.get(record, {})
    keys = [(period, damping) for period in wanted.tolist()]
    peaks = {key: known[key] if key in known else _peak(record, *key) for key in keys}
    _PEAKS[record] = known | peaks if len(known) < _MOST_PEAKS else peaks
    return np.array([peaks[key] for key in keys])


def _peak(record: Record, period: float, damping: float) -> float:
    # Importing scipy takes longer than checking a whole study file.
    from scipy.signal import lfilter

    if period == 0:
        return record.pga
    # The ground starts and ends at rest; the last peak may come within half a period after.
    ground = np.pad(record.acceleration, (1, 1 + math.ceil(period / 2 / record.dt)))
    looks = min(math.ceil(_LOOKS_PER_PERIOD * record.dt / period), _MOST_LOOKS_PER_STEP)
    if looks > 1:
        ground = (ground[:-1, None] + np.diff(ground)[:, None] * np.arange(looks) / looks).ravel()

    # The displacement is the imaginary part of z' = pole z + ground, over the damped frequency.
    natural, dt = 2 * math.pi / period, record.dt / looks
    pole = natural * complex(-damping, math.sqrt(1 - damping**2))
    decay = np.exp(pole * dt)
    whole = np.expm1(pole * dt) / pole
    late = (whole / dt - 1) / pole
    numerator = np.convolve([late, whole - late], [1, -decay.conjugate()]).imag / pole.imag
    displacement = lfilter(numerator, [1, -2 * decay.real, abs(decay) ** 2], ground)
    return natural**2 * float(np.abs(displacement).max())
