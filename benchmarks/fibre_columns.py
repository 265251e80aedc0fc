"""The columns of a braced bay as imperfect fibre members in space, within the planar frame.

Each storey of a column is six corotational elements, with a bow of L/1000 about both axes and the
residual stresses of ECCS. The floors hold it sideways and against twist. Out of the plane it is
pinned at every floor, as the default buckling length supposes, or `continuous` and as fixed at its
foot as in the plane. Nothing here uses a buckling curve. Local buckling and warping are left out.
"""

import contextlib
import math
from dataclasses import replace
from itertools import pairwise
from unittest import mock

from quakesweep.engine import stepping as shaking
from quakesweep.engine import structure
from quakesweep.engine.assembly import Assembler
from quakesweep.engine.commands import execute
from quakesweep.engine.integration import AVERAGE_ACCELERATION
from quakesweep.engine.solver import opensees
from quakesweep.model import Beam, Floor, Gauge, Limits, Model, Node
from quakesweep.units import MPA, G

SEGMENTS, FLANGE_FIBRES, WEB_FIBRES = 6, 8, 4
BOW, HARDENING = 0.001, 0.01
# A column that has shortened by this share of its height has dropped its floor.
SHORTENING = 0.05
# Times the last committed stiffness, in s. It stills the column's own ringing.
DAMPING = 2e-4
IN_SPACE, IN_PLANE = ("basic", "-ndm", 3, "-ndf", 6), ("basic", "-ndm", 2, "-ndf", 3)


def with_elastic_columns(model, sections, steel):
    """The `sections`, by column, have no hinges and no checks, and end a run by shortening."""

    def elastic(column):
        rigidity = steel.E * sections[column.name].strong.inertia
        return replace(column, hinges=(None, None), flexural_rigidity=rigidity)

    def gauge(name):
        limits = Limits(*(SHORTENING * model.length(model.element[name]),) * 3)
        return Gauge(name, "axial", 1, limits, ends_run=True, kind="column")

    return replace(
        model,
        elements=tuple(elastic(e) if e.name in sections else e for e in model.elements),
        gauges=(*model.gauges, *map(gauge, sections)),
        members=tuple(member for member in model.members if member.name not in sections),
    )


def without_their_p_delta(model, weights):
    """The fibre columns carry the second-order effect of `weights`, by joint, themselves."""
    floors = (
        replace(floor, p_delta_load=floor.p_delta_load - own)
        for floor, level in zip(model.floors, model.levels, strict=True)
        for own in [sum(weight for at, weight in weights.items() if model.node[at].y == level)]
    )
    return replace(model, floors=tuple(floors))


@contextlib.contextmanager
def in_fibres(sections, steel, weights, continuous):
    """Within it, the engine builds the `sections` of a model from fibres.

    It gives a list that holds the largest bow of any column, over its height, in the latest run.
    """
    middles, bow = {}, [0.0]

    def assembler(model, expanded):
        return FibreAssembler(model, expanded, sections, steel, weights, middles, continuous)

    def read(run):
        usual_read(run)
        moved = (abs(opensees().nodeDisp(node, 3)) / height for node, height in middles.values())
        bow[0] = max(*moved, bow[0] if len(run.probes.rows) > 1 else 0.0)

    usual_read = shaking.TimeStepper._read
    structure._assemble.cache_clear()
    with (
        mock.patch.object(structure, "Assembler", assembler),
        mock.patch.object(shaking.TimeStepper, "_read", read),
        mock.patch.object(shaking, "newmark_beta", lambda *_: AVERAGE_ACCELERATION),
    ):
        yield bow
    structure._assemble.cache_clear()


