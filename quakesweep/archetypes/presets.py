"""Published buildings, as the tables of a study file."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

from quakesweep.design.settings import DUCTILITY
from quakesweep.errors import InputError, suggest
from quakesweep.units import G

_Tables: TypeAlias = Mapping[str, Mapping[str, Any]]


# The thesis puts each ductility class on the strongest site that the code allows it, in m/s2.
_PLATEAUS = {1: 4.01, 2: 5.28, 3: 7.03}

# Keys that name a place in the frame, and so hold only for the preset's number of bays.
_BY_POSITION = ("pinned_bays", "weak_axis_columns")


def _freedam_office(ductility: int, *, beam_width: float, secondary_beams: int) -> _Tables:
    """A perimeter frame of the 24 m square office in Maglio's thesis: half of the building."""
    return {
        "frame": {
            "archetype": "mrf",
            "storey_height": 3.5,
            "bays": (6.0, 6.0, 6.0, 6.0),
            "pinned_bays": (4,),
            "weak_axis_columns": (5,),
            "steel": "S355",
        },
        "loads": {
            "tributary_width": 12.0,
            "beam_width": beam_width,
            "secondary_beams": secondary_beams,
            "weight_per_tonne": 10.0,
        },
        "site": {"code": "ec8-gen2", "ground": "B", "s_alpha": _PLATEAUS[ductility] / G},
    }


PRESETS: Mapping[str, Callable[[int], _Tables]] = {
    "freedam-office-x": partial(_freedam_office, beam_width=1.0, secondary_beams=0),
    "freedam-office-y": partial(_freedam_office, beam_width=3.0, secondary_beams=2),
}


def expand_preset(raw: Mapping[str, Any]) -> dict[str, Any]:
    """Lay a study's tables over those of the preset that `frame.preset` names, key by key."""
    frame = raw.get("frame")
    if not isinstance(frame, Mapping) or frame.get("preset") is None:
        return dict(raw)
    name, design, tables = str(frame["preset"]).lower(), raw.get("design"), dict(raw)
    if name not in PRESETS:
        raise InputError(f"frame.preset: there is no preset '{name}'. {suggest(name, PRESETS)}")
    ductility = design.get("ductility_class") if isinstance(design, Mapping) else None
    for table, defaults in PRESETS[name](DUCTILITY.get(str(ductility).upper(), 3)).items():
        own = raw.get(table, {})
        if isinstance(own, Mapping):
            tables[table] = {**_still_valid(defaults, own), **own}
    return tables


def _still_valid(defaults: Mapping[str, Any], own: Mapping[str, Any]) -> Mapping[str, Any]:
    """Leave out the preset's keys that lose their meaning beside the user's."""
    if "code" in defaults and str(own.get("code", defaults["code"])).lower() != defaults["code"]:
        return {}
    if "s_alpha" in defaults and "ag" in own:
        return {key: value for key, value in defaults.items() if key != "s_alpha"}
    bays = own.get("bays", defaults.get("bays", ()))
    if "bays" in defaults and (
        not isinstance(bays, list | tuple) or len(bays) != len(defaults["bays"])
    ):
        return {key: value for key, value in defaults.items() if key not in _BY_POSITION}
    return defaults
