"""What is watched in every analysis: deformations, brittle forces and steel members."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Part: TypeAlias = Literal["start", "end", "axial", "shear", "rotation", "slip", "core"]
"""A beam's hinge ("start", "end"), a member's length ("axial") or one direction of a spring.

A link's "shear" is all its racking, and its "slip" the share of that in its shear law. The "core"
of a fibre brace is its innermost fibre at mid-length, which is the last to break.
"""

Kind: TypeAlias = Literal["column", "beam", "brace", "link", "joint", "device", "shear"]
"""What a failure is called among the causes of collapse."""

Terms: TypeAlias = tuple[tuple[str, Part, float], ...]
"""A sum of forces: (element, part, the factor on its force)."""


@dataclass(frozen=True)
class Limits:
    """Deformations at the three limit states of EN 1998-3, as magnitudes."""

    damage_limitation: float
    significant_damage: float
    near_collapse: float


@dataclass(frozen=True)
class Gauge:
    """A deformation to watch."""

    element: str
    part: Part
    storey: int
    """From 1, upwards."""
    limits: Limits
    negative_limits: Limits | None = None
    """Where they differ from `limits`."""
    ends_run: bool = False
    """True for a failure that the law does not simulate: near collapse then ends the run."""
    failure: float | None = None
    """Ends the run in either sense, where near collapse is a code's limit with a margin in it."""
    kind: Kind = "device"
    bearing: float | None = None
    """Where a joint that slips reaches the end of its slots."""

    @property
    def name(self) -> str:
        return f"{self.element} {self.part}"

    @property
    def fatal_range(self) -> tuple[float, float] | None:
        """The lowest and the highest deformation of a run that goes on."""
        if self.failure:
            return -self.failure, self.failure
        lowest = -(self.negative_limits or self.limits).near_collapse
        return (lowest, self.limits.near_collapse) if self.ends_run else None


@dataclass(frozen=True)
class Resistance:
    """A strength that hinging wears down, and that compression adds to."""

    fresh: float
    loss: float = 0.0
    """Once the hinges are through `fading`."""
    gain: float = 0.0
    """For each kN of compression in the column, up to `most_compression`."""
    most_compression: float = 0.0
    fading: tuple[float, float] = (0.0, 1.0)
    """The rotations of the check's most turned hinge between which the loss sets in."""


@dataclass(frozen=True)
class ForceCheck:
    """A brittle failure that no law simulates: a sum of forces against a resistance."""

    name: str
    storey: int
    terms: Terms
    strength: Resistance
    """The best estimate. Reaching it ends the run."""
    resistance: Resistance
    """With the code's margins. It holds for all three limit states."""
    offset: float = 0.0
    both_senses: bool = True
    """False if only a positive sum counts."""
    hinges: tuple[tuple[str, Part], ...] = ()
    column: str = ""
    """The element whose compression counts."""
    kind: Kind = "shear"


@dataclass(frozen=True)
class MemberCheck:
    """The failures of a steel member that its elements do not simulate. Each ends the run.

    `rotations` and `moments` hold at even steps of compression, from none to `compression`.
    """

    name: str
    kind: Kind
    storey: int
    axial: Terms
    """Its axial force, tension positive."""
    compression: float
    """At which it buckles about either axis, or squashes."""
    tension: float
    hinges: tuple[tuple[str, Part], ...] = ()
    rotations: tuple[float, ...] = ()
    """At which one of its `hinges` has no resistance left."""
    sections: tuple[tuple[str, Part], ...] = ()
    """The ends of its elements whose moments count."""
    moments: tuple[float, ...] = ()
    """The most that those can carry."""
    span_moment: float = 0.0
    """From a load between its ends. It adds to the moment at the `sections`."""
