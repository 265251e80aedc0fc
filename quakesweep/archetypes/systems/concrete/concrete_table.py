"""The `[concrete]` table."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from quakesweep.archetypes.members import named_tables
from quakesweep.devices.base import INNOSEIS_RETROFIT
from quakesweep.errors import InputError
from quakesweep.sections.concrete import Bars, ConcreteSection, Materials, concrete_modulus
from quakesweep.settings import Origin, Table, setting
from quakesweep.units import MM, MPA

_PUBLISHED = Origin.PUBLISHED, INNOSEIS_RETROFIT
_EN_1998_3 = Origin.RECALLED, "EN 1998-3:2005"
_OLD = Origin.ASSUMED, "usual in southern Europe before 1980"
_JOINT = Origin.RECALLED, "ASCE 41, joints without hoops or transverse beams"


class OwnConcreteSection(Table):
    """A rectangle whose depth lies in the frame's plane. The top of a column is its left face."""

    name: str = Field(description="By which [members] refers to it.", min_length=1, max_length=60)
    width_mm: float = Field(description="Across the frame's plane.", ge=100, le=5000)
    depth_mm: float = Field(description="In the frame's plane.", ge=100, le=5000)
    bar_mm: float = Field(description="Diameter of the bars.", ge=6, le=50)
    top_bars: int = Field(description="At the member's ends.", ge=2, le=60)
    bottom_bars: int | None = setting(None, "Default: as the top ones.", ge=2, le=60)
    bottom_bar_mm: float | None = setting(None, "Default: as the top ones.", ge=6, le=50)
    side_bars: int = setting(0, "On each side face, between those.", ge=0, le=30)
    tie_mm: float = Field(description="Diameter of the ties.", ge=4, le=25)
    tie_spacing_mm: float = Field(description="Along the member.", ge=25, le=1000)
    tie_legs: float = setting(2.0, "That cross a shear crack.", ge=2, le=20)
    cover_mm: float = setting(25.0, "To the outside of the ties.", ge=5, le=150)

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        largest = max(self.bar_mm, self.bottom_bar_mm or 0)
        if 2 * (self.cover_mm + self.tie_mm + largest) >= min(self.width_mm, self.depth_mm):
            raise InputError("The cover, the ties and the bars leave no core. Check their sizes.")
        return self

    @property
    def section(self) -> ConcreteSection:
        top = Bars(self.top_bars, self.bar_mm * MM)
        return ConcreteSection(
            self.width_mm * MM,
            self.depth_mm * MM,
            self.cover_mm * MM,
            top,
            Bars(self.bottom_bars or self.top_bars, (self.bottom_bar_mm or self.bar_mm) * MM),
            Bars(self.side_bars, top.diameter),
            Bars(self.tie_legs, self.tie_mm * MM),
            self.tie_spacing_mm * MM,
        )


class SimulatedDesign(Table):
    """How the frame would have been designed, by allowable stresses, where no members are given."""

    lateral_coefficient: float = setting(
        0.0, "The old code's base shear over the weight; 0 for gravity only.", ge=0, le=0.2
    )
    concrete_stress_mpa: float = setting(
        5.0,
        "Allowed in a column under its axial load alone.",
        *_OLD,
        spread=(4.0, 7.0),
        ge=2,
        le=20,
    )
    steel_stress_mpa: float = setting(
        160.0, "Allowed in bars and ties.", *_OLD, spread=(140.0, 220.0), ge=80, le=400
    )
    least_column_mm: float = setting(
        300.0, "The side of the smallest column.", *_OLD, spread=(250.0, 350.0), ge=200, le=2000
    )
    column_steel_ratio: float = setting(
        0.008,
        "A column's bars over the area that it needs.",
        *_OLD,
        spread=(0.005, 0.012),
        ge=0.003,
        le=0.04,
    )
    column_tie_spacing_mm: float = setting(
        150.0, "Of ties of 6 mm.", *_OLD, spread=(100.0, 250.0), ge=40, le=400
    )
    beam_width_mm: float = setting(
        300.0, "Of every beam.", *_OLD, spread=(250.0, 400.0), ge=150, le=1500
    )
    span_over_depth: float = setting(
        10.0, "Of the longest beam.", *_OLD, spread=(8.0, 13.0), ge=5, le=25
    )
    cover_mm: float = setting(
        25.0, "To the outside of the ties.", *_OLD, spread=(15.0, 35.0), ge=5, le=60
    )


