"""Reading a record from a file in any known format, which is told from its content."""

import logging
import os
import re
from dataclasses import dataclass
from pathlib import PurePath

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.records.readers import blocks, columns, keyed, peer
from quakesweep.records.readers.channel import ACCELERATION, Channel, Given, to_record
from quakesweep.records.readers.source import NotARecord, Source
from quakesweep.records.record import Record

__all__ = ["Given", "NotARecord", "Reading", "RecordFile", "read_record"]

# Each returns no channels for a file that is not in its format. The last takes any.
_READERS = (
    keyed.read_esm,
    keyed.read_itaca,
    keyed.read_afad,
    keyed.read_knet,
    blocks.read_cosmos,
    blocks.read_csmip,
    blocks.read_smc,
    peer.read,
    columns.read,
)
# Other endings, such as K-NET's .EW and .NS, tell one record from another.
_SUFFIX = re.compile(r"(?i)\.(at2|txt|csv|tsv|dat|asc|acc|smc|th|v2c?|prn)$")


@dataclass(frozen=True)
class Reading:
    record: Record
    channel: Channel
    unit: str
    notices: tuple[str, ...]


@dataclass(frozen=True)
class RecordFile:
    source: Source
    channels: tuple[Channel, ...]

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "RecordFile":
        return cls.parse(files.read_bytes(path, files.limits.RECORD_BYTES), str(path))

    @classmethod
    def parse(cls, data: bytes, name: str) -> "RecordFile":
        try:
            text = files.decode(data, name)
        except InputError as error:
            raise NotARecord(str(error)) from None
        source = Source.of(text, name)
        return cls(source, tuple(next(filter(None, (read(source) for read in _READERS)))))

    def chosen(self, given: Given) -> list[int]:
        """The channel asked for, by its number from 1 or by its component; or else all."""
        names = [channel.component for channel in self.channels]
        if given.channel is None or (len(names) == 1 and not given.binding):
            if columns.UNNAMED in names:
                raise InputError(
                    f"{self.source.name}: it has {len(names)} columns of values, and no headings "
                    f"to say what they are. Give the number of one, from 1 and not counting the "
                    f"time, {given.how.format('channel')}."
                )
            return list(range(len(names)))
        for labels in ([str(n + 1) for n in range(len(names))], names):
            found = [n for n, label in enumerate(labels) if _bare(label) == _bare(given.channel)]
            if len(found) == 1:
                return found
        listing = ", ".join(f"{n + 1} ({name or 'unnamed'})" for n, name in enumerate(names[:30]))
        raise InputError(
            f"{self.source.name}: no single channel is '{given.channel}'. It has {listing}."
        )

    def read(self, index: int, given: Given) -> Reading:
        channel = self.channels[index]
        name = _SUFFIX.sub("", PurePath(self.source.name).name)
        if len(self.channels) > 1:
            name += f"-{index + 1}"
        record, unit, notices = to_record(channel, self.source, name, given)
        return Reading(record, channel, unit, tuple(notices))

    def first(self, given: Given) -> Reading:
        """The channel asked for; or else the first horizontal acceleration, if there is one."""

        def rank(index: int) -> tuple[bool, bool]:
            return self.channels[index].quantity != ACCELERATION, self.channels[index].vertical

        return self.read(min(self.chosen(given), key=rank), given)


def read_record(
    path: str | os.PathLike[str],
    dt: float | None = None,
    unit: str | None = None,
    channel: int | str | None = None,
) -> Record:
    """Read one record. `dt` in seconds and `unit` are needed only where the file lacks them."""
    given = Given(dt, unit, None if channel is None else str(channel), how="as {}=")
    reading = RecordFile.open(path).first(given)
    if reading.channel.vertical:
        logging.getLogger("quakesweep").warning("%s: this is a vertical component.", path)
    for notice in reading.notices:
        logging.getLogger("quakesweep").warning(notice)
    return reading.record


def _bare(label: str) -> str:
    return re.sub(r"[\s-]|deg", "", label.lower())
