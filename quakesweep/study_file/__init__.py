"""The study file: its tables, its sweep, and the checks that come before any work."""

from quakesweep.study_file.loading import changed_cluster, load_study
from quakesweep.study_file.plan import Case, CaseSettings, Coordinate, StudyPlan

__all__ = ["Case", "CaseSettings", "Coordinate", "StudyPlan", "changed_cluster", "load_study"]
