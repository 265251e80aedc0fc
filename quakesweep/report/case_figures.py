"""The pushover and IDA curves of one case. Each function draws on `ax` and returns it."""

from itertools import cycle

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from quakesweep.assessment.intensity import measure_name
from quakesweep.engine import CollapseSettings, Outcome
from quakesweep.errors import AssessmentError
from quakesweep.report.cases import one_case
from quakesweep.report.style import BLUE, COLOURS, GREY, INK, RED, axes


def plot_pushover(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Base shear against roof drift for each load pattern. A dot marks the ultimate point."""
    case = one_case(case)
    if "pushover_shear" not in case or case["pushover_shear"].isnull().all():
        raise AssessmentError("This case has no pushover curve.")
    ax = axes(ax)
    patterns = case.sizes.get("pattern", 1)
    for position, colour in zip(range(patterns), cycle(COLOURS)):
        curve = case.isel(pattern=position, missing_dims="ignore")
        draw_capacity_curve(curve, ax, colour, str(curve["pattern"].item()))
    shear = float(case["design_base_shear"])
    ax.axhline(shear, color=INK, linestyle="--", linewidth=0.8, label="design base shear")
    ax.legend(frameon=False, fontsize="small")
    return ax


def draw_capacity_curve(curve: xr.Dataset, ax: Axes, colour: str, label: str) -> None:
    """One case's curve under one pattern, if it has one."""
    known = curve["pushover_shear"].notnull().values
    if not known.any():
        return
    height = float(curve["storey_height"].sum())
    roof, shear = curve["pushover_displacement"].values[known], curve["pushover_shear"].values[known]
    ax.plot(roof / height, shear, color=colour, label=label)
    if not curve["ductility_is_lower_bound"]:
        ultimate = roof[0] + float(curve["ultimate_displacement"])
        ax.plot(ultimate / height, np.interp(ultimate, roof, shear), "o", color=colour, ms=4)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0))
    ax.set(xlabel="Roof drift", ylabel="Base shear (kN)")
    ax.set_xlim(0, auto=True)
    ax.set_ylim(0, auto=True)


def plot_ida(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Each record's stable runs below its first collapse, then a flat line at its capacity.

    Crosses on the axis mark the intensities at which the solver failed.
    """
    case = one_case(case)
    if "outcome" not in case or (case["outcome"] == "").all():
        raise AssessmentError("This case has no time histories.")
    ax = axes(ax)
    if "record" not in case.dims:
        case = case.expand_dims("record")
    intensity, outcome = case["intensity"].values, case["outcome"].values
    drift = case["peak_drift"].max("storey").values
    limit = CollapseSettings.model_validate_json(case["collapse_settings"].values.flat[0]).drift
    stable = outcome == Outcome.STABLE.value
    shown = stable & (intensity < case["collapse_intensity_upper"].fillna(np.inf).values[:, None])

    gap = [(np.nan, np.nan)]  # one broken line keeps the file small
    curves, flats = [], []
    for record, capacity in enumerate(case["collapse_intensity"].values):
        points = list(zip(drift[record, shown[record]], intensity[record, shown[record]], strict=True))
        curves += [(0.0, 0.0), *points, *gap]
        if points and np.isfinite(capacity):
            flats += [points[-1], (points[-1][0], capacity), (limit, capacity), *gap]
    ax.plot(*np.reshape(flats, (-1, 2)).T, color=GREY, linewidth=0.5)
    ax.plot(*np.reshape(curves, (-1, 2)).T, color=BLUE, linewidth=0.7, alpha=0.6)
    ax.plot(drift[stable], intensity[stable], ".", color=BLUE, ms=2.5, alpha=0.6)
    failed = np.isin(outcome, [kind.value for kind in Outcome if kind.is_solver_failure])
    if failed.any():
        at = intensity[failed]
        ax.plot(np.zeros_like(at), at, "x", color=RED, clip_on=False, label="solver failure")
    _mark_set_intensities(case, ax)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
    label = f"{measure_name(case)} ({case['intensity'].attrs.get('units', 'g')})"
    ax.set(xlim=(0, limit), ylim=(0, None), xlabel="Peak storey drift", ylabel=label)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize="small", loc="upper left", framealpha=0.8, edgecolor="none")
    return ax


def _mark_set_intensities(case: xr.Dataset, ax: Axes) -> None:
    """S_CT and S_MT are intensities of the set at the code period, and fit no other axis."""
    ratio = (case["intensity"] / (case["scale_factor"] * case["set_intensity"])).values
    if np.allclose(ratio[np.isfinite(ratio)], 1.0):
        for name, text, style in (("s_ct", "S_CT", "-"), ("mce_intensity", "S_MT", "--")):
            if np.isfinite(level := float(case[name].values.flat[0])):
                label = f"{text} = {level:.2f} g"
                ax.axhline(level, color=INK, linestyle=style, linewidth=1, label=label)
