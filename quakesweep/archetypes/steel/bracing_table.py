"""The `[bracing]` table."""

from typing import ClassVar, Literal

from quakesweep.archetypes.members import Names
from quakesweep.devices import THESIS, Slot
from quakesweep.devices.inputs import Grade
from quakesweep.settings import Origin, Table, setting


class BracingSettings(Table):
    """The braces in `frame.braced_bays`.

    `pattern`, `clear_ratio` and `buckling_factor` are for concentric ones only.
    """

    used_in_slots: ClassVar[tuple[Slot, ...]] = (Slot.DAMPER,)

    pattern: Literal["chevron", "v", "x"] | None = setting(
        None, 'A "chevron" points up and a "v" down. Default: "chevron". A cbf-x ignores it.'
    )
    sections: Names = setting(
        ("CHS", "HEA", "HEB", "HEM"), "Series or sections to choose braces from.", min_length=1
    )
    steel: Grade | None = setting(None, "The braces' grade. Default: that of the frame.")
    clear_ratio: float = setting(
        1.0,
        "Length between the gussets over that from node to node.",
        Origin.PUBLISHED,
        THESIS,
        ge=0.5,
        le=1,
    )
    buckling_factor: float | None = setting(
        None,
        "Buckling length over clear length. Default: 0.5 where buckling braces cross, else 1.",
        Origin.ASSUMED,
        spread=(0.5, 1.0),
        ge=0.25,
        le=1,
    )
    overstrength_spread: float = setting(
        1.25,
        'Largest over smallest overstrength of the storeys, under method = "ec8".',
        Origin.PUBLISHED,
        "EN 1998-1:2004, 6.7.3",
        ge=1.1,
    )
    spread_exempts_roof: bool = setting(
        True,
        "Whether the top storey, whose braces slenderness oversizes, may exceed that spread.",
        Origin.RECALLED,
        "EN 1998-1-2; the 2004 text has no such exemption",
    )
    frame_share: float = setting(
        0.25,
        "In a dual system, the moment frame's least share of each storey's resistance.",
        Origin.PUBLISHED,
        THESIS,
        ge=0,
        le=0.9,
    )


TABLE = BracingSettings
