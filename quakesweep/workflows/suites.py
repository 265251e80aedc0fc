"""Loading each suite of records once, and keeping its accelerograms in the store."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from weakref import WeakValueDictionary

from quakesweep.codes import Site
from quakesweep.records import RecordSettings, Suite, load_suite
from quakesweep.workflows import keys
from quakesweep.workflows.store import Store, codec
from quakesweep.workflows.store.lines import dumps
from quakesweep.workflows.worker.messages import Parcel


class LoadedSuite(NamedTuple):
    suite: Suite
    key: str
    """Of the list of its records, in the store."""
    parcels: list[Parcel]


class Suites:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._parcels: WeakValueDictionary[str, Parcel] = WeakValueDictionary()
        self.load = lru_cache(maxsize=8)(self._load)

    def _load(self, settings: RecordSettings, folder: Path, site: Site) -> LoadedSuite:
        suite = load_suite(settings, folder, site)
        for record in suite.records:
            if (key := keys.record(record.digest)) not in self._store:
                self._store.put(key, dumps(codec.encode_record(record)))
        listing = [[record.name, record.pair, record.digest] for record in suite.records]
        return LoadedSuite(
            suite,
            self._store.keep("suite", {"records": listing}),
            [self._parcels.setdefault(record.digest, Parcel(record)) for record in suite.records],
        )
