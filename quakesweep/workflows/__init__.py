"""From a study file to its cube. Each name loads on first use, so that commands start quickly."""

from typing import TYPE_CHECKING

from quakesweep._lazy import lazy_names

if TYPE_CHECKING:
    from quakesweep.workflows.cluster import ClusterSettings
    from quakesweep.workflows.cube import write_cube
    from quakesweep.workflows.errors import RunError, Stopped
    from quakesweep.workflows.monitoring import Status, status
    from quakesweep.workflows.progress import Progress
    from quakesweep.workflows.replaying import replay
    from quakesweep.workflows.results import open_results, stored_model, stored_pushover
    from quakesweep.workflows.runner import Runner, run_study
else:
    _HOMES = {
        "cluster": ("ClusterSettings",),
        "cube": ("write_cube",),
        "errors": ("RunError", "Stopped"),
        "monitoring": ("Status", "status"),
        "progress": ("Progress",),
        "replaying": ("replay",),
        "results": ("open_results", "stored_model", "stored_pushover"),
        "runner": ("Runner", "run_study"),
    }

    __getattr__ = lazy_names(__name__, _HOMES)


__all__ = [
    "ClusterSettings",
    "Progress",
    "RunError",
    "Runner",
    "Status",
    "Stopped",
    "open_results",
    "replay",
    "run_study",
    "status",
    "stored_model",
    "stored_pushover",
    "write_cube",
]
