"""The frames of the IDA benchmarks, and their searches run in this process."""

import contextlib
import io
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmarks import catalogue
from quakesweep import engine
from quakesweep.archetypes import FrameInputs, design_frame, expand_preset
from quakesweep.records import RecordSettings, load_suite
from quakesweep.workflows import ida
from quakesweep.workflows.ida.trials import Event, Trace

COLLAPSE = engine.CollapseSettings()


def office(storeys, device, **tables):
    frame = {"preset": "freedam-office-x", "storeys": storeys}
    return {"frame": frame, "device": {"type": device}, **tables}


FRAMES = {
    "mrf-4": office(4, "haunched"),
    "mrf-8": office(8, "haunched"),
    "freedam-4": office(4, "freedam"),
    "stiff-3": office(3, "haunched", design={"drift_limit": 0.006}),
    "cbf-4": {"frame": {"archetype": "cbf-v"}, "design": {"method": "ec8"}},
    **catalogue.frames(),
}


@dataclass
class Frame:
    name: str
    count: int | None = None
    """Of the far-field records."""

    @cached_property
    def inputs(self):
        return FrameInputs.model_validate(expand_preset(FRAMES[self.name]))

    @cached_property
    def designed(self):
        return design_frame(self.inputs)

    @property
    def model(self):
        return self.designed.model

    @cached_property
    def modes(self):
        return engine.modal_analysis(self.model)

    @cached_property
    def pushover(self):
        return engine.pushover(self.model, "modal")

    @cached_property
    def suite(self):
        return load_suite(RecordSettings(count=self.count), Path(), self.inputs.site)

    def plan(self, mode, **settings):
        return ida.plan(
            ida.IdaSettings(mode=mode, **settings),
            self.suite,
            self.inputs.site,
            self.designed.summary.code_period,
            self.model,
            self.modes,
            self.pushover,
            COLLAPSE,
        )

    def shake(self, trial, profile="fast"):
        record, solver = self.suite.records[trial.record], engine.SolverSettings(profile=profile)
        return engine.time_history(
            self.model, self.modes, record, trial.scale, solver, COLLAPSE, tail=trial.tail
        )


def search(searches, shake):
    """Drive `searches` to their ends with `shake(trial)`. Returns each record's trace."""
    traces = {}
    for generator in searches:
        responses = None
        try:
            while trials := generator.send(responses):
                responses = [shake(trial) for trial in trials]
                for trial, response in zip(trials, responses, strict=True):
                    trace = traces.setdefault(trial.record, Trace(trial.record))
                    trace.responses[trial.scale] = response
        except StopIteration:
            pass
    return [traces[record] for record in sorted(traces)]


def capacity(trace):
    """The middle of a record's bracket, as a scale factor."""
    return math.sqrt(trace.highest_survival * trace.lowest_collapse)


def first_failure(trace):
    """The same for its first failure."""
    return math.sqrt(math.prod(trace.bracket(Event.FIRST_FAILURE)))


def silence_solver():
    """OpenSeesPy writes a few lines for every step that it has to retry."""
    return contextlib.redirect_stderr(io.StringIO())
