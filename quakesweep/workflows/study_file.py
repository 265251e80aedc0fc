"""For programs that import these names from here. See `quakesweep.study_file`."""

from quakesweep.study_file import (
    Case,
    CaseSettings,
    Coordinate,
    StudyPlan,
    changed_cluster,
    load_study,
)

__all__ = ["Case", "CaseSettings", "Coordinate", "StudyPlan", "changed_cluster", "load_study"]
