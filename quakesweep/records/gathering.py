"""From users' files to the horizontal accelerations in them, named and paired."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.records import finding
from quakesweep.records.manifest import Entry, read_manifest
from quakesweep.records.readers import Given, NotARecord, RecordFile
from quakesweep.records.readers.channel import ACCELERATION
from quakesweep.records.record import Record
from quakesweep.records.settings import RecordSettings
from quakesweep.units import G

_MOST_ERRORS = 20
_STRONGEST = 10.0  # g, after a manifest's scale
_RECORD_SUFFIXES = {".at2", ".acc", ".th", ".v2", ".ew", ".ns"}
_PEER_LISTING = "_searchresults.csv"


class _Taken(NamedTuple):
    record: Record
    file: str
    recording: str


def gather(settings: RecordSettings, folder: Path) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    """The records of `files` or `manifest`, and notices. One InputError lists the bad files."""
    gathering = _Gathering(settings)
    if settings.manifest:
        gathering.add_manifest(finding.any_case(settings.manifest, folder), folder)
    for written in settings.patterns:
        for found in finding.find(written, folder):
            gathering.add_file(found)
    return gathering.result()


class _Gathering:
    def __init__(self, settings: RecordSettings) -> None:
        how = "as {} under [records], or in a manifest's column of that name"
        channel = None if settings.channel is None else str(settings.channel)
        self.usual = Given(settings.dt, settings.unit, channel, binding=False, how=how)
        self.taken: list[_Taken] = []
        self.seen: set[str] = set()
        self.samples = 0
        self.errors: list[str] = []
        self.notices: list[str] = []
        self.notes: defaultdict[str, list[str]] = defaultdict(list)
        """What holds for several files is said once."""

    def add_file(self, found: finding.Found) -> None:
        if found.name in self.seen:
            return
        self.seen.add(found.name)
        if found.name.lower().endswith(_PEER_LISTING):
            self.notes["PEER's listing: its scale factors are not applied."].append(found.name)
            return
        with self._collecting():
            try:
                file = RecordFile.parse(found.data, found.name)
            except NotARecord as error:
                suffix = PurePath(found.name).suffix.lower()
                if found.named and suffix == ".csv":
                    raise InputError(f"{error} If it lists records, give it as manifest.") from None
                if found.named or suffix in _RECORD_SUFFIXES:
                    raise
                self.notes["left out, not an acceleration record."].append(found.name)
            else:
                for index in self._horizontal(file, self.usual):
                    self.taken.append(self._read(file, index, self.usual))

    def add_manifest(self, path: Path, folder: Path) -> None:
        manifest = read_manifest(path)
        self.errors += manifest.errors
        self.notices += manifest.notices
        for entry in manifest.entries:
            with self._collecting(f"{entry.where}: "):
                source = finding.any_case(entry.file, path.parent)
                data = files.read_bytes(source, limits.RECORD_BYTES)
                self._add_entry(entry, RecordFile.parse(data, finding.shown(source, folder)))

    def _add_entry(self, entry: Entry, file: RecordFile) -> None:
        chooser = self.usual._replace(channel=entry.channel, binding=True)
        indices = self._horizontal(file, chooser if entry.channel else self.usual)
        for index in indices:
            # The row must agree with the file; [records] only fills what both leave open.
            own = file.channels[index]
            dt = entry.dt if entry.dt is not None or own.dt else self.usual.dt
            unit = entry.unit if entry.unit or own.unit else self.usual.unit
            taken = self._read(file, index, Given(dt, unit, how=self.usual.how))
            record = taken.record
            if (
                entry.npts is not None
                and index == indices[0]
                and entry.npts != len(record.acceleration)
            ):
                raise InputError(
                    f"npts is {entry.npts:g}, but {taken.file} has {len(record.acceleration)} "
                    "values. Check that the file is whole."
                )
            if (peak := record.pga * abs(entry.scale) / G) > _STRONGEST:
                raise InputError(
                    f"a scale of {entry.scale:g} gives a peak of {peak:.3g} g. The scale must not "
                    "convert the unit: 'unit' does that."
                )
            name = entry.name + (f"-{index + 1}" if len(indices) > 1 else "")
            scaled = record.scaled(entry.scale)
            scaled = replace(
                scaled, name=name if entry.name else record.name, pair=entry.pair or ""
            )
            self.taken.append(
                _Taken(scaled, taken.file, taken.recording if entry.pair is None else "")
            )

    def _horizontal(self, file: RecordFile, given: Given) -> list[int]:
        kept = []
        for index in file.chosen(given):
            channel = file.channels[index]
            name = file.source.name + (f" (channel {index + 1})" if len(file.channels) > 1 else "")
            if channel.quantity != ACCELERATION:
                self.notes[f"left out, {channel.quantity} and not acceleration."].append(name)
            elif channel.vertical:
                self.notes["left out, vertical."].append(name)
            else:
                kept.append(index)
        return kept

    def _read(self, file: RecordFile, index: int, given: Given) -> _Taken:
        reading, name = file.read(index, given), file.source.name
        self.samples += len(reading.record.acceleration)
        for notice in reading.notices:
            if notice.startswith(f"{name}: "):
                self.notes[notice.removeprefix(f"{name}: ")].append(name)
            else:
                self.notices.append(notice)
        return _Taken(reading.record, name, reading.channel.recording)

    @contextmanager
    def _collecting(self, prefix: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors.append(f"{prefix}{error}")
        if len(self.errors) > _MOST_ERRORS:
            raise InputError("\n".join([*self.errors[:_MOST_ERRORS], "There are more errors."]))
        if self.samples > limits.SUITE_SAMPLES or len(self.taken) > limits.FILES:
            raise InputError(
                f"The suite is over the limit of {limits.SUITE_SAMPLES:,} samples or "
                f"{limits.FILES:,} records. Name fewer files."
            )

    def result(self) -> tuple[tuple[Record, ...], tuple[str, ...]]:
        if self.errors:
            raise InputError("\n".join(self.errors))
        notices = [f"{_some(names)}: {note}" for note, names in self.notes.items()] + self.notices
        if not self.taken:
            raise InputError(" ".join(["No horizontal acceleration record was found.", *notices]))
        records = _paired(self.taken, _unique_names(self.taken))
        alike = defaultdict(list)
        for record in records:
            alike[record.digest].append(record.name)
        notices += [
            f"{_some(names)}: the same motion, which so counts {len(names)} times."
            for names in alike.values()
            if len(names) > 1
        ]
        return records, tuple(notices)


def _some(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _unique_names(taken: Sequence[_Taken]) -> list[str]:
    """A name that two files share gives way to their paths, and then to a number."""
    sources = defaultdict(set)
    for one in taken:
        sources[one.record.name].add(one.file)
    names: dict[str, None] = {}
    for one in taken:
        name = base = one.record.name if len(sources[one.record.name]) == 1 else one.file
        copy = 1
        while name in names:
            copy += 1
            name = f"{base} ({copy})"
        names[name] = None
    return list(names)


def _paired(taken: Sequence[_Taken], names: Sequence[str]) -> tuple[Record, ...]:
    """Two horizontal components of one recording are a pair, named after the first."""
    counts = Counter(one.recording for one in taken if one.recording)
    first: dict[str, str] = {}
    return tuple(
        replace(
            one.record,
            name=name,
            pair=first.setdefault(one.recording, name)
            if counts[one.recording] == 2
            else one.record.pair,
        )
        for one, name in zip(taken, names, strict=True)
    )
