"""The search for the behaviour factor."""

from typing import TYPE_CHECKING

from quakesweep._lazy import lazy_names
from quakesweep.study_file.tables.qfactor import FIGURE, QFactorSettings

if TYPE_CHECKING:
    from quakesweep.workflows.qfactor.findings import Finding, QFactorResult
    from quakesweep.workflows.qfactor.study import find_q

__all__ = ["FIGURE", "Finding", "QFactorResult", "QFactorSettings", "find_q"]

# They load on first use, so that commands start quickly.
__getattr__ = lazy_names(__name__, {"findings": ["Finding", "QFactorResult"], "study": ["find_q"]})
