"""The worked numbers of the INNOSEIS brace and apex devices, from our adapters."""

import math
from collections.abc import Iterator

import numpy as np

from quakesweep.devices import BraceDemand, Duty, Overstrength
from quakesweep.devices.base import INNOSEIS_NEW, INNOSEIS_RETROFIT
from quakesweep.devices.library.cbf_mb import CbfMb, buckling_factor, welded
from quakesweep.devices.library.inerd_pin import InerdPin
from quakesweep.devices.library.inerd_u import InerdU
from quakesweep.devices.library.mssh import Mssh
from quakesweep.devices.library.sscd import Sscd
from quakesweep.devices.library.trsh import PlateShape, Trsh
from quakesweep.engine import exercise
from quakesweep.sections import section, steel
from quakesweep.units import MM
from validation import Case, Row

Rows = Iterator[tuple[str, float, float, str]]
"""Quantity, published value, ours and the unit."""

TOLERANCE = 0.015
_COS_45 = math.sqrt(0.5)


def _pin() -> Rows:
    pin = InerdPin(width_mm=60, depth_mm=50).pin(Duty())
    yield "INERD pin 60 x 50: yield force", 276, pin.yield_force, "kN"
    yield "INERD pin 60 x 50: ultimate force", 554, pin.ultimate_force, "kN"


def _u_plate() -> Rows:
    angle, force = math.atan(4 / 8), 103.8
    margins = Overstrength(applies=True, material=1.0, hardening=1.0)
    demand = BraceDemand(
        section("HEA140"), steel("S355"), 1, math.hypot(8, 4), angle, force, margins
    )
    brace = InerdU().at_brace(demand)
    yield "INERD U: specimen chosen", 9, float(brace.sizes["specimen"]), ""
    yield "INERD U: Omega of storey 1", 1.84, brace.capacity.tension / 1.1 / 130.0, ""
    yield "INERD U: design force of the brace", 262.8, brace.capacity.compression, "kN"


def _modified_braces() -> Rows:
    device = CbfMb(middle_length_mm=180, middle_width_mm=36, middle_web_mm=14)
    length = math.hypot(2, 2)
    brace = device.brace(welded(85, 6, 150, 5), length)
    sized, name = device.sized(brace, length), "CBF-MB office"
    yield f"{name}: reduced area", 17.7, brace.reduced.area * 1e4, "cm2"
    yield f"{name}: middle area", 25.3, brace.middle_area * 1e4, "cm2"
    yield f"{name}: reduced modulus", 22.6, brace.reduced.weak.plastic_modulus * 1e6, "cm3"
    yield f"{name}: mu, from the printed ratios", 1.497, buckling_factor(3.639, 0.120), ""
    yield f"{name}: tension resistance", 396.1, sized.resistance.tension, "kN"
    connection = device.overstrength * sized.resistance.tension
    yield f"{name}: connection force", 545, connection, "kN"
    yield from _hall(1, 5.85, 3.0, 1.07, (110, 8, 140, 6), 22)
    yield from _hall(2, 5.30, 2.86, 1.0, (90, 8, 140, 4), 16)


_HALL = {
    "middle area": (37.2, 28.8, "cm2"),
    "middle modulus": (23.3, 15.4, "cm3"),
    "inertia ratio": (0.1179, 0.1368, ""),
    "mu": (1.403, 1.379, ""),
    "slenderness": (1.714, 1.904, ""),
    "chi": (0.255, 0.213, ""),
    "tension resistance": (581.9, 447.6, "kN"),
    "buckling resistance": (148.4, 95.3, "kN"),
    "connection force": (800.1, 615.5, "kN"),
}
# Elongation in mm and force in kN, of the lower brace. Its last point in compression is misprinted.
_HALL_ENVELOPE = (
    ((4.23, 611), (46.5, 644.6), (55.0, 488.8), (59.2, 488.8)),
    ((-1.08, -155.8), (-3.24, -77.9), (-8.64, -46.7), (-15.1, -31.2)),
)


def _hall(
    stack: int, height: float, pins: float, reduced: float, plates: tuple[int, ...], web: int
) -> Rows:
    length = math.hypot(4.8, height) / 2
    device = CbfMb(
        length_share=pins / (2 * length),
        reduced_share=reduced / pins,
        middle_length_mm=200,
        middle_width_mm=40,
        middle_web_mm=web,
        strength_factor=1.0,
    )
    brace = device.brace(welded(*plates), length)
    sized, name = device.sized(brace, length), f"CBF-MB hall, stack {stack}"
    ours = (
        brace.middle_area * 1e4,
        brace.middle_modulus * 1e6,
        brace.inertia_ratio,
        brace.buckling_factor,
        brace.slenderness,
        brace.buckling_reduction,
        *sized.resistance,
        sized.capacity.tension,
    )
    for (quantity, (*published, unit)), value in zip(_HALL.items(), ours, strict=True):
        yield f"{name}: {quantity}", published[stack - 1], value, unit
    for side in _HALL_ENVELOPE if stack == 1 else ():
        forces = exercise(sized.buckling().law, MM * np.array(side)[:, 0])
        for (at, published_force), force in zip(side, forces, strict=True):
            yield f"{name}: force at {at:g} mm", published_force, float(force), "kN"


