"""Cyclic tests beside our laws: reading a history, comparing its loops and drawing both."""

import tomllib
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from quakesweep.engine.results import Array
from quakesweep.engine.rig import through
from validation.case import Row, shared


class Loops(NamedTuple):
    deformation: Array
    force: Array

    @property
    def peak(self) -> float:
        return float(np.abs(self.force).max())

    @property
    def work(self) -> float:
        return float((self.force[1:] + self.force[:-1]) @ np.diff(self.deformation) / 2)

    def steps(self, count: int = 200) -> Array:
        """The same path from rest, in steps of at most its largest deformation over `count`."""
        return through(self.deformation, float(np.abs(self.deformation).max()) / count)


def specimen(name: str) -> dict[str, Any]:
    return dict(tomllib.loads(shared("experiments/specimens.toml").read_text("utf-8"))[name])


def history(name: str, unit: float = 1.0) -> Loops:
    """A test's first two columns, the deformation multiplied by `unit`."""
    table = np.loadtxt(shared(f"experiments/{name}.csv"), delimiter=",", skiprows=1)
    return Loops(table[:, 0] * unit, table[:, 1])


def loop_rows(
    label: str,
    test: Loops,
    ours: Loops,
    units: tuple[str, str] = ("kN", "kJ"),
    tolerances: tuple[float, float] = (0.15, 0.25),
    reasons: tuple[str, str] = ("", ""),
) -> list[Row]:
    """Each pair is for the peak force and the dissipated energy."""
    return [
        Row(f"{label}: peak", test.peak, ours.peak, units[0], tolerances[0], reasons[0]),
        Row(f"{label}: energy", test.work, ours.work, units[1], tolerances[1], reasons[1]),
    ]


def loop_plot(
    test: Loops, ours: dict[str, Loops], axes: tuple[str, str], unit: float = 1.0
) -> Figure:
    """One panel for each of `ours`, over the test. Deformations are drawn divided by `unit`."""
    figure = Figure(figsize=(4.6 * len(ours), 3.6), layout="constrained")
    panels = figure.subplots(1, len(ours), sharex=True, sharey=True, squeeze=False)[0]
    for panel, (label, loops) in zip(panels, ours.items(), strict=True):
        panel.plot(test.deformation / unit, test.force, color="0.6", linewidth=1.4, label="test")
        panel.plot(loops.deformation / unit, loops.force, color="C3", linewidth=0.8, label=label)
        panel.set_xlabel(axes[0])
        panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=2, frameon=False)
        panel.locator_params(axis="x", nbins=6)
        panel.grid(linewidth=0.3)
    panels[0].set_ylabel(axes[1])
    return figure
