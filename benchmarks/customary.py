"""The script that researchers customarily write, as the baseline of `ida_speed.py`.

It shares the product's frame, laws, damping, records and collapse limit. Where customary practice
varies, it takes the cheaper option: no panel zones, no leaning column, no free-vibration tail, no
output but the drift check, one eigen analysis for all runs, and a tolerance of 1e-6.
"""

import contextlib
import io
import math
import time
from dataclasses import replace

from quakesweep.engine import Outcome, Response
from quakesweep.engine.assembly import Assembler, has_hinges
from quakesweep.engine.commands import execute
from quakesweep.engine.materials import material
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import storey_commands
from quakesweep.model import Beam, Model, Node

# Times the member's own rigidity.
RIGID_ZONE = 1e3
HALVINGS = 6
INTENSITY_STEP = 0.1
RESOLUTION = 0.05


class SpringAssembler(Assembler):
    """Gives each hinge two nodes, a `zeroLength` spring and an `equalDOF`."""

    def __init__(self, model):
        nodes, elements, self.springs = list(model.nodes), [], []
        for element in model.elements:
            if isinstance(element, Beam) and has_hinges(element):
                elements += self.unfold(model, element, nodes)
            else:
                elements.append(element)
        super().__init__(Model(tuple(nodes), tuple(elements), model.floors, model.damping))

    def unfold(self, model, beam, nodes):
        cos, sin = model.direction(beam)
        pieces, ends = [], []
        for side, sense in enumerate((1, -1)):
            joint, zone = model.node[(beam.start, beam.end)[side]], beam.rigid_zones[side]
            x, y, end = joint.x + sense * zone * cos, joint.y + sense * zone * sin, joint.name
            if zone:
                end = f"{beam.name} face {side}"
                nodes.append(Node(end, x, y))
                rigidities = (RIGID_ZONE * beam.axial_rigidity, RIGID_ZONE * beam.flexural_rigidity)
                pieces.append(Beam(end, joint.name, end, *rigidities, line_load=beam.line_load))
            if law := beam.hinges[side]:
                face, end = end, f"{beam.name} hinge {side}"
                nodes.append(Node(end, x, y))
                self.springs.append((face, end, sense, law))
            ends.append(end)
        loads = tuple((at - beam.rigid_zones[0], force) for at, force in beam.point_loads)
        bare = replace(beam, hinges=(None, None), rigid_zones=(0.0, 0.0), point_loads=loads)
        return [*pieces, replace(bare, start=ends[0], end=ends[1])]

    def assemble(self):
        assembly = super().assemble()
        built = len(self.listing.commands)
        for face, hinge, sense, law in self.springs:
            pair = (self.nodes[face], self.nodes[hinge])
            tag = material(self.listing, law)
            self.listing.create("element", "zeroLength", *pair[::sense], "-mat", tag, "-dir", 3)
            self.listing.add("equalDOF", *pair, 1, 2)
        return replace(assembly, commands=(*assembly.commands, *self.listing.commands[built:]))


def time_history(model, modes, record, scale, collapse_drift):
    started, ops = time.process_time(), opensees()
    assembly = SpringAssembler(model).assemble()
    execute(assembly.commands)
    with contextlib.redirect_stderr(io.StringIO()):
        execute(storey_commands(model, assembly, modes))
    start_analysis("Static", "LoadControl", 0.1)
    if ops.analyze(10):
        raise RuntimeError("the spring model fails under gravity")
    ops.loadConst("-time", 0.0)
    values = (scale * record.acceleration).tolist()
    ops.timeSeries("Path", 2, "-dt", record.dt, "-values", 0.0, *values)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    start_analysis("Transient", "Newmark", 0.5, 0.25)

    outcome, steps = Outcome.STABLE, 0
    while outcome is Outcome.STABLE and steps < len(values):
        steps += 1
        if not advance(record.dt, HALVINGS):
            outcome = Outcome.NOT_CONVERGED
        below = 0.0
        for node, height in zip(assembly.floors, model.storey_heights, strict=True):
            above = ops.nodeDisp(node, 1)
            if abs(above - below) >= collapse_drift * height:
                outcome = Outcome.COLLAPSED
            below = above
    return Response(outcome, steps=steps, cpu_seconds=time.process_time() - started)


def start_analysis(kind, *integrator):
    ops = opensees()
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-6, 100)
    ops.algorithm("KrylovNewton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def advance(dt, halvings):
    if opensees().analyze(1, dt) == 0:
        return True
    return halvings > 0 and advance(dt / 2, halvings - 1) and advance(dt / 2, halvings - 1)


def capacity(run):
    """Step up, then bisect. `run(intensity)` gives a response. Returns the bracket's middle."""
    lower, upper, intensity = 0.0, math.inf, 0.0
    while upper == math.inf:
        intensity += INTENSITY_STEP
        outcome = run(intensity).outcome
        if outcome is Outcome.COLLAPSED:
            upper = intensity
        elif outcome is Outcome.STABLE:
            lower = intensity
    while upper > (1 + RESOLUTION) * lower:
        intensity = (lower + upper) / 2
        outcome = run(intensity).outcome
        if outcome is Outcome.NOT_CONVERGED:
            break
        lower, upper = (intensity, upper) if outcome is Outcome.STABLE else (lower, intensity)
    return math.sqrt(lower * upper)
