"""Parametric seismic studies on OpenSeesPy."""

from typing import TYPE_CHECKING

from quakesweep import _accessor_hook
from quakesweep._lazy import lazy_names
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
    __getattr__ = lazy_names(__name__, {"study": ["Study"], "workflows": ["open_results"]})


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
