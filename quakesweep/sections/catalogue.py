"""Sections by name, or by the user's dimensions."""

import csv
import math
import re
from functools import cache, lru_cache
from importlib.resources import files
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from quakesweep.errors import InputError, suggest
from quakesweep.sections.shapes import CircularHollow, ISection, RectangularHollow, Section
from quakesweep.settings import Table, setting
from quakesweep.units import MM

SERIES = ("IPE", "HEA", "HEB", "HEM", "CHS", "SHS", "RHS")

_NUMBER = r"\d{1,5}(?:\.\d{1,4})?"
_NAME = re.compile(rf"([A-Z]+)({_NUMBER}(?:X{_NUMBER}){{0,2}})([ABM]?)")
_BY_DIMENSIONS = "Any other section can be given by its dimensions."


def _in_millimetres(size: float) -> float:
    if not 20 <= size <= 5000:
        raise InputError(
            f"A section of {size:g} mm is not plausible. Is it in metres or inches? "
            "Give millimetres, from 20 to 5000."
        )
    return size


def _plate(thickness: float) -> float:
    if not 1.5 <= thickness <= 200:
        raise InputError(
            f"A plate of {thickness:g} mm is not plausible. Is it in metres or inches? "
            "Give millimetres, from 1.5 to 200."
        )
    return thickness


_Size = Annotated[float, AfterValidator(_in_millimetres)]
_Plate = Annotated[float, AfterValidator(_plate)]
_NEEDS = {
    "I": ("width_mm", "web_mm", "flange_mm"),
    "CHS": ("wall_mm",),
    "RHS": ("width_mm", "wall_mm"),
}


class SectionDimensions(Table):
    """A section that no catalogue holds, such as a W shape or a welded one."""

    shape: Literal["I", "CHS", "RHS"] = setting("I", "An I section, or a round or square tube.")
    depth_mm: _Size = Field(description="Overall depth; the diameter of a CHS.")
    width_mm: _Size | None = setting(None, "Overall width of an I section or RHS.")
    web_mm: _Plate | None = setting(None, "Web thickness of an I section.")
    flange_mm: _Plate | None = setting(None, "Flange thickness of an I section.")
    root_radius_mm: float = setting(0.0, "Fillet of a rolled I section; 0 means welded.", ge=0)
    wall_mm: _Plate | None = setting(None, "Wall thickness of a tube.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needs = _NEEDS[self.shape]
        given = {key for key in SectionDimensions.model_fields if getattr(self, key)}
        given -= {"shape", "depth_mm"}
        if self.shape == "I":
            given.discard("root_radius_mm")
        if given != set(needs):
            raise InputError(f"shape = '{self.shape}' takes just depth_mm, {', '.join(needs)}.")
        self.section("given by its dimensions")
        return self

    def section(self, name: str) -> Section:
        sizes = [self.depth_mm, *(getattr(self, key) for key in _NEEDS[self.shape])]
        if self.shape == "I":
            sizes.append(self.root_radius_mm)
        return _build(self.shape, name, *sizes)


@lru_cache(maxsize=2048)
def section(written: str, /) -> Section:
    """A catalogue section, however it is spelt: "HE 300 B", "heb300", "CHS 88,9 x 5".

    A tube of a catalogued outer size may have any wall, since its name holds its dimensions.
    """
    parsed = _parse(written)
    if parsed is None:
        cure = suggest(_squeeze(written), _dimensions())
        raise InputError(f"There is no section '{written}'. {cure} {_BY_DIMENSIONS}")
    family, sizes = parsed
    name = family + "x".join(f"{size:g}" for size in sizes)
    if family.endswith("HS"):
        outer = name.rpartition("x")[0] + "x"
        if any(known.startswith(outer) for known in _dimensions()) and sizes[-1] >= 1.5:
            return _build(family, name, *(sizes[:1] if family == "SHS" else ()), *sizes)
    elif name in _dimensions():
        return _build("I", name, *_dimensions()[name])
    nearest = _nearest(family, sizes)
    raise InputError(f"There is no section '{written}'. Did you mean '{nearest}'? {_BY_DIMENSIONS}")


def series(name: str) -> tuple[Section, ...]:
    """All sections of one of `SERIES`, lightest first."""
    family = _squeeze(name)
    if family not in SERIES:
        raise InputError(f"There is no series '{name}'. {suggest(name, SERIES)}")
    return _series(family)


@cache
def _series(family: str) -> tuple[Section, ...]:
    members = (section(name) for name in _dimensions() if name.startswith(family))
    return tuple(sorted(members, key=lambda member: (round(member.area, 12), member.name)))


def _squeeze(written: str) -> str:
    spelling = written.upper().replace("\N{MULTIPLICATION SIGN}", "X").replace(",", ".")
    return re.sub(r"[\s_-]", "", re.sub(r"[*/]", "X", spelling))


def _parse(written: str) -> tuple[str, tuple[float, ...]] | None:
    """The series and the numbers of a name, or None if it is not of any series' form."""
    match = _NAME.fullmatch(_squeeze(written))
    if not match:
        return None
    family, sizes = match[1] + match[3], tuple(map(float, match[2].split("X")))
    if family in ("SHS", "RHS") and len(sizes) == 3:
        long, short = max(sizes[:2]), min(sizes[:2])
        return ("SHS", sizes[1:]) if long == short else ("RHS", (long, short, sizes[2]))
    expected = {"CHS": 2, "SHS": 2, "RHS": 3}.get(family, 1)
    return (family, sizes) if family in SERIES and len(sizes) == expected else None


def _nearest(family: str, sizes: tuple[float, ...]) -> str:
    def distance(name: str) -> float:
        return math.dist(sizes, [float(size) for size in name[len(family) :].split("x")])

    return min((name for name in _dimensions() if name.startswith(family)), key=distance)


def _build(shape: str, name: str, *millimetres: float) -> Section:
    kind = {"I": ISection, "CHS": CircularHollow}.get(shape, RectangularHollow)
    built: Section = kind(name, *(size * MM for size in millimetres))
    return built


@cache
def _dimensions() -> dict[str, tuple[float, ...]]:
    lines = files(__package__).joinpath("dimensions.csv").read_text("utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {name: tuple(map(float, sizes)) for name, *sizes in rows}