class FibreAssembler(Assembler):
    def __init__(self, model, expanded, sections, steel, weights, middles, continuous):
        super().__init__(model, expanded)
        self.sections, self.steel, self.weights = sections, steel, weights
        self.continuous = continuous
        self.twins, self.bows, self.middles = {}, {}, middles

    def element(self, element):
        if element.name not in self.sections:
            return super().element(element)
        listing, section = self.listing, self.sections[element.name]
        foot, head = self.model.node[element.start], self.model.node[element.end]
        # Its floor must have mass to fall with, or a step would find no equilibrium.
        listing.add("mass", self.nodes[head.name], 0.0, self.weights[head.name] / G, 0.0)
        listing.add("model", *IN_SPACE)
        sense = self.bows[foot.x] = -self.bows.get(foot.x, 1.0)
        chain, height = [self.twin(foot)], head.y - foot.y
        mass = section.mass_per_metre * height / SEGMENTS
        for point in range(1, SEGMENTS):
            bow = sense * BOW * height * math.sin(math.pi * point / SEGMENTS)
            chain.append(listing.new_tag("node"))
            listing.add("node", chain[-1], foot.x + bow, foot.y + height * point / SEGMENTS, bow)
            listing.add("mass", chain[-1], mass, mass, mass, 0.0, 0.0, 0.0)
        chain.append(self.twin(head))
        self.middles[element.name] = chain[SEGMENTS // 2], height
        geometry = listing.define("geomTransf", "Corotational", 0.0, 0.0, 1.0)
        points = listing.create("beamIntegration", "Legendre", self.section(section), 2)
        segments = [
            listing.create("element", "dispBeamColumn", *ends, geometry, points)
            for ends in pairwise(chain)
        ]
        rayleigh = ("-rayleigh", 0.0, 0.0, 0.0, DAMPING)
        listing.add("region", 1000 + chain[1], "-eleOnly", *segments, *rayleigh)
        listing.add("model", *IN_PLANE)
        # It carries nothing, and measures the shortening.
        return super().element(replace(element, axial_rigidity=1e-6, flexural_rigidity=1e-6))

    def twin(self, joint):
        """The node in space that moves with a joint of the plane."""
        listing = self.listing
        if not (self.continuous and joint.name in self.twins):
            tag = self.twins[joint.name] = listing.new_tag("node")
            listing.add("node", tag, float(joint.x), float(joint.y), 0.0)
            x, y, turn = map(int, joint.fixed)
            listing.add("fix", tag, x, y, 1, turn * self.continuous, 1, turn)
            free = [pair for pair in ((1, 1), (2, 2), (3, 6)) if not joint.fixed[pair[0] - 1]]
            if free:
                pairs = (direction for pair in free for direction in pair)
                listing.add("equalDOF_Mixed", self.nodes[joint.name], tag, len(free), *pairs)
        return self.twins[joint.name]

    def section(self, section):
        listing, steel = self.listing, self.steel
        fy = steel.expected_ratio * steel.yield_strength(section)
        plain = listing.define(
            "uniaxialMaterial", "Steel02", fy, steel.E, HARDENING, 20, 0.925, 0.15
        )
        residual = (0.5 if section.depth <= 1.2 * section.width else 0.3) * 235 * MPA
        flange = section.width * section.flange_thickness
        lever = (section.depth - section.flange_thickness) / 2
        fibres = []
        for n in range(FLANGE_FIBRES):
            across = (n + 0.5) / FLANGE_FIBRES - 0.5
            stress = residual * (1 - 4 * abs(across))
            fibres += [
                (side * lever, across * section.width, flange / FLANGE_FIBRES, stress)
                for side in (-1, 1)
            ]
        for n in range(WEB_FIBRES):
            along = (n + 0.5) / WEB_FIBRES - 0.5
            area, stress = (section.area - 2 * flange) / WEB_FIBRES, residual * (4 * abs(along) - 1)
            fibres.append((along * 2 * lever, 0.0, area, stress))
        laws = [
            listing.define("uniaxialMaterial", "InitStressMaterial", plain, f[3]) for f in fibres
        ]
        tag = listing.create("section", "Fiber", "-GJ", steel.G * section.torsion_constant)
        for fibre, law in zip(fibres, laws, strict=True):
            listing.add("fiber", *fibre[:3], law)
        return tag


def _single(section, steel, length, foot, head):
    """One such column in the solver. Returns the nodes at its head and at mid-height."""
    nodes, middles = (Node("foot", 0, 0, foot), Node("head", 0, length, head)), {}
    model = Model(nodes, (Beam("column", "foot", "head", 1, 1),), (Floor("head", 1.0),))
    assembler = FibreAssembler(model, (), {"column": section}, steel, {"head": 0}, middles, False)
    execute(assembler.assemble().commands)
    return assembler.nodes["head"], middles["column"][0]


def peak_load(section, steel, length):
    """Of one column between pins, shortened slowly."""
    head, _ = _single(section, steel, length, (True, True, False), (True, False, False))
    ops, peak = opensees(), 0.0
    ops.load(head, 0.0, -1.0, 0.0)
    structure.start_analysis(1e-4)
    ops.integrator("DisplacementControl", head, 2, -length * 2e-5)
    ops.analysis("Static")
    for _ in range(300):
        if ops.analyze(1) or ops.getTime() < 0.98 * peak:
            break
        peak = max(peak, ops.getTime())
    return peak


def stable_drift(section, steel, length, load, head_turns):
    """Up to which one column on a fixed foot carries `load`, at most 10 %."""
    head, middle = _single(section, steel, length, (True,) * 3, (False, False, not head_turns))
    ops, jack, stiffness = opensees(), 9999, 1e7
    ops.load(head, 0.0, -load, 0.0)
    # A stiff spring turns the force on the head into a drift.
    ops.uniaxialMaterial("Elastic", jack, stiffness)
    ops.node(jack, 0.0, float(length))
    ops.fix(jack, 1, 1, 1)
    ops.element("zeroLength", jack, jack, head, "-mat", jack, "-dir", 1)
    structure.start_analysis(1e-2, system="ProfileSPD")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    if ops.analyze(10):
        return 0.0
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(head, stiffness * length, 0.0, 0.0)
    ops.integrator("LoadControl", 0.001)
    for step in range(100):
        if ops.analyze(1) or abs(ops.nodeDisp(middle, 3)) > length / 100:
            return step / 1000
    return 0.1
