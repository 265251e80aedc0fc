"""The bolted FUSEIS beam splice."""

from typing import Literal

from quakesweep.devices.base import INNOSEIS_NEW
from quakesweep.devices.registry import register
from quakesweep.devices.splice import SpliceDevice
from quakesweep.settings import Origin, setting


@register
class FuseisBoltedSplice(SpliceDevice):
    """Plates bolted across a cut near each end of a composite beam, whose bolts slip."""

    type: Literal["fuseis-bolted-splice"] = "fuseis-bolted-splice"
    free_length_mm: float | None = setting(
        None, "Between the bolts. Default: 15.8 thicknesses, by the published rule.", ge=30, le=1000
    )
    partial_factor: float = setting(
        1.15, "Strength over design resistance.", Origin.PUBLISHED, INNOSEIS_NEW, ge=1, le=2
    )
    stiffness_factor: float = setting(
        0.5,
        "Stiffness over that which the flange plate's free length gives.",
        Origin.ASSUMED,
        spread=(0.25, 0.8),
        ge=0.05,
        le=1,
    )
    pinch_rotation: float = setting(
        0.6,
        "The pinch point's share of the way back to the last peak.",
        Origin.ASSUMED,
        spread=(0.4, 0.8),
        gt=0,
        le=1,
    )
    pinch_moment: float = setting(
        0.3, "Its share of that peak's moment.", Origin.ASSUMED, spread=(0.15, 0.5), gt=0, le=1
    )
