"""The dual eccentrically braced frames of the ReLUIS report."""

import tempfile
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from quakesweep import Study, engine
from quakesweep.archetypes.builder import DIAPHRAGM_FACTOR
from quakesweep.components.links import RELUIS
from quakesweep.model import Beam
from validation import Case, Plot, Row

RECORDS = 10
_DIAPHRAGM = (
    "Our slab keeps the floor beams from stretching, and the light IPE300 of this frame is in its "
    "load path. The report mentions no diaphragm; the next row shows bare beams."
)


class Frame(NamedTuple):
    """HEB sizes from the ground up, then the published results."""

    links: str
    brace: str
    outer: str
    inner: str
    braced: tuple[str, ...]
    multiplier: float
    period: float
    collapse: float


_FOUR, _SIX = "240 200 180 140", "240 240 220 200 160 140"
FRAMES = {
    "K-4": Frame(_FOUR, "323.9x20", "280", "280", ("260",), 2.2263, 1.00, 1.36),
    "D-4": Frame(
        _FOUR, "323.9x20", "260", "260", ("340 340 280 240", "400 400 340 340"), 2.1652, 1.01, 1.24
    ),
    "V-4": Frame("160 140 140 140", "323.9x20", "260", "260", ("360",), 1.7719, 1.00, 0.97),
    "Y-4": Frame(
        "300 300 240 180",
        "244.5x20",
        "260 260 260 240",
        "280 260 260 260",
        ("400 360 340 260",),
        2.341,
        1.01,
        1.48,
    ),
    "K-6": Frame(
        _SIX,
        "355.6x16",
        "300 300 300 300 300 240",
        "300 300 300 300 300 260",
        ("280",),
        2.1428,
        1.38,
        0.99,
    ),
    "D-6": Frame(
        _SIX,
        "355.6x16",
        "280",
        "280",
        ("500 450 400 400 340 260", "550 500 450 450 450 400"),
        2.1009,
        1.42,
        0.99,
    ),
}
_LENGTHS = {"k": 1.2, "d": 1.2, "v": 0.6, "y": 0.7}
# The force on the first floor, in kN. That on floor k is k times as large.
_FIRST_FORCE = {4: 96.097, 6: 50.643}


