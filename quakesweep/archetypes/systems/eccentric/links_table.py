"""The `[links]` table."""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator

from quakesweep.archetypes.members import Names
from quakesweep.components.links import LinkModelling
from quakesweep.devices.inputs import Grade
from quakesweep.settings import Designed, Origin, setting, times
from quakesweep.units import MM

LinkLayout: TypeAlias = Literal["k", "d", "v", "y"]


def _lower(layout: Any) -> Any:
    return layout.lower() if isinstance(layout, str) else layout


def _length_in_force(case: Designed) -> float | None:
    return length * MM if (length := case.size("length_mm")) else None


class LinkSettings(LinkModelling):
    """The links of `ebf` and `dual-ebf`. They stand in `frame.braced_bays`."""

    layout: Annotated[LinkLayout, BeforeValidator(_lower)] = setting(
        "k",
        '"k" has a link at midspan, "d" one beside the right column, "v" one beside each column, '
        'and "y" an upright one under the beam (the inverted Y).',
    )
    length: float | None = setting(
        None,
        "Of a link, in m, clear of the column or beam that it meets. Default: a tenth of the "
        "span (k, d), a twelfth of it (v), or a sixth of the storey height (y).",
        Origin.ASSUMED,
        spread=times(0.75, 1.25, of=_length_in_force),
        ge=0.2,
        le=5,
    )
    sections: Names = setting(
        ("IPE", "HEA", "HEB", "HEM"), "Series or sections to choose links from.", min_length=1
    )
    brace_buckling_factor: float = setting(
        0.8,
        "Buckling length of a brace over its length, in the frame's plane, in the analyses. It is "
        "pinned at its foot and held by the beam at its head. Out of the plane, and in design, 1.",
        Origin.ASSUMED,
        spread=(0.7, 1.0),
        ge=0.5,
        le=1,
    )
    steel: Grade | None = setting(None, "The links' grade. Default: that of the frame.")


TABLE = LinkSettings
