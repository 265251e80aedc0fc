"""Clusters and the handing out of work to them. Only the other modules here import dask."""

from quakesweep.workflows.cluster.settings import ClusterSettings

__all__ = ["ClusterSettings"]
