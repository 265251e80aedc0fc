"""The report's figures, as small SVG images to embed. No window or pyplot state is touched."""

import io
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple
from urllib.parse import quote

import matplotlib.style
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesweep.errors import AssessmentError
from quakesweep.report.assessment_figures import plot_fragility
from quakesweep.report.case_figures import plot_ida, plot_pushover
from quakesweep.report.cases import headline_value
from quakesweep.report.style import COLOURS
from quakesweep.report.sweep_figures import (
    COMPARED,
    compare_pushovers,
    plot_sweep,
    sweep_parameters,
)

_MOST_PARAMETERS = 6


class Image(NamedTuple):
    title: str
    source: str
    """A data URI, or empty if nothing could be drawn."""
    notes: list[str]
    """Why a panel is missing."""


def case_image(case: xr.Dataset) -> Image:
    plots = [plot_pushover] * ("pushover_shear" in case)
    plots += [plot_ida, plot_fragility] * ("outcome" in case)
    return _image("Pushover, IDA and fragility", [partial(plot, case) for plot in plots])


def sweep_images(cube: xr.Dataset) -> list[Image]:
    parameters = sweep_parameters(cube)
    variables = [v for v in COMPARED if v in cube and headline_value(cube, v).notnull().any()]
    few = [name for name in parameters if len(set(cube[name].values.tolist())) <= len(COLOURS)]
    few.sort(key=lambda name: cube[name].dtype.kind in "iuf")  # names make better colours
    images = []
    for x in parameters[:_MOST_PARAMETERS]:
        hue = next((name for name in few if cube[name].dims != cube[x].dims), None)
        plots = [partial(plot_sweep, cube, variable, x, hue) for variable in variables]
        images.append(_image(f"Results against {x}", plots))
    if 1 < cube["case_status"].size <= len(COLOURS):
        images.append(_image("Pushover curves", [partial(compare_pushovers, cube)], width=2))
    return [image for image in images if image.source]


def _image(title: str, plots: Sequence[Callable[[Axes], Axes]], width: int = 1) -> Image:
    """Panels in rows of three, placed by hand: a layout engine would double the time."""
    rows, notes = -(-len(plots) // 3), []
    with matplotlib.style.context(["default", {"font.size": 9, "svg.fonttype": "none", "svg.hashsalt": ""}]):
        figure = Figure(figsize=(11.4, 3.2 * max(rows, 1)))
        for plot in plots:
            row, place = divmod(len(figure.axes), 3)
            left, bottom = (place + 0.17) / 3, (rows - row - 0.8) / rows
            ax = figure.add_axes((left, bottom, (width - 0.21) / 3, 0.76 / rows))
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
