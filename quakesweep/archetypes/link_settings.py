"""The `[links]` table."""

from typing import Any, Literal, TypeAlias

from pydantic import field_validator

from quakesweep.archetypes.members import Names
from quakesweep.model.links import RELUIS, LinkModelling
from quakesweep.sections import SteelProperties, grades
from quakesweep.settings import Origin, setting

LinkLayout: TypeAlias = Literal["k", "d", "v", "y"]


class LinkSettings(LinkModelling):
    """The `[links]` table, for the links of `ebf` and `dual-ebf`."""

    layout: LinkLayout = setting(
        "k",
        "`k` has a link at midspan, `d` one beside the right column, `v` one beside each column, "
        "and `y` an upright one under the beam (the inverted Y).",
    )
    length: float | None = setting(
        None,
        "Of a link, in m, from node to node. Default: a fifth of the span (k, d), a tenth of it "
        "(v), or a fifth of the storey height (y).",
        Origin.DERIVED,
        RELUIS,
        ge=0.2,
        le=5,
    )
    sections: Names = setting(
        ("IPE", "HEA", "HEB", "HEM"), "Series or sections to choose links from.", min_length=1
    )
    steel: str | SteelProperties | None = setting(
        None, "The grade of the links. Default: that of the frame."
    )

    @field_validator("layout", mode="before")
    @classmethod
    def _any_case(cls, layout: Any) -> Any:
        return layout.lower() if isinstance(layout, str) else layout

    @field_validator("steel", mode="before")
    @classmethod
    def _known_grade(cls, grade: Any) -> Any:
        if isinstance(grade, dict | SteelProperties):
            return SteelProperties.model_validate(grade)
        return grade and grades.steel(str(grade)).name
