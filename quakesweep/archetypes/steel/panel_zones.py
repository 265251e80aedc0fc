"""Flexible panel zones, where moment-resisting beams meet their columns."""

from dataclasses import replace
from statistics import fmean

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.candidates import i_section
from quakesweep.archetypes.steel.frame import Building
from quakesweep.components.panel_zones import PanelZone, scissors
from quakesweep.design.members import Sizes
from quakesweep.model import Beam, Element
from quakesweep.units import MM

_UNCHECKED = (
    "Design does not check the panel zones, which may yield before the beams. The pushover shows "
    "whether they do; model.doublers_mm strengthens them."
)


def beam_node(
    builder: Builder, building: Building, sizes: Sizes, floor: int, line: int, beam_depth: float
) -> str:
    """The node at which a beam ends: the joint itself, or the far side of its panel zone.

    The columns must be in `builder` already. They become rigid within the deepest beam.
    """
    name, model = joint(floor, line), building.inputs.model
    if model.panel_zones == "none" or building.axis(line) == "weak":
        return name
    layout, doublers = building.layout, model.doublers_mm or (0.0,)

    def is_column(element: Element) -> bool:
        upright = builder.nodes[element.start].x == builder.nodes[element.end].x
        return upright and name in (element.start, element.end)

    for index, column in enumerate(builder.elements):
        if isinstance(column, Beam) and is_column(column):
            zones, end = list(column.rigid_zones), column.end == name
            zones[end] = max(zones[end], beam_depth / 2)
            beam_depth = 2 * zones[end]
            builder.elements[index] = replace(column, rigid_zones=(zones[0], zones[1]))

    panel = PanelZone(
        i_section(sizes[building.column_group(floor, line)].section),
        building.steel,
        beam_depth,
        building.fidelity.strength_factor,
        doublers[line % len(doublers)] * MM,
    )
    span = fmean(layout.bays[max(line - 1, 0) : line + 1])
    height = fmean(layout.heights[floor - 1 : floor + 1])
    node, spring = scissors(builder.nodes[name], panel, span, height)
    builder.add_node(node.name, node.x, node.y)
    builder.elements[:] = [*(e for e in builder.elements if e.name != spring.name), spring]
    builder.note(_UNCHECKED)
    return node.name
