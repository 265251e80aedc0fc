"""From a raw record to a history that a law can follow. Every change gets a note."""

from itertools import pairwise

import numpy as np

from quakesweep.calibration.history import History
from quakesweep.calibration.reading import Reading
from quakesweep.engine.results import Array
from quakesweep.errors import InputError

# Shares of the range of deformation: the least reversal, and the least and the longest step.
# Laws that deteriorate follow their rules only in short steps.
_REVERSAL, _LEAST_STEP, _LONGEST_STEP = 0.005, 0.002, 0.015
# A smaller offset is left alone: of the largest deformation, and of the largest force.
_OFFSETS = 0.01, 0.03
_LEAST_POINTS, _MOST_POINTS = 20, 6000
_LEAST_PER_HALF_CYCLE = 3


def cleaned(reading: Reading, *, is_brace: bool = False, reverse: bool = False) -> History:
    """A brace is turned so that tension is positive. `reverse` turns any test."""
    table, notes = np.column_stack([reading.deformation, reading.force]), list(reading.notes)
    try:
        if len(table) < _LEAST_POINTS or not np.ptp(table, axis=0).all():
            raise InputError(f"A test needs {_LEAST_POINTS} points or more, which must differ.")
        table = _from_rest(_signed(_without_spikes(table, notes), notes), notes)
        history = History(reading.name, *table[_thinned(table)].T)
        _check(history)
    except InputError as error:
        raise InputError(f"{reading.name}: {error}") from None
    if not reverse and is_brace and (reading.counts_shortening or _buckles_first(history)):
        reverse = True
        notes.append("It counts compression as positive, so both signs are reversed.")
    deformation, force = (-1.0 if reverse else 1.0) * _refined(history)
    return History(reading.name, deformation, force, tuple(notes))


def _without_spikes(table: Array, notes: list[str]) -> Array:
    """A spike leaves both its neighbours far behind, while the other channel hardly moves."""
    spread = np.ptp(np.quantile(table, [0.02, 0.98], axis=0), axis=0)
    before, after = table[1:-1] - table[:-2], table[1:-1] - table[2:]
    least, most = np.sort(np.abs([before, after]), axis=0)
    # In a sparse record, a stiff reversal looks like a spike of force.
    usual = 10 * np.quantile(most, 0.95, axis=0)
    jumps = (before * after > 0) & (least > np.maximum(0.2 * spread, np.minimum(usual, spread)))
    is_spike = (jumps & (most < 0.05 * spread)[:, ::-1] | jumps & (least > 3 * spread)).any(axis=1)
    if is_spike.any():
        notes.append(f"Points left out as spikes: {is_spike.sum()}.")
    return np.delete(table, 1 + np.flatnonzero(is_spike), axis=0)


def _signed(table: Array, notes: list[str]) -> Array:
    path = History("", *table[_thinned(table)].T)
    if len(path.force) < _LEAST_PER_HALF_CYCLE * len(path.half_cycles):
        raise InputError(
            f"It has {len(path.force)} points for {len(path.half_cycles)} half cycles, which does "
            "not show the shape of its loops. Give the whole record, not only its peaks."
        )
    work, slope = path.energy()[-1], np.sign(np.diff(path.deformation)) @ np.diff(path.force)
    if work * slope <= 0:
        raise InputError(
            "These loops give off energy, whichever sign the force has. Check that the columns "
            "are not swapped, and that the rows are in the order of the test."
        )
    if work < 0:
        notes.append("The force opposes the deformation, so its sign is reversed.")
    return np.asarray(table * [1.0, np.sign(work)])


def _from_rest(table: Array, notes: list[str]) -> Array:
    first, moved = table[0], table - table[0]
    is_offset = np.abs(first) > np.multiply(_OFFSETS, np.ptp(table, axis=0) / 2)
    if not is_offset.any():
        return table
    onward = moved[np.argmax(np.abs(moved[:, 1]) > 0.15 * np.ptp(table[:, 1]))]
    is_elastic = is_offset[1] and first[0] and 0.6 < first[1] * onward[0] / first[0] / onward[1] < 2
    if is_elastic:
        notes.append("It starts on its elastic line, so the origin is added.")
        return np.vstack([[0.0, 0.0], table])
    # An offset in force is still there when the first cycles pass the start again.
    path = moved[_thinned(table)]
    passes = 2 + np.flatnonzero(path[1:-1, 0] * path[2:, 0] < 0)[:4]
    near, far = path[passes - 1], path[passes]
    there = near[:, 1] - near[:, 0] * (far - near)[:, 1] / (far - near)[:, 0]
    is_offset[1] &= not len(there) or abs(there.mean()) < abs(there.mean() + first[1])
    if not is_offset.any():
        return table
    names = np.array([f"deformation ({first[0]:.4g})", f"force ({first[1]:.4g})"])[is_offset]
    notes.append(f"Taken as an offset, and subtracted: the first {' and '.join(names)}.")
    return np.asarray(table - first * is_offset)


