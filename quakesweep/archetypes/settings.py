"""The tables that describe the building and its model."""

import contextlib
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from quakesweep.archetypes.members import Names
from quakesweep.archetypes.registry import archetype
from quakesweep.components.braces import DEFAULT_BRACE_MODEL, BraceModel
from quakesweep.components.steel_hinges import usual_bracing
from quakesweep.devices import THESIS, HingeLaw
from quakesweep.devices.inputs import Grade, as_list
from quakesweep.errors import InputError
from quakesweep.model.frame import Damping, DampingStiffness
from quakesweep.sections import section
from quakesweep.settings import Designed, Origin, Table, setting, times


def _metres(what: str, least: float, most: float) -> AfterValidator:
    def check(value: float) -> float:
        if least <= value <= most:
            return value
        cure = f"Give a length in metres, from {least:g} to {most:g}."
        for unit, size in (("millimetres", 1e-3), ("centimetres", 1e-2)):
            if least <= value * size <= most:
                cure = f"Is it in {unit}? Lengths are in metres: write {value * size:g}."
                break
        raise InputError(f"A {what} of {value:g} m is not plausible. {cure}")

    return AfterValidator(check)


_Heights = Annotated[
    tuple[Annotated[float, _metres("storey", 2, 15)], ...], BeforeValidator(as_list)
]
Spans = Annotated[tuple[Annotated[float, _metres("bay", 1, 30)], ...], BeforeValidator(as_list)]
_Width = Annotated[float, _metres("width", 0, 100)]
_Numbers = Annotated[tuple[int, ...], BeforeValidator(as_list)]


