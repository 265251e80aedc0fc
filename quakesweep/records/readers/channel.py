"""One series as its file gives it, and the checks on the way to a record."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.records.readers.source import Series, Source, too_long
from quakesweep.records.readers.units import SIZES, require_unit, unit_name
from quakesweep.records.record import Record
from quakesweep.units import G

ACCELERATION = "acceleration"
# In s, and in g. They bound what instruments have recorded, with room to spare.
_SHORTEST_STEP, _LONGEST_STEP = 1e-5, 0.2
_FAINT, _STRONG, _IMPOSSIBLE = 0.005, 2.0, 5.0
_VERTICAL = re.compile(
    r"(?i)(?<![a-z])(up|dwn|down|dn|u-?d\d?|v|ver|vrt|vert|vertical|z|[bhes][nghl]z|u|acc_?z|az)"
    r"(?![a-z0-9])"
)


class Given(NamedTuple):
    """What the user says about a file."""

    dt: float | None = None
    unit: str | None = None
    channel: str | None = None
    binding: bool = True
    """Said of this very file, so the file must agree. Otherwise it only fills gaps."""
    how: str = "with --{}"
    """Where such a value is given, for messages."""


@dataclass(frozen=True)
class Channel:
    format: str
    series: Series
    dt: float | None = None
    unit: str = ""
    """As written."""
    component: str = ""
    vertical: bool = False
    quantity: str = ACCELERATION
    recording: str = ""
    """Event and station: the same for all components of one recording."""
    stated_peak: float | None = None
    notes: tuple[str, ...] = ()
    plain: bool = False
    """From a file that no network's format vouches for."""


def is_vertical(component: str) -> bool:
    return bool(_VERTICAL.search(component))


def quantity_of(text: str) -> str:
    """What a heading such as 'VELOCITY TIME SERIES' says that its values are; '' if nothing."""
    for pattern, quantity in (
        ("spectr|fourier", "spectrum"),
        (r"(?<![a-z])(acc(el|al|\b|_)|ivme)", ACCELERATION),
        (r"(?<![a-z])vel(oc|\b|_)", "velocity"),
        (r"(?<![a-z])(dis(pl|p?\b|p?_)|spost)", "displacement"),
    ):
        if re.search(pattern, text, re.IGNORECASE):
            return quantity
    return ""


def to_record(
    channel: Channel, source: Source, name: str, given: Given
) -> tuple[Record, str, list[str]]:
    """The record, the unit that its file is in, and what the user should know."""
    if channel.quantity != ACCELERATION:
        raise InputError(
            f"{source.name}: this is a {channel.quantity} file. Use its acceleration file."
        )
    if not channel.series.values.any() or len(channel.series.values) < 2:
        raise InputError(f"{source.name}: it holds no motion. Check that it is the right file.")
    if len(channel.series.values) > limits.SAMPLES:
        raise too_long(source.name)
    notes = list(channel.notes)
    dt, unit = _step_and_unit(channel, source.name, given, notes)
    if channel.plain and not channel.dt and channel.series.values[0] == dt:
        notes.append("its first value equals the time step. If it is the step, remove it.")
    at = int(np.abs(channel.series.values).argmax())
    peak = abs(float(channel.series.values[at]))
    where = source.where(int(channel.series.lines[at]))
    notices = [f"{source.name}: {note}" for note in notes]

    in_g = peak * SIZES[unit] / G
    if in_g > _IMPOSSIBLE or (channel.plain and not _FAINT <= in_g <= _STRONG):
        doubt = f"{where}: a peak of {peak:.4g} {unit}"
        doubt += "" if unit == "g" else f" ({in_g:.2g} g)"
        if in_g > _IMPOSSIBLE:
            raise InputError(f"{doubt} is beyond any earthquake. {_likelier_unit(peak, unit)}")
        size = "weak" if in_g < _FAINT else "strong"
        notices.append(f"{doubt} is very {size}. {_likelier_unit(peak, unit)}")
    stated = abs(channel.stated_peak or 0)
    if stated and not math.isclose(stated, peak, rel_tol=0.05, abs_tol=0.001):
        notices.append(
            f"{where}: the peak is {peak:.4g} {unit}, but the header gives {stated:.4g}. "
            "If the values were not scaled on purpose, fetch the file again."
        )
    return Record(name, dt, channel.series.values * SIZES[unit]), unit, notices


def _step_and_unit(
    channel: Channel, file: str, given: Given, notes: list[str]
) -> tuple[float, str]:
    own_unit, given_unit = unit_name(channel.unit), given.unit and require_unit(given.unit)
    if channel.unit and not own_unit:
        raise InputError(
            f"{file}: its values are in '{channel.unit[:30]}', which is not a unit of "
            "acceleration. Use the processed record."
        )
    dt, unit = channel.dt or given.dt, own_unit or given_unit
    if dt is None or not unit:
        step = f"no time step: give it in seconds, {given.how.format('dt')}"
        size = f"no unit: give it (g, m/s2, cm/s2, ...) {given.how.format('unit')}"
        lacks = [text for text, lacking in ((step, dt is None), (size, not unit)) if lacking]
        raise InputError(f"{file}: it states {'; and '.join(lacks)}.")
    clashes = []
    if channel.dt and given.dt is not None and not math.isclose(given.dt, dt, rel_tol=1e-3):
        clashes.append(f"its time step is {dt:g} s, not the {given.dt:g} s given")
    if given_unit and given_unit != unit:
        clashes.append(f"its unit is {unit}, not the {given_unit} given")
    if clashes and given.binding:
        raise InputError(f"{file}: {' and '.join(clashes)}. Leave that out, or correct the file.")
    notes += [f"{clash}. The file's own is used." for clash in clashes]
    if not _SHORTEST_STEP <= dt <= _LONGEST_STEP:
        slip = "Is it in milliseconds, or samples a second? " if dt > _LONGEST_STEP else ""
        raise InputError(
            f"{file}: a time step of {dt:g} s is not plausible. {slip}"
            f"Give it in seconds, from {_SHORTEST_STEP:.5f} to {_LONGEST_STEP:g}."
        )
    return float(dt), unit


def _likelier_unit(peak: float, unit: str) -> str:
    for other in ("g", "m/s2", "cm/s2", "mm/s2"):
        if other != unit and 0.02 <= (in_g := peak * SIZES[other] / G) <= _STRONG:
            return f"Check the unit: in {other}, the peak would be {in_g:.2g} g."
    return "Check the unit, and that the values are accelerations."
