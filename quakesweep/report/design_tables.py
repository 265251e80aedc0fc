"""A designed frame as text."""

from collections.abc import Iterable
from itertools import groupby

from quakesweep.design import DesignSummary
from quakesweep.report.existing_tables import existing_tables
from quakesweep.report.text_table import TextTable, counted, text_table


def design_headline(design: DesignSummary) -> str:
    if own := design.own_model:
        shear = f", design base shear {design.design_base_shear:.0f} kN"
        return (
            f"Your own model, from {counted(len(own.files), 'file')}. First-order period "
            f"{design.design_period:.2f} s{shear * bool(design.design_base_shear)}."
        )
    if design.existing:
        added = f" Added steel {design.steel_mass:.1f} t." * bool(design.steel_mass)
        return (
            f"Existing frame with {design.method} sections, governed by {design.governed_by}."
            f"{added} First-order period {design.design_period:.2f} s."
        )
    bound = " for strength alone (a bound)" * design.strength_only
    return (
        f"Method {design.method}{bound}, q = {design.q:.3g}, governed by {design.governed_by}. "
        f"Steel {design.steel_mass:.1f} t, design base shear {design.design_base_shear:.0f} kN, "
        f"first-order period {design.design_period:.2f} s."
    )


def design_tables(design: DesignSummary) -> list[TextTable]:
    """The members, the devices, the storeys and the checks, where there are any."""
    tables = [_members(design), _devices(design), _storeys(design), _checks(design)]
    if design.own_model:
        rows = [
            [one.name, _size(one.value), _size(one.expected)] for one in design.own_model.measures
        ]
        tables.append(text_table("Health check", ["Quantity", "Measured", "Expected"], rows))
        tables.append(
            text_table(
                "", ["Files that the script read"], [[name] for name in design.own_model.files]
            )
        )
    if design.existing:
        tables = [*existing_tables(design.existing), *tables]
    return [table for table in tables if table.rows]


def designs_table(cases: Iterable[tuple[str, DesignSummary | None, str]]) -> TextTable:
    """A row for each (label, design, why there is none)."""
    rows = []
    for label, design, message in cases:
        if design is None:
            rows.append([label, "", "", "", "", "", f"Not designed. {message}"])
            continue
        figures = design.q, design.steel_mass, design.design_base_shear, design.design_period
        checks = "" if design.own_model else "pass" if design.passed else "fail"
        rows.append([label, *map(_size, figures), design.governed_by, checks])
    headers = ["Case", "q", "Steel (t)", "Base shear (kN)", "Period (s)", "Governed by", "Checks"]
    return text_table("", headers, rows)


def _members(design: DesignSummary) -> TextTable:
    """From the roof down. Like members of a storey share a row, which shows the most used one."""
    rows = []
    members = sorted(design.members, key=lambda member: (-member.storey, member.kind))
    for (storey, kind), group in groupby(members, lambda member: (member.storey, member.kind)):
        alike = list(group)
        for section in dict.fromkeys(member.section for member in alike):
            same = [member for member in alike if member.section == section]
            checks = ", ".join(dict.fromkeys(member.governing_check for member in same))
            most = max(member.utilisation for member in same)
            names = ", ".join(member.name.rpartition(" ")[2] for member in same)
            rows.append([str(storey), kind, names, section, checks, f"{most:.2f}"])
    headers = ["Storey", "Kind", "Members", "Section", "Governing check", "Utilisation"]
    return text_table("Sections", headers, rows)


def _devices(design: DesignSummary) -> TextTable:
    rows = [
        [
            str(device.storey),
            device.type,
            str(device.count),
            ", ".join(f"{name} = {_size(value)}" for name, value in device.sizes.items()),
            f"{device.utilisation:.2f}",
        ]
        for device in sorted(design.devices, key=lambda device: -device.storey)
    ]
    return text_table("Devices", ["Storey", "Type", "Count", "Sizes", "Utilisation"], rows)


def _storeys(design: DesignSummary) -> TextTable:
    rows = [
        [str(storey.storey), f"{storey.shear:.0f}", f"{storey.drift:.2%}", f"{storey.theta:.3f}"]
        for storey in reversed(design.storeys)
    ]
    return text_table("Storeys", ["Storey", "Shear (kN)", "Drift", "Theta"], rows)


def _checks(design: DesignSummary) -> TextTable:
    rows = [
        [check.name, _size(check.value), _size(check.limit), "pass" if check.passed else "fail"]
        for check in design.checks
    ]
    return text_table("Design checks", ["Check", "Value", "Limit", "Result"], rows)


def _size(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
