"""What a design reports of itself, as plain JSON data."""

from pydantic import BaseModel, ConfigDict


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


class DesignSummary(_Data):
    """Units are t, kN, m and s."""

    method: str
    steel_mass: float
    design_base_shear: float
    seismic_weight: float
    q: float
    code_period: float
    design_period: float
    """The first period of the linear model, without P-delta."""
    members: tuple[MemberSummary, ...]
    devices: tuple[DeviceSummary, ...] = ()
    storeys: tuple[StoreySummary, ...] = ()
    checks: tuple[Check, ...]
    """The worst case of every rule. Only a frame with given sections can fail one."""
    governed_by: str
    """What sets the size of the frame: "strength", "drift", "theta", ... or "given sections"."""
    notes: tuple[str, ...] = ()
    tpmc: TpmcSummary | None = None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)
