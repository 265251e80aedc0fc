"""From a study file to its cube."""

from quakesweep.workflows.cluster import ClusterSettings

__all__ = ["ClusterSettings"]
