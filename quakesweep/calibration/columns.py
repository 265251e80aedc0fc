"""Finding a test's deformation and force among the columns of a table, with their units."""

import math
import re
from typing import NamedTuple

from quakesweep import files
from quakesweep.devices.measured import ANGULAR, LINEAR
from quakesweep.errors import InputError, suggest

# To mm, mrad, kN and kNm.
UNITS = {
    "length": {**LINEAR[0].units, "um": 1e-3, "µm": 1e-3, "μm": 1e-3, "inch": 25.4, "ft": 304.8}
    | {"inches": 25.4},
    "rotation": {**ANGULAR[0].units, "radian": 1e3, "radians": 1e3, "%": 10.0, "%rad": 10.0}
    | dict.fromkeys(("deg", "°"), 1e3 * math.pi / 180),
    "force": {**LINEAR[1].units, "daN": 1e-2, "kgf": 9.80665e-3, "tf": 9.80665}
    | dict.fromkeys(("lb", "lbs"), 4.44822e-3),
    "moment": {**ANGULAR[1].units, "MNm": 1e3, "Nmm": 1e-6, "kNcm": 1e-2, "tfm": 9.80665}
    | dict.fromkeys(("kips-in", "k-in", "in-kip", "in-kips"), 0.112985)
    | dict.fromkeys(("kip-ft", "kips-ft", "k-ft", "ft-kip", "ft-kips"), 1.355818),
}
_ROLES = {
    "deformation": (
        ("length", "rotation"),
        {*LINEAR[0].headings, *ANGULAR[0].headings, "drift", "deflection", "shortening"}
        | {"distortion", "extension", "displ"},
    ),
    "force": (("force", "moment"), {*LINEAR[1].headings, *ANGULAR[1].headings}),
}


class Column(NamedTuple):
    place: int
    quantity: str
    """A key of `UNITS`."""
    factor: float
    words: frozenset[str]
    """Those of its heading, in lower case."""


def find_columns(
    sheet: files.Sheet, chosen: tuple[str, str] | None, units: tuple[str, str] | None
) -> tuple[Column, Column]:
    """`chosen` are headings or numbers from 1. `units` stand in for those of the headings."""
    wishes = zip(_ROLES, chosen or ("", ""), units or ("", ""), strict=True)
    first, second = (
        _column(sheet, _named(sheet, name) if name else _find(sheet, role), role, unit)
        for role, name, unit in wishes
    )
    if first.place == second.place:
        raise InputError(f"{sheet.name}: one column cannot be both. Name two with --columns.")
    return first, second


def _plain(unit: str) -> str:
    return re.sub(r"[\s*·⋅._-]", "", unit).lower()


_KNOWN = {
    _plain(unit): (quantity, factor)
    for quantity, own in UNITS.items()
    for unit, factor in own.items()
}


def _words(heading: str) -> list[str]:
    return re.findall(
        r"[^\W\d_]+|[%°]", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading).lower()
    )


def _unit(heading: str) -> tuple[str, float] | None:
    """What stands in brackets or, with no brackets, at the end."""
    words = _words(heading)
    endings = ["".join(words[-2:]), *words[-1:]]
    # A power of ten beside the unit would be lost.
    endings *= not re.search(r"10\W*[-\d]|\de-?\d|1000", heading)
    tried = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)[::-1] or endings
    return next((_KNOWN[key] for key in map(_plain, tried) if key in _KNOWN), None)


def _named(sheet: files.Sheet, name: str) -> int:
    width = len(sheet.rows[0].cells)
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    place = sheet.header.index(name) if name in sheet.header else sheet.column(name)
    if place is None:
        known = suggest(name, sheet.header) if sheet.header else f"Give 1 to {width}."
        raise InputError(f"{sheet.name}: there is no column '{name}'. {known}")
    return place


def _find(sheet: files.Sheet, role: str) -> int:
    quantities, names = _ROLES[role]
    units = dict(enumerate(map(_unit, sheet.header)))
    by_unit = {place for place, unit in units.items() if unit and unit[0] in quantities}
    by_word = {
        place
        for place, unit in units.items()
        if names & set(_words(sheet.header[place])) and (place in by_unit or not unit)
    }
    found = sorted(by_unit & by_word or by_word or by_unit)
    if len(found) == 1:
        return found[0]
    if not found and len(sheet.rows[0].cells) == 2:
        return list(_ROLES).index(role)
    listed = " and ".join(f"'{sheet.header[place]}'" for place in found[:3])
    problem = f"the columns {listed} could each be" if found else "no heading names"
    raise InputError(
        f"{sheet.name}: {problem} the {role}. Choose with --columns DEFORMATION FORCE, by "
        "heading or by number."
    )


def _column(sheet: files.Sheet, place: int, role: str, stated: str) -> Column:
    heading, quantities = sheet.header[place] if sheet.header else "", _ROLES[role][0]
    words, headed = frozenset(_words(heading)), _unit(heading)
    if words & {"strain", "stress"}:
        raise InputError(
            f"{sheet.name}: '{heading}' is no {role}. Multiply strains by the length and stresses "
            "by the area."
        )
    unit = _KNOWN.get(_plain(stated)) if stated else headed
    if not unit or unit[0] not in quantities:
        known = ", ".join(unit for name in quantities for unit in list(UNITS[name])[:4])
        raise InputError(
            f"{sheet.name}: the unit of the {role} is not known. End its heading with one such "
            f"as {known}, or give --units DEFORMATION FORCE, as in --units in kip."
        )
    if headed and headed != unit:
        raise InputError(f"{sheet.name}: '{heading}' has its own unit, but --units says {stated}.")
    return Column(place, *unit, words)
