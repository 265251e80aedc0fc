"""Comparisons across the sweep. Each function draws on `ax` and returns it."""

from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from quakesweep.errors import AssessmentError, InputError, suggest
from quakesweep.report.case_figures import draw_capacity_curve
from quakesweep.report.cases import (
    case_labels,
    column,
    each_case,
    headline_value,
    main_pattern,
    sweep_axes,
)
from quakesweep.report.style import BLUE, COLOURS, INK, axes, literal
from quakesweep.study_file.naming import as_text

_TITLES = {
    "acmr": "ACMR",
    "acmr_first_failure": "ACMR at first failure",
    "overstrength": "Overstrength",
    "ductility": "Period-based ductility",
    "period": "First period",
    "steel_mass": "Steel mass",
}
COMPARED = tuple(_TITLES)
"""The variables that the report compares."""
_TITLES |= {"s_ct": "S_CT at the code period", "anchor_s_ct": "S_CT"}
_MOST_TICKS = 12
_LONGEST_TICK = 48  # a table of sections as a label would run across the other panels


def sweep_parameters(cube: xr.Dataset) -> list[str]:
    """The coordinates that vary over the cases. Listed cases are told by their parameters."""
    cases = cube["case_status"]
    names = [*sweep_axes(cube), *(str(name) for name in cases.coords if name not in cases.dims)]
    varying = [name for name in names if len(set(map(str, cube[name].values.flat))) > 1]
    if cases.sizes.get("case", 0) > _MOST_TICKS and len(varying) > 1:
        varying.remove("case")
    return varying


def plot_sweep(
    cube: xr.Dataset, variable: str, x: str, hue: str | None = None, ax: Axes | None = None
) -> Axes:
    """A result of every case against the parameter `x`, coloured by the parameter `hue`.

    A variable with modes or patterns is taken in the first mode and the modal pushover. A triangle
    marks a value that is only a lower bound, and a dash the acceptable ACMR of an archetype.
    """
    values = _per_case(cube, variable, x, hue)
    ax = axes(ax)
    heights = np.array(column(cube, values), float)
    is_bound = np.array(column(cube, _is_bound(cube, variable)), bool)
    places = _place(column(cube, cube[x]), ax)
    hues = np.array([as_text(h) for h in column(cube, cube[hue])] if hue else [""] * len(heights))
    shades = list(dict.fromkeys(hues))
    if cube[x].dtype.kind not in "iuf":  # side by side, so that equal values do not hide
        places += (np.array([shades.index(h) for h in hues]) - (len(shades) - 1) / 2) * 0.08

    for shade, colour in zip(shades, cycle(COLOURS) if hue else [BLUE], strict=False):
        mine = hues == shade
        for members in _lines(cube, x):
            if mine[members].all():
                order = members[np.argsort(places[members])]
                ax.plot(places[order], heights[order], color=colour, linewidth=1, alpha=0.6)
        size = 6 if len(heights) <= 60 else 3
        label = literal(f"{hue} = {shade}") if hue else None
        exact, bound = mine & ~is_bound, mine & is_bound
        ax.plot(places[exact], heights[exact], "o", color=colour, ms=size, label=label)
        ax.plot(places[bound], heights[bound], "^", color=colour, ms=size + 1, mfc="none")
    if variable in ("acmr", "acmr_first_failure") and any(column(cube, cube["verdict"])):
        limits = column(cube, cube["acceptable_acmr"])
        ax.plot(places, limits, "_", color=INK, ms=14, label="acceptable")
    if is_bound.any():
        ax.plot([], [], "^", color=INK, mfc="none", label="lower bound")

    if np.isfinite(heights).any() and np.nanmin(heights) >= 0:
        ax.set_ylim(0, 1.1 * ax.dataLim.ymax or 1.0)
    ax.set(
        xlabel=_with_units(x, cube[x]), ylabel=_with_units(_TITLES.get(variable, variable), values)
    )
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False, fontsize="small")
    return ax


