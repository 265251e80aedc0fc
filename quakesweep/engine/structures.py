"""The analyses of any structure. Each kind of structure has its own way into the solver."""

from functools import singledispatch
from typing import Any

from quakesweep.engine import dynamic, modes, static
from quakesweep.engine.results import Modes, Pushover, Response
from quakesweep.engine.scripted import dynamic as scripted_dynamic
from quakesweep.engine.scripted import modes as scripted_modes
from quakesweep.engine.scripted import static as scripted_static
from quakesweep.engine.scripted.time_step import StepCheck, check_step
from quakesweep.engine.settings import CollapseSettings, SolverSettings
from quakesweep.engine.watch import Watch
from quakesweep.model import Model
from quakesweep.model.scripted import ScriptModel
from quakesweep.model.structure import Structure
from quakesweep.records import Record


@singledispatch
def modal_analysis(structure: Structure) -> Modes:
    raise _unknown(structure)


@singledispatch
def pushover(structure: Structure, *arguments: Any) -> Pushover:
    """The arguments are those of `engine.pushover`."""
    raise _unknown(structure)


@singledispatch
def time_history(structure: Structure, *arguments: Any, **options: Any) -> Response:
    """The arguments are those of `engine.time_history`."""
    raise _unknown(structure)


@singledispatch
def shortcuts(structure: Structure, solver: SolverSettings) -> tuple[str, ...]:
    """What its time histories leave out, in words."""
    return ()


@singledispatch
def limit_states(structure: Structure, *, in_pushover: bool = False) -> Watch:
    """Of the components that have the limit states of EN 1998-3."""
    return Watch(())


@singledispatch
def slip_shear(structure: Structure, curve: Pushover) -> float:
    return float(curve.shear.max())


@singledispatch
def with_time_step(
    structure: Structure, modes: Modes, record: Record, scale: float, collapse: CollapseSettings
) -> tuple[Structure, StepCheck]:
    """For a structure that `needs_time_step`."""
    raise _unknown(structure)


def _unknown(structure: Structure) -> TypeError:
    return TypeError(f"The engine cannot build a {type(structure).__name__}.")


modal_analysis.register(Model, modes.modal_analysis)
pushover.register(Model, static.pushover)
time_history.register(Model, dynamic.time_history)
shortcuts.register(Model, lambda _, solver: dynamic.shortcuts(solver))
slip_shear.register(Model, static.slip_shear)
limit_states.register(
    Model, lambda model, in_pushover=False: (Watch.of_pushover if in_pushover else Watch.of)(model)
)

modal_analysis.register(ScriptModel, scripted_modes.modal_analysis)
pushover.register(ScriptModel, scripted_static.pushover)
time_history.register(ScriptModel, scripted_dynamic.time_history)
with_time_step.register(ScriptModel, check_step)
