"""A model as the OpenSees commands that build it and load it with gravity."""

from dataclasses import dataclass
from typing import NamedTuple, assert_never

from quakesweep.engine.commands import Argument, Command, Listing
from quakesweep.engine.fibres import fibre_chain
from quakesweep.engine.materials import material
from quakesweep.model import PINNED, Beam, Elastic, Element, FibreTruss, Law, Model, Spring, Truss

# In units of E I / L, for the rigid end of a member whose other end has a hinge.
_RIGID_HINGE = 1e4
# Over the member's own stiffness, for the directions in which a joint does not give.
_RIGID_JOINT = 1e3


class Meter(NamedTuple):
    """The two elements that give the response of a member that is made of several."""

    deformation: int
    force: int


@dataclass(frozen=True, eq=False)
class Assembly:
    commands: tuple[Command, ...]
    nodes: dict[str, int]
    elements: dict[str, int]
    floors: tuple[int, ...]
    """The node of each floor."""
    meters: dict[str, Meter]


class Assembler:
    """Translates one model. Storey springs and damping are added later: see `storeys`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.listing = Listing()
        self.nodes: dict[str, int] = {}
        self.elements: dict[str, int] = {}
        self.meters: dict[str, Meter] = {}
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
        return Assembly(commands, self.nodes, self.elements, floors, self.meters)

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
            case FibreTruss():
                return self._fibre_truss(element)
            case Spring():
                return self._spring(element)
            case _:
                assert_never(element)

    def _create(self, kind: str, element: Element, *arguments: Argument, start: int = 0) -> int:
        ends = (start or self.nodes[element.start], self.nodes[element.end])
        return self.listing.create("element", kind, *ends, *arguments, label=element.name)

    def _beam(self, beam: Beam) -> int:
        # With E = 1, area and inertia carry the rigidities.
        section = (beam.axial_rigidity, 1.0, beam.flexural_rigidity, self._transformation(beam))
        start = self._shear_hinge(beam, beam.shear) if beam.shear else 0
        if is_condensed(beam):
            rigid = Elastic(_RIGID_HINGE * beam.flexural_rigidity / self.model.length(beam))
            hinges = (material(self.listing, hinge or rigid) for hinge in beam.hinges)
            tag = self._create("componentElement2d", beam, *section, *hinges, start=start)
        else:
            release = (beam.hinges[0] == PINNED) + 2 * (beam.hinges[1] == PINNED)
            tag = self._create(
                "elasticBeamColumn", beam, *section, "-release", release, start=start
            )
        self._load(beam, tag)
        return tag

    def _shear_hinge(self, link: Beam, shear: Law) -> int:
        """Put the slip at the start, which saves a node, and return the node beyond it."""
        length = self.model.length(link)
        axial = Elastic(_RIGID_JOINT * link.axial_rigidity / length)
        rotation = Elastic(_RIGID_JOINT * link.flexural_rigidity / length)
        node, spring = self._joint(link, link.start, {2: shear, 1: axial, 3: rotation})
        middle = (length + link.rigid_zones[0] - link.rigid_zones[1]) / 2
        across = ("-mat", material(self.listing, PINNED), "-dir", 2, "-shearDist", middle / length)
        self.meters[link.name] = Meter(self._create("twoNodeLink", link, *across), spring)
        return node

    def _joint(self, member: Element, at: str, laws: dict[int, Law]) -> tuple[int, int]:
        """A new node at a member's end, and the spring that holds it, along the member's axes."""
        place = self.model.node[at]
        node = self.node(place.x, place.y, f"{member.name} at {at}")
        arguments = self._directions(laws, self.model.direction(member))
        ends = (self.nodes[at], node)
        return node, self.listing.create("element", "zeroLength", *ends, *arguments)

    def _transformation(self, beam: Beam) -> int:
        offsets: tuple[Argument, ...] = ()
        if any(beam.rigid_zones):
            cos, sin = self.model.direction(beam)
            first, second = beam.rigid_zones
            offsets = ("-jntOffset", first * cos, first * sin, -second * cos, -second * sin)
        return self.listing.define("geomTransf", "Linear", *offsets)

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

    def _fibre_truss(self, truss: FibreTruss) -> int:
        rigid = Elastic(_RIGID_JOINT * truss.axial_rigidity / self.model.length(truss))
        first, pin = self._joint(truss, truss.start, {1: rigid, 2: rigid})
        last, _ = self._joint(truss, truss.end, {1: rigid, 2: rigid})
        ends = (self.model.node[truss.start], self.model.node[truss.end])
        fibre_chain(self.listing, truss, ends, (first, last))
        chord = self._create("Truss", truss, 1.0, material(self.listing, PINNED))
        self.meters[truss.name] = Meter(chord, pin)
        return chord

    def _spring(self, spring: Spring) -> int:
        parts = enumerate((spring.axial, spring.shear, spring.rotation), start=1)
        laws = {direction: law for direction, law in parts if law}
        return self._create("zeroLength", spring, *self._directions(laws, spring.axis))

    def _directions(self, laws: dict[int, Law], axis: tuple[float, float]) -> tuple[Argument, ...]:
        tags = (material(self.listing, law) for law in laws.values())
        cos, sin = axis
        return ("-mat", *tags, "-dir", *laws, "-orient", cos, sin, 0.0, -sin, cos, 0.0)


def is_condensed(beam: Beam) -> bool:
    """Whether it has a hinge that is neither rigid nor a plain pin."""
    return any(hinge not in (None, PINNED) for hinge in beam.hinges)