def _sscd() -> Rows:
    # Its stiffnesses follow from parts that are not listed, so they are inputs here too.
    for floors, diameter, closed, opened, beta, published in (
        ("1 to 3", 22, 144.658, 28.886, 0.181, (634.82, 4.388, 938.765, 115.2, 480)),
        ("4", 12, 48.237, 9.588, 0.407, (188.87, 3.9155, 294.295, 76.8, 320)),
    ):
        cables = 196 * 2 * math.pi * diameter**2 / 4 / 3500
        device = Sscd(
            cable_diameter_mm=diameter,
            cable_length_mm=3500,
            stiffness_ratio=closed / cables,
            alpha=opened / closed,
            beta=beta,
        ).sized(Duty())
        ours = (
            ("pretension", device.pretension, "kN"),
            ("stroke at opening", device.opening_stroke / MM, "mm"),
            ("force when the cables yield", device.cable_yield_force, "kN"),
            ("yield force of the bars", device.bar_force, "kN"),
            ("area of the bars", device.bar_area / MM**2, "mm2"),
        )
        for value, (quantity, mine, unit) in zip(published, ours, strict=True):
            yield f"SSCD, floor {floors}: {quantity}", value, mine, unit
    yield "SSCD: stroke when the cables yield", 14.91, device.yield_stroke / MM, "mm"


def _trsh() -> Rows:
    first = Trsh().fuse(Duty(2777.1 / 2))
    yield "TRSH: plates for the first base shear", 37, float(first.sizes["plates"]), ""
    final = Trsh(plates=17).fuse(Duty())
    yield "TRSH: Omega of storey 2", 1.72, final.envelope[0][1] / (654.2 / 1.32), ""
    yield "TRSH: ultimate force of 17 plates", 1003, final.peaks.tension, "kN"
    shape = PlateShape()
    plate = shape.plate
    yield "TRSH plate: yield force", 47.8, plate.yield_force, "kN"
    yield "TRSH plate: stroke", 35.7, plate.stroke / MM, "mm"
    tilted = plate.yield_force * (1 + shape.membrane_gain(plate.stroke))
    yield "TRSH plate: force at that stroke, before hardening", 49.6, tilted, "kN"
    stiffness = PlateShape(head_mm=50).plate.stiffness
    yield "TRSH plate: stiffness, with the printed head of 50 mm", 8227.1, stiffness, "kN/m"


def _mssh() -> Rows:
    first = Mssh().fuse(Duty(2380.3 / (4 * _COS_45)))
    yield "MSSH: crescents for the first base shear", 11, float(first.sizes["crescents"]), ""
    final = Mssh(elements=10).fuse(Duty())
    yield "MSSH: strength of 10 crescents", 1035, final.envelope[0][1], "kN"
    yield "MSSH: their stiffness", 75_690, final.stiffness, "kN/m"
    pair = Mssh(elements=2, yield_force=115.5, stiffness=4714.3).fuse(Duty())
    (near, strength), (far, ultimate) = pair.envelope
    yield "MSSH pair: yield force", 231, strength, "kN"
    yield "MSSH pair: stiffness", 9430, pair.stiffness, "kN/m"
    yield "MSSH pair: stiffness after yield", 287, (ultimate - strength) / (far - near), "kN/m"
    yield "MSSH pair: design force of the brace", 320, pair.delivered.compression, "kN"


def rows() -> list[Row]:
    parts = (_pin(), _u_plate(), _modified_braces(), _sscd(), _trsh(), _mssh())
    return [Row(*row, TOLERANCE) for part in parts for row in part]


def run() -> Iterator[Case]:
    yield Case(
        "Sizing of the brace and apex devices",
        f"{INNOSEIS_NEW}; {INNOSEIS_RETROFIT}",
        "Each device is given the published dimensions or forces. The office's modified brace has "
        "a printed inertia ratio of 0.120, where its plates give 0.132, so its slenderness and "
        "buckling resistance are left out: the hall's are checked instead.",
        rows(),
    )
