"""The tornado chart of a ranking, and the distribution of the margin over samples."""

from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter

from quakesweep.assessment.grouping import samples_of
from quakesweep.errors import AssessmentError
from quakesweep.report.cases import column
from quakesweep.report.style import BLUE, COLOURS, GREY, INK, RED, axes, literal
from quakesweep.storage.lines import writing
from quakesweep.workflows.sensitivity.probes import Basis
from quakesweep.workflows.sensitivity.ranking import Effect, Ranking, shown

_MOST_BARS = 20


def plot_tornado(ranking: Ranking, ax: Axes | None = None) -> Axes:
    """A bar for each key that moves the ACMR, with its value at each end."""
    ax, effects = axes(ax), _drawn(ranking)
    if not effects:
        raise AssessmentError(ranking.headline)
    for row, one in enumerate(effects):
        ends = (one.acmr_lowest, one.value_at_lowest), (one.acmr_highest, one.value_at_highest)
        for (acmr, value), colour, side in zip(ends, (RED, BLUE), (-1, 1), strict=True):
            if change := acmr / one.acmr - 1:
                ax.barh(row, change, 0.62, color=colour, alpha=0.4 if _is_rough(one) else 1)
                text, align = literal(f" {shown(value)} "), "left" if side > 0 else "right"
                ax.text(change, row, text, ha=align, va="center", fontsize=8)
    ax.set_yticks(range(len(effects)), [literal(f"{e.key} = {shown(e.value)}") for e in effects])
    ax.set_ylim(len(effects) - 0.4, -0.6)
    ax.axvline(0, color=INK, linewidth=0.8)
    handles = [Patch(color=GREY, alpha=0.5, label="pale: from the screen alone")]
    handles *= any(map(_is_rough, effects))
    ax.use_sticky_edges = False
    ax.margins(x=0.15)
    ax.grid(False, axis="y")
    ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    own = f" from {effects[0].acmr:.2f}" if len(ranking.cases) == 1 else ", in the case most moved"
    ax.set_xlabel(f"Change of the ACMR{own}")
    if handles:
        ax.legend(handles=handles, loc="lower right", frameon=False, fontsize=8)
    return ax


def tornado_height(ranking: Ranking) -> float:
    """In inches."""
    return max(1.2 + 0.26 * len(_drawn(ranking)), 3.0)


def write_tornado(ranking: Ranking, path: Path) -> None:
    figure = Figure(figsize=(8, tornado_height(ranking)), layout="constrained")
    try:
        plot_tornado(ranking, figure.subplots())
    except AssessmentError as error:
        figure.clear()
        figure.text(0.5, 0.5, str(error), ha="center")
    with writing(path):
        figure.savefig(path, dpi=130)


def _drawn(ranking: Ranking) -> list[Effect]:
    return [one for one in ranking.effects if one.effect > 0][:_MOST_BARS]


def _is_rough(effect: Effect) -> bool:
    return effect.basis == Basis.SCREEN


def plot_samples(cube: xr.Dataset, ax: Axes | None = None) -> Axes:
    """The share of each archetype's samples below an ACMR. Dashes mark the acceptable one."""
    ax, archetypes = axes(ax), samples_of(cube)
    acmr, needed = (np.array(column(cube, cube[name])) for name in ("acmr", "acceptable_acmr"))
    if np.isnan(acmr).all():
        raise AssessmentError("No sample has a margin.")
    for number, (name, cases) in enumerate(archetypes.items()):
        colour, known = COLOURS[number % len(COLOURS)], [n for n in cases if acmr[n] >= 0]
        if known:
            ax.ecdf(acmr[known], color=colour, label=literal(name))
            ax.axvline(float(np.median(needed[known])), color=colour, linestyle="--", linewidth=0.9)
    ax.set(
        xlabel="ACMR (dashed: acceptable for the archetype)", ylabel="Share of the samples below"
    )
    if 1 < len(archetypes) <= len(COLOURS):
        ax.legend(frameon=False)
    return ax
