"""Loading each suite of records once, and keeping its accelerograms in the store."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

from quakesweep.cluster.worker.messages import SharedValue
from quakesweep.codes import Site
from quakesweep.records import Suite, load_suite
from quakesweep.records.record import Record, RecordPair
from quakesweep.storage import Store, codec, keys
from quakesweep.storage.lines import dumps
from quakesweep.study_file import CaseSettings


class KeptSuite(NamedTuple):
    suite: Suite
    key: str
    """Of the list of its records, in the store."""
    shared: list[SharedValue]
    pairs: tuple[Record, ...] = ()

    @property
    def motions(self) -> tuple[Record, ...]:
        """What shakes the structure in the name of each record."""
        return self.pairs or self.suite.records

    def in_pairs(self) -> "KeptSuite":
        """Each record with the other component across it, which gives both orientations."""
        pairs = tuple(RecordPair.of(record, self.suite.records) for record in self.suite.records)
        return self._replace(pairs=pairs, shared=list(map(SharedValue, pairs)))


class Suites:
    """For one `Runner`, so that a later one sees the files as they are by then."""

    def __init__(self) -> None:
        self._load = lru_cache(maxsize=8)(load_suite)
        self._kept: WeakKeyDictionary[Suite, tuple[str, list[SharedValue]]] = WeakKeyDictionary()
        self._shared: WeakValueDictionary[str, SharedValue] = WeakValueDictionary()

    def load(self, case: CaseSettings, folder: Path) -> Suite:
        # Records that are scaled to no spectrum serve every site.
        return self._load(case.records, folder, case.inputs.site if case.records.target else Site())

    def keep(self, suite: Suite, store: Store) -> KeptSuite:
        if suite not in self._kept:
            for record in suite.records:
                if (key := keys.record(record.digest)) not in store:
                    store.put(key, dumps(codec.encode_record(record)))
            listing = [[record.name, record.pair, record.digest] for record in suite.records]
            shared = [self._shared.setdefault(r.digest, SharedValue(r)) for r in suite.records]
            self._kept[suite] = store.keep("suite", {"records": listing}), shared
        return KeptSuite(suite, *self._kept[suite])
