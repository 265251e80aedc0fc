"""The records of one study."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from quakesweep import files
from quakesweep.codes import Site
from quakesweep.errors import InputError
from quakesweep.files.text import missing
from quakesweep.records.compatibility import code_range
from quakesweep.records.finding import any_case
from quakesweep.records.gathering import gather
from quakesweep.records.p695 import SetName, p695_records
from quakesweep.records.record import Array, Record
from quakesweep.records.scaling import Scaling, scale_to
from quakesweep.records.settings import RecordSettings
from quakesweep.records.spectra import response_spectrum
from quakesweep.records.targets import Target, read_target, site_target

_RANGE_SLACK = 1.01  # a period is typed with two or three digits


@dataclass(frozen=True, eq=False)
class Suite:
    name: str
    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()
    kind: Literal["far-field", "near-field", "user"] = "user"
    whole: tuple[Record, ...] = ()
    """The set that `records` are the first of, if they are not all of it."""
    scaling: Scaling | None = None
    """How the whole set was scaled to a target, if it was."""

    def median_spectrum(self, periods: ArrayLike) -> Array:
        """The whole set's geometric mean, in m/s2, so that `count` changes no intensity."""
        spectra = [response_spectrum(record, periods) for record in self.whole or self.records]
        return np.asarray(np.exp(np.log(spectra).mean(axis=0)))

    def notices_at(self, period: float) -> tuple[str, ...]:
        """What to add to `notices` for a frame with this first period."""
        if self.scaling is None:
            return ()
        (low, high), (start, end) = code_range(period), self.scaling.compatibility.span
        if start <= low * _RANGE_SLACK and end >= high / _RANGE_SLACK:
            return ()
        return (
            f"The records were scaled from {start:.3g} to {end:.3g} s, but with a first period of "
            f"{period:.2f} s EN 1998-1 asks for {low:.2f} to {high:.2f} s. Set records.period or "
            "records.period_range to cover that.",
        )


def load_suite(settings: RecordSettings, folder: Path, site: Site) -> Suite:
    """Paths in `settings` are relative to `folder`."""
    if settings.suite:
        kind: SetName = "far-field" if settings.suite == "p695-far-field" else "near-field"
        suite = Suite(settings.suite, p695_records(kind), kind=kind)
    else:
        name = settings.manifest or ", ".join(settings.patterns)
        suite = Suite(name, *gather(settings, Path(folder)))
    if settings.target:
        suite = _scaled(suite, load_target(settings, folder, site), settings)
    records = suite.records
    if (settings.count or 0) > len(records):
        raise InputError(f"count is {settings.count}, but the suite has {len(records)} records.")
    if suite.scaling and len(records[: settings.count]) < len(records):
        partial = (
            f"count keeps {settings.count} of them, which need not meet the code on their own."
        )
        suite = replace(suite, notices=(*suite.notices, partial))
    return replace(suite, records=records[: settings.count], whole=records)


def load_target(settings: RecordSettings, folder: Path, site: Site) -> Target:
    """The spectrum that `settings` name; the site's if they name none."""
    if (settings.target or "site").strip().lower() == "site":
        return site_target(site)
    path = any_case(settings.target or "", folder)
    if not files.exists(path):
        raise InputError(f'target is "site" or a spectrum file, but {missing(path)}')
    return read_target(path)


def _scaled(pool: Suite, target: Target, settings: RecordSettings) -> Suite:
    scaling = scale_to(pool.records, target, settings)
    factors = dict(zip((record.name for record in scaling.records), scaling.factors, strict=True))
    notices = list(scaling.summary())
    if large := [name for name, factor in factors.items() if factor > settings.max_factor]:
        notices.append(
            f"{', '.join(large)}: scaled by more than max_factor = {settings.max_factor:g}. "
            "Stronger records would be more like the design earthquake."
        )
    # Scaled afresh, a P695 set is no longer the one that its method is calibrated on.
    return Suite(pool.name, scaling.records, (*pool.notices, *notices), scaling=scaling)
