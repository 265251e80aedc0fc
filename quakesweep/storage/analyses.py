"""Every result a folder has ever had computed, by a key made of all that decides it."""

import hashlib
import json
import os
from pathlib import Path
from typing import Self

from quakesweep.errors import RunError
from quakesweep.storage.lines import Appender, Entry, dumps, parse_line, read_lines


def make_key(kind: str, *parts: str) -> str:
    digest = hashlib.sha256("\0".join(parts).encode()).hexdigest()
    return f"{kind}/{digest[:32]}"


class Store:
    """The file as it was when opened, plus what is put in. Of equal keys the last one counts."""

    def __init__(self, path: Path, *, writable: bool = False) -> None:
        self.path = path
        self.damaged_lines = 0
        self._places: dict[str, tuple[int, int]] = {}
        size = 0
        for line in read_lines(path):
            if parsed := parse_line(line):
                self._places[parsed[0]] = (size, len(line))
            else:
                self.damaged_lines += 1
            size += len(line)
        self._appender = Appender(path, size) if writable else None
        self._reader = path.open("rb", buffering=0) if path.exists() else None

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def get(self, key: str) -> Entry | None:
        if key not in self._places or self._reader is None:
            return None
        self.flush()
        offset, length = self._places[key]
        parsed = parse_line(os.pread(self._reader.fileno(), length, offset))
        if parsed is None or parsed[0] != key:
            raise RunError(f"{self.path} was changed by something else while in use. Run again.")
        entry: Entry = json.loads(parsed[1])
        return entry

    def put(self, key: str, text: str) -> None:
        """Add an entry, given as JSON."""
        assert self._appender is not None
        self._places[key] = self._appender.append(key, text)

    def keep(self, kind: str, entry: Entry) -> str:
        """Hold one copy of `entry`, and give the key to find it by."""
        text = dumps(entry)
        key = make_key(kind, text)
        if key not in self:
            self.put(key, text)
        return key

    def flush(self, *, durable: bool = False) -> None:
        if self._appender:
            self._appender.flush(durable=durable)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.flush(durable=True)
        finally:
            for file in (self._appender, self._reader):
                if file:
                    file.close()
