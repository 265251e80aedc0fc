"""Nonlinear time history analysis: when a run ends, and with which outcome."""

import math
import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quakesweep.engine import integration
from quakesweep.engine import motion as motions
from quakesweep.engine.balance import balanced
from quakesweep.engine.breakage import breakage_of
from quakesweep.engine.motion import Motion
from quakesweep.engine.probes import inelastic_places
from quakesweep.engine.results import Array, Histories, Modes, Outcome, Response
from quakesweep.engine.settings import CollapseSettings, SolverSettings
from quakesweep.engine.settling import LONGEST_TAIL, SHORT_TAIL, WHOLE_TAIL, centre, is_at_rest
from quakesweep.engine.stepping import TimeStepper
from quakesweep.engine.structure import TIGHT_TOLERANCE
from quakesweep.engine.watch import Failure, Watch
from quakesweep.model import Model
from quakesweep.records import Record

FAST_TOLERANCE = 3e-5
SETTLED_MARGIN = 1.0
SAFE_LIFE = 0.7
"""A run goes on to its end if a component has used more of its life than this."""

_STEPS_BETWEEN_CHECKS = 20
_LATEST = slice(-_STEPS_BETWEEN_CHECKS, None)


def shortcuts(solver: SolverSettings) -> tuple[str, ...]:
    """What the profile leaves out, in words."""
    if solver.profile == "reference":
        return ()
    return (
        "Records are low-passed and resampled to the shorter of "
        f"T1/{integration.STEPS_PER_FIRST_PERIOD} and 1/{integration.STEPS_PER_HIGHER_PERIOD} of "
        "the period of the third mode, or of the one that brings the modal mass to "
        f"{integration.MASS_THAT_MATTERS:.0%}; half that with fibre braces or viscous dampers.",
        f"A record's start is cut while it causes under {motions.QUIET_START:.0%} of its elastic "
        "peak drift, unless braces can buckle, and its end once it causes under "
        f"{motions.QUIET_END:.0%}.",
        "A run that needs no residual drift stops once the rest of the record cannot raise a peak, "
        f"unless a component has used {SAFE_LIFE:.0%} of its life.",
        f"Steps converge to an unbalance of {FAST_TOLERANCE:g} of the weight, not "
        f"{TIGHT_TOLERANCE:g}.",
        f"Free vibration lasts at least {SHORT_TAIL} first periods, not {WHOLE_TAIL}.",
    )


