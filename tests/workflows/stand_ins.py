"""Instant analyses with known answers, and faults to put in the solver's way."""

import ctypes
import os
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from quakesweep.design.summary import DesignSummary
from quakesweep.engine import Modes, Outcome, Pushover, Response
from quakesweep.errors import AnalysisError, DesignError
from quakesweep.model import Beam, Damping, Floor, Gauge, Limits, Model, Node
from quakesweep.workflows.tasks import Analyses

UNDESIGNABLE_STOREYS, UNSTABLE_STOREYS = 13, 14
COLLAPSE_DRIFT = 0.1
LIMITS = Limits(0.025, 0.05, 0.1)


@dataclass(frozen=True)
class Frame:
    model: Model
    summary: DesignSummary


def design_frame(inputs):
    """A cantilever that depends on the storeys and the damping, and on nothing else."""
    storeys = inputs.frame.storeys
    if storeys == UNDESIGNABLE_STOREYS:
        raise DesignError("No section is strong enough.")
    levels = range(1, storeys + 1)
    nodes = [
        Node("n0", 0.0, 0.0, (True, True, True)),
        *(Node(f"n{i}", 0.0, 3.0 * i) for i in levels),
    ]
    model = Model(
        tuple(nodes),
        tuple(Beam(f"c{i}", f"n{i - 1}", f"n{i}", 1e7, 1e6) for i in levels),
        tuple(Floor(f"n{i}", 100.0) for i in levels),
        Damping(inputs.damping.ratio),
        tuple(Gauge(f"fuse {i}{bay}", "axial", i, LIMITS) for i in levels for bay in "abcdef"),
    )
    summary = DesignSummary(
        method="given",
        steel_mass=10.0 * storeys,
        design_base_shear=500.0,
        seismic_weight=981.0 * storeys,
        q=4.0,
        code_period=0.25 * storeys,
        design_period=0.3 * storeys,
        members=(),
        checks=(),
        governed_by="given sections",
    )
    return Frame(model, summary)


def modal_analysis(model):
    storeys = len(model.floors)
    if storeys == UNSTABLE_STOREYS:
        raise AnalysisError("The frame falls under its own weight.")
    odd, height = 2 * np.arange(storeys) + 1, np.arange(1, storeys + 1)
    shapes = np.sin(np.outer(odd, height) * np.pi / (2 * storeys + 1))
    shapes /= np.sqrt(100.0 * (shapes**2).sum(axis=1, keepdims=True))
    return Modes(0.3 * storeys / odd, shapes, 0.29 * storeys / odd)


def pushover(model, pattern, settings, collapse=None):
    drift = np.linspace(0.0, 0.1, 11 + len(model.floors))
    shear = np.interp(drift, [0, 0.01, 0.05, 0.1], [0, 1000, 1000, 500]) * (
        1 + (pattern != "modal")
    )
    deformations = {gauge.name: drift / 2 for gauge in model.gauges}
    # The first of these leads at first, and the second in the end.
    deformations |= {"fuse 1b axial": drift.clip(max=0.04), "fuse 1c axial": 12 * drift**2}
    forces = dict.fromkeys(deformations, shear)
    floors = np.outer(drift, model.levels)
    return Pushover(pattern, shear, floors, deformations, forces, Outcome.COLLAPSED)


def capacity(storeys, record):
    """The scale factor at which `record` makes the frame collapse."""
    return 2.0 + int(record.digest[:2], 16) / 64 + 1 / storeys


def time_history(model, modes, record, scale, solver, collapse, *, tail=True, histories=False):
    storeys = len(model.floors)
    drift = np.full(storeys, COLLAPSE_DRIFT * scale / capacity(storeys, record))
    return Response(
        Outcome.COLLAPSED if drift[0] >= collapse.drift else Outcome.STABLE,
        peak_drift=drift,
        residual_drift=drift / 10 if tail else np.full(storeys, np.nan),
        peak_floor_acceleration=np.full(storeys, scale * record.pga),
        gauge_demand=np.outer(np.linspace(5, 10, 6 * storeys), drift[0] * np.array([4, 2, 1])),
        gauge_energy=np.full(6 * storeys, scale),
        steps=len(record.acceleration),
    )


def load_nothing():
    pass


INSTANT = Analyses("stand-in", load_nothing, design_frame, modal_analysis, pushover, time_history)


@dataclass(frozen=True)
class Watched:
    """A time history that notes each start in a file, takes its time, or goes wrong."""

    inner: Callable
    starts: Path | None = None
    seconds: float = 0.0
    jitter: bool = False
    fault: str = ""
    """One of "exit", "segfault", "kill", "raise" and "hang", in the runs of `victim`."""
    victim: str = ""
    only_once: Path | None = None
    """A file whose creation uses up the fault."""

    def __call__(self, model, modes, record, scale, *settings, **options):
        if self.starts:
            with self.starts.open("a") as file:
                file.write(f"{os.getpid()} {model.digest[:8]} {record.name} {scale}\n")
        if self.fault and record.name == self.victim and self._is_due():
            self._go_wrong()
        time.sleep(self.seconds * (os.urandom(1)[0] / 128 if self.jitter else 1))
        return self.inner(model, modes, record, scale, *settings, **options)

    def _is_due(self):
        try:
            if self.only_once:
                self.only_once.touch(exist_ok=False)
        except FileExistsError:
            return False
        return True

    def _go_wrong(self):
        os.write(2, b"FATAL: element 7 has no length\n")
        if self.fault == "exit":
            os._exit(255)
        if self.fault == "segfault":
            ctypes.string_at(0)
        if self.fault == "kill":
            os.kill(os.getpid(), signal.SIGKILL)  # as the kernel does when memory runs out
        if self.fault == "hang":
            ctypes.PyDLL(None).sleep(3600)  # holding the GIL, as the solver does
        raise ZeroDivisionError("a bug")


def watched(analyses=INSTANT, **options):
    return replace(analyses, time_history=Watched(analyses.time_history, **options))


def lines(path):
    return path.read_text().splitlines() if path.exists() else []
