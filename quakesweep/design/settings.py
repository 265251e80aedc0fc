"""The `[design]` table."""

from collections.abc import Callable
from typing import Literal

from pydantic import field_validator

from quakesweep.devices import THESIS
from quakesweep.errors import InputError
from quakesweep.settings import Designed, Origin, Table, setting, times

DUCTILITY = {"DC1": 1, "DCL": 1, "DC2": 2, "DCM": 2, "DC3": 3, "DCH": 3}

NO_PROPORTIONS = {"span_over_depth": 0, "rigid_joint_depth_ratio": 0, "pinned_joint_depth_ratio": 0}
"""For a published frame whose authors put no limit on the depth of its beams."""


def _limit_of(check: str) -> Callable[[Designed], float | None]:
    return lambda case: next((c.limit for c in case.summary.checks if c.name == check), None)


class DesignSettings(Table):
    """How the frame is designed. A key left out follows the site's code."""

    method: Literal["tpmc", "ec8", "given"] = setting(
        "tpmc",
        "How the members are found: by plastic mechanism control, by the capacity design of "
        'Eurocode 8, or "given" in [members].',
    )
    check_by: Literal["tpmc", "ec8"] = setting("tpmc", "Whose rules check given sections.")
    ductility_class: Literal["DC1", "DC2", "DC3", "DCL", "DCM", "DCH"] = setting(
        "DC3", "Sets q and the rules. DCL, DCM and DCH are the 2004 names of DC1, DC2 and DC3."
    )
    q: float | None = setting(
        None,
        "Behaviour factor (R on an asce7 site). Default: the device's, or the code's. A system "
        "that ASCE 7 lists takes its R there.",
        Origin.RECALLED,
        "ASCE 7, and EN 1998-1-2 for braced or one-storey frames; the others are published",
        spread=(),
        ge=1,
        le=20,
    )
    analysis: Literal["modal", "lateral-force"] = setting(
        "modal", "Modal response spectrum analysis, or forces in proportion to mass times height."
    )
    period: Literal["analysis", "code"] = setting(
        "analysis", "The period of the lateral force method: the model's, or the code's formula."
    )
    mass_correction: float | None = setting(
        None,
        "lambda of the lateral force method. Default: 0.85 above two storeys if T <= 2 TC, else 1.",
        Origin.RECALLED,
        "EN 1998-1:2004, 4.3.3.2.2",
        spread=(0.85, 1.0),
        ge=0.5,
        le=1,
    )
    base_shear: float | None = setting(
        None, "Scales the design forces to this base shear in kN, as for a published frame.", gt=0
    )
    torsion_factor: float = setting(
        1.0,
        "Multiplies the seismic action for accidental torsion.",
        Origin.ASSUMED,
        spread=(1.0, 1.3),
        ge=1,
        le=2,
    )
    drift_limit: float | None = setting(
        None,
        "Limit on the drift ratio. Default: 0.02 of the design drift (asce7, ec8-gen2; 0.015 there "
        "for braces alone), or 0.0075 of the damage-limitation drift (ec8-2004).",
        Origin.RECALLED,
        "ASCE 7, and EN 1998-1-2 for braced frames; the others are published",
        spread=times(0.67, 1.33, of=_limit_of("drift")),
        gt=0,
        le=0.1,
    )
    damage_reduction: float = setting(
        0.5,
        "nu: damage-limitation drift over design drift, on an ec8-2004 site.",
        Origin.PUBLISHED,
        "EN 1998-1:2004, importance classes I and II",
        gt=0,
        le=1,
    )
    displacement_ratio: float = setting(
        1.0,
        "Design displacements over q times the elastic ones (Cd / R on an asce7 site).",
        Origin.RECALLED,
        "EN 1998-1 takes qd = q, and FEMA P695 takes Cd = R",
        spread=(0.8, 1.2),
        ge=0.2,
        le=3,
    )
    theta_limit: float | None = setting(
        None,
        "Limit on the stability coefficient. Default: 0.3 (Eurocode), 0.5 / Cd <= 0.25 (asce7).",
        Origin.RECALLED,
        "EN 1998-1-2 divides theta by qR qS; ASCE 7, 12.8.7",
        spread=times(0.67, 1.2, of=_limit_of("theta")),
        gt=0,
        lt=1,
    )
    strength_only: bool = setting(
        False,
        "Design with no limit on drift or theta, where those hide what q does. The frames are "
        "weaker than the code allows, so every result is named as a bound.",
    )
    least_critical_multiplier: float = setting(
        3.0,
        "Least elastic critical multiplier of the ultimate gravity load, for sway.",
        Origin.PUBLISHED,
        THESIS,
        gt=1,
    )
    design_rotation: float = setting(
        0.04,
        "Roof drift ratio up to which TPMC keeps the global mechanism the lowest. An EBF caps it "
        "where its links reach their limit.",
        Origin.PUBLISHED,
        THESIS,
        ge=0,
        le=0.1,
    )
    material_overstrength: float | None = setting(
        None,
        "Actual over nominal yield stress in capacity design. Default: 1.25, but 1.12 for a "
        "moment frame under TPMC.",
        ge=1,
        le=2,
    )
    hardening_factor: float | None = setting(
        None,
        "Strain hardening in capacity design. Default: 1.1, but 1.2 for a moment frame under TPMC "
        "or the second generation.",
        ge=1,
        le=2,
    )
    dc2_magnification: float | None = setting(
        None,
        'Factor on the seismic forces of protected members, for method = "ec8" in the second '
        "generation's DC2. Default: 2 (moment frames), 1.5 (braced), 1.7 (dual).",
        Origin.RECALLED,
        "EN 1998-1-2",
        spread=(1.5, 2.5),
        ge=1,
        le=5,
    )
    span_over_deflection: float = setting(
        250.0, "Least span over deflection under all gravity load.", Origin.PUBLISHED, THESIS, gt=1
    )
    span_over_live_deflection: float = setting(
        300.0, "Least span over deflection under live load.", Origin.PUBLISHED, THESIS, gt=1
    )
    span_over_depth: float = setting(
        24.0,
        "Largest span over depth of a floor beam, for deflection and vibration. 0 for no limit.",
        Origin.ASSUMED,
        spread=(20.0, 30.0),
        ge=0,
    )
    rigid_joint_depth_ratio: float = setting(
        1.5,
        "Largest ratio of the depths of two beams joined rigidly to one column. 0 for no limit.",
        Origin.ASSUMED,
        spread=(1.25, 2.0),
        ge=0,
    )
    pinned_joint_depth_ratio: float = setting(
        2.0,
        "Largest ratio of the depths of two beams at one column, if either is pinned. 0 for no "
        "limit.",
        Origin.ASSUMED,
        spread=(1.5, 3.0),
        ge=0,
    )
    column_storeys: int = setting(
        2, "Storeys from one change of column section to the next.", Origin.PUBLISHED, THESIS, ge=1
    )

    @field_validator("span_over_depth", "rigid_joint_depth_ratio", "pinned_joint_depth_ratio")
    @classmethod
    def _large_over_small(cls, ratio: float) -> float:
        if 0 < ratio < 1:
            raise InputError(
                f"This is the larger length over the smaller, so {ratio:g} cannot be met. Did you "
                f"mean {1 / ratio:.3g}? Give 0 for no limit."
            )
        return ratio

    @property
    def ductility(self) -> int:
        """The ductility class as 1, 2 or 3."""
        return DUCTILITY[self.ductility_class]