def time_history(
    model: Model,
    modes: Modes,
    record: Record,
    scale: float,
    solver: SolverSettings,
    collapse: CollapseSettings,
    *,
    tail: bool = True,
    histories: bool = False,
) -> Response:
    """Shake `model` with `record` times `scale`. `tail` asks for residual drifts."""
    started, fast = time.process_time(), solver.profile == "fast"
    if fast:
        motion, tolerance = motions.essential_motion(record, model, modes), FAST_TOLERANCE
    else:
        motion, tolerance = motions.whole_motion(record, model, modes), TIGHT_TOLERANCE
    watch, breakage = Watch.of(model), breakage_of(model)
    shown = [*watch.places, *inelastic_places(model)]
    places = [*shown, *watch.member_places, *breakage.read_in_motion]
    period = math.ceil(modes.periods[0] / motion.dt)
    least_tail = (SHORT_TAIL if fast else WHOLE_TAIL) * period

    def attempt(expanded: frozenset[str]) -> tuple[TimeStepper, bool]:
        run = TimeStepper(model, modes, motion, scale, tolerance, places, expanded)
        converged, may_stop_early = True, not tail
        while converged:
            free = run.steps - len(motion.acceleration)
            if (
                np.abs(run.drifts[_LATEST]).max() >= collapse.drift
                or (watch.can_fail and watch.first_failure(*run.probes.histories(_LATEST)))
                or (free >= least_tail and is_at_rest(run.drifts, period))
                or free >= LONGEST_TAIL * period
            ):
                break
            if may_stop_early and _peaks_are_final(run.drifts, motion, scale, period):
                if breakage.in_motion(*run.probes.histories())[0].max(initial=0.0) < SAFE_LIFE:
                    break
                may_stop_early = False
            converged = run.advance(_STEPS_BETWEEN_CHECKS)
        return run, converged

    run, converged = balanced(model, attempt)
    fatal = watch.fatal_ratios(*run.probes.histories())
    ending = _ending(watch, fatal, run, collapse, converged)
    rows, retries = ending.rows, run.ladder.climbs
    when = (
        f"at {motion.start + (rows - 1) * motion.dt:.2f} s" if rows > 1 else "under gravity alone"
    )
    message = ending.text and f"{ending.text} {when}"
    deformations, forces = run.probes.histories(slice(rows))
    used, broken = breakage.in_motion(deformations, forces)
    kind = watch.kinds[ending.component] if ending.component else ""
    response = Response(
        ending.outcome,
        message,
        steps=run.steps,
        retries=retries,
        first_failure=broken.name if broken else ending.component,
        first_failure_kind=breakage.kinds[broken.name] if broken else kind,
    )
    if ending.outcome.is_solver_failure:
        # What broke in the steps that converged is known, though the end of the run is not.
        return replace(response, cpu_seconds=time.process_time() - started)

    history = Histories(
        time=motion.start + motion.dt * np.arange(rows),
        displacements=run.displacements[:rows],
        accelerations=run.accelerations()[:rows],
        deformations=deformations.of(shown),
        forces=forces.of(shown),
    )
    # A member's force levels off with the devices' own, so it says little until it fails.
    nearness = [
        ratio
        for number, ratio in enumerate(fatal[:rows].max(axis=0).tolist())
        if number < len(watch.names) or ratio >= 1 or not breakage.names
    ]
    failed = {breakage.names[place] for place in np.flatnonzero(used >= 1)} | {ending.component}
    demands = watch.demands(deformations, forces).max(axis=0, initial=0.0)
    # Fatigue can break a component well within its limits of deformation.
    demands = np.maximum(demands, np.array([name in failed for name in watch.names])[:, None])
    has_residual = ending.outcome is Outcome.STABLE and (
        run.steps - len(motion.acceleration) >= least_tail
    )
    return replace(
        response,
        peak_drift=np.abs(run.drifts[:rows]).max(axis=0),
        residual_drift=np.abs(centre(run.drifts, period))
        if has_residual
        else run.drifts[0] * np.nan,
        peak_floor_acceleration=np.abs(history.accelerations).max(axis=0),
        gauge_demand=demands,
        gauge_energy=np.array([_work(history, gauge.name) for gauge in model.gauges]),
        cpu_seconds=time.process_time() - started,
        histories=history if histories else None,
        ending="drift" if ending.outcome is Outcome.COLLAPSED else kind,
        failure_demand=float(max([*used, *nearness], default=math.nan)),
        unbalance=run.balance.largest,
    )


class _Ending(NamedTuple):
    outcome: Outcome
    rows: int
    """Of history, up to it."""
    text: str = ""
    component: str = ""


def _ending(
    watch: Watch, fatal: Array, run: TimeStepper, collapse: CollapseSettings, converged: bool
) -> _Ending:
    """The first thing that ended the run."""
    endings = []
    for row, storey in np.argwhere(np.abs(run.drifts) >= collapse.drift)[:1].tolist():
        endings.append(_Ending(Outcome.COLLAPSED, row + 1, collapse.reached_by(storey + 1)))
    if failure := Failure.first(fatal, watch.fatal_names):
        row, name = failure
        endings.append(_Ending(Outcome.COMPONENT_FAILED, row + 1, f"{name} failed", name))
    if not converged:
        text = f"no equilibrium with drifts of up to {np.abs(run.drifts[-1]).max():.1%}"
        endings.append(_Ending(Outcome.NOT_CONVERGED, run.steps + 1, text))
    stable = _Ending(Outcome.STABLE, run.steps + 1)
    return min(endings, key=lambda ending: ending.rows, default=stable)


def _peaks_are_final(drifts: Array, motion: Motion, scale: float, period: int) -> bool:
    """Whether every storey has come back from its peak by more than the record can still add."""
    if motion.drift_to_come is None:
        return False
    to_come = scale * motion.drift_to_come[min(len(drifts), len(motion.drift_to_come)) - 1]
    if not np.isfinite(to_come).all():
        return False
    magnitudes = np.abs(drifts)
    reach = magnitudes[-2 * period :].max(axis=0) + SETTLED_MARGIN * to_come
    return bool((reach < magnitudes.max(axis=0)).all())


def _work(history: Histories, name: str) -> float:
    force = history.forces[name]
    return float((force[1:] + force[:-1]) @ np.diff(history.deformations[name]) / 2)
