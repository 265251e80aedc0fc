"""Collects the nodes, members and loads of a frame into a `Model`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from quakesweep.archetypes.layout import Layout
from quakesweep.design.gravity import Combination, LoadCase, Span
from quakesweep.devices import Behaviour
from quakesweep.model import (
    Beam,
    Damping,
    Element,
    Floor,
    Gauge,
    Kind,
    Law,
    MemberCheck,
    Model,
    Node,
    Part,
)
from quakesweep.model.watched import Terms

# The slab is a diaphragm, so floor beams hardly stretch.
DIAPHRAGM_FACTOR = 100.0


def joint(floor: int, line: int) -> str:
    """The node where a column line meets a floor. Floor 0 is the ground."""
    return f"joint {floor}.{line + 1}"


def halves(beam: Beam, node: str, hinge: Law | None, suffix: str) -> tuple[Beam, Beam]:
    """A member cut at `node`. The first half keeps its name, and the second adds `suffix`."""
    (start, end), (first, last) = beam.hinges, beam.rigid_zones
    name = f"{beam.name} {suffix}"
    return (
        replace(beam, end=node, hinges=(start, hinge), rigid_zones=(first, 0.0)),
        replace(beam, name=name, start=node, hinges=(None, end), rigid_zones=(0.0, last)),
    )


class _Loaded(NamedTuple):
    beam: Beam
    floor: int
    bay: int


class _Strut(NamedTuple):
    check: MemberCheck
    floor: int
    bay: int
    along: float


class Builder:
    """Starts as the grid's bare joints."""

    def __init__(self, layout: Layout, *, fixed_base: bool) -> None:
        self.layout = layout
        self.nodes = {
            joint(floor, line): Node(joint(floor, line), x, y, (not y, not y, not y and fixed_base))
            for floor, y in enumerate(layout.levels)
            for line, x in enumerate(layout.lines)
        }
        self.elements: list[Element] = []
        self._gauges: list[Gauge] = []
        self._members: list[MemberCheck] = []
        self._struts: list[_Strut] = []
        self._braces: dict[tuple[int, int], list[Element]] = defaultdict(list)
        self._loaded: list[_Loaded] = []
        self._notes: list[str] = []
        self._extrapolated: dict[str, dict[str, Sequence[str]]] = defaultdict(dict)

    def add_node(
        self, name: str, x: float, y: float, fixed: tuple[bool, bool, bool] = (False, False, False)
    ) -> str:
        self.nodes[name] = Node(name, x, y, fixed)
        return name

    def add(self, element: Element) -> None:
        self.elements.append(element)

    def add_brace(self, brace: Element, storey: int, bay: int) -> None:
        """A diagonal, which pushes and pulls the beams above and below it."""
        self.add(brace)
        self._braces[storey, bay].append(brace)

    def add_floor_beam(self, beam: Beam, floor: int, bay: int) -> None:
        """A beam from left to right, over all or part of a bay, that carries the floor there."""
        self.add(replace(beam, axial_rigidity=DIAPHRAGM_FACTOR * beam.axial_rigidity))
        self._loaded.append(_Loaded(beam, floor, bay))

    def split_floor_beam(self, floor: int, bay: int, node: str, hinge: Law) -> None:
        """Cut the floor beam that passes `node`, and join its halves there by a hinge."""
        x = self.nodes[node].x
        part = next(
            part
            for part in self._loaded
            if (part.floor, part.bay) == (floor, bay)
            and self.nodes[part.beam.start].x < x < self.nodes[part.beam.end].x
        )
        self._loaded.remove(part)
        self.elements = [element for element in self.elements if element.name != part.beam.name]
        left, right = halves(part.beam, node, hinge, "right half")
        self.add_floor_beam(left, floor, bay)
        self.add_floor_beam(right, floor, bay)
        self._gauges = [
            replace(gauge, element=right.name) if gauge.name == f"{left.name} end" else gauge
            for gauge in self._gauges
        ]

    def watch(
        self, element: str, part: Part, storey: int, behaviour: Behaviour, kind: Kind = "device"
    ) -> None:
        """Set a gauge, if the zone has limits."""
        if behaviour.limits:
            limits = (behaviour.limits, behaviour.negative_limits, behaviour.ends_run)
            self._gauges.append(
                Gauge(element, part, storey, *limits, kind=kind, bearing=behaviour.bearing)
            )

    def watch_member(self, check: MemberCheck) -> None:
        self._members.append(check)

    def watch_strut(self, check: MemberCheck, floor: int, bay: int, along: float) -> None:
        """A floor beam under the axial force that braces cause, at a share `along` its bay.

        Where no brace reaches the bay, the check is dropped.
        """
        self._struts.append(_Strut(check, floor, bay, along))

    def note(self, text: str) -> None:
        """Tell the user of a limit of the model."""
        if text not in self._notes:
            self._notes.append(text)

    def extrapolate(self, kind: str, section: str, phrases: Sequence[str]) -> None:
        """Record where a section's hinge law goes beyond the data behind it."""
        if phrases:
            self._extrapolated[kind].setdefault(section, phrases)

    @property
    def notes(self) -> list[str]:
        return self._notes + [
            f"The {kind} hinges go beyond the data behind their law: "
            + "; ".join(f"{name} ({', '.join(phrases)})" for name, phrases in outside.items())
            + "."
            for kind, outside in self._extrapolated.items()
        ]

    def load_case(self, combination: Combination) -> LoadCase:
        weights = {
            joint(floor, line): load
            for floor, loads in enumerate(self.layout.joint_loads(combination).tolist(), start=1)
            for line, load in enumerate(loads)
        }
        return LoadCase(
            weights, {part.beam.name: self._span(part, combination) for part in self._loaded}
        )

    def unloaded_model(self) -> Model:
        floors = zip(self.layout.floors, self.layout.masses, strict=True)
        return Model(
            tuple(self.nodes.values()),
            tuple(self.elements),
            tuple(Floor(joint(floor, 0), mass) for floor, mass in floors),
        )

    def model(self, gravity: Combination, damping: Damping) -> Model:
        """With every member linear in its geometry, a floor's whole weight is its P-delta load."""
        bare, case = self.unloaded_model(), self.load_case(gravity)

        def loaded(element: Element) -> Element:
            if isinstance(element, Beam) and (span := case.spans.get(element.name)):
                return replace(element, line_load=span.line_load, point_loads=span.point_loads)
            return element

        struts = (replace(strut.check, axial=self._thrust(strut)) for strut in self._struts)
        weights = zip(bare.floors, self.layout.floor_weights(gravity).tolist(), strict=True)
        return Model(
            tuple(replace(node, weight=case.weights.get(node.name, 0.0)) for node in bare.nodes),
            tuple(map(loaded, bare.elements)),
            tuple(replace(floor, p_delta_load=weight) for floor, weight in weights),
            damping,
            tuple(self._gauges),
            members=(*self._members, *(strut for strut in struts if strut.axial)),
        )

    def _thrust(self, strut: _Strut) -> Terms:
        """The slab brings the floor's inertia to both ends of the bay alike.

        The model's own beam is no guide: all that inertia enters it from the left.
        """
        layout, terms = self.layout, []
        cut = layout.lines[strut.bay] + strut.along * layout.bays[strut.bay]
        for storey, side in ((strut.floor, 1), (strut.floor + 1, -1)):
            for brace in self._braces.get((storey, strut.bay), ()):
                ends = self.nodes[brace.start], self.nodes[brace.end]
                far, near = sorted(ends, key=lambda node: side * node.y)
                # The inner ends of a split X meet on a beam of their own.
                if not math.isclose(
                    near.y, (layout.levels[storey - 1] + layout.levels[storey]) / 2
                ):
                    pull = (far.x - near.x) / math.hypot(far.x - near.x, far.y - near.y)
                    terms.append((brace.name, pull / 2 if near.x > cut else -pull / 2))
        return tuple((name, "axial", factor) for name, factor in terms)

    def _span(self, part: _Loaded, combination: Combination) -> Span:
        beam, origin = part.beam, self.layout.lines[part.bay]
        start, end = self.nodes[beam.start].x - origin, self.nodes[beam.end].x - origin
        span = self.layout.span(part.floor, part.bay, combination).between(start, end)
        # The solver takes point loads between the hinges only.
        first, last = beam.rigid_zones[0], span.length - beam.rigid_zones[1]
        points = tuple((min(max(at, first), last), force) for at, force in span.point_loads)
        return Span(span.length, span.line_load, points)


def mid_height(storey: int, line: int) -> str:
    """The node where a splitting beam meets a column."""
    return f"mid-height {storey}.{line + 1}"
