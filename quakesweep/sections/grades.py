"""Structural steel grades. Stresses in kN/m2."""

import re
from dataclasses import dataclass
from typing import Self

from pydantic import Field, field_validator, model_validator

from quakesweep.errors import InputError, suggest
from quakesweep.sections.shapes import Section
from quakesweep.settings import Origin, Table, setting, times
from quakesweep.units import MM, MPA


@dataclass(frozen=True)
class Steel:
    """A grade, with its nominal strengths."""

    name: str
    fy: float
    fu: float
    E: float = 210_000 * MPA
    expected_ratio: float = 1.0
    """Mean over nominal yield strength."""
    expected_origin: Origin = Origin.ASSUMED
    expected_source: str = ""
    thick_plate_loss: float = 0.0
    """What plates over 40 mm lose of `fy`."""

    @property
    def G(self) -> float:
        return self.E / 2.6

    def yield_strength(self, section: Section) -> float:
        """The nominal value for the section's thickest plate."""
        return self.fy - self.thick_plate_loss if section.thickness > 40.001 * MM else self.fy


_THESIS = Origin.PUBLISHED, "the draft of EN 1998-1-2, as quoted in Maglio's thesis (Salerno, 2020)"
_EUROCODE = Origin.RECALLED, "EN 1998-1-2, material randomness factor"
_AISC = Origin.RECALLED, "AISC 341, Ry"
_OURS = Origin.ASSUMED, "continues the trend of the lower grades"

# fy, fu, loss of fy over 40 mm and E, in MPa; then the expected ratio and its origin.
# S235 to S460: EN 1993-1-1, table 3.1. The strengths of the other grades are recalled.
_TABLE = {
    "S235": (235, 360, 20, 210_000, 1.45, _EUROCODE),
    "S275": (275, 430, 20, 210_000, 1.35, _EUROCODE),
    "S355": (355, 490, 20, 210_000, 1.25, _THESIS),
    "S420": (420, 520, 30, 210_000, 1.20, _OURS),
    "S450": (440, 550, 30, 210_000, 1.20, _OURS),
    "S460": (460, 540, 30, 210_000, 1.20, _EUROCODE),
    "S500": (500, 590, 20, 210_000, 1.15, _OURS),
    "S550": (550, 640, 20, 210_000, 1.10, _OURS),
    "S620": (620, 700, 40, 210_000, 1.10, _OURS),
    "S690": (690, 770, 40, 210_000, 1.10, _OURS),
    "A36": (248, 400, 0, 200_000, 1.50, _AISC),
    "A992": (345, 450, 0, 200_000, 1.10, _AISC),
}
_GRADES = {
    name: Steel(name, fy * MPA, fu * MPA, modulus * MPA, ratio, *origin, loss * MPA)
    for name, (fy, fu, loss, modulus, ratio, origin) in _TABLE.items()
}
GRADES = tuple(_GRADES)

# Toughness and delivery suffixes, as in S355J2 or S460ML, leave the yield strength alone.
_GRADE = re.compile(r"(?:ASTM)?([SA]\d+)(?:J[R02]|K2|[NMQ]L?1?)?H?")


class SteelProperties(Table):
    """A steel that is not one of `GRADES`, or one with measured properties."""

    fy_mpa: float = Field(description="Yield strength.")
    fu_mpa: float | None = setting(
        None,
        "Tensile strength. By default 1.25 fy.",
        Origin.ASSUMED,
        spread=times(0.9, 1.15, of=lambda case: 1.25 * case.table.fy_mpa),
    )
    e_mpa: float = setting(
        210_000.0,
        "Young's modulus.",
        Origin.RECALLED,
        "EN 1993-1-1, 3.2.6",
        spread=(200_000.0, 215_000.0),
    )
    expected_ratio: float = setting(
        1.0, "Mean yield strength over fy_mpa.", Origin.ASSUMED, spread=(0.95, 1.25), ge=0.5, le=2
    )

    @field_validator("fy_mpa")
    @classmethod
    def _plausible_strength(cls, strength: float) -> float:
        if not 90 <= strength <= 1300:
            raise InputError(
                f"A yield strength of {strength:g} MPa is not plausible. Is it in ksi, kPa or Pa? "
                "Give MPa: 50 ksi is 345."
            )
        return strength

    @field_validator("e_mpa")
    @classmethod
    def _plausible_modulus(cls, modulus: float) -> float:
        if not 150_000 <= modulus <= 250_000:
            raise InputError(
                f"A modulus of {modulus:g} MPa is not that of steel. Is it in GPa or ksi? "
                "Give MPa: 29000 ksi is 200000."
            )
        return modulus

    @model_validator(mode="after")
    def _hardens(self) -> Self:
        if self.fu_mpa is not None and not self.fy_mpa <= self.fu_mpa <= 3 * self.fy_mpa:
            raise InputError("fu_mpa must lie between fy_mpa and three times that.")
        return self


def steel(grade: str | SteelProperties) -> Steel:
    """One of `GRADES`, however it is spelt, or the user's own steel."""
    if isinstance(grade, SteelProperties):
        return Steel(
            name=f"fy {grade.fy_mpa:g} MPa",
            fy=grade.fy_mpa * MPA,
            fu=(grade.fu_mpa or 1.25 * grade.fy_mpa) * MPA,
            E=grade.e_mpa * MPA,
            expected_ratio=grade.expected_ratio,
        )
    match = _GRADE.fullmatch(re.sub(r"[\s_-]", "", grade.upper()))
    if not match or match[1] not in _GRADES:
        raise InputError(f"There is no steel grade '{grade}'. {suggest(grade, GRADES)}")
    return _GRADES[match[1]]
