"""Putting a model into the solver and letting gravity settle."""

import contextlib
import io
from functools import lru_cache

from quakesweep.engine.assembly import Assembler, Assembly
from quakesweep.engine.commands import execute
from quakesweep.engine.ladder import NEWTON, Ladder, Rung
from quakesweep.engine.results import Modes
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import storey_commands
from quakesweep.errors import AnalysisError
from quakesweep.model import Model
from quakesweep.units import G

TIGHT_TOLERANCE = 1e-8
"""Unbalanced force over the weight of the structure."""

_GRAVITY_STEPS = 2


@lru_cache(maxsize=8)
def _assemble(model: Model, expanded: frozenset[str]) -> Assembly:
    return Assembler(model, expanded).assemble()


def weight(model: Model) -> float:
    return G * sum(floor.mass for floor in model.floors)


def build_under_gravity(
    model: Model, modes: Modes | None = None, expanded: frozenset[str] = frozenset()
) -> Assembly:
    """Replace whatever the solver holds by `model` under gravity, damped if `modes` are given."""
    ops, assembly = opensees(), _assemble(model, expanded)
    execute(assembly.commands)
    # OpenSees warns that the storey springs have a length; they are meant to ignore it.
    with contextlib.redirect_stderr(io.StringIO()):
        execute(storey_commands(model, assembly, modes))
    ladder = start_analysis(TIGHT_TOLERANCE * weight(model))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")

    def add_load(share: float) -> bool:
        ops.integrator("LoadControl", share)
        return bool(ops.analyze(1) == 0)

    for _ in range(_GRAVITY_STEPS):
        if not (add_load(1 / _GRAVITY_STEPS) or ladder.climb(add_load, 1 / _GRAVITY_STEPS)):
            raise AnalysisError(
                f"The frame finds no equilibrium under more than {ops.getTime():.0%} of its "
                "gravity load. Check its sections, loads and supports."
            )
    ops.loadConst("-time", 0.0)
    return assembly


def carried_load(model: Model) -> float:
    """The gravity load on the frame itself, without that of the leaning column."""
    build_under_gravity(model)
    ops = opensees()
    ops.reactions()
    return float(sum(ops.nodeReaction(node, 2) for node in ops.getNodeTags()))


def start_analysis(tolerance: float, usual: Rung = NEWTON, system: str = "BandGeneral") -> Ladder:
    """Set up all of a new analysis but its integrator. The default `system` bears softening."""
    ops = opensees()
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    return Ladder(tolerance, usual)
