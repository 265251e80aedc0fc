"""The files that a folder, a pattern or a zip file stands for."""

import glob
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path, PurePath
from typing import NamedTuple

from quakesweep import files
from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.files.text import missing, require_size

_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Found(NamedTuple):
    name: str
    data: bytes
    named: bool
    """Asked for by its own name, so that it must be a record."""


def find(written: str, folder: Path) -> Iterator[Found]:
    """In the order of their names, with numbers compared by value. Nothing is unpacked to disk."""
    path = files.resolve(written, folder)
    named = files.exists(path)
    for match in [path] if named else _matches(written, folder):
        inner = _listed(match.rglob("*"), match) if match.is_dir() else [match]
        for file in filter(Path.is_file, inner):
            name = shown(file, folder)
            if file.suffix.lower() == ".zip":
                archive = files.read_bytes(file, limits.ARCHIVE_BYTES)
                yield from _Unpacking(name).members(archive, name)
            else:
                yield Found(name, files.read_bytes(file, limits.RECORD_BYTES), file == path)


def shown(path: Path, folder: Path) -> str:
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()


def any_case(written: str, folder: Path) -> Path:
    """A file whose name may be written in another letter case, as Windows allows."""
    path = files.resolve(written, folder)
    if files.exists(path) or not files.exists(path.parent) or not path.parent.is_dir():
        return path
    alike = [other for other in path.parent.iterdir() if other.name.lower() == path.name.lower()]
    return alike[0] if len(alike) == 1 else path


def _matches(written: str, folder: Path) -> list[Path]:
    pattern = files.resolve(written, "")
    if not re.search(r"[*?\[]", written) or "\0" in written:
        if files.exists(path := any_case(written, folder)):
            return [path]
        raise InputError(missing(path))
    # *.AT2 must not pass over a file that ends in .at2.
    name = re.sub(
        r"\[[^\]]*\]|([A-Za-z])",
        lambda m: f"[{m[1].lower()}{m[1].upper()}]" if m[1] else m[0],
        pattern.name,
    )
    found = glob.iglob(str(pattern.parent / name), root_dir=folder, recursive=True)  # noqa: PTH207
    paths = _listed((folder / match for match in found), folder / pattern, hidden=True)
    if not paths:
        raise InputError(f"No file matches '{written}' in {folder}. Paths start at the study file.")
    # ** yields the folders as well as what is in them.
    parents = {parent for path in paths for parent in path.parents}
    return [path for path in paths if path not in parents]


def _listed(paths: Iterable[Path], root: Path, hidden: bool = False) -> list[Path]:
    found = list(islice(paths, limits.FILES + 1))
    _require_count(str(root), len(found))
    kept = [path for path in found if hidden or not _is_hidden(path.relative_to(root))]
    return sorted(kept, key=lambda path: _natural(path.as_posix()))


def _is_hidden(path: PurePath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower()), name


def _require_count(name: str, count: int) -> None:
    if count > limits.FILES:
        raise InputError(f"{name}: over the limit of {limits.FILES:,} files. Name fewer.")


class _Unpacking:
    """One zip file with the zip files in it, which share its limits."""

    def __init__(self, name: str) -> None:
        self.name, self.size, self.count = name, 0, 0

    def members(self, data: bytes, name: str) -> Iterator[Found]:
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                for member in self._checked(archive, name):
                    with archive.open(member) as stream:
                        found = Found(
                            f"{name}/{member.filename}", stream.read(member.file_size), False
                        )
                    if name == self.name and found.name.lower().endswith(".zip"):
                        yield from self.members(found.data, found.name)
                    else:
                        yield found
        except InputError:
            raise
        except _DAMAGED:
            raise InputError(
                f"{name}: this zip file is damaged, cut short or locked by a password. "
                "Fetch it again, or unpack it and name the folder."
            ) from None

    def _checked(self, archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
        members = archive.infolist()
        self.count += len(members)
        self.size += sum(member.file_size for member in members)
        _require_count(self.name, self.count)
        require_size(f"{self.name}, unpacked", self.size, limits.ARCHIVE_BYTES)
        for member in members:
            require_size(f"{name}/{member.filename}", member.file_size, limits.RECORD_BYTES)
            # Only these can be unpacked up to a set size and no further.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(
                    f"{name}: its compression is unusual. Unpack it, and name the folder."
                )
        kept = [
            m for m in members if m.filename[-1:] != "/" and not _is_hidden(PurePath(m.filename))
        ]
        return sorted(kept, key=lambda member: _natural(member.filename))
