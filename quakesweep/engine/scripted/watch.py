"""Reading a user's model step by step: its floors, its named responses and its own function."""

import base64
import math
import pickle
import traceback
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from quakesweep.engine.results import Array, Outcome
from quakesweep.engine.settings import CollapseSettings
from quakesweep.engine.solver import opensees
from quakesweep.errors import AnalysisError, InputError
from quakesweep.model.scripted import NODE_RESPONSES, ScriptModel, Watched

_OWN_KIND = "component"


class Event(NamedTuple):
    name: str
    kind: str


class Ending(NamedTuple):
    outcome: Outcome
    text: str
    kind: str = ""


class Readings:
    """Call `read` before the first step and after each. Results are in kN and m."""

    def __init__(
        self,
        model: ScriptModel,
        collapse: CollapseSettings,
        analysis: Literal["pushover", "time-history"],
    ) -> None:
        recording = model.recording
        self._model, self._collapse, self._analysis = model, collapse, analysis
        self._places = [(n, d) for d in model.directions for n in recording.floor_nodes]
        # The places beneath and above each storey, and the sway at which it has collapsed. A
        # pushover's target may be that drift itself.
        sways = [collapse.drift * h / recording.length * (1 - 1e-9) for h in model.storey_heights]
        self._storeys = [
            (start + storey, start + storey + 1, sway, storey + 1)
            for start in range(0, len(self._places), len(recording.floor_nodes))
            for storey, sway in enumerate(sways)
        ]
        self._rows: list[list[float]] = []
        self._function = recording.each_step and pickle.loads(base64.b64decode(recording.each_step))
        self.responses: dict[str, list[float]] = {one.name: [] for one in recording.watched}
        self.first_failure: Event | None = None
        self.failure_demand = math.nan

    def displacements(self, rows: slice = slice(None)) -> Array:
        """[step, direction, floor], from the ground's node."""
        shape = (-1, len(self._model.directions), len(self._model.recording.floor_nodes))
        moved = np.reshape(self._rows[rows], shape) * self._model.recording.length
        return np.asarray(moved[..., 1:] - moved[..., :1])

    def drifts(self, rows: slice = slice(None)) -> Array:
        sways = np.diff(self.displacements(rows), prepend=0.0)
        return np.asarray(sways / self._model.storey_heights)

    def read(self) -> Ending | None:
        """What ends the analysis here, if anything does. As the hot path, it makes no arrays."""
        displacement = opensees().nodeDisp
        self._rows.append(row := [displacement(node, way) for node, way in self._places])
        endings = [*map(self._read_response, self._model.recording.watched), self._ask_function()]
        endings += [
            Ending(Outcome.COLLAPSED, self._collapse.reached_by(storey), "drift")
            for below, above, sway, storey in self._storeys
            if abs(row[above] - row[below]) >= sway
        ]
        return next(filter(None, endings), None)

    def _read_response(self, watched: Watched) -> Ending | None:
        values = values_of(watched)
        lowest, highest = min(values), max(values)
        self.responses[watched.name].append(watched.factor * max(lowest, highest, key=abs))
        for bounds in filter(None, (watched.limit, watched.failure)):
            demand = max(lowest / bounds[0], highest / bounds[1])
            self.failure_demand = max(demand, self.failure_demand)  # in this order for NaN
            if demand >= 1:
                self.first_failure = self.first_failure or Event(watched.name, watched.kind)
                if bounds is watched.limit:
                    return Ending(Outcome.COMPONENT_FAILED, f"{watched.name} failed", watched.kind)
        return None

    def _ask_function(self) -> Ending | None:
        if not self._function:
            return None
        try:
            answer = self._function(self._analysis)
        except (Exception, SystemExit) as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{Path(frame.filename).name}, line {frame.lineno}"
            raise AnalysisError(f"{where}: {type(error).__name__}: {error}") from None
        if not answer:
            return None
        self.first_failure = self.first_failure or Event(str(answer), _OWN_KIND)
        return Ending(Outcome.COMPONENT_FAILED, f"{answer} failed", _OWN_KIND)


def values_of(watched: Watched) -> list[float]:
    ops, values = opensees(), []
    if watched.calls[0][0] == "nodeResponse" and watched.calls[0][-1] == NODE_RESPONSES["reaction"]:
        ops.reactions()
    for name, *arguments in watched.calls:
        try:
            read = ops.eleResponse if name == "eleResponse" else ops.nodeResponse
            found = read(*arguments)
            values.append((found if isinstance(found, list) else [found])[watched.place])
        except (ops.OpenSeesError, IndexError, TypeError):
            asked = " ".join(map(str, (name, *arguments)))
            raise InputError(
                f"script.responses.{watched.name}: `{asked}` gives no value number "
                f"{watched.place + 1}. Check the tag, the response and the component."
            ) from None
    return values