class FrameSettings(Table):
    """The `[frame]` table. Bays and column lines count from 1, left to right."""

    archetype: str = Field(description="The structural system.")
    preset: str | None = setting(None, "A published building. Other keys override it.")
    storeys: int = setting(4, "Number of storeys.", ge=1, le=60)
    storey_height: _Heights = setting(
        (3.5,), "In m: one for all storeys, or a list from the ground up.", min_length=1
    )
    ground_storey_height: Annotated[float, _metres("storey", 2, 15)] | None = setting(
        None, "In m, where it differs from the other storeys'."
    )
    bays: Spans = setting(
        (6.0, 6.0, 6.0), "The span of each bay, in m.", min_length=1, max_length=20
    )
    pinned_bays: _Numbers = setting((), "Bays whose beams are pinned at both ends.")
    braced_bays: _Numbers = setting(
        (), "Bays that hold the braces, links or panels of a system. Default: the middle one."
    )
    weak_axis_columns: _Numbers = setting((), "Column lines that bend about their weak axis.")
    base: Literal["fixed", "pinned"] = setting("fixed", "How the columns meet the ground.")
    steel: Grade = setting("S355", "The grade of all members, or a table of its properties.")
    beam_sections: Names = setting(
        ("IPE", "HEA"), "Series or sections to choose beams from, in order of use.", min_length=1
    )
    column_sections: Names = setting(
        ("HEB", "HEM"), "Series or sections to choose columns from, in order of use.", min_length=1
    )

    @property
    def heights(self) -> tuple[float, ...]:
        """Of every storey."""
        heights = self.storey_height * (self.storeys if len(self.storey_height) == 1 else 1)
        return (self.ground_storey_height or heights[0], *heights[1:])

    @property
    def braced(self) -> list[int]:
        """The braced bays, counted from 0."""
        return sorted({bay - 1 for bay in self.braced_bays}) or [(len(self.bays) - 1) // 2]

    @model_validator(mode="before")
    @classmethod
    def _count_listed_storeys(cls, table: Any) -> Any:
        listed = len(as_list(table.get("storey_height"))) if isinstance(table, dict) else 1
        return {"storeys": listed, **table} if listed > 1 else table

    @field_validator("archetype")
    @classmethod
    def _known_archetype(cls, name: str) -> str:
        return archetype(name).name

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(self.heights) != self.storeys:
            raise InputError(
                f"storey_height lists {len(self.heights)} storeys, but storeys = {self.storeys}. "
                "Give one height for all, or one for each storey."
            )
        bays = len(self.bays)
        counts = {"pinned_bays": bays, "braced_bays": bays, "weak_axis_columns": bays + 1}
        for key, count in counts.items():
            for number in getattr(self, key):
                if not 1 <= number <= count:
                    raise InputError(f"{key} has {number}; here they count from 1 to {count}.")
        return self


def _area_load(value: float) -> float:
    if value > 50:
        raise InputError(
            f"A load of {value:g} kN/m2 is not plausible. Is it in N/m2, kg/m2 or psf? "
            "Area loads are in kN/m2: an office floor weighs about 4."
        )
    return value


def _floor_mass(value: float) -> float:
    if not 1 <= value <= 20_000:
        raise InputError(f"A floor of {value:g} t is not plausible. Masses are in tonnes.")
    return value


_AreaLoad = Annotated[float, AfterValidator(_area_load)]
_Masses = Annotated[
    tuple[Annotated[float, AfterValidator(_floor_mass)], ...], BeforeValidator(as_list)
]


class LoadSettings(Table):
    """The `[loads]` table, for a frame on the perimeter of a rectangular building."""

    dead: _AreaLoad = setting(
        4.0,
        "Permanent floor load with the steel's weight, in kN/m2.",
        Origin.PUBLISHED,
        THESIS,
        gt=0,
    )
    live: _AreaLoad = setting(3.5, "Imposed floor load, in kN/m2.", Origin.PUBLISHED, THESIS, ge=0)
    roof_dead: _AreaLoad | None = setting(None, "In kN/m2. Default: as the floors.", gt=0)
    roof_live: _AreaLoad = setting(3.0, "In kN/m2.", Origin.PUBLISHED, THESIS, ge=0)
    facade: _AreaLoad = setting(1.0, "In kN/m2 of wall.", Origin.PUBLISHED, THESIS, ge=0)
    tributary_width: _Width = setting(
        9.0,
        "Depth of floor whose mass and P-delta the frame takes, in m.",
        Origin.ASSUMED,
        spread=(6.0, 12.0),
        gt=0,
    )
    column_width: _Width = setting(
        3.0,
        "Depth of floor that rests on the frame, in m. The rest is on the leaning column.",
        Origin.PUBLISHED,
        THESIS,
    )
    beam_width: _Width = setting(
        1.0,
        "The part of column_width that passes through the beams, in m.",
        Origin.PUBLISHED,
        THESIS,
    )
    secondary_beams: int = setting(
        0, "Evenly spaced point loads on each beam; 0 for a line load.", ge=0, le=9
    )
    psi2: float = setting(
        0.3, "Share of live load present in an earthquake.", Origin.PUBLISHED, THESIS, ge=0, le=1
    )
    psi_mass: float = setting(
        0.15, "Share of live load that counts as mass.", Origin.PUBLISHED, THESIS, ge=0, le=1
    )
    weight_per_tonne: float = setting(
        9.80665, "The g that turns loads into masses; some publications take 10.", ge=9.7, le=10
    )
    floor_masses: _Masses | None = setting(
        None, "In t, from the first floor up, in place of the masses that follow from the loads."
    )

    @model_validator(mode="after")
    def _widths_nest(self) -> Self:
        if not self.beam_width <= self.column_width <= self.tributary_width:
            raise InputError(
                f"beam_width ({self.beam_width:g} m) is part of column_width "
                f"({self.column_width:g} m), which is part of tributary_width "
                f"({self.tributary_width:g} m). None may exceed the next."
            )
        return self


def _bracing_in_force(case: Designed) -> float | None:
    """The longest of any steel beam from the catalogue."""
    span, lengths = max(case.inputs.frame.bays), []
    for name in {member.section for member in case.summary.members if "beam" in member.kind}:
        with contextlib.suppress(InputError):
            lengths.append(usual_bracing(section(name), span))
    return max(lengths, default=None)


class ModelSettings(Table):
    """The `[model]` table: how the designed frame becomes a nonlinear model."""

    hinges: HingeLaw = setting(
        "deteriorating",
        '"deteriorating" can collapse; "thesis" is the law of the FREEDAM thesis; '
        '"elastic-plastic" has the strengths that the design assumed.',
    )
    strength_factor: float | None = setting(
        None,
        "Expected over nominal yield stress. Default: the grade's (1.25 for S355).",
        ge=0.5,
        le=2,
    )
    beam_bracing: Annotated[float, _metres("bracing distance", 0.1, 30)] | None = setting(
        None,
        "Between a beam's lateral restraints, in m, for its buckling and its hinges' "
        "deterioration. Default: half the span, at most 50 radii of gyration.",
        Origin.ASSUMED,
        spread=times(0.5, 2.0, of=_bracing_in_force),
    )
    column_buckling_factor: float = setting(
        1.0,
        "Buckling length of a steel column over the storey height, about both axes, in the "
        "analyses. Design always takes 1.",
        Origin.ASSUMED,
        spread=(0.7, 1.2),
        ge=0.5,
        le=2,
    )
    gravity: Literal["code", "eurocode", "p695"] = setting(
        "code",
        'Gravity load in the analyses: "eurocode" is G + psi2 Q, "p695" is 1.05 D + 0.25 L, and '
        '"code" takes the latter on an asce7 site.',
        Origin.RECALLED,
        "FEMA P695, equation 6-1",
    )
    braces: BraceModel = setting(
        DEFAULT_BRACE_MODEL,
        'Buckling braces as one "phenomenological" law each, or as cambered "fibre" elements.',
    )
    panel_zones: Literal["none", "flexible"] = setting(
        "none", "Whether the columns' webs deform and yield in shear at moment joints."
    )
    doublers_mm: Annotated[
        tuple[Annotated[float, Field(ge=0, le=200)], ...], BeforeValidator(as_list)
    ] = setting((), "Thickness of the doubler plates in flexible panel zones, by column line.")
    joint_zones: bool = setting(
        True, "Whether beams are rigid within the columns and their joints; else centre lines."
    )


def _fraction(value: float) -> float:
    if value > 0.3:
        raise InputError(
            f"This is a fraction of critical damping: for {value:g} %, write {value / 100:g}."
        )
    return value


class DampingSettings(Table):
    """The `[damping]` table."""

    ratio: Annotated[float, AfterValidator(_fraction)] = setting(
        0.02,
        "Fraction of critical damping, in the first mode and upper_mode.",
        Origin.ASSUMED,
        spread=(0.01, 0.05),
        ge=0,
    )
    upper_mode: int = setting(
        3, "The second mode that has exactly that damping.", Origin.ASSUMED, spread=(2, 5), ge=1
    )
    stiffness: DampingStiffness = setting(
        "tangent",
        'The part of the damping that comes from stiffness follows each storey\'s "tangent" as it '
        'yields and breaks, or stays at its "initial" value, which holds up a damaged frame.',
        Origin.ASSUMED,
    )

    @property
    def of_model(self) -> Damping:
        return Damping(self.ratio, self.upper_mode, self.stiffness)
