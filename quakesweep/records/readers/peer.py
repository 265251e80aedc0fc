"""PEER's AT2 files, of the old database, NGA-West1 and NGA-West2."""

import re

from quakesweep.records.readers.channel import ACCELERATION, Channel, is_vertical, quantity_of
from quakesweep.records.readers.source import NUMBER, Source

_HEADER_LINES = 12
_SIZE = (
    r"NPTS\s*=\s*(?P<count>[^\s,;]+)[\s,;]*DT\s*=\s*(?P<dt>[^\s;S]+?)[,;]?(?:\s|SEC|,+$|$)",
    rf"^\s*(?P<count>\d+)[\s,;]+(?P<dt>{NUMBER})[\s,;]+NPTS[\s,;]+DT",
)


def read(source: Source) -> list[Channel]:
    size = next(filter(None, (source.find(form, 0, _HEADER_LINES) for form in _SIZE)), None)
    kind = size and source.find(r"(.*)IN UNITS OF\s+([^\s,;]+)", 0, size[0])
    if not size or not (kind or source.find("PEER|PACIFIC ENG", 0, size[0])):
        return []
    at, stated = size
    count = source.positive(at, stated["count"], "NPTS")
    # The line above the unit reads: event, date, station, component (owner).
    title = source.text(kind[0] - 1) if kind and kind[0] else source.text(1)
    recording, _, component = re.sub(r"\([^()]*\)?\s*$", "", title).rstrip(" ,").rpartition(",")
    component = component.strip() if recording else ""
    return [
        Channel(
            "PEER",
            source.counted(source.series(range(at + 1, len(source.lines))), count, at),
            source.positive(at, stated["dt"], "DT"),
            kind[1][2].rstrip(".") if kind else "",
            component,
            is_vertical(component),
            quantity_of(kind[1][1] if kind else source.text(at - 1)) or ACCELERATION,
            recording.strip(),
        )
    ]
