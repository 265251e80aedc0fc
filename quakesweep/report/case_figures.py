"""The pushover, IDA and drift curves of one case. Each function draws on `ax` and returns it."""

from itertools import cycle

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from quakesweep.assessment.margins import up_to_date
from quakesweep.design import DesignSummary
from quakesweep.engine import CollapseSettings, Outcome
from quakesweep.errors import AssessmentError
from quakesweep.report.assessment_figures import intensity_label
from quakesweep.report.cases import main_pattern, one_case
from quakesweep.report.curves import drift_profiles, ida_curves, require_runs
from quakesweep.report.style import BLUE, COLOURS, GREY, INK, ORANGE, RED, axes


def plot_pushover(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Base shear against roof drift for each load pattern. A dot marks the ultimate point."""
    case = one_case(case)
    if "pushover_shear" not in case or case["pushover_shear"].isnull().all():
        raise AssessmentError("This case has no pushover curve.")
    _require_standing(case)
    ax = axes(ax)
    patterns = case.sizes.get("pattern", 1)
    for position, colour in zip(range(patterns), cycle(COLOURS)):
        curve = case.isel(pattern=position, missing_dims="ignore")
        draw_capacity_curve(curve, ax, colour, str(curve["pattern"].item()))
    if shear := float(case["design_base_shear"]):
        ax.axhline(shear, color=INK, linestyle="--", linewidth=0.8, label="design base shear")
    ax.legend(frameon=False, fontsize="small")
    return ax


def draw_capacity_curve(curve: xr.Dataset, ax: Axes, colour: str, label: str) -> None:
    """One case's curve under one pattern, if it has one."""
    known = curve["pushover_shear"].notnull().values
    if known.sum() < 2:
        return
    height = float(curve["storey_height"].sum())
    roof, shear = (
        curve["pushover_displacement"].values[known],
        curve["pushover_shear"].values[known],
    )
    ax.plot(roof / height, shear, color=colour, label=label)
    if not curve["ductility_is_lower_bound"]:
        ultimate = roof[0] + float(curve["ultimate_displacement"])
        ax.plot(ultimate / height, np.interp(ultimate, roof, shear), "o", color=colour, ms=4)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0))
    ax.set(xlabel="Roof drift", ylabel="Base shear (kN)")
    ax.locator_params(axis="x", nbins=5)
    ax.set_xlim(0, auto=True)
    ax.set_ylim(0, auto=True)


def plot_mechanisms(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The equilibrium lines of TPMC over the triangular pushover, or else the main one.

    The lines rest on the design's strengths, so a model with expected strengths rises above them.
    """
    case = one_case(case)
    text = case["design"].item()
    tpmc = DesignSummary.model_validate_json(text).tpmc if text else None
    if tpmc is None:
        raise AssessmentError("This case has no TPMC design.")
    ax, height = axes(ax), float(case["storey_height"].sum())
    reach = np.array([0.0, max(1.5 * tpmc.design_displacement, 0.02 * height)])
    for number, line in enumerate(tpmc.other_mechanisms):
        shear, name = line.base_shear - line.slope * reach, "_" * number + "other mechanisms"
        ax.plot(reach / height, shear, color=GREY, linewidth=0.6, label=name)
    shear = tpmc.base_shear - tpmc.slope * reach
    ax.plot(reach / height, shear, color=RED, label="global mechanism")
    limit = tpmc.design_displacement / height
    ax.axvline(limit, color=INK, linestyle=":", linewidth=1, label="design displacement")
    highest = tpmc.base_shear
    if "pushover_shear" in case:
        triangular = "triangular" in np.atleast_1d(case["pattern"].values)
        pattern = "triangular" if triangular else main_pattern(case)
        curve = case.sel(pattern=pattern) if "pattern" in case.dims else case
        draw_capacity_curve(curve, ax, BLUE, f"{pattern} pushover")
        highest = np.fmax(highest, float(curve["pushover_shear"].max()))
    ax.xaxis.set_major_formatter(PercentFormatter(1.0))
    ax.set(xlabel="Roof drift", ylabel="Base shear (kN)")
    ax.set(xlim=reach / height, ylim=(0, 1.5 * highest))
    ax.legend(fontsize="small", loc="lower right", framealpha=0.9, edgecolor="none")
    return ax


def plot_drift_profile(case: xr.Dataset, intensity: float, ax: Axes | None = None) -> Axes:
    """Each record's peak storey drifts at an intensity, and their median if the runs give one."""
    profiles = drift_profiles(one_case(case), intensity).dropna("storey", how="all")
    drifts = profiles.transpose("record", "storey").values
    if not np.isfinite(drifts).any():
        raise AssessmentError(f"No record has stable runs near an intensity of {intensity:g}.")
    ax, storeys = axes(ax), profiles["storey"].values
    edges = np.column_stack([storeys - 0.5, storeys + 0.5]).ravel()
    ax.plot(np.repeat(drifts, 2, axis=1).T, edges, color=GREY, linewidth=0.6)
    in_suite = case["in_suite"].values.ravel()
    collapsed, unknown = (int(test(drifts[in_suite, 0]).sum()) for test in (np.isinf, np.isnan))
    label = f"median of {in_suite.sum()}" + f" ({collapsed} collapsed)" * bool(collapsed)
    label = f"no median: {unknown} without runs near" if unknown else label
    ax.plot(np.repeat(np.median(drifts[in_suite], axis=0), 2), edges, color=BLUE, label=label)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0))
    ax.set(xlabel="Peak storey drift", ylabel="Storey", yticks=storeys, xlim=(0, None))
    ax.set_title(f"{intensity_label(case)} = {intensity:.3g}", fontsize="medium")
    ax.legend(fontsize="small", framealpha=0.8, edgecolor="none")
    return ax


