"""Fragility curves, IDA fractiles and the margin against q. Each draws on `ax` and returns it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from quakesweep import assessment
from quakesweep.assessment import claims
from quakesweep.assessment.intensity import component_name, measure_name
from quakesweep.errors import AssessmentError
from quakesweep.report.style import BLUE, COLOURS, GREEN, GREY, INK, ORANGE, RED, axes, literal

if TYPE_CHECKING:
    from quakesweep.workflows.qfactor import Finding

_MARKS = {"pass": ("o", GREEN), "fail": ("X", RED), "undecided": ("D", GREY)}
_MOST_LABELS = 8


def plot_fragility(
    case: xr.Dataset,
    ax: Axes | None = None,
    *,
    drift: float | None = None,
    device: str | None = None,
    first_failure: bool = False,
    colour: str = BLUE,
) -> Axes:
    """The fit, over a band of the shares of records that the runs allow at each intensity."""
    fit = assessment.fit_fragility(case, drift=drift, device=device, first_failure=first_failure)
    found = (
        assessment.capacities(case, drift=drift, device=device, first_failure=first_failure)
        .squeeze()
        .dropna("record", how="all")
    )
    ax = axes(ax)
    reach = max(fit.median * np.exp(2.5 * fit.beta), ax.get_xlim()[1] if ax.lines else 0.0)
    intensity = np.linspace(0, reach, 600)
    surely = (found["upper"].values[:, None] <= intensity).mean(axis=0)
    possibly = (found["lower"].values[:, None] < intensity).mean(axis=0)
    ax.fill_between(intensity, surely, possibly, color=colour, alpha=0.3, linewidth=0.8)
    limits = [f"{drift * 100:g} % drift" if drift else "", (device or "").replace("-", " ")]
    limits.append("first failure" * first_failure)
    name = " or ".join(filter(None, limits)) or "collapse"
    label = rf"{literal(name)}: median {fit.median:.3g}, $\beta$ = {fit.beta:.2f}"
    ax.plot(intensity, fit.probability(intensity), color=colour, label=label)
    ax.set(xlim=(0, reach), ylim=(0, 1.01), xlabel=intensity_label(case), ylabel="Probability")
    ax.legend(frameon=False, fontsize="small", loc="best")
    return ax


def plot_both_fragilities(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Of collapse and, where it comes earlier and allows a fit, of first failure."""
    ax = plot_fragility(case, ax)
    if (case["first_failure_intensity_upper"] < case["collapse_intensity_upper"]).any():
        with suppress(AssessmentError):
            plot_fragility(case, ax, first_failure=True, colour=ORANGE)
    return ax


def plot_ida_fractiles(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The 16, 50 and 84 % IDA curves, as far as the runs determine them."""
    label, curves = intensity_label(case), assessment.ida_fractiles(case).squeeze()
    if curves.isnull().all():
        raise AssessmentError('The runs are too few for IDA fractiles. Use ida.mode = "curves".')
    ax = axes(ax)
    for curve, style in zip(curves[::-1], (":", "-", "--"), strict=True):
        name = f"{float(curve['fraction']) * 100:g} %"
        ax.plot(curve["drift"], curve, style, color=INK, label=name)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
    ax.set(xlim=(0, None), ylim=(0, None), xlabel="Peak storey drift", ylabel=label)
    ax.legend(frameon=False, fontsize="small")
    return ax


def plot_q_margins(finding: "Finding", ax: Axes | None = None) -> Axes:
    """Every test's margin at every trial q, with each trial's verdict and the interval on q."""
    margins = finding.margins()
    if margins.empty:
        raise AssessmentError("No value of q was tried, so there are no margins to draw.")
    ax = axes(ax)
    first, last = margins.index.min(), margins.index.max()
    if finding.interval:
        low, high = np.clip(finding.interval, first, last)
        name = f"{finding.confidence * 100:g} % interval on q"
        ax.axvspan(low, high, color=GREY, alpha=0.25, linewidth=0, label=name)
    # Of many tests, the groups' stand out. The search leaves gaps where it needed no margin.
    named = margins.filter(like="group: ") if margins.shape[1] > _MOST_LABELS else margins
    for _, values in margins.drop(columns=named.columns).items():
        ax.plot(values.dropna(), ".-", color=GREY, linewidth=0.5, markersize=3, label="_")
    for (test, values), colour in zip(named.items(), cycle(COLOURS)):
        name = literal(fill(str(test), 40)) if named.shape[1] <= _MOST_LABELS else "_"
        ax.plot(values.dropna(), ".-", color=colour, linewidth=1, label=name)
    twins = finding.table().set_index(margins.index)["first failure"].dropna()
    if len(twins):
        ax.plot(twins, "v:", color=INK, mfc="none", label="least at first failure")
    ax.axhline(1.0, color=INK, linewidth=0.8)
    for verdict, (marker, colour) in _MARKS.items():
        if values_of_q := [q for q, trial in finding.trials.items() if trial.verdict == verdict]:
            along_foot = ax.get_xaxis_transform()
            heights = [0.04] * len(values_of_q)
            ax.plot(values_of_q, heights, marker, color=colour, transform=along_foot, label=verdict)
    if finding.q and finding.status == "bracketed":
        ax.axvline(finding.q, color=INK, linestyle="--", linewidth=1, label=f"q = {finding.q:g}")
    if finding.first_failure_status == "bracketed" and finding.q_first_failure != finding.q:
        name = f"q = {finding.q_first_failure:g} at first failure"
        ax.axvline(finding.q_first_failure or 0, color=INK, linestyle=":", linewidth=1, label=name)
    if (advice := finding.recommended) and first <= advice.q <= last:
        ax.axvline(advice.q, color=GREY, linewidth=1, label=f"recommended: {advice.q:.3g}")
    ax.margins(y=0.15)
    ax.set(xlabel="Behaviour factor q", ylabel="Margin: provided / required")
    title = claims.with_caveats(finding.system or "Margins", finding.standing.caveats())
    ax.set_title(literal(title), fontsize="medium")
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1.0, 1.0))
    return ax


def write_q_figure(findings: "Sequence[Finding]", path: Path) -> None:
    """One panel of `plot_q_margins` for each system that had a trial."""
    tried = [finding for finding in findings if finding.trials]
    if not tried:
        return
    figure = Figure(figsize=(7.5, 3.6 * len(tried)), layout="constrained")
    for finding, (ax,) in zip(tried, figure.subplots(len(tried), squeeze=False), strict=True):
        plot_q_margins(finding, ax)
    figure.savefig(path, dpi=110)


def intensity_label(case: xr.Dataset) -> str:
    name = measure_name(case)
    if len(name) > 40:
        name = name.partition("(")[0]
    name += ", geometric mean" * (component_name(case) == "geometric-mean")
    return f"{name} ({case['intensity'].attrs.get('units', 'g')})"
