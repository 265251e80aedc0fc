"""Keeping the results of another release or solver, which this one cannot compute again."""

import itertools
import json
import logging
import os
import shutil
from pathlib import Path

from quakesweep.errors import InputError
from quakesweep.storage import Entry, Folder
from quakesweep.storage.lines import parse_line, read_lines, writing
from quakesweep.storage.versions import engine_of, stamp
from quakesweep.study_file.tables.sensitivity import FILES as SENSITIVITY_FILES

_log = logging.getLogger("quakesweep")

# What a study or a search for q writes beside its store.
_RESULTS = (
    *("results.nc", "report.html", "qfactor.json", "qfactor.png", "assessment"),
    *SENSITIVITY_FILES,
    *(
        stem + suffix
        for stem in ("p695", "qfactor-trials", "qfactor-designs")
        for suffix in (".csv", ".tex")
    ),
)


def keep_earlier_results(folder: Folder) -> None:
    """Move them to a study folder of their own within `folder`, and tell the user."""
    then, now = _stamp_of(folder), stamp()
    if then is None or all(then.get(name) == value for name, value in now.items()):
        return
    places = (folder.path / f"earlier-{number}" for number in itertools.count(1))
    kept = Folder(next(place for place in places if not place.exists()))
    with writing(kept.path):
        kept.analyses.parent.mkdir(parents=True)
        # The store only grows, so the two folders can share it.
        _link(folder.analyses, kept.analyses)
        if folder.journal.exists():
            shutil.copy2(folder.journal, kept.journal)
        for name in _RESULTS:
            if (folder.path / name).exists():
                (folder.path / name).rename(kept.path / name)
        # Last, so that what an interruption leaves behind is still known to be earlier.
        folder.journal.unlink(missing_ok=True)
    outdated = (
        f" They came from {engine_of(then)}, and this is {engine_of(now)}, so none of their "
        "analyses is reused."
    )
    _log.warning(
        "%s held results of quakesweep %s, which are now in %s.%s",
        folder.path,
        then.get("quakesweep_version"),
        kept.path,
        outdated if engine_of(then) != engine_of(now) else "",
    )


def _stamp_of(folder: Folder) -> Entry | None:
    """That of the latest sweep, or of the cube where there is nothing else."""
    first = parse_line(next(read_lines(folder.journal), b""))
    if first and first[0] == "sweep":
        return dict(json.loads(first[1])["attributes"])
    if not folder.results.exists():
        return None
    from quakesweep.storage.cube import read_cube

    try:
        with read_cube(folder.results) as cube:
            return dict(cube.attrs)
    except InputError:
        return None  # it is damaged, and the cure for that is to run the study again


def _link(file: Path, link: Path) -> None:
    try:
        os.link(file, link)
    except OSError:
        shutil.copy2(file, link)