class ConcreteSettings(Table):
    """The existing frame of `rc`. Strengths are means."""

    fc_mpa: float = setting(
        20.0, "Cylinder strength of the concrete.", *_OLD, spread=(14.0, 28.0), ge=5, le=100
    )
    fy_mpa: float = setting(
        380.0, "Yield stress of the bars.", *_OLD, spread=(300.0, 450.0), ge=150, le=800
    )
    tie_fy_mpa: float | None = setting(None, "Default: as the bars.", ge=150, le=800)
    modulus_mpa: float | None = setting(
        None, "Of the concrete. Default: 22,000 (fc / 10)^0.3.", ge=5000, le=60_000
    )
    stiffness_ratio: float | None = setting(
        None,
        "Cracked over gross flexural stiffness. Default: each member's secant to yield.",
        ge=0.05,
        le=1,
    )
    seismic_detailing: bool = setting(
        False, "Whether the ties are hooked into the core and the bars lapped well.", *_OLD
    )
    confidence_factor: float = setting(
        1.2,
        "Divides the strengths in all capacities: 1, 1.2 or 1.35.",
        *_EN_1998_3,
        spread=(1.0, 1.35),
        ge=1,
        le=2,
    )
    concrete_factor: float = setting(
        1.5, "Divides its strength again in brittle checks.", *_PUBLISHED, ge=1, le=2
    )
    steel_factor: float = setting(
        1.15, "Divides its strength again in brittle checks.", *_PUBLISHED, ge=1, le=2
    )
    rotation_capacity: Literal["empirical", "plastic-hinge"] = setting(
        "empirical", "Which of the two ultimate chord rotations of EN 1998-3 holds."
    )
    rotation_factor: float = setting(
        1.5, "gamma_el, which divides that rotation.", *_PUBLISHED, ge=1, le=4
    )
    shear_factor: float = setting(
        1.15,
        "gamma_el, which divides the shear resistance.",
        *_EN_1998_3,
        spread=(1.0, 1.3),
        ge=1,
        le=2,
    )
    interior_joint: float = setting(
        0.83, "Its shear strength over sqrt(fc), in MPa.", *_JOINT, spread=(0.6, 1.1), ge=0.1, le=5
    )
    exterior_joint: float = setting(
        0.5,
        "The same with one beam, or with no column above.",
        *_JOINT,
        spread=(0.35, 0.7),
        ge=0.1,
        le=5,
    )
    knee_joint: float = setting(
        0.33,
        "The same with one beam and no column above.",
        *_JOINT,
        spread=(0.25, 0.5),
        ge=0.1,
        le=5,
    )
    pinch_force: float = setting(
        0.5,
        "The pinch point's force over that of straight reloading.",
        Origin.ASSUMED,
        spread=(0.3, 0.8),
        gt=0,
        le=1,
    )
    pinch_deformation: float = setting(
        0.5,
        "How far short of the plastic rotation it lies, as a share.",
        Origin.ASSUMED,
        spread=(0.3, 0.7),
        gt=0,
        lt=1,
    )
    simulated: SimulatedDesign = SimulatedDesign()
    sections: Annotated[tuple[OwnConcreteSection, ...], BeforeValidator(named_tables)] = setting(
        (), "Sections for [members], each as [concrete.sections.NAME]."
    )

    @property
    def mean(self) -> Materials:
        """For the model, and for the failures that end a run."""
        fc = self.fc_mpa * MPA
        modulus = self.modulus_mpa * MPA if self.modulus_mpa else concrete_modulus(fc)
        return Materials(fc, self.fy_mpa * MPA, (self.tie_fy_mpa or self.fy_mpa) * MPA, modulus)

    @property
    def ductile(self) -> Materials:
        return self.mean.divided(self.confidence_factor, self.confidence_factor)

    @property
    def brittle(self) -> Materials:
        return self.ductile.divided(self.concrete_factor, self.steel_factor)


TABLE = ConcreteSettings