def study(name, *, as_published=True):
    """With the report's assumptions: centre lines, nominal strengths and short links."""
    frame, layout, storeys = FRAMES[name], name[0].lower(), int(name[-1])

    def sizes(listed):
        return [f"HEB{size}" for size in listed.split() * (storeys // len(listed.split()))]

    lines = (frame.outer, frame.inner, frame.braced[0], frame.braced[-1], frame.inner, frame.outer)
    beams = ["IPE300"] * storeys if layout == "y" else sizes(frame.links)
    return {
        "frame": {"preset": "reluis-ebf", "storeys": storeys},
        "links": {
            "layout": layout,
            "length": _LENGTHS[layout],
            "hardening": "reluis" if as_published else "richards-uang",
        },
        "members": {
            "links": sizes(frame.links),
            "braces": f"CHS{frame.brace}",
            "beams": [["IPE330", "IPE270", beam, "IPE270", "IPE330"] for beam in beams],
            "columns": [list(row) for row in zip(*map(sizes, lines), strict=True)],
        },
        "design": {
            "method": "given",
            "analysis": "lateral-force",
            "base_shear": _FIRST_FORCE[storeys] * storeys * (storeys + 1) / 2,
            "material_overstrength": 1.0,
            "hardening_factor": 1.0,
        },
        "model": {"joint_zones": False, "strength_factor": 1.0},
    }


def design(tables):
    (case,) = Study.load(tables).design()
    return case.frame


def multiplier(frame):
    return frame.summary.tpmc.base_shear / frame.summary.design_base_shear


def period(model):
    return float(engine.modal_analysis(model).first_order_periods[0])


def bare(model):
    """With floor beams that stretch as bare steel does."""

    def stretching(element):
        if not isinstance(element, Beam) or model.direction(element)[1]:
            return element
        return replace(element, axial_rigidity=element.axial_rigidity / DIAPHRAGM_FACTOR)

    return replace(model, elements=tuple(map(stretching, model.elements)))


def _collapse_intensities(name):
    analyses = {"records": {"count": RECORDS}, "ida": {"mode": "capacity", "scaling": "record"}}
    with tempfile.TemporaryDirectory() as out:
        cube = Study.load(study(name) | analyses).run(out, workers=1, progress=False)
        return cube["collapse_intensity"].load()


def elastic_and_plastic():
    rows, figure = [], Figure(figsize=(10, 5.5), layout="constrained")
    for panel, (name, published) in zip(figure.subplots(2, 3).flat, FRAMES.items(), strict=True):
        frame, usual = design(study(name)), design(study(name, as_published=False))
        rows += [
            Row(f"{name}: T1", published.period, period(frame.model), "s", 0.10, _DIAPHRAGM),
            Row(
                f"{name}: T1 without a diaphragm", published.period, period(bare(frame.model)), "s"
            ),
            Row(f"{name}: collapse multiplier", published.multiplier, multiplier(frame), "", 0.06),
            Row(
                f"{name}: the same, with links that can yield in bending",
                published.multiplier,
                multiplier(usual),
                reason="The report takes every link as short, but at 1.2 m those up to HEB220 are "
                "not. The default law lets them yield in bending first.",
            ),
        ]
        plastic = study(name)
        plastic["model"]["hinges"] = "elastic-plastic"
        settings = engine.PushoverSettings(roof_drift=0.05, steps=150)
        curve = engine.pushover(design(plastic).model, "triangular", settings)
        reach, shear = curve.roof_displacement, frame.summary.design_base_shear
        # The report's slopes, per metre.
        line = published.multiplier - {"4": 0.5539, "6": 0.4851}[name[-1]] * reach
        panel.plot(reach, line, color="0.6", label="published line")
        panel.plot(reach, curve.shear / shear, color="C3", label="our pushover")
        panel.set(title=name, ylim=(0, 2.5))
    figure.supxlabel("roof displacement, m")
    figure.supylabel("load multiplier")
    figure.axes[0].legend(frameon=False)
    return Case(
        "Dual eccentric frames: periods and mechanisms",
        RELUIS,
        """The preset `reluis-ebf` with the published sections, on centre lines and at nominal
        strengths. The report gives neither the unbraced spans nor the beams' loads: we take five
        bays of 6 m, and a strip of 1 m on the beams. The multiplier is that of TPMC's global
        mechanism, with the columns' moments reduced for axial force. With that reduction K-6 fails
        our TPMC check against partial mechanisms, and its pushover falls more steeply.""",
        rows,
        [Plot("pushover", "Elastic-plastic pushovers and the published mechanism lines.", figure)],
    )


def collapse():
    found = {name: _collapse_intensities(name) for name in FRAMES}
    names = ", ".join(map(str, found["K-4"]["record"].values))
    return Case(
        "Dual eccentric frames: collapse intensities",
        RELUIS,
        f"""Mean Sa(T1) at which a link reaches a plastic rotation of 0.14 rad, with 5 % damping.
        **The records differ**, so this is a comparison without a target: the mean of ten records
        is itself uncertain by about a tenth. Ours are {names} of the FEMA P695 far-field set: both
        components of Northridge (MUL, LOS), Duzce (BOL), Hector Mine (HEC) and Imperial Valley
        (H-DLT). The report's are Victoria CHI102, Coalinga H-SCN045, Kobe KAK000, Spitak GUK000,
        Northridge SCR000, Imperial Valley H-AGR003, Palm Springs H08000, Santa Barbara SBA132,
        Friuli B-BUI000 and Irpinia A-CTR000.""",
        [
            Row(name, FRAMES[name].collapse, float(np.mean(intensities.values)), "g")
            for name, intensities in found.items()
        ],
    )


def run():
    return [elastic_and_plastic(), collapse()]
