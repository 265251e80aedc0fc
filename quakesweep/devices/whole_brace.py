"""A fuse that is a whole diagonal, so that no member is in line with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from quakesweep.devices.brace import BraceDemand, Diagonal, Forces
from quakesweep.devices.fuse import RUNGS, BraceFuse, Duty, FusedDiagonal
from quakesweep.sections import RectangularHollow, Section, Steel

_WALLS = 20


@dataclass(frozen=True, kw_only=True)
class _StandIn(RectangularHollow):
    """A tube that yields at one design force. It only gives the brace a mass."""

    force: float


class _WholeDiagonal(FusedDiagonal):
    @property
    def spent(self) -> Forces:
        """Buckling takes from its compression what it takes from the envelope."""
        left = self.fuse.envelopes[1][-1][1] / self.fuse.peaks.compression
        return Forces(self.capacity.tension, left * self.capacity.compression)


class WholeBrace(BraceFuse):
    """Its law holds whatever buckling there is, so the frame checks none."""

    spares_member: ClassVar[bool] = False

    def brace_sections(
        self, offered: Sequence[Section], steel: Steel, length: float
    ) -> Sequence[Section]:
        """One for each strength, so that the frame can climb to a stiffer brace."""
        sides = (math.sqrt(force / steel.fy * _WALLS**2 / (4 * (_WALLS - 1))) for force in RUNGS)
        return [
            _StandIn(f"brace for {force:.0f} kN", side, side, side / _WALLS, force=force)
            for force, side in zip(RUNGS, sides, strict=True)
        ]

    def at_brace(self, demand: BraceDemand) -> Diagonal:
        duty, section = Duty.of(demand), demand.section
        sized = duty._replace(force=section.force) if isinstance(section, _StandIn) else duty
        return _WholeDiagonal.of(self.fuse(sized), 0.0)
