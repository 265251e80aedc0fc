"""Pushover analysis."""

from functools import partial
from typing import NamedTuple

import numpy as np

from quakesweep.engine.balance import Balance, balanced
from quakesweep.engine.breakage import breakage_of
from quakesweep.engine.modes import modal_analysis
from quakesweep.engine.probes import Probes, inelastic_places
from quakesweep.engine.results import Array, Outcome, Pushover
from quakesweep.engine.settings import CollapseSettings, Pattern, PushoverSettings
from quakesweep.engine.solver import opensees
from quakesweep.engine.storeys import floor_masses, storey_drifts
from quakesweep.engine.structure import TIGHT_TOLERANCE, build_under_gravity, start_analysis, weight
from quakesweep.engine.watch import Watch
from quakesweep.model import Model

# Well past the 80 % at which FEMA P695 reads the ductility.
SPENT_STRENGTH = 0.4
SPENT_TEXT = "the frame has lost most of its strength"
_LOAD_TAG = 2
_STEPS_BETWEEN_CHECKS = 10


class _Ending(NamedTuple):
    row: int
    """The last of the curve."""
    outcome: Outcome
    message: str


def lateral_forces(model: Model, pattern: Pattern) -> Array:
    """The share of the base shear that each floor takes."""
    forces = floor_masses(model)
    if pattern == "modal":
        forces = forces * modal_analysis(model).shapes[0]
    elif pattern == "triangular":
        forces = forces * np.array(model.levels)
    shares: Array = forces / forces.sum()
    return shares


def roof_steps(settings: PushoverSettings, height: float) -> list[float]:
    """Short steps first: stiff frames yield within the first hundredth of the target."""
    targets = settings.roof_drift * height * np.linspace(0, 1, settings.steps + 1) ** 2
    return list(np.diff(targets).tolist())


def pushover(
    model: Model,
    pattern: Pattern,
    settings: PushoverSettings | None = None,
    collapse: CollapseSettings | None = None,
) -> Pushover:
    """Push `model` to the right until it reaches the target, collapses, or a component fails."""
    shares = lateral_forces(model, pattern)
    push = partial(
        _push,
        model,
        pattern,
        shares,
        settings or PushoverSettings(),
        collapse or CollapseSettings(),
    )
    return balanced(model, push)


def _push(
    model: Model,
    pattern: Pattern,
    shares: Array,
    settings: PushoverSettings,
    collapse: CollapseSettings,
    expanded: frozenset[str],
) -> Pushover:
    ops, assembly = opensees(), build_under_gravity(model, expanded=expanded)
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

    watch, breakage = Watch.of(model), breakage_of(model)
    shown = [*inelastic_places(model), *watch.places]
    probes = Probes(model, assembly, [*shown, *watch.member_places, *breakage.places])
    balance = Balance(model, assembly, probes)
    shear: list[float] = []
    displacements: list[list[float]] = []

    def read() -> None:
        shear.append(ops.getLoadFactor(_LOAD_TAG))
        displacements.append([ops.nodeDisp(node, 1) for node in assembly.floors])
        probes.read()

    def ending(first: int) -> _Ending | None:
        """The first from that row on. No static path follows a break, or a collapse."""
        balance.check()
        deformations, forces = probes.histories(slice(first, None))
        endings = []
        if failure := watch.first_failure(deformations, forces):
            text = f"{failure.name} is past its limit"
            endings.append(_Ending(first + failure.row, Outcome.COMPONENT_FAILED, text))
        if failure := breakage.in_one_push(deformations):
            text = f"{failure.name} breaks"
            endings.append(_Ending(first + failure.row, Outcome.COMPONENT_FAILED, text))
        drifts = np.abs(storey_drifts(model, np.subtract(displacements[first:], displacements[0])))
        # The target itself may be the drift of collapse, as in a frame of one storey.
        for row, storey in np.argwhere(drifts >= collapse.drift * (1 - 1e-9))[:1].tolist():
            endings.append(_Ending(first + row, Outcome.COLLAPSED, collapse.reached_by(storey + 1)))
        if is_spent():
            # Under a negative shear it has snapped to where the forces hold the frame up.
            last = len(shear) - 1 - (shear[-1] < 0)
            endings.append(_Ending(last, Outcome.COLLAPSED, SPENT_TEXT))
        return min(endings, key=lambda ending: ending.row, default=None)

    def is_spent() -> bool:
        return shear[-1] < SPENT_STRENGTH * max(shear)

    read()
    stuck = None
    for done, step in enumerate(roof_steps(settings, model.levels[-1])):
        recent = max(done - _STEPS_BETWEEN_CHECKS, 0)
        if is_spent() or (done % _STEPS_BETWEEN_CHECKS == 0 and ending(recent)):
            break
        # Beyond the end of the curve a step often fails, and the ladder is slow.
        if not (
            advance(step) or (not ending(recent) and ladder.climb(balance.checking(advance), step))
        ):
            reached = (displacements[-1][-1] - displacements[0][-1]) / model.levels[-1]
            text = f"no equilibrium beyond a roof drift of {reached:.2%}"
            stuck = _Ending(done, Outcome.NOT_CONVERGED, text)
            break
        read()

    last, outcome, message = ending(0) or stuck or _Ending(settings.steps, Outcome.STABLE, "")
    rows = last + 1
    deformations, forces = probes.histories(slice(rows))
    return Pushover(
        pattern=pattern,
        shear=np.array(shear[:rows]),
        displacements=np.array(displacements[:rows]) - displacements[0],
        deformations=deformations.of(shown),
        forces=forces.of(shown),
        outcome=outcome,
        message=message,
    )


def slip_shear(model: Model, curve: Pushover) -> float:
    """The peak base shear before any joint bears at the end of its slots."""
    bears = np.zeros(len(curve.shear), bool)
    for gauge in model.gauges:
        if gauge.bearing:
            bears |= np.abs(curve.deformations[gauge.name]) > gauge.bearing
    return float(curve.shear[~np.maximum.accumulate(bears)].max(initial=0.0))
