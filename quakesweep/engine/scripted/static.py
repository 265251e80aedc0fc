"""The pushover of a user's model."""

import numpy as np

from quakesweep.engine.results import Outcome, Pushover
from quakesweep.engine.scripted.building import OWN_TAG, build, start_analysis
from quakesweep.engine.scripted.modes import modal_analysis
from quakesweep.engine.scripted.watch import Ending, Readings
from quakesweep.engine.settings import CollapseSettings, Pattern, PushoverSettings
from quakesweep.engine.solver import opensees
from quakesweep.engine.static import SPENT_STRENGTH, SPENT_TEXT, roof_steps
from quakesweep.model.scripted import Argument, Recording, ScriptModel


def pushover(
    model: ScriptModel, pattern: Pattern, settings: PushoverSettings, collapse: CollapseSettings
) -> Pushover:
    """Each mass takes its part of its floor's force."""
    ops, recording, direction = opensees(), model.recording, model.directions[0]
    levels = np.cumsum(model.storey_heights)
    shape = levels if pattern == "triangular" else np.ones(len(levels))
    if pattern == "modal":
        shape = modal_analysis(model).shapes[0]
    build(recording)
    ops.timeSeries("Linear", OWN_TAG)
    ops.pattern("Plain", OWN_TAG, OWN_TAG)
    for node, floor, mass in model.node_masses:
        load(node, direction, mass * shape[floor] / (shape @ model.floor_masses))
    ladder, roof = start_analysis(model, may_soften=True), _leader(recording, direction)
    ops.integrator("DisplacementControl", roof, direction, 0.0)
    ops.analysis("Static")

    def advance(step: float) -> bool:
        ops.integrator("DisplacementControl", roof, direction, step / recording.length)
        return bool(ops.analyze(1) == 0)

    readings, shear = Readings(model, collapse, "pushover"), [0.0]
    ending = readings.read()
    for step in roof_steps(settings, levels[-1]):
        if ending:
            break
        if not (advance(step) or ladder.climb(advance, step)):
            reached = readings.displacements()[-1, 0, -1] / levels[-1]
            text = f"no equilibrium beyond a roof drift of {reached:.2%}"
            ending = Ending(Outcome.NOT_CONVERGED, text)
        elif (force := ops.getLoadFactor(OWN_TAG) * recording.force) < 0:
            ending = Ending(Outcome.COLLAPSED, SPENT_TEXT)
        else:
            shear.append(force)
            ending = readings.read()
            if not ending and readings.first_failure:
                ending = Ending(Outcome.COMPONENT_FAILED, f"{readings.first_failure.name} breaks")
            elif not ending and force < SPENT_STRENGTH * max(shear):
                ending = Ending(Outcome.COLLAPSED, SPENT_TEXT)
    displacements = readings.displacements()[:, 0]
    outcome, message, _ = ending or Ending(Outcome.STABLE, "")
    return Pushover(
        pattern, np.array(shear), displacements - displacements[0], {}, {}, outcome, message
    )


def _leader(recording: Recording, direction: int) -> int:
    """The node that the roof's node follows. The solver cannot push one that is tied."""
    leaders: dict[Argument, Argument] = {}
    for name, *values in recording.calls:
        if name == "equalDOF" and direction in values[2:]:
            leaders[values[1]] = values[0]
        elif name in ("rigidDiaphragm", "rigidLink"):
            leaders |= dict.fromkeys(values[2:], values[1])
    node: Argument = recording.floor_nodes[-1]
    while node in leaders:
        node = leaders.pop(node)
    return int(node)


def load(node: int, direction: int, force: float) -> None:
    """Add it to the latest pattern."""
    forces = [0.0] * len(opensees().nodeDisp(node))
    forces[direction - 1] = float(force)
    opensees().load(node, *forces)
