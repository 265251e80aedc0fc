"""Do frames designed by TPMC fail in the global mechanism, along its equilibrium line?"""

import random
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from quakesweep import engine
from quakesweep.archetypes import DesignedFrame
from quakesweep.design.linear import Array
from quakesweep.errors import DesignError
from quakesweep.model import Beam
from validation import Case, Plot, Row
from validation.cases._thesis import SOURCE, build

COUNT = 33
WEAK_COLUMNS: dict[str, Any] = {
    "frame": {"archetype": "mrf", "storeys": 4},
    "members": {"beams": "IPE400", "columns": "HEB220"},
    "model": {"hinges": "elastic-plastic"},
}

# Far enough for the last hinge of a flexible frame to form.
_PUSH = engine.PushoverSettings(roof_drift=0.08, steps=160)
_LEAST_PLASTIC_ROTATION = 1e-4
_TOLERANCE = 0.05

_BENT = (
    "The line takes the frame as straight. Strong columns bend elastically before their bases "
    "hinge, so the lower floors move less and lose less to P-delta. The ratio also grows as the "
    "line falls towards zero."
)
_PARTIAL = "In the others, tall frames with strong columns, some hinges have yet to form at 8 %."


def varied_frame(index: int) -> dict[str, Any]:
    """The same frame for the same index, with 2 to 12 storeys in turn."""
    draw, storeys = random.Random(index), 2 + index % 11
    bays = [draw.choice((5.0, 6.0, 7.0, 8.0)) for _ in range(draw.randint(2 + storeys // 7, 5))]
    return {
        "frame": {
            "archetype": "mrf",
            "storeys": storeys,
            "storey_height": draw.choice((3.0, 3.5, 4.0)),
            "ground_storey_height": draw.choice((3.5, 4.0, 5.0)),
            "bays": bays,
            "steel": draw.choice(("S275", "S355")),
        },
        "loads": {"tributary_width": draw.choice((6.0, 9.0, 12.0))},
        "site": {
            "code": draw.choice(("ec8-2004", "ec8-gen2")),
            "ag": draw.choice((0.15, 0.25, 0.35)),
        },
        "device": {"type": ("none", "haunched", "freedam")[index % 3]},
        "model": {"hinges": "elastic-plastic"},
    }


@dataclass(frozen=True)
class Verdict:
    column_hinges: list[str]
    """Above the base, by the design displacement."""
    hinged_levels: list[str]
    """Where every column has hinged: the mark of a storey or partial mechanism."""
    drift: Array
    shear: Array
    line: Array
    line_by_floors: Array
    """With the P-delta of the floors' own displacements, in place of a straight frame's."""
    formed: int
    """The first step, from the design displacement on, at which all the bases have hinged."""

    def furthest(self, line: Array) -> float:
        """The largest relative distance of the mechanism's descending branch from `line`."""
        return float(np.abs(self.shear / line - 1)[self.formed :].max())

    @property
    def is_global(self) -> bool:
        return not self.hinged_levels and self.furthest(self.line) <= _TOLERANCE


def examine(frame: DesignedFrame) -> Verdict:
    model, tpmc = frame.model, frame.summary.tpmc
    assert tpmc
    push = engine.pushover(model, "triangular", _PUSH)
    beyond = push.roof_displacement > tpmc.design_displacement
    levels: dict[str, dict[str, bool]] = defaultdict(dict)
    formed = beyond.copy()
    for column in (member for member in frame.summary.members if member.kind == "column"):
        element = model.element[column.name]
        assert isinstance(element, Beam)
        for part, law in zip(("start", "end"), element.hinges, strict=True):
            assert law
            name = f"{column.name} {part}"
            plastic = push.deformations[name] - push.forces[name] / law.stiffness
            hinged = np.abs(plastic) > _LEAST_PLASTIC_ROTATION
            if (column.storey, part) == (1, "start"):
                formed &= hinged
            else:
                levels[f"storey {column.storey} {part}"][name] = bool(hinged[~beyond].any())
    weights = np.array([floor.p_delta_load for floor in model.floors])
    height = model.levels[-1]
    as_if_straight = height * (push.displacements @ weights) / (weights @ model.levels)
    return Verdict(
        column_hinges=[name for level in levels.values() for name in level if level[name]],
        hinged_levels=[name for name, level in levels.items() if all(level.values())],
        drift=push.roof_displacement / height,
        shear=push.shear,
        line=tpmc.base_shear - tpmc.slope * push.roof_displacement,
        line_by_floors=tpmc.base_shear - tpmc.slope * as_if_straight,
        formed=int(formed.argmax()) if formed.any() else len(formed) - 1,
    )


def run() -> Iterator[Case]:
    verdicts = {}
    for index in range(COUNT):
        tables = varied_frame(index)
        storeys, bays = tables["frame"]["storeys"], len(tables["frame"]["bays"])
        with suppress(DesignError):
            label = f"{index + 1}: {storeys} storeys, {bays} bays, {tables['device']['type']}"
            verdicts[label] = examine(build(tables))
    weak, count = examine(build(WEAK_COLUMNS)), len(verdicts)
    sound = sum(not verdict.hinged_levels for verdict in verdicts.values())
    on_line = sum(v.furthest(v.line) <= _TOLERANCE for v in verdicts.values())
    by_floors = sum(v.furthest(v.line_by_floors) <= _TOLERANCE for v in verdicts.values())
    rows = [
        Row("frames without a storey or partial mechanism", count, sound, tolerance=0.0),
        Row("frames within 5 % of the line all the way to 8 %", count, on_line, "", 0.0, _BENT),
        Row("the same, with the floors' own displacements", count, by_floors, "", 0.0, _PARTIAL),
        *(_row(label, verdict) for label, verdict in verdicts.items()),
        Row(
            "weak columns, on purpose",
            float(weak.line[-1]),
            float(weak.shear[-1]),
            "kN",
            reason=f"All columns hinge at: {', '.join(weak.hinged_levels)}.",
        ),
    ]
    yield Case(
        "TPMC: the global mechanism in pushover",
        f"The equilibrium line of the theory, as in {SOURCE}",
        f"Of {COUNT} moment frames of 2 to 12 storeys, with random bays, heights, steel, loads and "
        f"sites, {count} can be built in DC3 from the catalogue's sections. They are pushed to 8 % "
        "roof drift with the strengths that their design assumed. Hinges in the columns are "
        "counted up to the design displacement, 4 %. A frame's row compares its base shear with "
        "the TPMC line at that displacement or, if the bases hinge later, once they have.",
        rows,
        [Plot("lines", "Each pushover curve over its own TPMC line.", _plot(verdicts, weak))],
    )


def _row(label: str, verdict: Verdict) -> Row:
    if verdict.column_hinges:
        label += f" (isolated hinges: {', '.join(verdict.column_hinges)})"
    line, by_floors, shear = (
        float(values[verdict.formed])
        for values in (verdict.line, verdict.line_by_floors, verdict.shear)
    )
    cause = (
        "The columns bend elastically" if shear > 0.95 * by_floors else "Hinges have yet to form"
    )
    reason = f"{cause}: with the floors' own displacements the ratio is {shear / by_floors:.3f}."
    return Row(label, line, shear, "kN", _TOLERANCE, reason)


def _plot(verdicts: dict[str, Verdict], weak: Verdict) -> Figure:
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    titles = {"line": "By the roof's displacement", "line_by_floors": "By every floor's"}
    for axes, (line, title) in zip(figure.subplots(1, 2, sharey=True), titles.items(), strict=True):
        for verdict in verdicts.values():
            ratio = verdict.shear / getattr(verdict, line)
            axes.plot(100 * verdict.drift, ratio, color="tab:blue", linewidth=0.6)
        ratio = weak.shear / getattr(weak, line)
        axes.plot(100 * weak.drift, ratio, color="tab:red", label="weak columns")
        axes.axhspan(1 - _TOLERANCE, 1 + _TOLERANCE, color="0.9", zorder=0)
        axes.set(title=title, xlabel="Roof drift (%)", ylim=(0, 1.45))
    figure.axes[0].set_ylabel("Base shear over the TPMC line")
    figure.axes[0].legend(loc="lower right")
    return figure
