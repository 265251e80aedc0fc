"""Writing a suite as files that other programs, and a study's `manifest`, can read."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from quakesweep.errors import InputError
from quakesweep.records.record import Record
from quakesweep.units import G

MANIFEST = "manifest.csv"


def as_text(record: Record) -> str:
    rows = (f"{i * record.dt:.12g},{value / G:.9e}" for i, value in enumerate(record.acceleration))
    return "\n".join(["time (s),acceleration (g)", *rows, ""])


def write_suite(records: Sequence[Record], folder: Path) -> Path:
    """A two-column file for each record, and their manifest. No different file is replaced."""
    listing = io.StringIO()
    rows = csv.writer(listing, lineterminator="\n")
    rows.writerow(["file", "name", "pair"])
    texts = {}
    for number, record in enumerate(records, 1):
        stem = re.sub(r"[^\w.-]", "_", record.name, flags=re.ASCII)[:100]
        file = f"{number:02d}-{stem}-acc.csv"
        texts[folder / file] = as_text(record).encode()
        rows.writerow([file, record.name, record.pair])
    texts[folder / MANIFEST] = listing.getvalue().encode()
    try:
        for path, text in texts.items():
            if path.exists() and path.read_bytes() != text:
                raise InputError(f"{path} is there already, and differs. Name another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            path.write_bytes(text)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}.") from None
    return folder / MANIFEST
