"""A model as the OpenSees commands that build it and load it with gravity."""

from dataclasses import dataclass
from typing import assert_never

from quakesweep.engine.commands import Argument, Command, Listing
from quakesweep.engine.materials import material
from quakesweep.model import PINNED, Beam, Elastic, Element, Model, Spring, Truss

_TRANSFORMATIONS = {"linear": "Linear", "p-delta": "PDelta", "corotational": "Corotational"}

# In units of E I / L, for the rigid end of a member whose other end has a hinge.
_RIGID_HINGE = 1e4


@dataclass(frozen=True, eq=False)
class Assembly:
    commands: tuple[Command, ...]
    nodes: dict[str, int]
    elements: dict[str, int]
    floors: tuple[int, ...]
    """The node of each floor."""


class Assembler:
    """Translates one model. Storey springs and damping are added later: see `storeys`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.listing = Listing()
        self.nodes: dict[str, int] = {}
        self.elements: dict[str, int] = {}
        self.gravity = Listing()

    def assemble(self) -> Assembly:
        model, listing = self.model, self.listing
        listing.add("wipe")
        listing.add("model", "basic", "-ndm", 2, "-ndf", 3)
        for node in model.nodes:
            tag = self.nodes[node.name] = self.node(node.x, node.y, node.name)
            if any(node.fixed):
                listing.add("fix", tag, *map(int, node.fixed))
            if node.weight:
                self.gravity.add("load", tag, 0.0, -node.weight, 0.0)
        floors = tuple(self.nodes[floor.node] for floor in model.floors)
        for tag, floor in zip(floors, model.floors, strict=True):
            listing.add("mass", tag, floor.mass, 0.0, 0.0)
        for element in model.elements:
            self.elements[element.name] = self.element(element)
        listing.create("pattern", "Plain", listing.create("timeSeries", "Linear"), label="gravity")
        commands = (*listing.commands, *self.gravity.commands)
        return Assembly(commands, self.nodes, self.elements, floors)

    def node(self, x: float, y: float, label: str) -> int:
        tag = self.listing.new_tag("node")
        self.listing.add("node", tag, float(x), float(y), label=label)
        return tag

    def element(self, element: Element) -> int:
        match element:
            case Beam():
                return self._beam(element)
            case Truss():
                return self._truss(element)
            case Spring():
                return self._spring(element)
            case _:
                assert_never(element)

    def _create(self, kind: str, element: Element, *arguments: Argument) -> int:
        ends = (self.nodes[element.start], self.nodes[element.end])
        return self.listing.create("element", kind, *ends, *arguments, label=element.name)

    def _beam(self, beam: Beam) -> int:
        # With E = 1, area and inertia carry the rigidities.
        section = (beam.axial_rigidity, 1.0, beam.flexural_rigidity, self._transformation(beam))
        if is_condensed(beam):
            rigid = Elastic(_RIGID_HINGE * beam.flexural_rigidity / self.model.length(beam))
            hinges = (material(self.listing, hinge or rigid) for hinge in beam.hinges)
            tag = self._create("componentElement2d", beam, *section, *hinges)
        else:
            release = (beam.hinges[0] == PINNED) + 2 * (beam.hinges[1] == PINNED)
            tag = self._create("elasticBeamColumn", beam, *section, "-release", release)
        self._load(beam, tag)
        return tag

    def _transformation(self, beam: Beam) -> int:
        offsets: tuple[Argument, ...] = ()
        if any(beam.rigid_zones):
            cos, sin = self.model.direction(beam)
            first, second = beam.rigid_zones
            offsets = ("-jntOffset", first * cos, first * sin, -second * cos, -second * sin)
        return self.listing.define("geomTransf", _TRANSFORMATIONS[beam.geometry], *offsets)

    def _load(self, beam: Beam, tag: int) -> None:
        cos, _ = self.model.direction(beam)
        first, second = beam.rigid_zones
        on_member = ("eleLoad", "-ele", tag, "-type")
        if beam.line_load:
            self.gravity.add(*on_member, "-beamUniform", -beam.line_load * cos)
            # OpenSees loads the clear length only.
            for name, zone, sense in ((beam.start, first, cos), (beam.end, second, -cos)):
                if weight := beam.line_load * zone:
                    moment = -sense * weight * zone / 2
                    self.gravity.add("load", self.nodes[name], 0.0, -weight, moment)
        clear = self.model.length(beam) - first - second
        for distance, force in beam.point_loads:
            self.gravity.add(*on_member, "-beamPoint", -force * cos, (distance - first) / clear)

    def _truss(self, truss: Truss) -> int:
        law = material(self.listing, truss.law)
        if isinstance(truss.law, Elastic):
            # The cheapest element. Its material sees strain, which an area of L undoes.
            return self._create("Truss", truss, self.model.length(truss), law)
        return self._create("twoNodeLink", truss, "-mat", law, "-dir", 1)

    def _spring(self, spring: Spring) -> int:
        laws = enumerate((spring.axial, spring.shear, spring.rotation), start=1)
        tags = {direction: material(self.listing, law) for direction, law in laws if law}
        cos, sin = spring.axis
        orient = ("-orient", cos, sin, 0.0, -sin, cos, 0.0)
        return self._create("zeroLength", spring, "-mat", *tags.values(), "-dir", *tags, *orient)


def is_condensed(beam: Beam) -> bool:
    """Whether it has a hinge that is neither rigid nor a plain pin."""
    return any(hinge not in (None, PINNED) for hinge in beam.hinges)
