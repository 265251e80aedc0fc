"""The `[retrofit]` table."""

from typing import Literal

from quakesweep.archetypes.members import MemberSettings
from quakesweep.archetypes.settings import Spans
from quakesweep.codes.en1998_3 import LIMIT_STATES
from quakesweep.settings import Origin, Table, setting


class RetrofitSettings(Table):
    """The steel system that brings `[device]` into an `rc` frame."""

    target: Literal["damage-limitation", "significant-damage", "near-collapse"] = setting(
        "significant-damage", "The limit state that the frame is checked and sized for."
    )
    placement: Literal["outside", "bays"] = setting(
        "outside",
        'On columns and footings of its own, tied to each floor; or in the "bays" of '
        "frame.braced_bays, on the old columns.",
    )
    spans: Spans = setting(
        (), "Of an outside frame, in m. Default: those of frame.braced_bays.", max_length=20
    )
    storeys: int | None = setting(None, "How far up it goes. Default: to the roof.", ge=1)
    footing_reserve: float = setting(
        2.0,
        "What an old footing bears in an earthquake, over its service load.",
        Origin.ASSUMED,
        spread=(1.5, 3.0),
        ge=1,
        le=10,
    )
    members: MemberSettings = MemberSettings()

    @property
    def state(self) -> int:
        return LIMIT_STATES.index(self.target)


TABLE = RetrofitSettings
