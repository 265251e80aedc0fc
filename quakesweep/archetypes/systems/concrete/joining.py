"""One model of an existing frame and the steel that is added to it."""

from dataclasses import replace

from quakesweep.archetypes.builder import DIAPHRAGM_FACTOR
from quakesweep.model import Elastic, Model, Truss

# From the last old column to the first new one, in m. Only drawings depend on it.
_CLEARANCE = 1.5
# Of the tie at each floor, in kN/m, before the diaphragm stiffens it as it does the beams.
_TIE_STIFFNESS = 2e5


def within(existing: Model, steel: Model) -> Model:
    """The steel stands on the same grid, and shares the joints that it reaches."""
    used = {name for element in steel.elements for name in (element.start, element.end)}
    own = (node for node in steel.nodes if node.name in used - existing.node.keys())
    return replace(
        existing,
        nodes=(*existing.nodes, *own),
        elements=(*existing.elements, *steel.elements),
        gauges=(*existing.gauges, *steel.gauges),
        members=(*existing.members, *steel.members),
    )


def beside(existing: Model, steel: Model) -> Model:
    """The steel stands to the right, tied to each floor that it reaches."""
    right = max(node.x for node in existing.nodes)
    shift = right + _CLEARANCE - min(node.x for node in steel.nodes)
    tie = Elastic(DIAPHRAGM_FACTOR * _TIE_STIFFNESS)
    ties = (
        Truss(f"floor tie {floor}", outer.name, _new(own.node), tie)
        for floor, (own, level) in enumerate(zip(steel.floors, existing.levels, strict=False), 1)
        for outer in existing.nodes
        if (outer.x, outer.y) == (right, level)
    )
    moved = (replace(e, start=_new(e.start), end=_new(e.end)) for e in steel.elements)
    return replace(
        existing,
        nodes=(
            *existing.nodes,
            *(replace(n, name=_new(n.name), x=n.x + shift) for n in steel.nodes),
        ),
        elements=(*existing.elements, *moved, *ties),
        gauges=(*existing.gauges, *steel.gauges),
        members=(*existing.members, *steel.members),
    )


def _new(node: str) -> str:
    return f"new {node}"
