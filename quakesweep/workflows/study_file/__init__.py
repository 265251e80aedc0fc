"""The study file: its tables, its sweep, and the checks that come before any work."""

from quakesweep.workflows.study_file.plan import Case, CaseSettings, Coordinate, StudyPlan

__all__ = ["Case", "CaseSettings", "Coordinate", "StudyPlan"]
