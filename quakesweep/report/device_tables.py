"""What the catalogue says of each device, as plain text."""

import json
from collections.abc import Iterable, Iterator

from quakesweep import archetypes
from quakesweep.devices import Advice, Asce7System, Device
from quakesweep.report.text_table import TextTable, text_table
from quakesweep.settings import Table
from quakesweep.study_file.schema import fields
from quakesweep.workflows.sensitivity.moves import spread_text

_OF_ALL_DEVICES = ("type", "file")


def summary(device: Device) -> str:
    return (type(device).__doc__ or "").strip().partition("\n")[0]


def catalogue_table(devices: Iterable[Device]) -> TextTable:
    rows = (
        [d.type, d.archetype, f"{d.recommended_q.value:g}" if d.recommended_q else "", summary(d)]
        for d in devices
    )
    return text_table("Devices", ("Type", "Frame", "q", "What it is"), rows)


def facts(device: Device) -> Iterator[tuple[str, str]]:
    """Where it sits and what is known of it."""
    hosts = [name for name, host in archetypes.catalogue().items() if host.slots & device.slots()]
    others = ", ".join(host for host in hosts if host != device.archetype)
    frame = device.archetype + (f"; its place exists also in {others}" if others else "")
    specimen = device.specimen()
    known = {
        "Place": ", ".join(sorted(device.slots())),
        "Frame": frame if device.archetype else others,
        "Recommended q": _advised(device.recommended_q) or "the code's for the frame",
        "In ASCE 7": _listed(device.asce7_system),
        "Most storeys": _advised(device.most_storeys),
        "Validity": device.validity,
        "Source": device.source,
        "Specimen": specimen.description if specimen else "",
    }
    return ((name, text) for name, text in known.items() if text)


def inputs_table(device: Device) -> TextTable:
    """Every input with its value, and the origin of those left at their defaults."""
    rows = []
    # A calibrated law is one input, which `quakesweep calibrate` writes whole.
    inputs = {key: field for key, field in fields(type(device)) if not key.startswith("law.")}
    inputs |= {key: field for key, field in type(device).model_fields.items() if key == "law"}
    for key, field in inputs.items():
        if key not in _OF_ALL_DEVICES and "steel." not in key:
            value, extra = _value(device, key, field.default), field.json_schema_extra
            origin = str(extra["origin"]) if isinstance(extra, dict) else ""
            origin = origin if value == field.default else "yours"
            rows.append([key, _shown(value), origin, spread_text(field), field.description or ""])
    return text_table("Inputs", ("Key", "Value", "Origin", "Range", "Meaning"), rows)


def _value(table: Table | None, key: str, default: object) -> object:
    name, _, rest = key.partition(".")
    value = getattr(table, name, default)
    return _value(value if isinstance(value, Table) else None, rest, default) if rest else value


def _shown(value: object) -> str:
    if value is None or value == ():
        return ""
    if isinstance(value, Table):
        return json.dumps(value.model_dump(exclude_none=True))
    if isinstance(value, tuple) and len(value) > 12:
        return f"{len(value)} values"
    return f"{value:g}" if isinstance(value, float) else json.dumps(value)


def _listed(system: Asce7System | None) -> str:
    if not system:
        return ""
    return (
        f"{system.name}: R = {system.r:g}, or {system.r_dual:g} in a dual system; "
        f"Ct = {system.ct:g}, x = {system.x:g} ({system.origin})"
    )


def _advised(advice: Advice | None) -> str:
    return f"{advice.value:g} ({advice.origin})" if advice else ""
