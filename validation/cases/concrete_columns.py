"""Two cyclic tests of concrete columns, from the specimens' properties alone."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakesweep.archetypes.systems.concrete.concrete_table import (
    ConcreteSettings,
    OwnConcreteSection,
)
from quakesweep.archetypes.systems.concrete.member import ConcreteMember
from quakesweep.engine.rig import cyclic_test
from quakesweep.engine.watch import Failure, Watch
from quakesweep.model import Floor, Model, Node
from quakesweep.units import MM, G
from validation import Case, Plot, Row
from validation.cases._loops import Loops, history, loop_plot, specimen

SPECIMENS = {"Tanaka and Park 5": "rc-column-tanaka1990-5", "Sezen 1": "rc-column-sezen-1"}
_KEPT = 0.8
_SUDDEN = (
    "A run ends as soon as the shear reaches its strength, while the specimen took another cycle "
    "to lose a fifth. Its shear strength and its bending strength are also within 3 % of each "
    "other, so a small change in either moves that point far. We err on the safe side."
)


def column(data) -> ConcreteMember:
    """In double curvature, so that the specimen's cantilever is half of it."""
    between = round(data["intermediate_bars_per_face"])
    section = OwnConcreteSection(
        name="specimen",
        width_mm=data["width_mm"],
        depth_mm=data["depth_mm"],
        bar_mm=data["bar_diameter_mm"],
        top_bars=between + 2,
        side_bars=between,
        tie_mm=data["tie_diameter_mm"],
        tie_spacing_mm=data["tie_spacing_mm"],
        tie_legs=data["tie_legs"],
        cover_mm=data["cover_mm"],
    ).section
    settings = ConcreteSettings(
        fc_mpa=data["fc_MPa"], fy_mpa=data["fy_long_MPa"], tie_fy_mpa=data["fy_tie_MPa"]
    )
    span = data["shear_span_mm"] * MM
    return ConcreteMember("column", 1, section, settings, 2 * span, span, data["axial_load_kN"])


def tested(member: ConcreteMember, path) -> tuple[Loops, Failure | None]:
    """The hinge's loops, with P-delta in the force, and the failure that would end a run."""
    span, load = member.shear_span, member.compression
    whole = member.element("held", "top", (0.0, 0.0))
    nodes = Node("held", 0.0, 0.0, (True, True, True)), Node("top", 0.0, span)
    half = replace(whole, hinges=(whole.hinges[0], None))
    shear = cyclic_test(Model(nodes, (half,), (Floor("top", load / G),)), path)
    moment = shear * span
    rotation = path / span - moment * span / (3 * whole.flexural_rigidity)
    failure = Watch(list(member.gauges()), list(member.column_checks())).first_failure(
        {"column start": -rotation, "column end": rotation, "column axial": 0 * path},
        {"column start": -moment, "column end": moment, "column axial": 0 * path - load},
    )
    return Loops(path, shear - load * path / span), failure


def loss_displacement(loops: Loops) -> float:
    """Where the envelope of both senses falls to 80 % of the peak, or else where the loops end."""
    reach, force = np.abs(loops.deformation), loops.force * np.sign(loops.deformation)
    tips = np.flatnonzero(np.diff(np.sign(loops.deformation), append=0))
    last = int(np.where(force >= _KEPT * loops.peak, reach, 0).argmax())
    halves = np.split(np.arange(len(reach)), tips + 1)[:-1]
    beyond = [s[reach[s].argmax()] for s in halves if reach[s].max() > 1.1 * reach[last]]
    if not beyond:
        return float(reach[last])
    tip = beyond[0]
    return float(np.interp(_KEPT * loops.peak, force[[tip, last]], reach[[tip, last]]))


def _rows(label: str, data, test: Loops, hinge: Loops, failure: Failure | None) -> Iterator[Row]:
    ours = _until(hinge, failure)
    yield Row(f"{label}: peak", test.peak, ours.peak, "kN", 0.15)
    in_shear = "Shear" in data["failure"], bool(failure and "shear" in failure.name)
    yield Row(f"{label}: fails in shear (1) or bending (0)", *map(float, in_shear), "", 0.0)
    theirs, mine, alone = (
        100 * loss_displacement(loops) / (data["shear_span_mm"] * MM)
        for loops in (test, ours, hinge)
    )
    yield Row(f"{label}: drift at 20 % loss", theirs, mine, "%", 0.35, _SUDDEN)
    if failure:
        yield Row(f"{label}: the same, by the hinge's law alone", theirs, alone, "%")


def _until(loops: Loops, failure: Failure | None) -> Loops:
    return Loops(*(part[: failure.row + 1] for part in loops)) if failure else loops


def run() -> Iterator[Case]:
    rows, plots = [], []
    for number, (label, name) in enumerate(SPECIMENS.items(), start=1):
        data, test = specimen(name), history(name, MM)
        hinge, failure = tested(column(data), test.steps(100))
        rows += _rows(label, data, test, hinge, failure)
        ours = {"quakesweep": _until(hinge, failure)} | ({"hinge alone": hinge} if failure else {})
        figure = loop_plot(test, ours, ("displacement (mm)", "shear (kN)"), MM)
        plots.append(Plot(f"loops-{number}", f"{label}.", figure))
    yield Case(
        "Concrete columns",
        "Tanaka and Park (1990) and Sezen and Moehle, in the PEER Structural Performance Database",
        "Each has its measured strengths, and the defaults of `[concrete]` for all else. "
        "Our loops stop where a run would end. The first column keeps its strength to the end of "
        "its test, and so does ours: that row shows only that neither fails by then. No parameter "
        "is fitted, but two formulas were chosen with these tests in view. With the moment at "
        "first yield for the nominal one, the peaks are 18 and 23 % low. With the shear formula of "
        "EN 1998-3 at mean strengths for that of Sezen and Moehle, the second column never fails "
        "in shear; it is also one of the tests behind their formula.",
        rows,
        plots,
    )
