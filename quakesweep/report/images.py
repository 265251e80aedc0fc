"""The report's figures, as small SVG images to embed. No window or pyplot state is touched."""

import io
import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple
from urllib.parse import quote

import matplotlib.style
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesweep.archetypes import DesignedFrame
from quakesweep.design import DesignSummary
from quakesweep.errors import AssessmentError, InputError
from quakesweep.report.assessment_figures import plot_both_fragilities
from quakesweep.report.case_figures import plot_ida, plot_mechanisms, plot_pushover
from quakesweep.report.cases import headline_value, main_pattern
from quakesweep.report.frame_figures import plot_elevation, plot_hinges
from quakesweep.report.retrofit_figures import (
    compare_fragility,
    plot_performance,
    plot_target_drifts,
)
from quakesweep.report.sample_tables import has_samples
from quakesweep.report.style import COLOURS
from quakesweep.report.sweep_figures import (
    COMPARED,
    compare_pushovers,
    plot_sweep,
    sweep_parameters,
)
from quakesweep.report.uncertainty_figures import plot_samples, plot_tornado, tornado_height
from quakesweep.storage import codec, keys
from quakesweep.storage.results import model_digest, stored_entries
from quakesweep.workflows.sensitivity.ranking import Ranking

_MOST_PARAMETERS = 6
_HINGES_AT = 0.04
_STYLE = {"font.size": 9, "svg.fonttype": "none", "svg.hashsalt": ""}


class Image(NamedTuple):
    title: str
    source: str
    """A data URI, or empty if nothing could be drawn."""
    notes: list[str]
    """Why a panel is missing."""


def case_images(
    case: xr.Dataset, design: DesignSummary, results: str | os.PathLike[str] | None
) -> list[Image]:
    """The curves of a designed case and, given its folder of `results`, its frame."""
    plots = [plot_pushover] * ("pushover_shear" in case)
    plots += [plot_mechanisms] * bool(results and design.tpmc and plots)
    plots += [plot_ida, plot_both_fragilities] * ("outcome" in case)
    panels = [partial(plot, case) for plot in plots]
    curves = _image("Pushover, IDA and fragility", panels, across=2 if len(plots) == 4 else 3)
    if results is None or design.own_model:
        return [curves]
    try:
        drawings = _frame_plots(case, design, results)
    except InputError:  # results.nc was copied without its store
        return [curves]
    return [_drawings("The frame and its hinges", drawings, len(design.storeys)), curves]


def retrofit_image(case: xr.Dataset, bare: xr.Dataset | None) -> Image:
    """Of an existing frame. `bare` is the case without the retrofit, if the study has it."""
    plots = [partial(plot_performance, case), partial(plot_target_drifts, case)]
    if bare is not None and "outcome" in case:
        plots.append(partial(compare_fragility, bare, case))
    return _image("Before and after", plots)


def tornado_image(ranking: Ranking) -> Image:
    plot, box = partial(plot_tornado, ranking), (0.3, 0.15, 0.55, 0.8)
    return _image("What the ACMR rests on", [plot], 1, tornado_height(ranking), box)


def elevation_image(frame: DesignedFrame) -> Image:
    plot = partial(plot_elevation, frame.model, frame.summary)
    return _drawings("Elevation", [plot], len(frame.model.floors))


def _frame_plots(
    case: xr.Dataset, design: DesignSummary, results: str | os.PathLike[str]
) -> list[Callable[[Axes], Axes]]:
    [stored] = stored_entries(results, keys.model(model_digest(case)))
    model = codec.decode_model(stored)
    plots: list[Callable[[Axes], Axes]] = [partial(plot_elevation, model, design)]
    if "pushover_shear" in case and headline_value(case, "pushover_shear").count() > 1:
        [stored] = stored_entries(results, headline_value(case, "pushover_key").item())
        curve = codec.decode_pushover(stored, main_pattern(case))
        drift = min(_HINGES_AT, curve.roof_displacement[-1] / model.levels[-1])
        plots.append(partial(plot_hinges, model, curve, drift))
    return plots


def sweep_images(cube: xr.Dataset) -> list[Image]:
    parameters = sweep_parameters(cube)
    variables = [v for v in COMPARED if v in cube and headline_value(cube, v).notnull().any()]
    few = [name for name in parameters if len(set(cube[name].values.tolist())) <= len(COLOURS)]
    few.sort(key=lambda name: cube[name].dtype.kind in "iuf")  # names make better colours
    images = []
    if has_samples(cube):
        images.append(_image("The ACMR over the samples", [partial(plot_samples, cube)], across=2))
    for x in parameters[:_MOST_PARAMETERS]:
        hue = next((name for name in few if cube[name].dims != cube[x].dims), None)
        plots = [partial(plot_sweep, cube, variable, x, hue) for variable in variables]
        images.append(_image(f"Results against {x}", plots))
    if 1 < cube["case_status"].size <= len(COLOURS):
        images.append(_image("Pushover curves", [partial(compare_pushovers, cube)], across=2))
    return [image for image in images if image.source]


def _drawings(title: str, plots: Sequence[Callable[[Axes], Axes]], storeys: int) -> Image:
    return _image(title, plots, 2, min(max(0.62 * storeys + 0.6, 3.2), 9), box=(0, 0.03, 1, 0.88))


def _image(
    title: str,
    plots: Sequence[Callable[[Axes], Axes]],
    across: int = 3,
    height: float = 3.2,
    box: tuple[float, float, float, float] = (0.17, 0.2, 0.79, 0.76),
) -> Image:
    """Panels in rows, each at `box` within its cell: a layout engine would double the time."""
    rows, notes = -(-len(plots) // across), []
    left, bottom, wide, high = box
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(11.4, height * max(rows, 1)))
        for plot in plots:
            row, place = divmod(len(figure.axes), across)
            corner = (place + left) / across, (rows - row - 1 + bottom) / rows
            ax = figure.add_axes((*corner, wide / across, high / rows))
            try:
                plot(ax)
            except AssessmentError as error:
                ax.remove()
                notes.append(str(error))
        return Image(title, _data_uri(figure) if figure.axes else "", list(dict.fromkeys(notes)))


def _data_uri(figure: Figure) -> str:
    svg = io.StringIO()
    figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    text = svg.getvalue()
    text = re.sub(r">\s+<", "><", text[text.index("<svg") :])
    text = re.sub(r'(?<=\s)[dxy]="[^"]*"', _shorter_numbers, text)
    return "data:image/svg+xml," + quote(text, safe=" =:/;,()")


def _shorter_numbers(attribute: re.Match[str]) -> str:
    return re.sub(r"(\.\d\d)\d+", r"\1", " ".join(attribute[0].split()))
