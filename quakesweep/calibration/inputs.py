"""What the user tells a calibration, and the samples that it makes of their files."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

import numpy as np

from quakesweep.calibration.cleaning import cleaned
from quakesweep.calibration.failure import FailureRule
from quakesweep.calibration.families import TIERS
from quakesweep.calibration.reading import Reading, SlotName, read_tests
from quakesweep.calibration.search import Family, Sample
from quakesweep.errors import InputError, suggest

_MOST_TESTS = 12
_FAMILIES = {"+".join(family): family for tier in TIERS for family in tier}


@dataclass(frozen=True)
class Options:
    """Each is the flag of `quakesweep calibrate` of that name."""

    slot: str | None = None
    columns: tuple[str, str] | None = None
    units: tuple[str, str] | None = None
    specimen: Sequence[str] = ()
    reverse: bool = False
    length: Sequence[float] = ()
    size: Sequence[float] = ()
    failure: Sequence[str] = ()
    law: str | None = None
    on_brace: bool = False
    resistance: float | None = None

    def __post_init__(self) -> None:
        for flag, given, known in (
            ("slot", [self.slot], get_args(SlotName)),
            ("failure", self.failure, get_args(FailureRule)),
            ("law", [self.law], _FAMILIES),
        ):
            for name in (name for name in given if name is not None and name not in known):
                raise InputError(f"--{flag} {name}: it is not known. {suggest(name, known)}")
        if not all(0.1 <= length <= 50 for length in self.length):
            raise InputError("--length: give metres, from 0.1 to 50.")
        for flag, values in (("size", self.size), ("resistance", [self.resistance])):
            if not all(value is None or 0 < value < np.inf for value in values):
                raise InputError(f"--{flag}: give a number above zero.")

    @property
    def family(self) -> Family | None:
        return _FAMILIES.get(self.law or "")

    def for_each(self, flag: str, count: int) -> list:  # type: ignore[type-arg]
        """A flag's value for each of the tests, or None."""
        values = list(getattr(self, flag)) or [None]
        if len(values) not in (1, count):
            raise InputError(
                f"--{flag} is given {len(values)} times for {count} tests. Give it once for all, "
                "or once for each, in their order."
            )
        return values * (count // len(values))


def samples_of(paths: Sequence[Path], options: Options) -> tuple[SlotName, list[Sample]]:
    readings = _readings(paths, options)
    found = [reading.slot for reading in readings]
    slot: SlotName = options.slot or found[0]  # type: ignore[assignment]
    lengths, sizes = (options.for_each(flag, len(readings)) for flag in ("length", "size"))
    if options.on_brace and slot != "brace":
        raise InputError(f"--on-brace does not suit the slot '{slot}'. Add --slot brace.")
    samples = []
    for reading, own, length, size in zip(readings, found, lengths, sizes, strict=True):
        history = cleaned(reading, is_brace=slot == "brace", reverse=options.reverse)
        is_linear = own in ("brace", "apex")
        if slot == "link" and is_linear and length:
            history = replace(history, deformation=history.deformation / length)
        elif own != slot and not (is_linear and slot in ("brace", "apex")):
            cure = "Give the link's --length" if slot == "link" and is_linear else "Check --slot"
            raise InputError(
                f"{reading.name} holds {reading.quantities[1]} against {reading.quantities[0]}, "
                f"which does not suit the slot '{slot}'. {cure}, and give tests of one device only."
            )
        # A longer link or joint turns no further.
        samples.append(
            Sample(history, length and (length if is_linear and slot != "link" else 1.0), size)
        )
    return slot, samples


def _readings(paths: Sequence[Path], options: Options) -> list[Reading]:
    if not paths:
        raise InputError("Give at least one test.")
    readings = [
        reading
        for path in paths
        for reading in read_tests(path, options.columns, options.units, options.specimen)
    ]
    names = [reading.name for reading in readings]
    for name in (name for name in options.specimen if name not in names):
        raise InputError(f"--specimen {name}: no column 'specimen' of these files holds it.")
    if len(readings) > _MOST_TESTS:
        raise InputError(
            f"These are {len(readings)} tests, and one law is fitted to at most {_MOST_TESTS}. "
            "Give fewer files, or choose with --specimen NAME."
        )
    for number, reading in enumerate(readings):
        if twin := next(
            (r for r in readings[:number] if np.array_equal(r.force, reading.force)), None
        ):
            raise InputError(f"{reading.name} repeats {twin.name}. Give each test once.")
    return [
        reading._replace(name=f"{reading.name} ({number})")
        if names.count(reading.name) > 1
        else reading
        for number, reading in enumerate(readings, start=1)
    ]
