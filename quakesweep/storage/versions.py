"""What tells one installation's results from another's."""

from collections.abc import Mapping
from typing import Any

from quakesweep import engine
from quakesweep._version import __version__
from quakesweep.sources import engine_revision, numerics, source_digest


def versions() -> dict[str, str]:
    """What a worker and its solver must have in common with the driver."""
    return {
        "quakesweep": __version__,
        "OpenSeesPy": engine.solver_version(),
        **numerics(),
        "source digest": source_digest(),
    }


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
