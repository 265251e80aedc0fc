"""The `[linked_columns]` table."""

from typing import ClassVar

from quakesweep.archetypes.members import Names
from quakesweep.devices.base import INNOSEIS_NEW, Slot
from quakesweep.settings import Origin, Table, setting


class LinkedColumnSettings(Table):
    """The pairs of strong columns in `linked-columns`. They stand beside the pinned frame."""

    used_in_slots: ClassVar[tuple[Slot, ...]] = (Slot.COLUMN_LINK,)

    pairs: int = setting(
        2, "Identical pairs that share the sway.", Origin.PUBLISHED, INNOSEIS_NEW, ge=1, le=20
    )
    spacing: float | None = setting(
        None, "Between the two columns' axes, in m. Default: the device's.", ge=1, le=8
    )
    links_per_storey: int | None = setting(
        None, "Evenly spaced, the last at the floor. Default: by the device's spacing.", ge=1, le=16
    )
    sections: Names = setting(
        ("HEB", "HEM"), "Series or sections to choose the strong columns from.", min_length=1
    )
    link_sections: Names = setting(
        ("HEA",), "Series or sections to choose the links, or their stubs, from.", min_length=1
    )


TABLE = LinkedColumnSettings