def plot_sweep_map(cube: xr.Dataset, variable: str, x: str, y: str, ax: Axes | None = None) -> Axes:
    """A result over two sweep axes, as a grid of coloured cells with their values."""
    values = _per_case(cube, variable, x, y)
    others = [axis for axis in sweep_axes(cube) if axis not in (x, y)]
    if x == y or not {x, y} <= set(values.dims):
        raise InputError(f"Give two of the sweep's axes: {', '.join(sweep_axes(cube))}.")
    if several := [axis for axis in others if cube.sizes[axis] > 1]:
        raise InputError(f"Choose one {several[0]} first, with cube.sel.")
    grid = values.squeeze(others).transpose(y, x).values.astype(float)
    ax = axes(ax)
    ax.grid(False)
    cells = ax.imshow(grid, origin="lower", aspect="auto", cmap="cividis")
    ax.figure.colorbar(cells, ax=ax, label=_with_units(_TITLES.get(variable, variable), values))
    for name, axis in ((x, ax.xaxis), (y, ax.yaxis)):
        labels = [literal(as_text(label)) for label in cube[name].values.tolist()]
        step = -(-len(labels) // _MOST_TICKS)
        axis.set_ticks(range(0, len(labels), step), labels[::step])
        axis.set_label_text(_with_units(name, cube[name]))
    if max(grid.shape) <= _MOST_TICKS:
        bounds = _is_bound(cube, variable).squeeze(others).transpose(y, x).values
        for row, place in np.argwhere(np.isfinite(grid)):
            value = grid[row, place]
            text = ">" * int(bounds[row, place]) + f"{value:.{0 if abs(value) >= 100 else 2}f}"
            colour = "white" if np.less(cells.norm(value), 0.55) else INK
            ax.text(place, row, text, ha="center", va="center", color=colour, size="small")
    return ax


def _per_case(cube: xr.Dataset, variable: str, *parameters: str | None) -> xr.DataArray:
    for name in filter(None, (variable, *parameters)):
        if name not in cube.variables:
            raise InputError(f"The cube has no '{name}'. {suggest(name, map(str, cube.variables))}")
    values = headline_value(cube, variable)
    if extra := sorted(map(str, set(values.dims) - set(sweep_axes(cube)))):
        raise InputError(f"'{variable}' also varies along {', '.join(extra)}. Reduce it first.")
    if values.dtype.kind not in "biuf":
        raise InputError(f"'{variable}' is text. Choose a number, such as acmr or steel_mass.")
    return values


def _is_bound(cube: xr.Dataset, variable: str) -> xr.DataArray:
    if f"{variable}_is_lower_bound" in cube:
        return headline_value(cube, f"{variable}_is_lower_bound")
    return xr.zeros_like(cube["case_status"], bool)


def compare_pushovers(cube: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The modal pushover curve of every case, or that of the first pattern."""
    if "pushover_shear" not in cube or cube["pushover_shear"].isnull().all():
        raise AssessmentError("These results hold no pushover curve.")
    ax = axes(ax)
    if "pattern" in cube.dims:
        cube = cube.sel(pattern=main_pattern(cube))
    for case, label, colour in zip(each_case(cube), case_labels(cube), cycle(COLOURS)):
        draw_capacity_curve(case, ax, colour, literal(label))
    ax.legend(frameon=False, fontsize="small")
    return ax


def _place(values: list[Any], ax: Axes) -> np.ndarray[Any, np.dtype[np.float64]]:
    """Where each case stands along the x axis, whose ticks this sets."""
    distinct = list(dict.fromkeys(values))
    if not isinstance(values[0], str | bool):
        if len(distinct) <= 6:
            ax.set_xticks([value for value in distinct if np.isfinite(value)])
        return np.array(values, float)
    step = -(-len(distinct) // _MOST_TICKS)
    names = [literal(as_text(value) or "default") for value in distinct[::step]]
    names = [name[:12] + "..." if len(name) > _LONGEST_TICK else name for name in names]
    crowded = max(map(len, names)) * len(names) > 36
    slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if crowded else {}
    ax.set_xticks(range(0, len(distinct), step), names, **slant)
    ax.set_xlim(-0.5, len(distinct) - 0.5)
    place = {value: position for position, value in enumerate(distinct)}
    return np.array([place[value] for value in values], float)


def _lines(cube: xr.Dataset, x: str) -> list[np.ndarray[Any, np.dtype[np.intp]]]:
    """The cases to join: those that differ only along a numeric axis, unless that clutters."""
    cases = cube["case_status"]
    if x not in cases.dims or cube[x].dtype.kind not in "iuf" or cases.size > 24 * cube.sizes[x]:
        return []
    numbers = np.arange(cases.size).reshape(cases.shape)
    return list(np.moveaxis(numbers, cases.dims.index(x), -1).reshape(-1, cube.sizes[x]))


def _with_units(name: str, values: xr.DataArray) -> str:
    units = values.attrs.get("units", "1")
    return literal(name if units in ("1", "") else f"{name} ({units})")
