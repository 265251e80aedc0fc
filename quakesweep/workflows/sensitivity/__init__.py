"""Which of the assumed values matter: each is moved in turn, and ranked by its effect."""

from quakesweep.workflows.sensitivity.settings import (
    CHART,
    DATA,
    FILES,
    TABLE,
    VALUES_TABLE,
    SensitivitySettings,
)

__all__ = ["CHART", "DATA", "FILES", "TABLE", "VALUES_TABLE", "SensitivitySettings"]
