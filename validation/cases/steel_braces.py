"""The cheap brace against the fibre brace, and both against the column curve."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from quakesweep import sections
from quakesweep.components.braces import Brace, brace_law
from quakesweep.engine import exercise
from quakesweep.engine.rig import cyclic_test, through
from validation import Case, Plot, Row
from validation.cases import _rigs
from validation.cases._loops import Loops

# None of these was among the braces that the cheap law's constants were fitted to.
_BRACES = (("CHS168.3x6.3", 0.9, 1.0), ("SHS100x8", 1.4, 0.5), ("HEA160", 1.8, 1.0))
# In per cent of the length, twice each.
_AMPLITUDES = (0.15, 0.3, 0.6, 0.9, 1.2, 1.6, 2.0, 2.5, 3.0, 3.5)
# A brace that reaches less than this share of its yield force in a pull has fractured.
_BROKEN = 0.55
_STRAIGHT = (
    "A slender brace takes up tension along a curve that stays low until it is nearly straight. "
    "The cheap law has two straight lines there, which enclose more."
)


def _brace(name, slenderness, buckling_factor):
    unit = Brace(sections.section(name), sections.steel("S355"), 1.0, 1.25, 1.0, buckling_factor)
    return replace(unit, length=slenderness / unit.slenderness)


def _life(brace, loops):
    """The cycles that it lasts, and the step at which the last of them ends."""
    path, force = loops
    tops = np.nonzero((path[1:-1] > path[:-2]) & (path[1:-1] > path[2:]))[0] + 1
    for cycle, top in enumerate(tops):
        if path[top] > 2 * brace.yield_elongation and force[top] < _BROKEN * brace.yield_force:
            return cycle, tops[cycle - 1]
    return len(tops), tops[-1]


def run():
    figure, rows = Figure(figsize=(11, 3.5), layout="constrained"), []
    for panel, sizes in zip(figure.subplots(1, len(_BRACES)), _BRACES, strict=True):
        brace = _brace(*sizes)
        peaks = np.outer(np.repeat(_AMPLITUDES, 2), (-1, 1)).ravel() * brace.length / 100
        path = through(peaks, 0.4 * brace.buckling_force / brace.stiffness)
        force = cyclic_test(_rigs.fibre_brace(brace), path, until_stuck=True)
        fibre, cheap = (
            Loops(path[: len(force)], force),
            Loops(path, exercise(brace_law(brace), path)),
        )
        lives, ends = zip(_life(brace, fibre), _life(brace, cheap), strict=True)
        energies = (Loops(*(part[: min(ends)] for part in loops)).work for loops in (fibre, cheap))
        label = f"{sizes[0]}, slenderness {sizes[1]}"
        first = -float(force[: min(ends)].min())
        rows += [
            Row(
                f"{label}: fibres' buckling load against EN 1993",
                brace.buckling_force,
                first,
                "kN",
                0.15,
            ),
            Row(f"{label}: energy while both are whole", *energies, "kJ", 0.25, _STRAIGHT),
            Row(f"{label}: cycles to fracture", *lives, "", 0.25),
        ]
        for loops, end, colour, name in zip(
            (fibre, cheap), ends, ("0.6", "C3"), ("fibre", "phenomenological"), strict=True
        ):
            strain, share = 100 * loops.deformation / brace.length, loops.force / brace.yield_force
            panel.plot(strain[:end], share[:end], color=colour, linewidth=0.8, label=name)
        panel.set(title=label, xlabel="elongation, % of the length")
    figure.axes[0].set_ylabel("force over yield force")
    figure.axes[0].legend(loc="upper left", frameon=False, fontsize="small")
    yield Case(
        "The cheap brace against the fibre brace",
        "our fibre brace, which stands in the column of published values, and EN 1993-1-1",
        "Three braces that took no part in fitting the cheap law, under growing pairs of cycles.",
        rows,
        [Plot("loops", "Each model up to its fracture.", figure)],
    )
