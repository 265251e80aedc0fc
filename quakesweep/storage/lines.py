"""Files that only grow, in which damage costs just the lines it touches.

A line is `<CRC-32 of the rest, 8 hex digits> <key> <JSON>`. It counts once it is whole.
"""

import contextlib
import json
import os
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

from quakesweep.errors import RunError

Entry: TypeAlias = dict[str, Any]

dumps = json.JSONEncoder(separators=(",", ":")).encode


def format_line(key: str, text: str) -> bytes:
    body = f"{key} {text}\n".encode()
    return b"%08x %b" % (zlib.crc32(body), body)


def parse_line(line: bytes) -> tuple[str, bytes] | None:
    """The key and the JSON of a line, or None if it is damaged."""
    if line[:9] != b"%08x " % zlib.crc32(line[9:]) or not line.endswith(b"\n"):
        return None
    key, _, text = line[9:].partition(b" ")
    return key.decode(), text


def read_lines(path: Path) -> Iterator[bytes]:
    """The file's lines, but for a last one that was cut short or is still being written."""
    with contextlib.suppress(FileNotFoundError), path.open("rb", buffering=1 << 20) as file:
        for line in file:
            if not line.endswith(b"\n"):
                return
            yield line


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message with its cure."""
    try:
        yield
    except OSError as error:
        raise RunError(
            f"Cannot write {path}: {error.strerror or error}. What was stored before is safe: "
            "put that right and run again to resume."
        ) from error


def replace_file(path: Path, content: bytes | memoryview, *, durable: bool = True) -> None:
    """Write so that readers see the old file or the new one, never a part."""
    draft = path.with_name(f".{path.name}.part")
    with writing(path):
        try:
            with draft.open("wb") as file:
                file.write(content)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


class Appender:
    """The one writer of a file, which goes on from `size` bytes."""

    def __init__(self, path: Path, size: int) -> None:
        self.path, self.size = path, size
        self._unwritten = bytearray()
        with writing(path):
            self._file = path.open("ab", buffering=0)
            self._file.truncate(size)

    def append(self, key: str, text: str) -> tuple[int, int]:
        """Queue a line for the next `flush`, and give its offset and length."""
        line = format_line(key, text)
        self._unwritten += line
        self.size += len(line)
        return self.size - len(line), len(line)

    def flush(self, *, durable: bool = False) -> None:
        """Make the lines outlive this process; if `durable`, a power cut too."""
        with writing(self.path):
            while self._unwritten:
                del self._unwritten[: self._file.write(self._unwritten)]
            if durable:
                os.fsync(self._file.fileno())

    def close(self) -> None:
        self._file.close()
