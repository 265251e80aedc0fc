"""A frame and its yielding zones. Each function draws on `ax` and returns it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from quakesweep.design import DesignSummary
from quakesweep.devices import CONVENTIONAL
from quakesweep.engine import Histories, Pushover
from quakesweep.engine.probes import inelastic_places, laws_of
from quakesweep.engine.results import Array
from quakesweep.errors import InputError, suggest
from quakesweep.model import PINNED, Beam, Element, FibreTruss, Model, Part, Spring
from quakesweep.report.style import BLUE, GREY, INK, ORANGE, RED, axes, literal

# A zone has yielded once its plastic deformation is this share of its elastic one.
_YIELDED = 0.2
_GAP = np.full(2, np.nan)  # one broken line in place of many keeps a vector file small


def plot_elevation(
    model: Model, design: DesignSummary | None = None, ax: Axes | None = None
) -> Axes:
    """The members, pins and zones that may yield; with `design`, the sections and devices."""
    ax = _drawing(model, ax)
    places = {node.name: np.array([node.x, node.y]) for node in model.nodes}
    zones = [(model.element[name], part) for name, part in inelastic_places(model)]
    _draw_members(ax, model.elements, places, INK, 1.3)
    _draw_members(ax, [e for e, part in zones if _is_whole(e, part)], places, ORANGE, 2.2)
    points = [_place(e, part, places) for e, part in zones if not _is_whole(e, part)]
    _draw_points(ax, points, "o", ms=3, color=ORANGE)
    _draw_points(ax, list(_pins(model, places)), "o", ms=3.5, color=INK, mfc="white")
    if design:
        _write_sections(ax, model, design, places)
        _write_devices(ax, model, design)
    return ax


def plot_hinges(
    model: Model, pushover: Pushover, roof_drift: float | None = None, ax: Axes | None = None
) -> Axes:
    """What has yielded by a roof drift ratio, by default that of the peak base shear.

    The frame is drawn swayed, to scale. A dot's area grows with its hinge's plastic rotation.
    """
    drifts = pushover.roof_displacement / model.levels[-1]
    if roof_drift is not None and not 0 <= roof_drift <= drifts[-1] * (1 + 1e-6):
        raise InputError(f"This pushover has roof drift ratios from 0 to {drifts[-1]:.4f} only.")
    step = int(pushover.shear.argmax() if roof_drift is None else abs(drifts - roof_drift).argmin())
    levels, sway = (0.0, *model.levels), (0.0, *pushover.displacements[step])
    places = {n.name: np.array([n.x + np.interp(n.y, levels, sway), n.y]) for n in model.nodes}
    yielded = plastic_deformations(model, pushover, step)

    ax = _drawing(model, ax)
    _draw_members(ax, model.elements, places, GREY, 1.3)
    _draw_points(ax, list(_pins(model, places)), "o", ms=3.5, color=GREY, mfc="white")
    for (name, part), plastic in yielded.items():
        element = model.element[name]
        if _is_whole(element, part):
            _draw_members(ax, [element], places, RED, 2.4)
        else:
            is_rotation = part in ("start", "end", "rotation")
            size = 3 + 30 * math.sqrt(min(plastic, 0.1)) if is_rotation else 6
            _draw_points(ax, [_place(element, part, places)], "o", ms=size, color=RED, mew=0)
    title = f"Yielded at {drifts[step]:.1%} roof drift, {pushover.pattern} pushover"
    ax.set_title(title, fontsize="medium")
    return ax


def plastic_deformations(
    model: Model, pushover: Pushover, step: int
) -> dict[tuple[str, Part], float]:
    """The zones that have yielded by `step`, each with its largest plastic deformation so far."""
    yielded = {}
    for name, part in inelastic_places(model):
        element, key = model.element[name], f"{name} {part}"
        deformation, force = pushover.deformations[key], pushover.forces[key]
        stiffness = laws_of(element)[part].stiffness
        if _is_whole(element, part) and isinstance(element, Beam | FibreTruss) and step:
            # These are gauged as whole members, which are softer than their law.
            moved = deformation[1] - deformation[0]
            stiffness = abs((force[1] - force[0]) / moved) if moved else 0.0
            deformation, force = deformation - deformation[0], force - force[0]
        if stiffness > 0:
            elastic = force[: step + 1] / stiffness
            plastic = float(np.abs(deformation[: step + 1] - elastic).max())
            if plastic > max(_YIELDED * np.abs(elastic).max(), 1e-6):
                yielded[name, part] = plastic
    return yielded


def plot_hysteresis(
    response: Histories | Pushover, zone: str | None = None, ax: Axes | None = None
) -> Axes:
    """Force against deformation of a zone such as "beam 1.1 start"; by default the busiest."""
    deformations, forces = response.deformations, response.forces
    if not deformations:
        raise InputError("This frame has no hinge or device to draw.")
    zone = zone or max(deformations, key=lambda z: forces[z][1:] @ np.diff(deformations[z]))
    if zone not in deformations:
        raise InputError(f"There is no zone '{zone}'. {suggest(zone, deformations)}")
    ax = axes(ax)
    ax.axhline(0, color=GREY, linewidth=0.6)
    ax.axvline(0, color=GREY, linewidth=0.6)
    ax.plot(deformations[zone], forces[zone], color=BLUE, linewidth=0.9)
    if zone.endswith(("start", "end", "rotation")):
        ax.set(xlabel="Rotation (rad)", ylabel="Moment (kNm)")
    else:
        ax.set(xlabel="Deformation (m)", ylabel="Force (kN)")
    ax.set_title(literal(zone), fontsize="medium")
    return ax


def _drawing(model: Model, ax: Axes | None) -> Axes:
    """Axes to scale, with the ground and its supports."""
    ax = axes(ax)
    ax.set_aspect("equal")
    ax.set_axis_off()
    xs = [node.x for node in model.nodes]
    ax.plot([min(xs) - 1, max(xs) + 1], [0, 0], color=GREY, linewidth=0.8)
    for marker, is_fixed in (("s", True), ("^", False)):
        supports = [(n.x, n.y) for n in model.nodes if n.fixed[1] and n.fixed[2] == is_fixed]
        _draw_points(ax, supports, marker, ms=5, color=INK)
    return ax


def _draw_members(
    ax: Axes, members: Any, places: Mapping[str, Array], colour: str, width: float
) -> None:
    points = [point for e in members for point in (places[e.start], places[e.end], _GAP)]
    ax.plot(*np.reshape(points, (-1, 2)).T, color=colour, linewidth=width)


def _draw_points(ax: Axes, points: Any, marker: str, **style: Any) -> None:
    ax.plot(*np.reshape(points, (-1, 2)).T, marker, zorder=3, **style)


def _is_whole(element: Element, part: Part) -> bool:
    """A brace or a link yields along its length."""
    return part in ("axial", "shear") and not isinstance(element, Spring)


def _place(element: Element, part: Part, places: Mapping[str, Array]) -> Array:
    """A hinge stands clear of its joint, so that it is plain whose it is."""
    start, end = places[element.start], places[element.end]
    if not isinstance(element, Beam):
        return start
    length = float(np.linalg.norm(end - start))
    inset = min(max(element.rigid_zones[part == "end"], 0.45) / length, 0.3)
    return start + (end - start) * (1 - inset if part == "end" else inset)


def _pins(model: Model, places: Mapping[str, Array]) -> Iterator[Array]:
    ends: tuple[Part, Part] = ("start", "end")
    for beam in model.elements:
        if isinstance(beam, Beam):
            pinned = (end for end, law in zip(ends, beam.hinges, strict=True) if law == PINNED)
            yield from (_place(beam, end, places) for end in pinned)


def _write_sections(
    ax: Axes, model: Model, design: DesignSummary, places: Mapping[str, Array]
) -> None:
    size = _type_size(ax, model)
    lines = [(m, line) for m in design.members if (line := _extent(model, m.name, places))]
    middles = Counter(tuple((start + end).round(3)) for _, (start, end) in lines)
    braces = set()
    for member, (start, end) in lines:
        along = (end - start) / np.linalg.norm(end - start)
        share, side = 0.5, 1
        if 0.02 < along[0] < 0.9998:
            # Of a storey's like braces one is named: from beneath, or clear of a crossing.
            if (member.storey, member.section) in braces:
                continue
            braces.add((member.storey, member.section))
            share, side = (0.27, 1) if middles[tuple((start + end).round(3))] > 1 else (0.45, -1)
        x, y = start + share * (end - start) + 0.1 * side * np.array([-along[1], along[0]])
        ax.text(
            x,
            y,
            # A concrete section's bars would not fit.
            literal(member.section.split()[0] if member.kind.startswith("RC ") else member.section),
            size=size,
            ha="center",
            va="bottom" if side > 0 else "top",
            rotation=math.degrees(math.atan2(along[1], along[0])),
            rotation_mode="anchor",
        )


def _extent(model: Model, member: str, places: Mapping[str, Array]) -> tuple[Array, Array] | None:
    """The ends, left or lower first, of a member's longest element and those in line with it."""
    parts = [e for e in model.elements if f"{e.name} ".startswith(f"{member} ") and model.length(e)]
    if not parts:
        return None
    longest = max(parts, key=model.length)
    cos, sin = model.direction(longest)
    points = (places[node] for part in parts for node in (part.start, part.end))
    in_line = [p for p in points if abs((p - places[longest.start]) @ [-sin, cos]) < 1e-6]
    return min(in_line, key=tuple), max(in_line, key=tuple)


def _write_devices(ax: Axes, model: Model, design: DesignSummary) -> None:
    right, levels = max(node.x for node in model.nodes), (0.0, *model.levels)
    for storey in range(1, len(levels)):
        counts: dict[str, int] = {}
        for device in design.devices:
            if device.storey == storey and device.type != CONVENTIONAL:
                counts[device.type] = counts.get(device.type, 0) + device.count
        text = "\n".join(
            f"{count} \N{MULTIPLICATION SIGN} {kind}" for kind, count in counts.items()
        )
        middle = (levels[storey - 1] + levels[storey]) / 2
        size = _type_size(ax, model)
        ax.text(right + 0.5, middle, literal(text), va="center", size=size, color=RED)
    if design.devices:
        ax.update_datalim([(1.2 * right, 0)])


def _type_size(ax: Axes, model: Model) -> float:
    """In points, so that a section's name fits along a column."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    width = 1.3 * np.ptp([node.x for node in model.nodes]) + 2
    per_metre = min(box.width / width, box.height / model.levels[-1]) * 72 / ax.figure.dpi
    return float(min(per_metre * min(model.storey_heights) / 5.5, 8))
