"""The `[members]` table, and the sections that automatic design may choose from."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import BeforeValidator, Field

from quakesweep import sections
from quakesweep.devices.inputs import as_list
from quakesweep.errors import InputError
from quakesweep.sections import Section, SectionDimensions
from quakesweep.settings import Table, setting

_Found = TypeVar("_Found")


def named_tables(value: Any) -> Any:
    """`[sections.NAME]` tables as a list, each with its name."""
    if isinstance(value, dict):
        if not all(isinstance(sizes, dict) for sizes in value.values()):
            raise InputError("Give each section a table of its own, as [TABLE.sections.NAME].")
        return tuple({"name": name, **sizes} for name, sizes in value.items())
    return value


class OwnSection(SectionDimensions):
    name: str = Field(description="By which the study refers to it.", min_length=1, max_length=60)


Names: TypeAlias = Annotated[tuple[str, ...], BeforeValidator(as_list)]
_Rows: TypeAlias = Annotated[tuple[Names, ...], BeforeValidator(as_list)]


class MemberSettings(Table):
    """The `[members]` table: a row for each storey from the ground up, or one name for all.

    A row is one section, or a list of them from left to right.
    """

    beams: _Rows = setting((), "The beams above each storey, by bay.")
    columns: _Rows = setting((), "The columns of each storey, by line.")
    braces: _Rows = setting((), "The braces of each storey, by braced bay.")
    links: _Rows = setting((), "The links of each storey, by braced bay.")
    linked_columns: _Rows = setting((), "The linked columns of each storey.")
    posts: _Rows = setting((), "The posts beside the shear panels of each storey.")
    splitting_beams: _Rows = setting(
        (), "The beams at mid-height of a split X, by braced bay. Default: as the beams."
    )
    sections: Annotated[tuple[OwnSection, ...], BeforeValidator(named_tables)] = setting(
        (), "Sections given by their dimensions, as [members.sections.NAME]."
    )

    @property
    def lists_sections(self) -> bool:
        return any(rows for key, rows in self if key != "sections")

    def section(self, name: str) -> Section:
        for own in self.sections:
            if own.name.lower() == name.lower():
                return _own_section(own, name)
        return sections.section(name)

    def grid(self, key: str, storeys: int, places: int) -> list[list[Section]]:
        """[storey][place]: the steel sections listed under `key`."""
        return self.grid_of(key, storeys, places, self.section)

    def grid_of(
        self, key: str, storeys: int, places: int, find: Callable[[str], _Found]
    ) -> list[list[_Found]]:
        rows: tuple[tuple[str, ...], ...] = getattr(self, key)
        if not rows:
            raise InputError(f'members.{key} is missing. method = "given" needs a row per storey.')
        if len(rows) not in (1, storeys):
            raise InputError(
                f"members.{key} has {len(rows)} rows, but the frame has {storeys} storeys. Give "
                "one row for each storey, from the ground up, or one for all."
            )
        grid = []
        for storey, row in enumerate(rows, start=1):
            if len(row) not in (1, places):
                raise InputError(
                    f"members.{key}: row {storey} has {len(row)} sections, but there are {places} "
                    "places. Give one for each, from left to right, or one for all."
                )
            try:
                grid.append([find(name) for name in row] * (places // len(row)))
            except InputError as error:
                raise InputError(f"members.{key}, row {storey}: {error}") from None
        return grid * (storeys // len(rows))

    def offered(self, key: str, names: Sequence[str]) -> tuple[Section, ...]:
        """Every section of the series and sections named under `key`, lightest first."""
        found: list[Section] = []
        for name in names:
            try:
                is_series = name.upper() in sections.SERIES
                found += sections.series(name) if is_series else [self.section(name)]
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
        return tuple(sorted(found, key=lambda section: section.area))

    def ladder(self, key: str, names: Sequence[str]) -> tuple[Section, ...]:
        """The series and sections named under `key`, of [frame] unless dotted, as candidates."""
        try:
            return _ladder(self, tuple(names))
        except InputError as error:
            raise InputError(f"{key if '.' in key else f'frame.{key}'}: {error}") from None


@cache
def _own_section(own: OwnSection, name: str) -> Section:
    return own.section(name)


@cache
def _ladder(members: MemberSettings, names: tuple[str, ...]) -> tuple[Section, ...]:
    """Each series takes over from the one before. Every rung is heavier and stronger."""
    listed = [members.section(name) for name in names if name.upper() not in sections.SERIES]
    runs = [sections.series(name) for name in names if name.upper() in sections.SERIES]
    rungs: list[Section] = []
    for run in runs:
        rungs += [section for section in run if not rungs or _outdoes(section, rungs[-1])]
    ladder: list[Section] = []
    for section in sorted((*rungs, *listed), key=lambda section: section.area):
        if not ladder or _outdoes(section, ladder[-1]):
            ladder.append(section)
    return tuple(ladder)


def _outdoes(section: Section, other: Section) -> bool:
    stronger = section.strong.plastic_modulus > other.strong.plastic_modulus
    return stronger and section.area > other.area and section.strong.inertia > other.strong.inertia
