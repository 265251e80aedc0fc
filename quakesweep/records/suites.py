"""The records of one study."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from quakesweep.codes import Site
from quakesweep.errors import InputError
from quakesweep.records.p695 import SetName, p695_records
from quakesweep.records.record import Array, Record
from quakesweep.records.settings import RecordSettings
from quakesweep.records.spectra import response_spectrum


@dataclass(frozen=True, eq=False)
class Suite:
    name: str
    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()
    kind: Literal["far-field", "near-field", "user"] = "user"
    whole: tuple[Record, ...] = ()
    """The set that `records` are the first of, if they are not all of it."""

    def median_spectrum(self, periods: ArrayLike) -> Array:
        """The whole set's geometric mean, in m/s2, so that `count` changes no intensity."""
        spectra = [response_spectrum(record, periods) for record in self.whole or self.records]
        return np.asarray(np.exp(np.log(spectra).mean(axis=0)))


def load_suite(settings: RecordSettings, folder: Path, site: Site) -> Suite:
    """Paths in `settings` are relative to `folder`."""
    kind: SetName = "far-field" if settings.suite == "p695-far-field" else "near-field"
    records = p695_records(kind)
    if (settings.count or 0) > len(records):
        raise InputError(f"count is {settings.count}, but the suite has {len(records)} records.")
    return Suite(settings.suite, records[: settings.count], kind=kind, whole=records)
