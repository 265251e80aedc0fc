"""Published buildings, as the tables of a study file. A family enters one by calling `register`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from quakesweep.design.settings import DUCTILITY
from quakesweep.errors import InputError, suggest

Tables: TypeAlias = Mapping[str, Mapping[str, Any]]
Preset: TypeAlias = Callable[[int], Tables]
"""From the study's ductility class, 1 to 3."""

PRESETS: dict[str, Preset] = {}

# Keys that name a place in the frame, and so hold only for the preset's number of bays.
_BY_POSITION = ("pinned_bays", "weak_axis_columns", "braced_bays")


def register(name: str, preset: Preset) -> None:
    PRESETS[name] = preset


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
    for kind in ("code", "type"):  # of a site, and of a device
        if kind in defaults and str(own.get(kind, defaults[kind])).lower() != defaults[kind]:
            return {}
    if "s_alpha" in defaults and "ag" in own:
        return {key: value for key, value in defaults.items() if key != "s_alpha"}
    bays = own.get("bays", defaults.get("bays", ()))
    if "bays" in defaults and (
        not isinstance(bays, list | tuple) or len(bays) != len(defaults["bays"])
    ):
        return {key: value for key, value in defaults.items() if key not in _BY_POSITION}
    return defaults


def welded(depth: float, width: float, web: float, flange: float) -> Mapping[str, float]:
    return {"depth_mm": depth, "width_mm": width, "web_mm": web, "flange_mm": flange}
