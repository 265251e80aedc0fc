"""The tables of the study file that steer the analyses."""

from typing import Literal, TypeAlias

from pydantic import field_validator

from quakesweep.settings import Origin, Table, setting

Pattern: TypeAlias = Literal["modal", "uniform", "triangular"]


class SolverSettings(Table):
    """How time histories are integrated."""

    profile: Literal["fast", "reference"] = setting(
        "fast",
        "`reference` runs the whole record at its own step with a tight tolerance. `fast` takes "
        "the shortcuts that the cube lists.",
    )


class CollapseSettings(Table):
    """When a frame counts as collapsed."""

    drift: float = setting(
        0.10,
        "Storey drift ratio, in either direction, that ends a run or a pushover as `collapsed`.",
        Origin.RECALLED,
        "FEMA 350",
        spread=(0.05, 0.15),
        gt=0,
    )

    def reached_by(self, storey: int) -> str:
        return f"storey {storey} reached a drift of {self.drift:.1%}"

    @field_validator("drift")
    @classmethod
    def _is_a_ratio(cls, drift: float) -> float:
        if drift > 0.3:
            raise ValueError(f"is a ratio of at most 0.3: for {drift:g} % write {drift / 100:g}")
        return drift


class PushoverSettings(Table):
    """Static pushover to the right, under displacement control of the roof."""

    patterns: tuple[Pattern, ...] = setting(
        ("modal",),
        "Lateral forces in proportion to mass times the first mode (`modal`), to mass (`uniform`) "
        "or to mass times height (`triangular`).",
        min_length=1,
    )
    roof_drift: float = setting(
        0.10,
        "Roof displacement over height at which to stop, unless the frame fails first.",
        gt=0,
        le=0.3,
    )
    steps: int = setting(
        400, "Steps up to `roof_drift`. They lengthen as the push goes on.", ge=20, le=20_000
    )

    @field_validator("patterns")
    @classmethod
    def _once_each(cls, patterns: tuple[Pattern, ...]) -> tuple[Pattern, ...]:
        return tuple(dict.fromkeys(patterns))
