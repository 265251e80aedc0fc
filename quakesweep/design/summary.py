"""What a design reports of itself, as plain JSON data."""

from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict

HEALTH_WARNING = "Health check:"
"""Begins a note on a user's own model that must go wherever its results go."""


class _Data(BaseModel):
    model_config = ConfigDict(frozen=True)


class Check(_Data):
    """One rule, met if `value` does not exceed `limit`."""

    name: str
    value: float
    limit: float
    passed: bool

    @classmethod
    def at_most(cls, name: str, value: float, limit: float = 1.0) -> "Check":
        return cls(name=name, value=value, limit=limit, passed=bool(value <= limit * (1 + 1e-9)))


class MemberSummary(_Data):
    name: str
    kind: str
    """Such as "beam", "pinned beam" or "column"."""
    storey: int
    section: str
    governing_check: str
    """The rule that a lighter section would break, or else the one nearest to its limit."""
    utilisation: float
    """The largest demand over resistance among the member's own checks."""


class DeviceSummary(_Data):
    name: str
    type: str
    storey: int
    count: int
    sizes: dict[str, float | str]
    utilisation: float


class StoreySummary(_Data):
    storey: int
    shear: float
    """In the seismic design situation, in kN."""
    drift: float
    """The design drift ratio, as the code compares it with its limit."""
    theta: float


class MechanismLine(_Data):
    """A mechanism that the columns are to rule out, in the terms of `TpmcSummary`."""

    type: int
    storey: int
    base_shear: float
    slope: float


class TpmcSummary(_Data):
    """The global mechanism's line: base shear = `base_shear` - `slope` x roof displacement.

    It holds for lateral forces in proportion to mass times height.
    """

    base_shear: float
    slope: float
    design_displacement: float
    floor_work: tuple[float, ...] = ()
    """The plastic work of each floor's beams per unit sway rotation, in kNm."""
    storey_work: tuple[float, ...] = ()
    """That of each storey's braces and other zones that deform with its drift."""
    required_moments: tuple[float, ...]
    """The sum of the columns' plastic moments that each storey needs, in kNm."""
    provided_moments: tuple[float, ...]
    """Reduced for the axial forces of the mechanism."""
    governing_types: tuple[int, ...]
    """The type of mechanism, 1 to 3, that sets each storey's need."""
    other_mechanisms: tuple[MechanismLine, ...] = ()
    """With the provided columns."""


class Performance(_Data):
    """N2 under one pattern. Triples are by limit state, and displacements the roof's."""

    pattern: str
    period: float
    roof: tuple[float, ...]
    shear: tuple[float, ...]
    capacities: tuple[float, ...]
    targets: tuple[float, ...]
    critical: tuple[str, ...]
    """What reaches each limit state first."""
    drifts: tuple[float, ...]
    """By storey, at the target of the limit state that matters or else where the curve ends."""

    @property
    def ratios(self) -> list[float]:
        return [
            reached / asked for reached, asked in zip(self.capacities, self.targets, strict=True)
        ]


def governing(performances: Iterable[Performance], state: int) -> Performance:
    """That of the pattern with the least capacity over demand at a limit state."""
    return min(performances, key=lambda found: found.ratios[state])


class Support(_Data):
    """The axial forces in a column or on a footing, as magnitudes."""

    name: str
    gravity: float
    compression: float
    tension: float
    """Those two are what an added system brings."""
    utilisation: float | None = None
    """None for a new footing, which is yet to be designed."""


class ExistingSummary(_Data):
    """An existing frame. `after` is empty without a retrofit; `before`, if it falls without."""

    state: int
    """The limit state that matters, from 0."""
    bare_digest: str
    before: tuple[Performance, ...]
    after: tuple[Performance, ...]
    critical_before: dict[str, float]
    critical_after: dict[str, float]
    """The highest demands over capacity, at the same points as `Performance.drifts`."""
    supports: tuple[Support, ...]


class Measure(_Data):
    name: str
    value: float
    expected: float | None = None


class OwnModelSummary(_Data):
    """A user's own model, which was measured and not designed."""

    files: tuple[str, ...]
    measures: tuple[Measure, ...]
    unstated: tuple[str, ...]
    """The keys that FEMA P695 needs, and that the user left out."""
    three_d_factor: float
    sees_failures: bool
    response_units: dict[str, str]


class DesignSummary(_Data):
    """Units are t, kN, m and s."""

    method: str
    steel_mass: float
    design_base_shear: float
    seismic_weight: float
    q: float | None
    """None for an existing frame, which N2 judges."""
    code_period: float
    design_period: float
    """The first period of the linear model, without P-delta."""
    added_damping: float = 0.0
    """The share of critical that static analyses may credit to dampers."""
    members: tuple[MemberSummary, ...]
    devices: tuple[DeviceSummary, ...] = ()
    storeys: tuple[StoreySummary, ...] = ()
    checks: tuple[Check, ...]
    """The worst case of every rule. A frame designed to all rules fails none."""
    governed_by: str
    """What sets the size of the frame: "strength", "drift", "theta", ... or "given sections"."""
    notes: tuple[str, ...] = ()
    tpmc: TpmcSummary | None = None
    existing: ExistingSummary | None = None
    own_model: OwnModelSummary | None = None
    recommended_q: float | None = None
    """The q of a design that states none."""
    recommended_by: str = ""
    strength_only: bool = False
    """Drift and theta had no part in the design, so its results are a bound."""

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)
