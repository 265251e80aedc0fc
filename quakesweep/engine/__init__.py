"""The only package that talks to OpenSees: a model goes in, its response comes out."""

from quakesweep.engine.cyclic import exercise
from quakesweep.engine.dynamic import shortcuts, time_history
from quakesweep.engine.modes import modal_analysis
from quakesweep.engine.results import Histories, Modes, Outcome, Pushover, Response
from quakesweep.engine.settings import CollapseSettings, Pattern, PushoverSettings, SolverSettings
from quakesweep.engine.solver import solver_version
from quakesweep.engine.static import pushover
from quakesweep.sources import engine_revision

__all__ = [
    "REVISION",
    "CollapseSettings",
    "Histories",
    "Modes",
    "Outcome",
    "Pattern",
    "Pushover",
    "PushoverSettings",
    "Response",
    "SolverSettings",
    "exercise",
    "modal_analysis",
    "pushover",
    "shortcuts",
    "solver_version",
    "time_history",
]


def __getattr__(name: str) -> int:
    """`REVISION` digests the source, which takes too long to do at every import."""
    if name == "REVISION":
        return engine_revision()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
