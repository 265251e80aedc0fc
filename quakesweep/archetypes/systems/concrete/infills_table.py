"""The `[infills]` table."""

from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from quakesweep.devices.inputs import as_list
from quakesweep.errors import InputError
from quakesweep.settings import Origin, Table, setting

_Numbers = Annotated[tuple[int, ...], BeforeValidator(as_list)]
_CLAY = Origin.ASSUMED, "two leaves of hollow clay units"


class InfillSettings(Table):
    """Masonry walls within an `rc` frame. Their weight is that of `loads.facade`."""

    bays: _Numbers = setting((), "The bays that have walls. Default: none.")
    open_storeys: _Numbers = setting(
        (), "The storeys that have none; [1] is an open ground storey."
    )
    thickness_mm: float = setting(
        200.0, "Of the masonry.", *_CLAY, spread=(120.0, 300.0), ge=40, le=800
    )
    modulus_mpa: float = setting(
        1500.0, "Along the diagonal.", *_CLAY, spread=(1000.0, 3000.0), ge=200, le=30_000
    )
    shear_strength_mpa: float = setting(
        0.25,
        "Peak shear over the wall's section, less for openings.",
        *_CLAY,
        spread=(0.15, 0.4),
        ge=0.02,
        le=3,
    )
    peak_drift: float = setting(
        0.004, "Drift ratio at that peak.", *_CLAY, spread=(0.002, 0.006), ge=0.0005, le=0.02
    )
    spent_drift: float = setting(
        0.015, "At which little is left.", *_CLAY, spread=(0.01, 0.025), ge=0.002, le=0.1
    )
    residual_ratio: float = setting(
        0.1, "What is left, over the peak.", *_CLAY, spread=(0.05, 0.3), ge=0.01, le=0.9
    )

    @model_validator(mode="after")
    def _drifts_rise(self) -> Self:
        if self.spent_drift <= self.peak_drift:
            raise InputError("spent_drift must exceed peak_drift. Are they swapped?")
        return self


TABLE = InfillSettings