def plot_ida(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Each record's stable runs below its first collapse, then a flat line at its capacity.

    Rings mark runs that stood with a broken component. Crosses on the axis mark solver failures.
    """
    case = up_to_date(require_runs(one_case(case)))
    _require_standing(case)
    if "record" not in case.dims:
        case = case.expand_dims("record")
    ax = axes(ax)
    intensity, outcome = case["intensity"].values, case["outcome"].values
    drift = case["peak_drift"].max("storey").values
    limit = CollapseSettings.model_validate_json(case["collapse_settings"].values.flat[0]).drift
    if Outcome.COLLAPSED.value not in outcome and np.isfinite(drift).any():
        limit = min(limit, 1.5 * np.nanmax(drift))  # brittle frames end far short of it
    stable = outcome == Outcome.STABLE.value
    shown = ida_curves(case)["intensity"].notnull().values

    gap = [(np.nan, np.nan)]  # one broken line keeps the file small
    curves, flats = [], []
    for record, capacity in enumerate(case["collapse_intensity"].values):
        points = list(
            zip(drift[record, shown[record]], intensity[record, shown[record]], strict=True)
        )
        curves += [(0.0, 0.0), *points, *gap]
        if points and np.isfinite(capacity):
            flats += [points[-1], (points[-1][0], capacity), (limit, capacity), *gap]
    ax.plot(*np.reshape(flats, (-1, 2)).T, color=GREY, linewidth=0.5)
    ax.plot(*np.reshape(curves, (-1, 2)).T, color=BLUE, linewidth=0.7, alpha=0.6)
    ax.plot(drift[stable], intensity[stable], ".", color=BLUE, ms=2.5, alpha=0.6)
    broken = stable & np.asarray(case.get("run_first_failure", "") != "")
    if broken.any():
        name = "stood after a failure"
        ax.plot(drift[broken], intensity[broken], "o", color=ORANGE, mfc="none", ms=4, label=name)
    failed = np.isin(outcome, [kind.value for kind in Outcome if kind.is_solver_failure])
    if failed.any():
        at = intensity[failed]
        ax.plot(np.zeros_like(at), at, "x", color=RED, clip_on=False, label="solver failure")
    _mark_set_intensities(case, ax)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0, decimals=int(limit < 0.07)))
    label = intensity_label(case)
    ax.set(xlim=(0, limit), ylim=(0, None), xlabel="Peak storey drift", ylabel=label)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize="small", loc="lower right", framealpha=0.8, edgecolor="none")
    return ax


def _require_standing(case: xr.Dataset) -> None:
    if case.get("fails_under_gravity", False):
        raise AssessmentError("The frame fails under gravity alone, so it has no curves to draw.")


def _mark_set_intensities(case: xr.Dataset, ax: Axes) -> None:
    """These are intensities of the set at the code period, and fit no other axis."""
    ratio = (case["intensity"] / (case["scale_factor"] * case["set_intensity"])).values
    if not np.allclose(ratio[np.isfinite(ratio)], 1.0):
        return
    names = ("s_ct", "s_first_failure", "mce_set_intensity", "anchor_period", "code_period")
    median, first, mce, anchor, code = (float(case[name].values.flat[0]) for name in names)
    # The tables give S_CT and S_MT at the anchor, which may be another period than this axis has.
    at = "" if anchor == code else f" at {code:.2f} s"
    lines = [
        (median, f"S_CT{at} = {median:.2f} g", "-", INK),
        (first if first < median else np.nan, "median first failure", "-", ORANGE),
        (mce, f"MCE, read at {anchor:.2f} s" if at else f"S_MT = {mce:.2f} g", "--", INK),
    ]
    for level, label, style, colour in lines:
        if np.isfinite(level):
            ax.axhline(level, color=colour, linestyle=style, linewidth=1, label=label)
