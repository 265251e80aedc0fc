"""What tells one installation's results from another's."""

import hashlib
import sys
from functools import cache
from pathlib import Path

from quakesweep import engine
from quakesweep._version import __version__

_PACKAGE = Path(__file__).parents[1]
_NOT_IN_DESIGNS = ("assessment", "workflows", "report", "cli", "studies", "records")


@cache
def source_digest() -> str:
    """Of all code and data that a design rests on: it changes even where the version does not."""
    digest = hashlib.sha256()
    for path in sorted(_PACKAGE.rglob("*")):
        parts = path.relative_to(_PACKAGE).parts
        is_litter = "__pycache__" in parts or path.name.startswith(".")
        if path.is_file() and not is_litter and parts[0] not in _NOT_IN_DESIGNS:
            digest.update("/".join(parts).encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]


def versions() -> dict[str, str]:
    """What a worker must have in common with the driver."""
    return {
        "quakesweep": __version__,
        "OpenSeesPy": engine.solver_version(),
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
        "engine revision": str(engine.REVISION),
        "source digest": source_digest(),
    }
