"""A copy of the script's surroundings, filled as it reads them, and a list of what it read."""

import contextlib
import hashlib
import os
import re
import shutil
import site
import sys
from collections import deque
from pathlib import Path

END_OF_MODEL = "quakesweep_end_of_model"
"""What the user's comment becomes: a function in Python, a command in Tcl."""
_MARK = re.compile(rb"^([ \t]*)#+ *quakesweep: *end of (the )?model.*?(?=\r?$)", re.I | re.M)
_CALLS = {".py": rb"\1" + END_OF_MODEL.encode() + b"()", ".tcl": rb"\1" + END_OF_MODEL.encode()}
_LOOKS_UP = rb"""\.\.[/\\'"]|\.parent|dirname"""
# Copied at the start, since a script may look for a file before it opens it.
_EAGER_FILES, _EAGER_BYTES, _EAGER_FILE_BYTES = 1000, 30e6, 2e6
_INSTALLED = (sys.prefix, sys.base_prefix, site.getusersitepackages(), Path(__file__).parents[1])


class Scratch:
    """The real file `/a/b` has its copy at `folder/copy/a/b`, so that `..` leads where it did."""

    def __init__(self, folder: Path, script: Path) -> None:
        self._root, self._anchor, self._home = folder / "copy", Path(script.anchor), script.parent
        self.script = self._root / script.relative_to(self._anchor)
        self.files: dict[str, str] = {}
        """The digest of each of the user's files that was read, by its name."""
        self._seen: set[Path] = set()
        self._written: set[Path] = set()
        self._listed: set[Path] = set()

    def fill(self) -> None:
        """The script's own folder, and the one above if its code may look there."""
        home = self.script.parent
        home.mkdir(parents=True, exist_ok=True)
        self._list(home.parent, with_files=False)
        self._fill_from(home)
        if self.mentions(_LOOKS_UP):
            self._fill_from(home.parent)

    def mentions(self, pattern: bytes) -> bool:
        """Whether any Python or Tcl file that was copied does."""
        code = (path.read_bytes() for path in self._seen if path.suffix.lower() in _CALLS)
        return any(re.search(pattern, text) for text in code)

    def _fill_from(self, top: Path) -> None:
        """The nearest first, as far as the files are few and small."""
        waiting, count, size = deque([top]), 0, 0
        while waiting and count < _EAGER_FILES and size < _EAGER_BYTES:
            for copy in self._list(waiting.popleft()):
                count, size = count + 1, size + copy.stat().st_size
                waiting += [copy] * copy.is_dir()

    def real(self, path: str | Path) -> Path | None:
        """The original of a copy; None for any other path."""
        copy = Path(os.path.normpath(Path(path).absolute()))
        inside = copy.is_relative_to(self._root)
        return self._anchor / copy.relative_to(self._root) if inside else None

    def name_of(self, path: str | Path) -> str:
        """From the script's folder. Empty for a file of Python, a package or the system."""
        if str(path).startswith("<"):  # code with no file
            return ""
        real = self.real(path)
        if real is None:
            real = Path(path).absolute()
            is_installed = any(real.is_relative_to(place) for place in _INSTALLED)
            is_hidden = any(part.startswith((".", "site-packages")) for part in real.parts)
            is_system = real.parts[1:2] in [("proc",), ("sys",), ("dev",), ("etc",), ("usr",)]
            if is_installed or is_hidden or is_system or real.is_relative_to(self._root.parent):
                return ""
        with contextlib.suppress(ValueError):  # on another drive
            return Path(os.path.relpath(real, self._home)).as_posix()
        return real.as_posix()

    def about_to_open(self, path: str | Path, *, to_write: bool = False) -> None:
        copy = Path(os.path.normpath(Path(path).absolute()))
        if real := self.real(copy):
            self.about_to_list(copy.parent)
            real = Path(str(real).replace("\\", "/"))  # the script may come from Windows
            if copy not in self._seen and real.is_file():
                self._copy(real, copy)
        if to_write:
            self._written.add(copy)
        name = self.name_of(copy) if copy not in self._written and copy.suffix != ".pyc" else ""
        if name and name not in self.files and copy.is_file():
            with copy.open("rb") as file:
                self.files[name] = hashlib.file_digest(file, "sha256").hexdigest()

    def about_to_list(self, path: str | Path) -> None:
        copy = Path(os.path.normpath(Path(path).absolute()))
        if (real := self.real(copy)) and copy not in self._listed and real.is_dir():
            copy.mkdir(parents=True, exist_ok=True)
            self._list(copy)

    def _list(self, folder: Path, *, with_files: bool = True) -> list[Path]:
        """Copy its small files, and make its folders."""
        made, real = [], self.real(folder)
        if with_files:
            self._listed.add(folder)
        with contextlib.suppress(OSError):
            for entry in sorted(real.iterdir() if real else ())[:_EAGER_FILES]:
                copy = folder / entry.name
                with contextlib.suppress(OSError):
                    if entry.name.startswith(".") or entry.name == "__pycache__":
                        continue
                    if entry.is_dir():
                        copy.mkdir(exist_ok=True)
                        made += [copy] * (not (entry / "pyvenv.cfg").exists())
                    elif with_files and entry.is_file() and copy not in self._seen:
                        if entry.stat().st_size <= _EAGER_FILE_BYTES:
                            made.append(self._copy(entry, copy))
                        else:
                            copy.touch()  # stands in until it is opened
        return made

    def _copy(self, real: Path, copy: Path) -> Path:
        self._seen.add(copy)
        if call := _CALLS.get(real.suffix.lower()):
            copy.write_bytes(_MARK.sub(call, real.read_bytes().removeprefix(b"\xef\xbb\xbf")))
        else:
            shutil.copyfile(real, copy)
        return copy
