"""Which heights of a system have a short or a long period, before any frame is designed."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from quakesweep import codes, devices
from quakesweep.archetypes.registry import Archetype
from quakesweep.archetypes.settings import FrameSettings
from quakesweep.assessment.settings import LEAST_GROUP_SIZE, SHORT_PERIOD
from quakesweep.devices import Slot

# Assumed: under the Eurocodes a designed frame has about twice the period of the code's formula.
_DESIGN_OVER_CODE_PERIOD = 2.0
_FAMILIES: Mapping[Slot, codes.System] = {Slot.BRACE: "concentric", Slot.LINK: "eccentric"}


class Shape(NamedTuple):
    storeys: int
    storey_height: float | None = None
    """None leaves it to the study."""

    def __str__(self) -> str:
        return f"{self.storeys}" + (f"x{self.storey_height:g}m" if self.storey_height else "")


# In order of use. The later ones stand in where the earlier ones are not of that period.
_SHORT = (Shape(1), Shape(2), Shape(3), Shape(1, 4.5), Shape(1, 4.0), Shape(1, 3.0))
_LONG = (*map(Shape, range(4, 13)), Shape(3), Shape(4, 4.5), Shape(4, 4.0), Shape(3, 4.5))


class System(NamedTuple):
    """One of a study's structural systems, with its `[frame]` and `[site]` as written."""

    archetype: Archetype[Any]
    device: type[devices.Device]
    frame: Mapping[str, Any]
    site: Mapping[str, Any]
    method: str

    @property
    def needs_strong_columns(self) -> bool:
        return Slot.BEAM_END in self.archetype.slots or self.method == "tpmc"

    def is_short(self, shape: Shape, level: Mapping[str, Any]) -> bool:
        """Whether the period is expected on the plateau, at the site with the keys of `level`."""
        site = codes.Site.model_validate({**self.site, **level})
        keys = {key: value for key, value in shape._asdict().items() if value}
        frame = FrameSettings.model_validate({**self.frame, **keys})
        slots, listed = self.archetype.slots, self.device.asce7_system
        family: codes.System = next((f for s, f in _FAMILIES.items() if s in slots), "moment")
        formula = (listed.ct, listed.x) if listed else None
        period = codes.code_period(site, family, sum(frame.heights), formula)
        if site.code != "asce7":
            period *= _DESIGN_OVER_CODE_PERIOD
        return period <= site.corner_period

    def allows(self, shape: Shape) -> bool:
        return not (most := self.device.most_storeys) or shape.storeys <= most.value


def shapes(
    domain: str, systems: Sequence[System], level: Mapping[str, Any], keeps_storey_height: bool
) -> list[Shape]:
    """Enough for a group that is in the period `domain` for every system; otherwise none."""
    is_short = domain == SHORT_PERIOD
    found = [
        shape
        for shape in (_SHORT if is_short else _LONG)
        if not (keeps_storey_height and shape.storey_height)
        and all(s.allows(shape) and s.is_short(shape, level) == is_short for s in systems)
    ]
    return found[:LEAST_GROUP_SIZE] if len(found) >= LEAST_GROUP_SIZE else []
