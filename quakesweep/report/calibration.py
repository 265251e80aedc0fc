"""A calibration as tables, and as a figure of test and model together."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesweep.calibration.result import Calibration, Comparison, Errors
from quakesweep.devices.calibrated import PARTS
from quakesweep.report.style import BLUE, GREY, INK, RED, axes, literal
from quakesweep.report.text_table import TextTable

_QUANTITIES = {
    "brace": ("elongation", "force"),
    "apex": ("slip", "shear"),
    "joint": ("rotation", "moment"),
    "link": ("rotation", "shear"),
}


def _percent(errors: Errors | None) -> list[str]:
    return [f"{errors.force:.1%}", f"{errors.energy_ratio - 1:+.1%}"] if errors else []


def errors_table(calibration: Calibration) -> TextTable:
    comparisons = calibration.comparisons
    is_several = len(comparisons) > 1
    is_cut = any(one.last_row < len(one.test.force) - 1 for one in comparisons)
    headers = ["Test", "Force error", "Energy error"]
    headers += ["Force, to fracture", "Energy, to fracture"] * is_cut
    headers += ["Force, left out", "Energy, left out", "Size", "Length"] * is_several
    rows = [
        [
            one.test.name,
            *_percent(one.errors),
            *_percent(one.errors_until_fracture) * is_cut,
            *_percent(one.left_out),
            *[f"{one.strength:.2f}", f"{one.length:.2f}"] * is_several,
            one.ending.kind,
        ]
        for one in comparisons
    ]
    title = "Errors: root mean square of the force along the path, over the peak; and total energy"
    return TextTable(title, [*headers, "Specimen"], rows)


def values_table(calibration: Calibration) -> TextTable:
    law, (deformation, force) = calibration.law, calibration.units
    units = {"stiffness": f"{force}/{deformation}", "yield_force": force}
    rows = [
        ("yield force, for design", calibration.yield_force, force),
        ("peak_force", law.peak_force, force),
        ("ultimate" + " (a lower bound)" * law.is_lower_bound, law.ultimate, deformation),
    ]
    if law.near_collapse:
        rows.append(("near_collapse", law.near_collapse, deformation))
    if law.fatigue_range:
        rows.append(("fatigue_range", law.fatigue_range, deformation))
        rows.append(("fatigue_exponent", law.fatigue_exponent, ""))
    for name in PARTS:
        for key, value in getattr(law, name) or ():
            unit = deformation if key.endswith(("_capping", "_capacity")) else units.get(key, "")
            rows.append((f"{name}.{key}", value, unit))
    cells = [[key, *_sides(value), unit] for key, value, unit in rows]
    return TextTable(f"Fitted law: {law.family}", ["Value", "Positive", "Negative", "Unit"], cells)


def _sides(value: object) -> list[str]:
    both = np.broadcast_to(np.asarray(value, float), 2)
    return [np.format_float_positional(side, 4, fractional=False, trim="-") for side in both]


def plot_calibration(calibration: Calibration) -> Figure:
    """A row for each test: its loops, its force along the path, and its energy so far."""
    count, said = len(calibration.comparisons), calibration.warnings
    figure = Figure(figsize=(14, 0.4 + 0.3 * len(said) + 4.0 * count), layout="constrained")
    grid = figure.subplots(count, 3, squeeze=False, width_ratios=(1.15, 1.25, 0.9))
    for row, comparison in zip(grid, calibration.comparisons, strict=True):
        _plot_test(calibration, comparison, *map(axes, row))
    lines = [f"Fitted law: {calibration.law.family}", *(textwrap.fill(text, 150) for text in said)]
    is_poor = calibration.law.is_poor
    figure.suptitle(
        "\n".join(lines), color=RED if is_poor else INK, weight="bold" if is_poor else None
    )
    return figure


def _plot_test(
    calibration: Calibration, one: Comparison, loops: Axes, path: Axes, energy: Axes
) -> None:
    test, units = one.test, calibration.units
    deformation, force = (
        f"{n} ({u})" for n, u in zip(_QUANTITIES[calibration.slot], units, strict=True)
    )
    travel = np.abs(np.diff(test.deformation, prepend=0.0)).cumsum()
    # Of a link, shear times rotation is the energy in each metre of its length.
    work = "energy so far (kJ/m)" if calibration.slot == "link" else "energy so far (kJ)"
    for forces, label, colour, width in (
        (test.force, "test", GREY, 1.8),
        (one.model_force, "model", BLUE, 0.8),
    ):
        loops.plot(test.deformation, forces, color=colour, linewidth=width, label=label)
        path.plot(travel, forces, color=colour, linewidth=width)
        energy.plot(travel, 1e-3 * test.energy(forces), color=colour, linewidth=1.5 * width)
    if one.ending.kind == "fractured":
        row = one.ending.row
        loops.plot(test.deformation[row], test.force[row], "x", color=RED, label="fracture")
        path.plot(travel[row], test.force[row], "x", color=RED)
    along = f"travel ({units[0]})"
    for ax, labels in (
        (loops, (deformation, force)),
        (path, (along, force)),
        (energy, (along, work)),
    ):
        ax.set(xlabel=labels[0], ylabel=labels[1])
    left_out = [f"; left out {text}" for text in _percent(one.left_out)] or ["", ""]
    loops.set_title(f"{literal(test.name[-45:])}: {one.ending.kind}", loc="left", fontsize=10)
    for ax, name, own, other in zip(
        (path, energy), ("force", "energy"), _percent(one.errors), left_out, strict=True
    ):
        ax.set_title(f"{name} error {own}{other}", loc="left", fontsize=10)
    loops.legend(loc="upper left", frameon=False, fontsize=8)
