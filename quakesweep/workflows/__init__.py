"""From a study file to its cube. Each name loads on first use, so that commands start quickly."""

from typing import TYPE_CHECKING

from quakesweep._lazy import lazy_names

if TYPE_CHECKING:
    from quakesweep.errors import RunError, Stopped
    from quakesweep.storage.cube import write_cube
    from quakesweep.storage.monitoring import Status, status
    from quakesweep.storage.progress import Progress
    from quakesweep.storage.results import open_results, stored_model, stored_pushover
    from quakesweep.study_file.tables.cluster import ClusterSettings
    from quakesweep.workflows.replaying import replay
    from quakesweep.workflows.runner import Runner, run_study
else:
    _HOMES = {
        "errors": ("RunError", "Stopped"),
        "storage.cube": ("write_cube",),
        "storage.monitoring": ("Status", "status"),
        "storage.progress": ("Progress",),
        "storage.results": ("open_results", "stored_model", "stored_pushover"),
        "study_file.tables.cluster": ("ClusterSettings",),
        "workflows.replaying": ("replay",),
        "workflows.runner": ("Runner", "run_study"),
    }

    __getattr__ = lazy_names(__name__, _HOMES, within="quakesweep")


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
