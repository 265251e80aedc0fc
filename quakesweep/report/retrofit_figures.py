"""An existing frame before and after its retrofit. Each function draws on `ax` and returns it."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from quakesweep.assessment.intensity import measure_name
from quakesweep.codes.en1998_3 import LIMIT_STATES
from quakesweep.design import DesignSummary
from quakesweep.design.summary import ExistingSummary, Performance
from quakesweep.errors import AssessmentError
from quakesweep.report.assessment_figures import plot_fragility
from quakesweep.report.cases import one_case
from quakesweep.report.style import BLUE, INK, RED, axes

_STYLES = {"modal": "-", "uniform": "--"}


def plot_performance(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The pushovers, with N2's target and the capacity at the limit state that matters.

    A target beyond the end of its curve stands at the curve's last shear.
    """
    existing, ax = _existing(case), axes(ax)
    reach = 0.0
    for label, colour, found in _curves(existing):
        ax.plot(found.roof, found.shear, _STYLES[found.pattern], color=colour, label=label)
        for roofs, marker in ((found.capacities, "s"), (found.targets, "o")):
            roof = roofs[existing.state]
            face = colour if marker == "s" else "white"
            shear = np.interp(roof, found.roof, found.shear)
            ax.plot(roof, shear, marker, color=colour, markerfacecolor=face, ms=5)
            reach = max(reach, roof)
    state = LIMIT_STATES[existing.state].replace("-", " ")
    ax.plot([], [], "s", color=INK, ms=5, label=state)
    ax.plot([], [], "o", color=INK, markerfacecolor="white", ms=5, label="its target")
    ax.set(xlabel="Roof displacement (m)", ylabel="Base shear (kN)")
    ax.set(xlim=(0, 1.9 * reach), ylim=(0, None))
    ax.legend(fontsize="small", loc="best", framealpha=0.8, edgecolor="none")
    return ax


def plot_target_drifts(case: xr.Dataset, ax: Axes | None = None) -> Axes:
    """Storey drifts at N2's target, or at the end of a curve that does not reach it."""
    existing, ax = _existing(case), axes(ax)
    for label, colour, found in _curves(existing):
        storeys = np.arange(1, len(found.drifts) + 1)
        edges = np.column_stack([storeys - 0.5, storeys + 0.5]).ravel()
        label += " (at failure)" * (found.roof[-1] < found.targets[existing.state])
        style = _STYLES[found.pattern]
        ax.plot(np.repeat(np.abs(found.drifts), 2), edges, style, color=colour, label=label)
        ax.set_yticks(storeys)
    ax.xaxis.set_major_formatter(PercentFormatter(1.0, decimals=1))
    ax.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
    ax.set(xlabel="Storey drift at the target", ylabel="Storey", xlim=(0, None))
    ax.set_ylim(0.5, 0.5 + 1.4 * len(storeys))  # room for the legend
    ax.legend(fontsize="small", loc="upper right", frameon=False)
    return ax


def compare_fragility(bare: xr.Dataset, retrofitted: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The collapse fragilities of two cases on one intensity measure."""
    if measure_name(bare) != measure_name(retrofitted):
        raise AssessmentError(
            "The bare and the retrofitted frame have different intensity measures. Give both the "
            "same with assessment.with_intensity."
        )
    ax = plot_fragility(retrofitted, plot_fragility(bare, ax, colour=RED), colour=BLUE)
    lines, labels = ax.get_legend_handles_labels()
    names = zip(("before", "after"), labels[-2:], strict=True)
    labels = [label.replace("collapse", name) for name, label in names]
    ax.legend(
        lines[-2:], labels, fontsize="small", loc="lower right", framealpha=0.8, edgecolor="none"
    )
    ax.set_ylabel("Probability of collapse")
    return ax


def _existing(case: xr.Dataset) -> ExistingSummary:
    text = one_case(case)["design"].item()
    existing = DesignSummary.model_validate_json(text).existing if text else None
    if existing is None:
        raise AssessmentError("This case is no existing frame, so it has no retrofit to draw.")
    return existing


def _curves(existing: ExistingSummary) -> Iterator[tuple[str, str, Performance]]:
    bare = "before" if existing.after else "bare"
    for name, colour, side in ((bare, RED, existing.before), ("after", BLUE, existing.after)):
        yield from ((f"{name}, {found.pattern}", colour, found) for found in side)
