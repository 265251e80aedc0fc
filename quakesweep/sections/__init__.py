"""Steel sections and grades."""

from quakesweep.sections.catalogue import SERIES, SectionDimensions, section, series
from quakesweep.sections.grades import GRADES, Steel, SteelProperties, steel
from quakesweep.sections.shapes import (
    Axis,
    AxisName,
    CircularHollow,
    ISection,
    RectangularHollow,
    Section,
)

__all__ = [
    "GRADES",
    "SERIES",
    "Axis",
    "AxisName",
    "CircularHollow",
    "ISection",
    "RectangularHollow",
    "Section",
    "SectionDimensions",
    "Steel",
    "SteelProperties",
    "section",
    "series",
    "steel",
]
