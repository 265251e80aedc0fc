"""The worked examples of a lecture on steel design to EN 1998-1:2004."""

import math
from collections.abc import Iterator

import numpy as np

from quakesweep import sections
from quakesweep.archetypes import FrameInputs
from quakesweep.archetypes.steel.frame import Building
from quakesweep.codes import Site, en1993
from quakesweep.components.links import Link
from quakesweep.design import Rules, System
from quakesweep.design.seismic import stability_coefficients
from quakesweep.devices import BeamEndDemand, BraceDemand, Conventional, Moments
from quakesweep.sections import ISection, SteelProperties
from quakesweep.units import MM, G
from validation import Case, Row
from validation.cases._thesis import build

_STEEL = sections.steel("S355")
_HEIGHT = 2.9

# Storey drifts in mm, storey shears in kN, and theta.
_ANALYSES = {
    "lateral forces": (
        (33, 54, 52, 44, 33, 21),
        (586.0, 558.1, 502.3, 418.6, 307.0, 167.5),
        (0.100, 0.141, 0.122, 0.093, 0.062, 0.037),
    ),
    "modal": (
        (22, 35, 33, 27, 20, 12),
        (396.2, 369.7, 326.8, 276.7, 215.6, 130.6),
        (0.099, 0.137, 0.118, 0.086, 0.054, 0.027),
    ),
}

_ROUNDED = "The lecture prints its drifts in whole millimetres."


def run() -> Iterator[Case]:
    yield Case(
        "Eurocode 8 (2004): a lecture's worked examples",
        "Plumier, Degee and Somja, lecture on the seismic design of steel structures to Eurocode 8",
        "Every valid row that quakesweep has a counterpart for. Bolts, welds, plates and slabs are "
        "left out, since it does not design connections. Theta and the capacity-design forces "
        "start from the lecture's own displacements and forces.",
        list(rows()),
    )


def rows() -> Iterator[Row]:
    for example in (_moment_frame, _stability, _resistances, _composite_frame, _bracing):
        for quantity, published, ours, unit in example():
            reason = _ROUNDED if example is _stability else ""
            yield Row(quantity, published, float(ours), unit, 0.015, reason)


Line = tuple[str, float, float, str]


def _moment_frame() -> Iterator[Line]:
    summary = build(
        {
            "frame": {"archetype": "mrf", "storeys": 6, "storey_height": _HEIGHT, "bays": [8] * 3},
            "loads": {"floor_masses": [85.0] * 6},
            "site": {"ag": 2.0 / G, "ground": "B"},
            "members": {"beams": "IPE500", "columns": "HEM340"},
            "design": {
                "check_by": "ec8",
                "ductility_class": "DCM",
                "analysis": "lateral-force",
                "period": "code",
                "torsion_factor": 1.3,
            },
        }
    ).summary
    yield "1: code period", 0.72, summary.code_period, "s"
    yield "1: base shear with torsion", 586, summary.design_base_shear, "kN"
    forces = -np.diff([storey.shear for storey in summary.storeys], append=0.0)
    for floor, published in enumerate((27.9, 55.8, 83.7, 111.6, 139.5, 167.5)):
        yield f"1: force on floor {floor + 1}", published, forces[floor], "kN"


def _stability() -> Iterator[Line]:
    for name, (drifts_mm, shears, published) in _ANALYSES.items():
        drifts = np.array(drifts_mm) * MM / _HEIGHT
        thetas = stability_coefficients(np.full(6, 850.0), drifts, np.array(shears))
        for storey, theta in enumerate(published):
            yield f"1: theta of storey {storey + 1}, {name}", theta, thetas[storey], ""


def _rules() -> Rules:
    inputs = FrameInputs.model_validate(
        {"frame": {"archetype": "mrf"}, "design": {"method": "ec8", "ductility_class": "DCM"}}
    )
    factors = (1.5, 4.0, 6.5)
    return Building(inputs, System("moment", factors, factors, factors, 1.3, 1.0, 1.0)).rules


def _resistances() -> Iterator[Line]:
    column, beam = sections.section("HEM340"), sections.section("IPE500")
    assert isinstance(beam, ISection)
    squash = en1993.axial_resistance(column, _STEEL)
    yield "1: column Mpl,y", 1674.89, en1993.plastic_moment(column, _STEEL), "kNm"
    yield "1: column MN,y", 1540, en1993.plastic_moment(column, _STEEL, 0.184 * squash), "kNm"
    yield "1: column Mpl,z", 693, en1993.plastic_moment(column, _STEEL, axis="weak"), "kNm"
    demand = BeamEndDemand(beam, _STEEL, 1, _rules().overstrength, lambda _: Moments(591, 591))
    joint = Conventional().at_beam_end(demand)
    yield "1: beam Mpl", 778.9, joint.resistance.hogging, "kNm"
    yield "1: moment for the connection", 1071, joint.capacity.hogging, "kNm"
    yield "1: shear for the connection", 448, 180.8 + sum(joint.capacity) / 8, "kN"
    yield "1: reduced section Mpl", 537, beam.reduced_modulus(44 * MM) * _STEEL.fy, "kNm"


def _composite_frame() -> Iterator[Line]:
    for ag, period, published in (
        (0.25, 0.727, 1.26),
        (0.1, 0.727, 0.51),
        (0.25, 1.64, 0.56),
        (0.1, 1.35, 0.27),
    ):
        ours = Site(ag=ag, ground="B").design(period, 4.0)
        yield f"2: Sd at {period} s and {ag} g", published, ours, "m/s2"
    factor = _rules().magnification(1.212)
    yield "2: outer column, design moment", 192, -41 + factor * 140, "kNm"
    yield "2: inner column, design moment", 264, 1 + factor * 158, "kNm"
    yield "2: outer column, design compression", 1011, 814 + factor * 118, "kN"
    yield "2: column, design shear", 127.47, 57.54 + factor * 41.8, "kN"


def _bracing() -> Iterator[Line]:
    # The lecture's link resistances fit 345 MPa, although it states 355.
    steel = sections.steel(SteelProperties(fy_mpa=345))
    for name, moment, shear, demand, omega in (
        ("HEB450", 1141, 1182, 950, 1.867),
        ("HEB400", 933, 1011, 824, 1.840),
        ("HEB340", 708, 761, 651, 1.752),
        ("HEB280", 455, 547, 405, 2.028),
    ):
        section = sections.section(name)
        assert isinstance(section, ISection)
        link = Link(section, steel, 0.3, flanges_only=True)
        yield f"3: link {name}, Mp", moment, link.plastic_moment, "kNm"
        yield f"3: link {name}, Vp", shear, link.plastic_shear, "kN"
        yield f"3: link {name}, Omega", omega, link.ultimate_shear / demand, ""
    rules = _rules()
    yield (
        "3: force in a link's diagonal",
        1612,
        47.4 + rules.magnification(1.75) * 1.3 * 495.2,
        "kN",
    )

    # The catalogue has no channels: this tube has the area of the lecture's UPE160, 2170 mm2.
    wall = 6 * MM
    tube = sections.CircularHollow("as UPE160", 2170 * MM**2 / (math.pi * wall) + wall, wall)
    demand = BraceDemand(tube, _STEEL, 1, 6.95, 0.528, 492.0, rules.overstrength)
    brace = Conventional().at_brace(demand)
    yield "3: X brace, NRd", 770, brace.resistance.tension, "kN"
    yield "3: X brace, force for the connection", 1058, brace.capacity.tension, "kN"
