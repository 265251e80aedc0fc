"""The `[qfactor]` table."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import model_validator

from quakesweep.assessment import BootstrapSettings, RiskSettings
from quakesweep.settings import Table, setting

FIGURE = "qfactor.png"
_LEAST_Q, _MOST_Q = 1.0, 20.0
_MOST_STEPS = 400
_MOST_FIRST_DESIGNS = 60
_COARSE_RATIO = 1.33


class QFactorSettings(Table):
    """The search of `quakesweep qfactor` for the largest behaviour factor that passes."""

    lowest: float = setting(1.0, "The lowest q to try.", ge=1, le=20)
    highest: float = setting(12.0, "The highest q to try.", ge=1, le=20)
    step: float = setting(0.25, "The step to which q is bracketed.", ge=0.01)
    exhaustive: bool = setting(
        False, "Try every step, in place of the search, which can miss a failure below its result."
    )
    criterion: Literal["p695", "risk"] = setting(
        "p695", "The tests of [p695], or the annual frequencies of [qfactor.risk]."
    )
    separately: tuple[str, ...] | None = setting(
        None,
        "Sweep axes whose values each get a q of their own. Default: those of the archetype, "
        "the device, the joint, the design method and the ductility class.",
    )
    risk: RiskSettings = setting(RiskSettings(), "Hazard curves and targets.")
    bootstrap: BootstrapSettings = setting(BootstrapSettings(), "The interval on q.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.highest < self.lowest:
            raise ValueError("`highest` is below `lowest`; raise it")
        if (self.highest - self.lowest) / self.step > _MOST_STEPS:
            raise ValueError(f"the range holds over {_MOST_STEPS} steps; use a larger `step`")
        if self.criterion == "risk" and not self.risk.hazard:
            raise ValueError('criterion = "risk" needs hazard = ["FILE"] in [qfactor.risk]')
        if self.criterion != "risk" and self.risk.hazard:
            raise ValueError('[qfactor.risk] is only used under criterion = "risk"; set that')
        return self

    @property
    def grid(self) -> tuple[float, ...]:
        """The values that q may take, ascending, with both ends."""
        steps = range(int((self.highest - self.lowest) / self.step + 1e-9) + 1)
        return tuple(
            sorted({*(round(self.lowest + k * self.step, 9) for k in steps), self.highest})
        )

    def first_designs(self, archetypes: int) -> list[float]:
        """The values of q that are designed and pushed over before any IDA.

        A large study leaves out most steps. Values beyond the range show what widening it would do.
        """
        steps = list(self.grid)
        if not self.exhaustive and len(steps) * archetypes > _MOST_FIRST_DESIGNS:
            steps = thinned(steps, _COARSE_RATIO)
        return sorted(
            {_LEAST_Q, *steps, min(round(_COARSE_RATIO * self.highest, 1), _MOST_Q), _MOST_Q}
        )


def thinned(values: Sequence[float], ratio: float) -> list[float]:
    """Both ends of rising values, and between them those that are this ratio apart."""
    kept = [values[0]]
    for value in values:
        if value >= ratio * kept[-1]:
            kept.append(value)
    return sorted({*kept, values[-1]})
