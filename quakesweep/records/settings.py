"""The `[records]` table."""

from typing import Literal

from quakesweep.settings import Table, setting


class RecordSettings(Table):
    """The ground motions."""

    suite: Literal["p695-far-field", "p695-near-field"] = setting(
        "p695-far-field", "A bundled set of FEMA P695, normalised as it prescribes."
    )
    count: int | None = setting(None, "Take only the first so many records.", ge=1)
