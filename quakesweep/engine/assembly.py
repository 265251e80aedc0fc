"""A model as the OpenSees commands that build it and load it with gravity."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple, assert_never

from quakesweep.engine.commands import Argument, Command, Listing
from quakesweep.engine.fibres import Fibre, fibre_chain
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
    hinges: dict[str, tuple[int | None, int | None]]
    """The hinges' own elements, for the members that are not condensed but could be."""
    cores: dict[str, tuple[Fibre, Fibre]]
    """Of each fibre brace."""

    def is_condensed(self, beam: Beam) -> bool:
        return has_hinges(beam) and beam.name not in self.hinges


class Assembler:
    """Translates one model. Storey springs and damping are added later: see `storeys`.

    The `expanded` members get nodes and elements for their hinges, which is slower.
    """

    def __init__(self, model: Model, expanded: Collection[str] = ()) -> None:
        self.model, self.expanded = model, expanded
        self.hinges: dict[str, tuple[int | None, int | None]] = {}
        self.listing = Listing()
        self.nodes: dict[str, int] = {}
        self.elements: dict[str, int] = {}
        self.meters: dict[str, Meter] = {}
        self.cores: dict[str, tuple[Fibre, Fibre]] = {}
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
        return Assembly(
            commands, self.nodes, self.elements, floors, self.meters, self.hinges, self.cores
        )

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
        section = (beam.axial_rigidity, 1.0, beam.flexural_rigidity)
        start = self._shear_hinge(beam, beam.shear) if beam.shear else self.nodes[beam.start]
        if beam.name in self.expanded:
            (start, first), (end, last) = self._hinge(beam, 0, start), self._hinge(beam, 1)
            self.hinges[beam.name] = first, last
            zones = (0.0 if first else beam.rigid_zones[0], 0.0 if last else beam.rigid_zones[1])
            interior = (start, end, *section, self._transformation(beam, zones))
            tag = self.listing.create("element", "elasticBeamColumn", *interior, label=beam.name)
        elif has_hinges(beam):
            member = (*section, self._transformation(beam, beam.rigid_zones))
            rigid = Elastic(_RIGID_HINGE * beam.flexural_rigidity / self.model.length(beam))
            hinges = (material(self.listing, hinge or rigid) for hinge in beam.hinges)
            tag = self._create("componentElement2d", beam, *member, *hinges, start=start)
        else:
            member = (*section, self._transformation(beam, beam.rigid_zones))
            release = (beam.hinges[0] == PINNED) + 2 * (beam.hinges[1] == PINNED)
            tag = self._create("elasticBeamColumn", beam, *member, "-release", release, start=start)
        self._load(beam, tag)
        return tag

    def _hinge(self, beam: Beam, end: int, joint: int = 0) -> tuple[int, int | None]:
        """The node where the interior ends, and the element for its rigid zone and its hinge."""
        at = self.model.node[(beam.start, beam.end)[end]]
        joint, law, zone = joint or self.nodes[at.name], beam.hinges[end], beam.rigid_zones[end]
        if law is None:
            return joint, None
        (cos, sin), length = self.model.direction(beam), self.model.clear_length(beam)
        inwards = -zone if end else zone
        face = self.node(at.x + inwards * cos, at.y + inwards * sin, f"{beam.name} at {at.name}")
        along = Elastic(_RIGID_JOINT * beam.axial_rigidity / length)
        across = Elastic(_RIGID_HINGE * 12 * beam.flexural_rigidity / length**3)
        laws: dict[int, Law] = {1: along, 2: across, 3: law}
        ends = (face, joint) if end else (joint, face)
        label = f"hinge at the {('start', 'end')[end]} of {beam.name}"
        if not zone:
            directions = self._directions(laws, (cos, sin))
            return face, self.listing.create(
                "element", "zeroLength", *ends, *directions, label=label
            )
        tags = [material(self.listing, part) for part in laws.values()]
        arguments: tuple[Argument, ...] = ("-mat", *tags, "-dir", *laws, "-shearDist", 1.0 - end)
        return face, self.listing.create("element", "twoNodeLink", *ends, *arguments, label=label)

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

    def _transformation(self, beam: Beam, rigid_zones: tuple[float, float]) -> int:
        offsets: tuple[Argument, ...] = ()
        if any(rigid_zones):
            cos, sin = self.model.direction(beam)
            first, second = rigid_zones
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
        clear = self.model.clear_length(beam)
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
        self.cores[truss.name] = fibre_chain(self.listing, truss, ends, (first, last))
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


def has_hinges(beam: Beam) -> bool:
    """Whether it has a hinge that is neither rigid nor a plain pin."""
    return any(hinge not in (None, PINNED) for hinge in beam.hinges)
