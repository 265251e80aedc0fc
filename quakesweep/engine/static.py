"""Pushover analysis."""

import numpy as np

from quakesweep.engine.modes import modal_analysis
from quakesweep.engine.probes import Probes, inelastic_places
from quakesweep.engine.results import Array, Outcome, Pushover
from quakesweep.engine.settings import Pattern, PushoverSettings
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import floor_masses
from quakesweep.engine.structure import TIGHT_TOLERANCE, erect, start_analysis, weight
from quakesweep.engine.watch import Watch
from quakesweep.model import Model

# Well past the 80 % at which FEMA P695 reads the ductility.
_SPENT_STRENGTH = 0.4
_LOAD_TAG = 2
_STEPS_BETWEEN_CHECKS = 10
_LATEST = slice(-_STEPS_BETWEEN_CHECKS, None)


def lateral_forces(model: Model, pattern: Pattern) -> Array:
    """The share of the base shear that each floor takes."""
    forces = floor_masses(model)
    if pattern == "modal":
        forces = forces * modal_analysis(model).shapes[0]
    elif pattern == "triangular":
        forces = forces * np.array(model.levels)
    shares: Array = forces / forces.sum()
    return shares


def pushover(model: Model, pattern: Pattern, settings: PushoverSettings | None = None) -> Pushover:
    """Push `model` to the right until it reaches the target or has lost most of its strength."""
    settings = settings or PushoverSettings()
    ops, shares = opensees(), lateral_forces(model, pattern)
    assembly = erect(model)
    roof = assembly.floors[-1]
    ops.timeSeries("Linear", _LOAD_TAG)
    ops.pattern("Plain", _LOAD_TAG, _LOAD_TAG)
    for node, share in zip(assembly.floors, shares.tolist(), strict=True):
        ops.load(node, share, 0.0, 0.0)
    ladder = start_analysis(TIGHT_TOLERANCE * weight(model))
    ops.integrator("DisplacementControl", roof, 1, 0.0)
    ops.analysis("Static")

    def advance(step: float) -> bool:
        ops.integrator("DisplacementControl", roof, 1, step)
        return bool(ops.analyze(1) == 0)

    watch = Watch.of(model)
    probes = Probes(model, assembly, [*inelastic_places(model), *watch.places])
    shear: list[float] = []
    displacements: list[list[float]] = []

    def read() -> None:
        shear.append(ops.getLoadFactor(_LOAD_TAG))
        displacements.append([ops.nodeDisp(node, 1) for node in assembly.floors])
        probes.read()

    read()
    # Short steps first: stiff frames yield within the first hundredth of the target.
    targets = settings.roof_drift * model.levels[-1] * np.linspace(0, 1, settings.steps + 1) ** 2
    outcome, message = Outcome.STABLE, ""
    for done, step in enumerate(np.diff(targets).tolist()):
        if done % _STEPS_BETWEEN_CHECKS == 0 and watch.first_failure(*probes.histories(_LATEST)):
            break
        if not (advance(step) or ladder.climb(advance, step)):
            reached = (displacements[-1][-1] - displacements[0][-1]) / model.levels[-1]
            outcome = Outcome.NOT_CONVERGED
            message = f"no equilibrium beyond a roof drift of {reached:.2%}"
            if name := _about_to_break(watch, probes):
                outcome, message = Outcome.COMPONENT_FAILED, f"{name} breaks"
            break
        read()
        if shear[-1] < _SPENT_STRENGTH * max(shear):
            outcome, message = Outcome.COLLAPSED, "the frame has lost most of its strength"
            break

    rows = len(shear)
    if failure := watch.first_failure(*probes.histories()):
        rows = failure.row + 1
        outcome, message = Outcome.COMPONENT_FAILED, f"{failure.name} is past its limit"
    deformations, forces = probes.histories(slice(rows))
    return Pushover(
        pattern=pattern,
        shear=np.array(shear[:rows]),
        displacements=np.array(displacements[:rows]) - displacements[0],
        deformations=deformations,
        forces=forces,
        outcome=outcome,
        message=message,
    )


def _about_to_break(watch: Watch, probes: Probes) -> str:
    """What the failed step would have taken to its end. No static path follows a snap."""
    demands = watch.demands(*probes.histories(slice(-2, None)))[..., -1]
    for name, last in zip(watch.names, demands.T, strict=True):
        # Steps lengthen and deformation localises, so allow for twice the last increment.
        if last[-1] < 1 <= last[-1] + 2 * (last[-1] - last[0]):
            return name
    return ""
