"""The `[sensitivity]` table, and the files that the command writes."""

from typing import Any

from pydantic import Field

from quakesweep.settings import Table, setting

FILES = TABLE, VALUES_TABLE, CHART, DATA = (
    "sensitivity.csv",
    "sensitivity-values.csv",
    "sensitivity.png",
    "sensitivity.json",
)


class SensitivitySettings(Table):
    """How `quakesweep sensitivity` moves the assumed values. Other commands leave it aside."""

    archetypes: int = setting(
        3, "How many archetypes are varied: those with the least margin, group by group.", ge=1
    )
    budget: float = setting(
        8.0,
        "Time histories to spend on each of them, as a multiple of those of its own IDA. The "
        "screen is always run, even if it needs more.",
        gt=0,
    )
    stated: bool = setting(
        True, "Whether a value that the study states is moved too, if its default is assumed."
    )
    ranges: dict[str, Any] = Field(
        default_factory=dict,
        description='The values to try for a key, as `"damping.ratio" = [0.02, 0.04]`. They '
        "replace its range, or add a key. `[]` leaves a key alone.",
    )
