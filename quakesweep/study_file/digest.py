"""What tells one version of a study from the next."""

import hashlib
import json
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from quakesweep import files
from quakesweep.sources import source_digest
from quakesweep.study_file.spelling import Values
from quakesweep.study_file.sweep import Axis

_DECIDE_NO_RESULT = ("cluster.", "sensitivity.")


def study_digest(
    base: Values, axes: Sequence[Axis], analyses: Collection[str], folder: Path
) -> str:
    """Of its values, the files that they name and the code that designs. Not of its comments."""
    values = {key: value for key, value in base.items() if not key.startswith(_DECIDE_NO_RESULT)}
    data = [values, [(axis.names, axis.rows) for axis in axes], sorted(analyses)]
    whole = hashlib.sha256(
        json.dumps([data, source_digest()], sort_keys=True, default=str).encode()
    )
    for text in sorted(set(_texts(data))):
        try:
            if (path := files.resolve(text, folder)).is_file():
                with path.open("rb") as file:
                    whole.update(hashlib.file_digest(file, "sha256").digest())
        except (OSError, ValueError):
            continue  # most texts are no paths
    return whole.hexdigest()[:16]


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
