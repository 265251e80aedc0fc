"""The `[archetype_space]` table."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator

from quakesweep.archetypes.settings import Spans
from quakesweep.devices.inputs import as_list
from quakesweep.settings import Origin, Table, setting

_Storeys = Annotated[tuple[Annotated[int, Field(ge=1, le=60)], ...], BeforeValidator(as_list)]


class SpaceSettings(Table):
    """The performance groups of FEMA P695 for the study's system, with no list by hand."""

    spans: Spans = setting(
        (6.0, 7.5), "The bay sizes, in m. A frame has four equal bays.", Origin.ASSUMED
    )
    gravity: Annotated[tuple[Literal["light", "heavy"], ...], BeforeValidator(as_list)] = setting(
        ("light", "heavy"),
        'The gravity loads: "light" floors on a perimeter frame, "heavy" ones on an inner frame.',
        Origin.ASSUMED,
    )
    seismicity: Annotated[tuple[Literal["high", "low"], ...], BeforeValidator(as_list)] = setting(
        ("high", "low"),
        "The sites: Dmax and Dmin under asce7, and an ag of 0.30 and 0.15 g under the Eurocodes.",
        Origin.ASSUMED,
    )
    bases: Annotated[tuple[Literal["pinned", "fixed"], ...], BeforeValidator(as_list)] = setting(
        ("pinned",), "How the columns meet the ground.", Origin.ASSUMED
    )
    weak_axis: bool = setting(
        True,
        "Whether columns bend about their weak axis: all of them in a braced frame by Eurocode 8. "
        "Moment joints and TPMC need strong columns, and leave only that of a pinned last bay.",
        Origin.ASSUMED,
    )
    building_depth: float = setting(
        24.0,
        "Across the frames, in m. Two frames share the building.",
        Origin.ASSUMED,
        ge=12,
        le=200,
    )
    short_storeys: _Storeys | None = setting(
        None,
        "The heights in a short-period group; [] for no such group. Default: 1, 2 and 3 storeys, "
        "with other low frames for those whose period is too long.",
    )
    long_storeys: _Storeys | None = setting(
        None,
        "The heights in a long-period group; [] for no such group. Default: the first three of "
        "4, 5, 6, ... storeys whose period is long.",
    )
    combinations: Literal["covering", "all"] = setting(
        "covering",
        'A group for "all" combinations of the lists above, or a few "covering" ones in which '
        "every value occurs.",
    )

    @field_validator("spans", "gravity", "seismicity", "bases")
    @classmethod
    def _not_empty(cls, values: tuple[Any, ...]) -> tuple[Any, ...]:
        if not values:
            raise ValueError("give at least one value, or leave the key out")
        return values

    @field_validator("spans", "gravity", "seismicity", "bases", "short_storeys", "long_storeys")
    @classmethod
    def _once_each(cls, values: tuple[Any, ...] | None) -> tuple[Any, ...] | None:
        if values and len(set(values)) < len(values):
            raise ValueError("a value is repeated; give each once")
        return values
