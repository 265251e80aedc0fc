"""Parametric seismic studies on OpenSeesPy."""

import importlib
from typing import TYPE_CHECKING

from quakesweep import _accessor_hook
from quakesweep._version import __version__
from quakesweep.errors import (
    AnalysisError,
    AssessmentError,
    DesignError,
    InputError,
    QuakesweepError,
)

if TYPE_CHECKING:
    from quakesweep.study import Study
    from quakesweep.workflows import open_results
else:
    _HOMES = {"Study": "study", "open_results": "workflows"}

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


_accessor_hook.install()

__all__ = [
    "AnalysisError",
    "AssessmentError",
    "DesignError",
    "InputError",
    "QuakesweepError",
    "Study",
    "__version__",
    "open_results",
]


def __dir__() -> list[str]:
    return __all__
