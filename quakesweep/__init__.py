"""Parametric seismic studies on OpenSeesPy."""

from quakesweep._version import __version__

__all__ = ["__version__"]
