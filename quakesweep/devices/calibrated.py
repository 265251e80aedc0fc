"""The `[device.law]` table: a law that was fitted to tests, and how far the tests back it."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np
from pydantic import model_validator

from quakesweep.devices.base import LOWER_BOUND, POOR_FIT
from quakesweep.devices.fuse import Fuse, require_beyond_yield
from quakesweep.devices.law_parts import (
    DeterioratingPart,
    FlagPart,
    Part,
    PinchedPart,
    RoundedPart,
    Scale,
    Sizes,
)
from quakesweep.errors import InputError
from quakesweep.model import Law, Limits, Parallel
from quakesweep.model.laws import Points
from quakesweep.settings import Origin, Table, setting

MOST_ERROR = 0.08
"""In force or in energy. Beyond it, a fit is poor."""
PARTS = ("rounded", "flag", "deteriorating", "pinched")
# The yield point is where the elastic line meets a tangent of this share of its slope, as in the
# ECCS recommendations of 1986 for cyclic tests (recalled).
_TANGENT = 0.1


def side_by_side(parts: Sequence[Part], scale: Scale) -> Law:
    """Each part takes the share of the flexibility that leaves their sum as stiff as it must be."""
    total = sum(part.stiffness for part in parts)
    laws = [
        part.law(scale._replace(flexibility=scale.flexibility * total / part.stiffness))
        for part in parts
    ]
    return laws[0] if len(laws) == 1 else Parallel(tuple(laws))


def envelope(parts: Sequence[Part], side: int, end: float) -> Points:
    """Of their sum in one push, with sharp corners, from the first of these up to `end`."""
    own = [np.transpose(((0.0, 0.0), *part.envelope(side))) for part in parts]
    corners = [*sorted({float(at) for line, _ in own for at in line[1:] if at < end}), end]
    forces = np.sum([np.interp(corners, *line) for line in own], axis=0)
    return tuple(zip(corners, forces.tolist(), strict=True))


@lru_cache(maxsize=32)
def _from_yield(parts: tuple[Part, ...], side: int, end: float) -> Points:
    points, stiffness = envelope(parts, side, end), sum(part.stiffness for part in parts)
    force = max(force - _TANGENT * stiffness * at for at, force in points) / (1 - _TANGENT)
    # A law that hardens more steeply than the tangent yields at its first corner.
    if points[-1][1] - _TANGENT * stiffness * end >= (1 - _TANGENT) * force * (1 - 1e-9):
        force = points[0][1]
    elastic = force / stiffness
    return (elastic, force), *(point for point in points if point[0] > elastic * (1 + 1e-9))


@dataclass(frozen=True)
class _Parts:
    """As a `Loop`. The envelopes that it is given tell only the flexibility that was added."""

    parts: tuple[Part, ...]
    scale: Scale
    flexibility: float
    """Of the parts alone."""

    def law(self, tension: Points, compression: Points) -> Law:
        added = tension[0][0] / tension[0][1] - self.flexibility
        return side_by_side(self.parts, self.scale._replace(flexibility=added))


class CalibratedLaw(Table):
    """Of one unit, in the backbone's units. A pair is [positive, negative], as magnitudes."""

    ultimate: Sizes = setting(..., "The deformations at which it breaks.")
    near_collapse: float | None = setting(
        None, "Where the tests had lost a fifth of their strength. Default: where it breaks.", gt=0
    )
    is_lower_bound: bool = setting(False, "True if no test failed, so that it may well go further.")
    fatigue_range: float | None = setting(
        None, "It lasts N cycles of a range of this times N^-fatigue_exponent.", gt=0
    )
    fatigue_exponent: float = setting(
        0.5, "Of that curve. Steel has about this.", Origin.ASSUMED, ge=0.1, le=2
    )
    peak_force: Sizes = setting(..., "The largest in the tests. Members are protected against it.")
    force_error: float = setting(
        0.0, "In the worst test: root mean square along the path, over the peak.", ge=0
    )
    energy_ratio: float = setting(1.0, "In the worst test: the law's energy over the test's.")
    rounded: RoundedPart | None = None
    flag: FlagPart | None = None
    deteriorating: DeterioratingPart | None = None
    pinched: PinchedPart | None = None

    @model_validator(mode="after")
    def _has_a_part(self) -> Self:
        if not self.parts:
            raise InputError(f"The law needs a table of one of these: {', '.join(PARTS)}.")
        return self

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(filter(None, (getattr(self, name) for name in PARTS)))

    @property
    def family(self) -> str:
        return " + ".join(name for name in PARTS if getattr(self, name))

    @property
    def is_poor(self) -> bool:
        return max(self.force_error, abs(self.energy_ratio - 1)) > MOST_ERROR

    def envelopes(self, ultimate: float | None = None) -> tuple[Points, Points]:
        """From yield to failure. `ultimate` stands in for the law's own, in both senses."""
        tension, compression = (
            _from_yield(self.parts, side, ultimate or end) for side, end in enumerate(self.ultimate)
        )
        return tension, compression

    def check_ultimate(self, ultimate: float | None) -> None:
        for side, end in enumerate(self.ultimate):
            elastic = min(part.envelope(side)[0][0] for part in self.parts)
            require_beyond_yield("ultimate", ultimate or end, 1.001 * elastic)

    def complete(self, fuse: Fuse, stretch: float, count: float) -> Fuse:
        """A fuse that has this law's envelopes, scaled by these factors, with its cycles too."""
        life, ends = self.fatigue_range, [side[-1][0] for side in fuse.envelopes]
        # Each sense's own end cuts this short.
        limits = replace(fuse.limits, near_collapse=max(ends))
        if self.near_collapse:
            share = min(stretch * self.near_collapse / min(ends), 1.0)
            limits = Limits(*(share * limit for limit in astuple(fuse.limits)))
        return replace(
            fuse,
            loop=_Parts(
                self.parts, Scale(stretch, count), fuse.envelope[0][0] / fuse.envelope[0][1]
            ),
            limits=limits,
            fatigue=(stretch * life, self.fatigue_exponent) if life else None,
        )

    def cautions(self, ultimate: float | None = None) -> Iterator[str]:
        if self.is_poor:
            yield (
                f"{POOR_FIT} forces differ by {self.force_error:.1%} of the peak, and it "
                f"dissipates {self.energy_ratio:.0%} of the energy."
            )
        if ultimate and ultimate > min(self.ultimate):
            yield f"device.ultimate = {ultimate:g} is beyond the {min(self.ultimate):.4g} tested."
        elif self.is_lower_bound:
            yield (
                f"{LOWER_BOUND} no test failed, so the law breaks at the largest deformation "
                "tested, and has no fatigue."
            )
