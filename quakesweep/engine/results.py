"""What the analyses return."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


def _empty() -> Array:
    return np.empty(0)


class Outcome(StrEnum):
    """How a run ended. A solver failure is neither a collapse nor a survival."""

    STABLE = "stable"
    COLLAPSED = "collapsed"
    COMPONENT_FAILED = "component-failed"
    NOT_CONVERGED = "not-converged"
    CRASHED = "crashed"
    TIMED_OUT = "timed-out"

    @property
    def is_collapse(self) -> bool:
        """Simulated or not, as FEMA P695 counts them."""
        return self in (Outcome.COLLAPSED, Outcome.COMPONENT_FAILED)

    @property
    def is_solver_failure(self) -> bool:
        return not (self.is_collapse or self is Outcome.STABLE)


@dataclass(frozen=True, eq=False)
class Modes:
    """The sway modes under gravity, one for each floor, longest first."""

    periods: Array
    """Including P-delta."""
    shapes: Array
    """[mode, floor], scaled to unit modal mass, roof positive."""
    first_order_periods: Array
    """Without P-delta, as design offices and most publications give them."""


@dataclass(frozen=True, eq=False)
class Pushover:
    """A capacity curve. Row 0 is the frame under gravity alone."""

    pattern: str
    shear: Array
    """[step]: the sum of the lateral forces."""
    displacements: Array
    """[step, floor]"""
    deformations: dict[str, Array]
    """[step] for every inelastic hinge, truss and spring, by "<element> <part>"."""
    forces: dict[str, Array]
    """The forces that go with `deformations`."""
    outcome: Outcome
    """Stable if it reached its target; else collapsed, or ended by a component that failed."""
    message: str = ""

    @property
    def roof_displacement(self) -> Array:
        return self.displacements[:, -1]


@dataclass(frozen=True, eq=False)
class Histories:
    """The full response of one run."""

    time: Array
    displacements: Array
    """[step, floor], relative to the ground."""
    accelerations: Array
    """[step, floor], absolute."""
    deformations: dict[str, Array]
    forces: dict[str, Array]
    responses: dict[str, Array] = field(default_factory=dict)
    """Those that a script names."""


@dataclass(frozen=True, eq=False)
class Response:
    """The peaks of one time history. The arrays are empty where the solver failed."""

    outcome: Outcome
    message: str = ""
    peak_drift: Array = field(default_factory=_empty)
    """[storey], as a ratio."""
    residual_drift: Array = field(default_factory=_empty)
    """[storey], a magnitude; NaN unless the run was stable and had its free-vibration tail."""
    peak_floor_acceleration: Array = field(default_factory=_empty)
    """[storey]: absolute, of the floor above it, in m/s2."""
    gauge_demand: Array = field(default_factory=_empty)
    """[watched, limit state]: peak demand over capacity of the gauges, then the force checks."""
    gauge_energy: Array = field(default_factory=_empty)
    """[gauge]: the work done on it."""
    steps: int = 0
    retries: int = 0
    """Steps that needed the retry ladder."""
    cpu_seconds: float = 0.0
    histories: Histories | None = None
    ending: str = ""
    """What ended a run that collapsed: "drift", or the kind of component, such as "column"."""
    first_failure: str = ""
    """The first component that broke, or that passed a limit which ends the run."""
    first_failure_kind: str = ""
    failure_demand: float = math.nan
    """The largest share of its life that any component has used: 1 or more once one has failed."""
    unbalance: float = 0.0
    """The largest within a member in any step, over that member's yield moment."""
    peak_responses: dict[str, float] = field(default_factory=dict)
    """The magnitudes of those that a script names."""

    @property
    def has_failure(self) -> bool:
        """Whether a component failed or the frame collapsed."""
        return bool(self.first_failure) or self.outcome.is_collapse
