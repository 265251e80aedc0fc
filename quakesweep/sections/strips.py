"""A section as parallel strips, for fibre models in one plane."""

import numpy as np
from numpy.typing import NDArray

from quakesweep.sections.shapes import AxisName, CircularHollow, ISection, Section

_SAMPLES = 2000


def strips(section: Section, axis: AxisName, per_side: int) -> tuple[tuple[float, float], ...]:
    """(distance from the axis, area) of equally deep strips, with the exact area and inertia."""
    properties = section.axis(axis)
    count = per_side * _SAMPLES
    distances = (np.arange(count) + 0.5) / count * properties.depth / 2
    widths = _widths(section, axis, distances).reshape(per_side, _SAMPLES)
    areas = widths.sum(axis=1) * section.area / (2 * widths.sum())
    centres = np.average(distances.reshape(widths.shape), axis=1, weights=widths)
    centres *= np.sqrt(properties.inertia / (2 * areas @ centres**2))
    side = list(zip(centres.tolist(), areas.tolist(), strict=True))
    return (*((-centre, area) for centre, area in reversed(side)), *side)


def _widths(section: Section, axis: AxisName, at: NDArray[np.float64]) -> NDArray[np.float64]:
    """Of the steel at each distance from the axis, without fillets or rounded corners."""
    if isinstance(section, CircularHollow):
        outer, inner = section.diameter / 2, section.diameter / 2 - section.thickness
        return np.asarray(
            2 * np.sqrt(outer**2 - at**2) - 2 * np.sqrt(np.maximum(inner**2 - at**2, 0))
        )
    if isinstance(section, ISection):
        if axis == "strong":
            return np.where(at < section.web_depth / 2, section.web_thickness, section.width)
        return np.where(at < section.web_thickness / 2, section.depth, 2 * section.flange_thickness)
    hollow = at < section.axis(axis).depth / 2 - section.thickness
    return np.where(
        hollow, 2 * section.thickness, section.width if axis == "strong" else section.depth
    )
