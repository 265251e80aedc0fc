"""What tells one installation's results from another's."""

import hashlib
import importlib.metadata
import sys
from collections.abc import Mapping
from functools import cache
from typing import Any

from quakesweep import engine
from quakesweep._version import __version__
from quakesweep.workflows.sources import analysis_digest, source_digest


def versions() -> dict[str, str]:
    """What a worker and its solver must have in common with the driver."""
    return {
        "quakesweep": __version__,
        "OpenSeesPy": engine.solver_version(),
        **_numerics(),
        "source digest": source_digest(),
    }


def engine_revision() -> int:
    """Changes with all, beside the solver, that an analysis runs on. It has no order."""
    parts = " ".join((analysis_digest(), *_numerics().values()))
    # Few enough digits for any program that reads a cube to hold them exactly.
    return int(hashlib.sha256(parts.encode()).hexdigest()[:12], 16)


def stamp() -> dict[str, Any]:
    """The attributes by which a cube says what computed it."""
    return {
        "quakesweep_version": __version__,
        "solver_version": engine.solver_version(),
        "engine_revision": engine_revision(),
    }


def engine_of(attributes: Mapping[str, Any]) -> str:
    """In words, from a `stamp`. Analyses are reused only where this is the same."""
    solver, revision = attributes.get("solver_version"), attributes.get("engine_revision")
    return f"OpenSeesPy {solver} with engine revision {revision}"


@cache
def _numerics() -> dict[str, str]:
    """To the minor version, within which these keep their algorithms."""
    libraries = {name: importlib.metadata.version(name.lower()) for name in ("NumPy", "SciPy")}
    return {
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
        **{name: ".".join(version.split(".")[:2]) for name, version in libraries.items()},
    }
