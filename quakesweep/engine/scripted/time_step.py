"""Choosing the time step of a user's model, by halving it until one record's peaks settle."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quakesweep.engine.results import Modes, Outcome, Response
from quakesweep.engine.scripted.dynamic import time_history
from quakesweep.engine.settings import CollapseSettings, SolverSettings
from quakesweep.model.scripted import ScriptModel
from quakesweep.records import Record

TOLERANCE = 0.02
"""On every storey's peak drift, over the largest of them."""
UNSETTLED = "The peak drifts do not settle as the time step is halved"
_STEPS_PER_PERIOD = 20
_MOST_HALVINGS = 4
_MOST_SCALES = 4


class StepCheck(NamedTuple):
    step: float
    change: float
    """When it is halved. NaN if no two runs could be compared."""
    scale: float

    def in_words(self, record: str) -> str:
        runs = f"{record} x {self.scale:.3g}"
        if self.change <= TOLERANCE:
            return f"Half of this step changes the peak drifts under {runs} by {self.change:.1%}."
        return f"{UNSETTLED} under {runs}, down to {self.step:.3g} s. Try script.time_step."


def check_step(
    model: ScriptModel, modes: Modes, record: Record, scale: float, collapse: CollapseSettings
) -> tuple[ScriptModel, StepCheck]:
    """`scale` should make the model yield. It is lowered until the model stands."""

    def shake(step: float) -> Response:
        trial = replace(model, time_step=step)
        return time_history(trial, modes, record, scale, SolverSettings(), collapse, tail=False)

    step = record.dt
    while step > modes.periods[0] / _STEPS_PER_PERIOD:
        step /= 2
    run, change = shake(step), np.nan
    for _ in range(_MOST_SCALES):
        if run.outcome is Outcome.STABLE and not run.has_failure:
            break
        scale /= 2
        run = shake(step)
    for _ in range(_MOST_HALVINGS):
        finer = shake(step / 2)
        if run.outcome is finer.outcome is Outcome.STABLE:
            change = np.abs(run.peak_drift - finer.peak_drift).max() / finer.peak_drift.max()
            if change <= TOLERANCE:
                break
        elif run.outcome is finer.outcome:
            break
        step, run = step / 2, finer
    return replace(model, time_step=step), StepCheck(step, float(change), scale)
