"""Putting a recorded model into the solver, under its gravity load."""

import contextlib
import io
from collections.abc import Callable

from quakesweep.engine.ladder import KRYLOV, Ladder
from quakesweep.engine.scripted.vocabulary import shapes_the_model
from quakesweep.engine.solver import opensees
from quakesweep.errors import AnalysisError
from quakesweep.model.scripted import Call, Recording, ScriptModel
from quakesweep.units import G

OWN_TAG = 2_000_000_000
"""From here on, for our load patterns and time series."""
# A step has converged once the unbalance is this share of the weight or, since stiff springs and
# penalties can keep it above that by round-off, once the correction is this share of the height.
_UNBALANCE, _CORRECTION = 1e-6, 1e-10
_GRAVITY_STEPS = 10
_FOR_POSITIVE_STIFFNESS = ("BandSPD", "ProfileSPD", "SparseSYM", "SparseSPD", "Diagonal")


def build(recording: Recording, *, loaded: bool = True) -> None:
    """Replace whatever the solver holds. Loads that the script never analysed are applied."""
    ops = opensees()
    ops.wipe()
    # The script's run has shown the solver's warnings once.
    with contextlib.redirect_stderr(io.StringIO()):
        for name, *arguments in recording.calls:
            # A stored model may come from someone else, and must not write files.
            if shapes_the_model(str(name)) and (loaded or name != "analyze"):
                try:
                    getattr(ops, str(name))(*arguments)
                except ops.OpenSeesError:
                    # A script may remove a recorder or a ground motion, which are not kept.
                    if loaded and name != "remove":
                        raise AnalysisError(
                            f"OpenSees took `{name}` in the script, but refuses it now. If it "
                            "reads a file, let the script read that and pass the values."
                        ) from None
    if loaded and recording.last("pattern") and recording.last("analyze") is None:
        _apply_gravity(recording)
    ops.loadConst("-time", 0.0)


def prepare(recording: Recording, *, may_soften: bool = False) -> None:
    """Begin an analysis with the script's own constraint handler and solver."""
    ops = opensees()
    ops.wipeAnalysis()
    ops.constraints(*handler(recording))
    ops.numberer("RCM")
    system = recording.last("system") or ("UmfPack",)
    ops.system(*(("UmfPack",) if may_soften and system[0] in _FOR_POSITIVE_STIFFNESS else system))


def handler(recording: Recording) -> Call:
    is_tied = recording.last("rigidDiaphragm") or recording.last("rigidLink")
    return recording.last("constraints") or ("Transformation" if is_tied else "Plain",)


def start_analysis(model: ScriptModel, *, may_soften: bool = False) -> Ladder:
    """Set up all of a new analysis but its integrator."""
    recording = model.recording
    prepare(recording, may_soften=may_soften)
    weight = G * sum(model.floor_masses) / recording.force
    height = sum(model.storey_heights) / recording.length
    return Ladder(_UNBALANCE * weight, KRYLOV, or_correction=_CORRECTION * height)


def start_motion(model: ScriptModel) -> tuple[Ladder, Callable[[float], bool]]:
    """Begin a time history. The function takes one step, and says whether it converged."""
    ops, ladder = opensees(), start_analysis(model)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")

    def advance(step: float) -> bool:
        return bool(ops.analyze(1, step) == 0)

    return ladder, advance


def _apply_gravity(recording: Recording) -> None:
    ops = opensees()
    prepare(recording, may_soften=True)
    low, high = (ops.nodeCoord(recording.floor_nodes[end]) for end in (0, -1))
    height = max(abs(a - b) for a, b in zip(low, high, strict=True)) or 1 / recording.length
    ops.test("NormDispIncr", 10 * _CORRECTION * height, 100)
    ops.algorithm("KrylovNewton")
    ops.integrator("LoadControl", 1 / _GRAVITY_STEPS)
    ops.analysis("Static")
    if ops.analyze(_GRAVITY_STEPS):
        raise AnalysisError(
            "The model finds no equilibrium under its loads. Check its supports, or let the "
            "script run its own gravity analysis."
        )
