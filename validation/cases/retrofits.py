"""The INNOSEIS case studies of existing buildings: their arithmetic, the hall and Bagnoli."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from quakesweep import engine
from quakesweep.archetypes import FrameInputs, design_frame, expand_preset
from quakesweep.archetypes.systems.concrete.concrete_table import ConcreteSettings
from quakesweep.codes import Site, en1998_3, n2
from quakesweep.devices import Duty
from quakesweep.devices.base import INNOSEIS_RETROFIT
from quakesweep.devices.library.sscd import Sscd
from quakesweep.model import ForceCheck, Resistance
from quakesweep.sections.concrete import concrete_modulus
from quakesweep.units import MM, MPA
from validation import Case, Plot, Row

# The hall's oscillator, its last displacement, its period and the target, by load pattern.
_HALL = {
    "uniform": (n2.Oscillator(111.1, 1.0, 900, 0.048), 0.180, 0.483, 0.0523),
    "modal": (n2.Oscillator(70.2, 1.375, 590, 0.0344), 0.175, 0.402, 0.0503),
}
# The elements, their parts, and the largest force under each pattern at that target.
_FORCES = {
    "column N": ("column 1.", ("axial",), 846.3, 949.2, "kN"),
    "column M": ("column 1.", ("start", "end"), 123.4, 97.4, "kNm"),
    "splitting beam M": ("splitting beam 1.", ("start", "end"), 149.0, 125.5, "kNm"),
    "RC column M": ("RC column 1.", ("start",), 295.9, 254.8, "kNm"),
    "floor beam N": ("beam 1.", ("axial",), 495.5, 464.8, "kN"),
}
# Near collapse and significant damage, in mrad.
_CHORD_ROTATIONS = (
    *((43.41, 32.48), (51.88, 38.91), (75.28, 56.46), (49.06, 36.79), (92.35, 69.26)),
    *((50.86, 38.15), (65.78, 49.33), (53.79, 40.34), (69.03, 51.77), (51.90, 38.93)),
    *((55.49, 41.62), (68.70, 51.52), (52.27, 39.20)),
)


def _designed(preset, **tables):
    inputs = expand_preset({"frame": {"preset": f"innoseis-{preset}"}, **tables})
    return design_frame(FrameInputs.model_validate(inputs))


def arithmetic() -> Iterator[Row]:
    for pattern, (oscillator, _, period, target) in _HALL.items():
        ours = oscillator.target(Site(ag=0.30, ground="B"))
        yield Row(f"hall, {pattern}: T*", period, oscillator.period, "s", 0.01)
        yield Row(f"hall, {pattern}: N2 target", target / MM, ours / MM, "mm", 0.01)

    concrete = ConcreteSettings(fc_mpa=0.85 * 44.6, fy_mpa=486.6, confidence_factor=1.35)
    for quantity, published, ours in (
        ("Ec", 32808, concrete_modulus(concrete.mean.fc)),
        ("fc in ductile checks", 28.07, concrete.ductile.fc),
        ("fc in brittle checks", 18.71, concrete.brittle.fc),
        ("fy in ductile checks", 360.5, concrete.ductile.fy),
        ("fy in brittle checks", 313.4, concrete.brittle.fy),
    ):
        yield Row(f"Correggio: {quantity}", published, ours / MPA, "MPa", 0.015)
    for ultimate, published in _CHORD_ROTATIONS:
        ours = en1998_3.significant_damage_rotation(ultimate)
        yield Row(f"Correggio: significant damage, of {ultimate}", published, ours, "mrad", 0.015)
    yield from _sscd("A", 12, 3500, (48.24, 11.34), (151.10, 3.13, 318.42, 17.89))
    yield from _sscd("B", 10, 4000, (34.25, 6.08), (104.88, 3.06, 210.55, 20.45))


def _sscd(name, diameter, length, stiffnesses, published) -> Iterator[Row]:
    cables = 196 * 2 * np.pi * diameter**2 / 4 / length
    device = Sscd(
        cable_diameter_mm=diameter,
        cable_length_mm=length,
        pretension=0.4,
        stiffness_ratio=stiffnesses[0] / cables,
        alpha=stiffnesses[1] / stiffnesses[0],
    ).sized(Duty())
    ours = (
        ("Fy", device.pretension, "kN"),
        ("dy", device.opening_stroke / MM, "mm"),
        ("Fu", device.cable_yield_force, "kN"),
        ("du", device.yield_stroke / MM, "mm"),
    )
    for value, (quantity, mine, unit) in zip(published, ours, strict=True):
        yield Row(f"Correggio, SSCD {name}: {quantity}", value, mine, unit, 0.015)


def _with_probes(model):
    """A check that cannot fail makes the pushover keep the forces that it reads."""
    terms = tuple(
        (element.name, part, 0.0)
        for start, parts, *_ in _FORCES.values()
        for element in model.elements
        for part in parts
        if element.name.startswith(start)
    )
    probe = ForceCheck("probe", 1, terms, Resistance(1.0), Resistance(1.0))
    return replace(model, checks=(*model.checks, probe))


def hall() -> Case:
    frame, stiff = _designed("hall"), _designed("hall", concrete={"stiffness_ratio": 0.5})
    rows = [
        Row("period", 0.449, frame.summary.design_period, "s", 0.15),
        Row("period, with half of the gross stiffness", 0.449, stiff.summary.design_period, "s"),
    ]
    figure = Figure(figsize=(4.6, 3.4), layout="constrained")
    axes, model = figure.subplots(), _with_probes(frame.model)
    for place, (pattern, (oscillator, last, _, target)) in enumerate(_HALL.items()):
        curve, factor = engine.pushover(model, pattern), oscillator.participation
        roof = curve.roof_displacement
        strength = float(np.interp(factor * last, roof, np.maximum.accumulate(curve.shear)))
        rows.append(Row(f"{pattern}: strength", factor * oscillator.yield_force, strength, "kN"))
        for quantity, (start, parts, *published, unit) in _FORCES.items():
            ours = max(
                abs(np.interp(target, roof, forces))
                for name, forces in curve.forces.items()
                if name.startswith(start) and name.endswith(parts)
            )
            rows.append(Row(f"{pattern}: {quantity}", published[place], float(ours), unit))
        corners = np.array([[0, oscillator.yield_displacement, last], [0, 1, 1]]) * factor
        axes.plot(roof, curve.shear, color=f"C{place}", label=pattern)
        axes.plot(corners[0], corners[1] * oscillator.yield_force, "--", color=f"C{place}")
    axes.set(xlabel="roof displacement (m)", ylabel="base shear (kN)", xlim=(0, 0.3), ylim=0)
    axes.legend(frameon=False)
    return Case(
        "A hall retrofitted with CBF-MB",
        INNOSEIS_RETROFIT,
        "Preset `innoseis-hall`. Its concrete columns have our default stiffness, the secant to "
        "yield, which is near that of the source's pushover hinge (600 kNm at 0.015 rad). The "
        "source's linear model states half of the gross stiffness: that misses its own period, and "
        "stands here too. Periods are tension-only, as the source's. Forces are read at the "
        "published target displacements, and strength within the published curve's reach. "
        "The source's own bars and floor ties are unknown; our floors are rigid diaphragms.",
        rows,
        [Plot("hall", "Our curves, and the published idealisations dashed.", figure)],
    )


def bagnoli() -> Case:
    summary = _designed("bagnoli").summary
    plates = {device.storey: device.sizes["plates"] for device in summary.devices}
    return Case(
        "TRSH plates for the Bagnoli frame",
        INNOSEIS_RETROFIT,
        "Preset `innoseis-bagnoli`. The plan, and so the mass, is ours, so this is a comparison "
        "and no check. The source sizes for the frame to stay elastic at significant damage; we "
        "size for N2 at that limit state, with like overstrengths in both storeys.",
        [Row(f"plates on one side, storey {n}", count, plates[n]) for n, count in ((1, 4), (2, 2))],
    )


def run() -> Iterator[Case]:
    yield Case(
        "Arithmetic of the retrofit studies",
        INNOSEIS_RETROFIT,
        "The source gives no bars or heights for Correggio's columns, so only the step from near "
        "collapse to significant damage can be checked. Its two SSCDs fit their tables only with "
        "the cables' diameters swapped and read as 12 and 10 mm. The length of A's cables and its "
        "open stiffness, which is misprinted, follow from its points, so its du and Fu are no "
        "independent check. The TRSH, FUSEIS and brace rows stand with those devices.",
        list(arithmetic()),
    )
    yield hall()
    yield bagnoli()
