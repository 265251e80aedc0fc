"""The search for the behaviour factor."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from quakesweep.workflows.qfactor.settings import FIGURE, QFactorSettings

if TYPE_CHECKING:
    from quakesweep.workflows.qfactor.findings import Finding, QFactorResult
    from quakesweep.workflows.qfactor.study import find_q

__all__ = ["FIGURE", "Finding", "QFactorResult", "QFactorSettings", "find_q"]

# Checking a study file needs the settings alone, and should not wait for dask and xarray.
_MODULES = {"Finding": "findings", "QFactorResult": "findings", "find_q": "study"}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
