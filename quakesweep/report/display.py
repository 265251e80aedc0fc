"""HTML from our templates: the report, and what a notebook shows."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import jinja2

from quakesweep.report.design_tables import design_headline, design_tables
from quakesweep.report.text_table import TextTable, is_numeric, verdict_of

if TYPE_CHECKING:
    import xarray as xr

    from quakesweep.archetypes import DesignedFrame

_MOST_ROWS = 60


def render(template: str, **values: Any) -> str:
    """Every value is escaped, so users' text stays text."""
    return _templates().get_template(template).render(**values)


def card(
    title: str, lines: Sequence[str] = (), tables: Sequence[TextTable] = (), image: Any = None
) -> str:
    """A notebook's view of one thing."""
    return render(
        "card.html", title=title, lines=lines, tables=tables, image=image, most=_MOST_ROWS
    )


def frame_html(label: str, frame: "DesignedFrame") -> str:
    from quakesweep.report.images import elevation_image

    design = frame.summary
    lines = [design_headline(design), *design.notes]
    return card(
        label, lines, design_tables(design), None if design.own_model else elevation_image(frame)
    )


def cube_html(cube: "xr.Dataset") -> str:
    from quakesweep.report.summary import summarise

    summary = summarise(cube)
    return card(
        str(cube.attrs.get("name", "")), [summary.headline, *summary.cautions], summary.tables
    )


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("quakesweep.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.tests["numeric"] = is_numeric
    templates.filters["verdict"] = verdict_of
    return templates
