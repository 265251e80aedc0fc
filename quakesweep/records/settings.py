"""The `[records]` table."""

from typing import Any, Literal, Self

from pydantic import field_validator, model_validator

from quakesweep.errors import InputError
from quakesweep.records.compatibility import LOWER_BOUND, code_range
from quakesweep.records.readers.units import require_unit
from quakesweep.settings import Origin, Table, setting

_SOURCES = ("suite", "files", "manifest")
_FOR_FILES = ("dt", "unit", "channel")
_FOR_A_TARGET = ("select", "period", "period_range", "fit")
_USUAL_RANGE = (0.2, 2.0)
_UNUSED_WITHOUT_A_TARGET = {"lower_bound": LOWER_BOUND, "max_factor": 5.0}


class RecordSettings(Table):
    """The ground motions: a bundled `suite`, your `files` or a `manifest`; scaled if you wish."""

    suite: Literal["p695-far-field", "p695-near-field"] | None = setting(
        None,
        "A bundled set of FEMA P695, normalised as it prescribes. By default the far-field set.",
    )
    files: str | tuple[str, ...] | None = setting(
        None, 'Your records: a file, folder, zip file or pattern such as "gm/*.AT2"; or a list.'
    )
    manifest: str | None = setting(
        None, "A table with a row for each record: file, and any of dt, unit, scale and pair."
    )
    dt: float | None = setting(None, "The time step in s, for files that state none.", gt=0)
    unit: str | None = setting(None, "For files that state none: g, m/s2, cm/s2 and others.")
    channel: int | str | None = setting(
        None, "Of files with several channels, take only this one: its number from 1, or its name."
    )
    count: int | None = setting(None, "Take only the first so many records.", ge=1)

    target: str | None = setting(
        None,
        'Scale the records to a spectrum: "site" for the elastic one of [site], or the path of a '
        "table with the columns T (s) and Sa (g).",
    )
    select: int | None = setting(
        None, "Choose this many records, for the best fit to the target.", ge=1, le=100
    )
    period: float | None = setting(
        None, "The building's first period in s. The fit is from 0.2 to 2 times it.", ge=0.05, le=10
    )
    period_range: tuple[float, float] | None = setting(
        None, "The periods to fit, in s, in place of `period`. By default 0.2 to 2."
    )
    fit: Literal["each", "together"] = setting(
        "each", "Give each record a factor of its own, or one factor to all together."
    )
    lower_bound: float = setting(
        LOWER_BOUND,
        "The least that the mean spectrum may be, over the target.",
        Origin.RECALLED,
        "EN 1998-1:2004, 3.2.3.1.2(4)",
        spread=(0.8, 1.0),
        ge=0.5,
        le=1.5,
    )
    max_factor: float = setting(
        _UNUSED_WITHOUT_A_TARGET["max_factor"],
        "`select` avoids records that need a larger factor, and any such factor gets a notice.",
        Origin.ASSUMED,
        "EN 1998-1:2004 sets no limit",
        spread=(3.0, 8.0),
        ge=1,
    )
    one_per_pair: bool = setting(True, "`select` takes at most one component of a recording.")

    @property
    def patterns(self) -> tuple[str, ...]:
        return (self.files,) if isinstance(self.files, str) else self.files or ()

    @property
    def span(self) -> tuple[float, float]:
        """The range of periods to fit."""
        return code_range(self.period) if self.period else self.period_range or _USUAL_RANGE

    @model_validator(mode="before")
    @classmethod
    def _defaults_in_force(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        if all(table.get(key) is None for key in _SOURCES):
            table = {**table, "suite": "p695-far-field"}
        # Stated, so that they are not listed as assumptions of a study that scales nothing.
        return table if table.get("target") else {**_UNUSED_WITHOUT_A_TARGET, **table}

    @field_validator("files", "manifest", "target", mode="before")
    @classmethod
    def _paths(cls, value: Any) -> Any:
        paths = value if isinstance(value, list | tuple) else [value]
        if value is not None and not (
            paths and all(isinstance(p, str) and p.strip() for p in paths)
        ):
            raise InputError('Give a path in quotes, as in "motions".')
        return value

    @field_validator("unit")
    @classmethod
    def _known_unit(cls, unit: str | None) -> str | None:
        return None if unit is None else require_unit(unit)

    @field_validator("period_range", mode="before")
    @classmethod
    def _two_periods(cls, span: Any) -> Any:
        if span is not None and not (isinstance(span, list | tuple) and len(span) == 2):
            raise InputError("Give two periods in s, as in [0.2, 2.0].")
        return span

    @field_validator("period_range")
    @classmethod
    def _rising(cls, span: tuple[float, float] | None) -> tuple[float, float] | None:
        if span and not 0.01 <= span[0] < span[1] <= 20:
            raise InputError("Give the shorter period and then the longer, from 0.01 to 20 s.")
        return span

    @model_validator(mode="after")
    def _keys_go_together(self) -> Self:
        fields = type(self).model_fields
        given = [key for key in fields if getattr(self, key) != fields[key].default]
        if len(sources := [key for key in _SOURCES if key in given]) > 1:
            raise InputError(f"{' and '.join(sources)} each name the records. Give only one.")
        if self.suite and (keys := [key for key in _FOR_FILES if key in given]):
            raise InputError(
                f"{keys[0]} describes your own files. Name them with files or manifest."
            )
        if not self.target and (keys := [key for key in _FOR_A_TARGET if key in given]):
            raise InputError(f'{keys[0]} needs a spectrum to scale to. Add target = "site".')
        if self.period and self.period_range:
            raise InputError("period and period_range both set the periods to fit. Give only one.")
        return self
