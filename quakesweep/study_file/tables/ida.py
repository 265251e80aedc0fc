"""The `[ida]` table."""

import math
from typing import Literal, Self

from pydantic import PositiveFloat, model_validator

from quakesweep.settings import Table, setting


class IdaSettings(Table):
    """Incremental dynamic analysis: which intensities to run each record at."""

    mode: Literal["curves", "capacity", "p695", "stripes"] = setting(
        "curves",
        "`capacity` brackets each record's collapse and first failure. `curves` also fills the "
        "curve below them, and gives residual drifts. `p695` finds only the intensities at which "
        "half of the set collapses, and half has a failure. `stripes` runs the given `stripes` "
        "or `levels`.",
    )
    scaling: Literal["set", "record"] = setting(
        "set",
        "Intensity is Sa of the whole set's geometric-mean spectrum at the code period, as in "
        "FEMA P695 (`set`), or each record's own Sa at the frame's first period (`record`).",
    )
    period: float | None = setting(
        None, "The period of Sa, in s, in place of the one that `scaling` implies.", gt=0, le=10
    )
    resolution: float = setting(
        0.05,
        "Relative gap left around a collapse or a first failure. `p695` leaves half of it.",
        ge=0.005,
        le=0.25,
    )
    runs: int = setting(8, "Runs for each record that `curves` fills up to.", ge=2, le=100)
    stripes: tuple[PositiveFloat, ...] = setting((), "Intensities to run, in g.")
    levels: tuple[PositiveFloat, ...] = setting(
        (), "Factors on the records as the suite gives them, in place of `stripes`."
    )
    max_scale: float = setting(
        100.0, "Largest factor on a record. One that survives it has no known capacity.", gt=0
    )

    @model_validator(mode="after")
    def _stripes_go_with_their_mode(self) -> Self:
        if self.mode == "stripes" and bool(self.stripes) == bool(self.levels):
            raise ValueError('mode = "stripes" needs one of `stripes` (in g) and `levels`')
        if self.mode != "stripes" and (self.stripes or self.levels):
            raise ValueError('`stripes` and `levels` are only run under mode = "stripes"; set that')
        if self.mode == "p695" and self.scaling == "record":
            raise ValueError('mode = "p695" scales the set as a whole; remove scaling = "record"')
        return self


def expected_runs(settings: IdaSettings, n_records: int) -> float:
    """About how many time histories one case takes."""
    halvings = math.log2(0.05 / settings.resolution)
    # From four where nothing breaks before collapse, to seven or eight where much does.
    capacity = max(2.0, 5.5 + 1.5 * halvings)
    per_record = {
        "stripes": len({*settings.stripes, *settings.levels}),
        "p695": 2.8 + 10 / n_records,
        "capacity": capacity,
        "curves": max(capacity, settings.runs),
    }
    return n_records * per_record[settings.mode]
