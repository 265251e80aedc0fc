"""From a path to clean text: the one place where users' bytes are decoded."""

import codecs
import logging
import os
import re
from functools import lru_cache
from pathlib import Path

from quakesweep.errors import InputError, suggest
from quakesweep.files import limits

AnyPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip file or an Office document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x1f\x8b": "a gzip file",
    b"%PDF": "a PDF document",
    b"{\\rtf": "a rich text document",
    b"\x89HDF": "an HDF5 file",
}
_LINE_END = re.compile(r"\r{1,3}\n|\r")  # repeated conversions leave CR CR LF
# Bytes that are not UTF-8, as "surrogateescape" leaves them.
_STRAY = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def resolve(written: str, folder: AnyPath) -> Path:
    """A path written inside a file, from that file's folder. Either slash will do."""
    return Path(folder) / os.path.expanduser(written.strip().replace("\\", "/"))  # noqa: PTH111


def exists(path: AnyPath) -> bool:
    """Unlike Path.exists, False for a name that is too long to look up."""
    return os.path.exists(path)  # noqa: PTH110


def read_bytes(path: AnyPath, limit: int) -> bytes:
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file in it.")
        require_size(str(path), path.stat().st_size, limit)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe has no size to ask for
    except FileNotFoundError:
        raise InputError(missing(path)) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}.") from None
    require_size(str(path), len(data), limit)
    return data


def require_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"{name}: {size / limits.MB:,.1f} MB is over the limit of {limit / limits.MB:,.0f} MB "
            "for this kind of file. Check that it is the right one, or split it."
        )


def missing(path: Path) -> str:
    """The message for a file that is not there, with the nearest name that is."""
    try:
        cure = suggest(path.name, sorted(other.name for other in path.parent.iterdir()))
    except (OSError, ValueError):
        cure = f"The folder {path.parent} is not there either."
    cure = "Check the path." if cure.startswith("Choose") else cure
    return f"{path}: no such file or folder. {cure}"


def read_text(path: AnyPath, limit: int = limits.TABLE_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with plain line ends."""
    data = read_bytes(path, limit)
    text = decode(data, str(path))
    if not _wide_encoding(data) and _STRAY.search(data.decode("utf-8", "surrogateescape")):
        _say_once(
            f"{path}: not in UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8."
        )
    return text


@lru_cache(maxsize=100)
def _say_once(notice: str) -> None:
    logging.getLogger("quakesweep").warning(notice)


def decode(data: bytes, name: str) -> str:
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{name}: this is {kind}, not text. Save it as plain text or CSV.")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name}: its {encoding} text is damaged. Save it again.") from None
        # Code pages agree on digits and keys, so a wrong one can only misspell a label.
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "").replace("\u200b", "")
    if _CONTROL.search(text):
        raise InputError(f"{name}: this is not a text file. Save it as plain text or CSV.")
    return _LINE_END.sub("\n", text) if "\r" in text else text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 10:
            return encoding
    return None
