"""For programs that import these names from here. See `quakesweep.study_file.tables.cluster`."""

from quakesweep.study_file.tables.cluster import ClusterSettings

__all__ = ["ClusterSettings"]
