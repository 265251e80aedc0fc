"""Preparing a record for one frame: the time step, and the part of the record that matters."""

import math
from dataclasses import dataclass

import numpy as np

from quakesweep.engine.integration import has_buckling_braces, longest_step
from quakesweep.engine.results import Array, Modes
from quakesweep.engine.storeys import floor_masses, storey_drifts
from quakesweep.model import Model
from quakesweep.records import Record

QUIET_START = 0.02
QUIET_END = 0.15
QUIET_ENERGY = 0.004

# Of the oscillators that tell how strong each part of a record is for a frame.
_GAUGE_DAMPING = 0.10
# A yielding frame responds at longer periods too.
_PERIOD_FACTORS = (1.0, 1.5, 2.2)
# The low-pass filter falls from one to zero between this share of the Nyquist frequency and all.
_PASS_BAND = 0.8
_FILTER_REACH = 12


@dataclass(frozen=True, eq=False)
class Motion:
    """Ground acceleration at the step of the analysis, starting from zero."""

    dt: float
    acceleration: Array
    start: float = 0.0
    """The record's own time at the first sample."""
    drift_to_come: Array | None = None
    """[step, storey]: the elastic drift that the rest of the record can still cause."""


def whole_motion(record: Record, model: Model, modes: Modes) -> Motion:
    """Every sample of `record`, with more between them if its step is too long for the frame."""
    parts = math.ceil(record.dt / longest_step(model, modes))
    samples = np.concatenate([[0.0], record.acceleration])
    places = np.arange((len(samples) - 1) * parts + 1) / parts
    return Motion(
        record.dt / parts, np.interp(places, np.arange(len(samples)), samples), -record.dt
    )


def sampled_at(record: Record, dt: float) -> Array:
    """From a zero one step of the record before its start. `dt` is no longer than that step."""
    times = record.dt * np.arange(len(record.acceleration) + 1)
    places = dt * np.arange(round(times[-1] / dt) + 1)
    return np.asarray(np.interp(places, times, np.concatenate([[0.0], record.acceleration])))


def essential_motion(record: Record, model: Model, modes: Modes) -> Motion:
    """`record` at the longest step that suits the frame, without its quiet ends."""
    motion = _resampled(whole_motion(record, model, modes), longest_step(model, modes))
    if not record.pga:
        return motion
    dt, acceleration = motion.dt, motion.acceleration
    drifts = _elastic_drifts(motion, model, modes)
    strength = drifts.max(axis=1) / drifts.max()
    energy = np.cumsum(acceleration**2) / np.sum(acceleration**2)
    has_begun = (strength > QUIET_START) | (energy > QUIET_ENERGY / 2)
    first = 0 if has_buckling_braces(model) else int(has_begun.argmax())
    last = np.nonzero((strength > QUIET_END) | (energy < 1 - QUIET_ENERGY))[0].max(initial=first)

    # Fading in and out keeps the cuts from acting as blows.
    fade = round(modes.periods[0] / dt)
    steps = np.arange(max(first - fade, 0), min(last + fade + 1, len(acceleration)))
    outside = np.maximum(first - steps, steps - last).clip(0) / fade
    faded = acceleration[steps] * np.cos(outside * np.pi / 2) ** 2
    to_come = np.maximum.accumulate(drifts[::-1])[::-1][steps]
    # Floor accelerations follow the high frequencies, which drifts say little about.
    to_come[energy[steps] < 0.9] = np.inf
    return Motion(dt, faded, motion.start + float(steps[0]) * dt, to_come)


def _resampled(motion: Motion, longest: float) -> Motion:
    """At a step just under `longest`, low-passed so that nothing aliases. Never finer."""
    if longest <= motion.dt:
        return motion
    # The filter spreads an abrupt start or end over a few steps, which need room.
    margin = round(_FILTER_REACH * longest / motion.dt)
    count = len(motion.acceleration) + 2 * margin
    padded = _transform_length(count)
    kept = math.ceil(padded * motion.dt / longest)
    spectrum = np.fft.rfft(np.pad(motion.acceleration, margin), padded)[: kept // 2 + 1]
    rolled_off = ((np.linspace(0, 1, len(spectrum)) - _PASS_BAND) / (1 - _PASS_BAND)).clip(0)
    samples = np.fft.irfft(spectrum * np.cos(rolled_off * np.pi / 2) ** 2, kept) * kept / padded
    samples = samples[: math.ceil(count * kept / padded)]
    samples[0] = 0.0
    return Motion(motion.dt * padded / kept, samples, motion.start - margin * motion.dt)


def _elastic_drifts(motion: Motion, model: Model, modes: Modes) -> Array:
    """[step, storey]: magnitudes of drift in the first two modes, added."""
    count = len(motion.acceleration)
    # Long enough for the slowest oscillator to come to rest before the transform wraps around.
    padded = _transform_length(count + round(20 * modes.periods[0] / motion.dt))
    spectrum = np.fft.rfft(motion.acceleration, padded)
    forcing = 2 * np.pi * np.fft.rfftfreq(padded, motion.dt)
    drifts = np.zeros((count, len(model.floors)))
    for period, shape in zip(modes.periods[:2], modes.shapes[:2], strict=True):
        natural = 2 * np.pi / (period * np.array(_PERIOD_FACTORS)[:, None])
        transfer = 1 / (natural**2 - forcing**2 + 2j * _GAUGE_DAMPING * natural * forcing)
        displacement = np.abs(np.fft.irfft(spectrum * transfer, padded)[:, :count]).max(axis=0)
        per_displacement = storey_drifts(model, shape * (shape @ floor_masses(model)))
        drifts += np.outer(displacement, np.abs(per_displacement))
    return drifts


def _transform_length(count: int) -> int:
    return 1 << (count - 1).bit_length()