def _reversals(values: Array) -> list[int]:
    """The first row, every tip from which the path returns further than noise could, the last."""
    # Noise bends the path at every point. A protocol does so at its tips only.
    noise = float(np.median(np.abs(np.diff(values, 2)))) / 1.65
    is_dense = np.median(np.abs(np.diff(values))) < 0.01 * np.ptp(values)
    gate = max(_REVERSAL * np.ptp(values), min(8 * noise, 0.05 * np.ptp(values)) * is_dense)
    path, tips, tip, sense = values.tolist(), [0], 0, 0.0
    for row, value in enumerate(path):
        if (value - path[tip]) * sense > 0:
            tip = row
        elif abs(value - path[tip]) > gate:
            tips += [tip] * bool(sense)
            tip, sense = row, (1.0 if value > path[tip] else -1.0)
    return [*tips, tip]


def _thinned(table: Array) -> list[int]:
    """The tips, and between them the rows that move on by a step in deformation or in force."""
    tips, (path, forces) = _reversals(table[:, 0]), table.T.tolist()
    step, rise = (np.ptp(table, axis=0) * [_LEAST_STEP, 10 * _LEAST_STEP]).tolist()
    for _ in range(6):
        kept = [0]
        for start, end in pairwise(tips):
            sense = 1.0 if path[end] > path[start] else -1.0
            for row in range(start + 1, end):
                onward = sense * (path[row] - path[kept[-1]])
                if onward > step or (onward > 0 and abs(forces[row] - forces[kept[-1]]) > rise):
                    kept += [row] * (path[row] != path[end])
            kept.append(end)
        if len(kept) <= _MOST_POINTS:
            break
        step, rise = 2 * step, 2 * rise
    return kept


def _check(history: History) -> None:
    force, deformation, halves = history.force, history.deformation, len(history.half_cycles)
    if halves < 3 or min(force.max(), -force.min()) < 0.03 * history.peak:
        raise InputError(
            "It has no whole cycle in which the force reverses. Give a cyclic test or, in a "
            "study, a backbone."
        )
    if min(deformation.max(), -deformation.min()) < 0.05 * history.reach:
        raise InputError(
            "It deforms in one sense only, and an earthquake asks for both. Give a test that "
            "goes both ways or, in a study, a backbone."
        )
    if history.energy()[-1] < 0.02 * history.peak * np.abs(np.diff(deformation)).sum():
        raise InputError("It stays elastic: its loops hold no energy. Give a test that yields.")


def _buckles_first(history: History) -> bool:
    """Whether the positive sense is the weaker, and loses half its force as the other does not."""
    peaks, left = [], []
    for sense in (1, -1):
        deformation, force = sense * history.deformation, sense * history.force
        # The last third may hold a fracture.
        sound = history.energy() <= 0.7 * history.energy()[-1]
        peaks.append(force.max())
        left.append(force[sound][deformation[sound].argmax()] / force.max())
    return bool(peaks[0] < peaks[1] and left[0] < 0.5 < 0.75 < left[1])


def _refined(history: History) -> Array:
    """[deformation or force, row], with points added on the straight line across long steps."""
    steps = np.abs(np.diff(history.deformation))
    longest = max(_LONGEST_STEP * np.ptp(history.deformation), steps.sum() / _MOST_POINTS)
    counts = np.ceil(steps / longest).clip(1).astype(int)
    rows = np.append(
        np.concatenate([n + np.arange(c) / c for n, c in enumerate(counts)]), len(steps)
    )
    own = np.arange(len(steps) + 1)
    return np.array([np.interp(rows, own, line) for line in (history.deformation, history.force)])
