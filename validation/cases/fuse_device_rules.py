"""The sizing formulas of the FUSEIS devices, the bolted link and the shear panel."""

import math
from collections.abc import Iterator

from quakesweep import sections
from quakesweep.codes import en1993
from quakesweep.devices import bench
from quakesweep.devices.base import INNOSEIS_NEW, INNOSEIS_RETROFIT
from quakesweep.devices.library.bolted_link import BoltedLink, balanced_length, welded
from quakesweep.devices.library.fuseis_beam_link import FuseisBeamLink
from quakesweep.devices.library.fuseis_bolted_splice import FuseisBoltedSplice
from quakesweep.devices.library.fuseis_pin_link import FuseisPinLink, Pin
from quakesweep.devices.library.fuseis_welded_splice import FuseisWeldedSplice
from quakesweep.devices.library.shear_panel import ShearPanel, plate_thickness
from quakesweep.devices.panel import PanelDemand
from quakesweep.devices.splice import web_plate_resistance
from quakesweep.units import MM
from validation import Case, Row

S235 = sections.steel("S235")


def _row(quantity: str, published: float, ours: float, unit: str, reason: str = "") -> Row:
    return Row(quantity, published, ours, unit=unit, tolerance=0.015, reason=reason)


def beam_links() -> Iterator[Row]:
    large, small = (FuseisBeamLink().beam(bench.rolled(name), 2.1) for name in ("HEA260", "HEA200"))
    column = en1993.plastic_moment(bench.rolled("HEB400"), sections.steel("S355"))
    lever = large.section.depth - large.section.flange_thickness
    yield _row("HEA260: plastic moment", 216, en1993.plastic_moment(large.section, S235), "kNm")
    yield _row("HEB400: plastic moment", 1147, column, "kNm")
    yield _row("HEA260 link: axial resistance", 1355, large.axial_resistance, "kN")
    yield _row("HEA200 link: axial resistance", 841, small.axial_resistance, "kN")
    yield _row("HEA260 link: shear resistance", 259, large.shear_resistance, "kN")
    yield _row("HEA260 link: moment at 0.61 of it", 137, large.moment_resistance(0.61), "kNm")
    yield _row("HEA260 link: flange force at the cut", 605, large.plastic_moment / lever, "kN")


def retrofit_links() -> Iterator[Row]:
    """The printed moments hold a factor of 1.25 on the yield stress."""
    device = FuseisBeamLink(cut_start_ratio=0.5, cut_length_ratio=0.65)
    link = device.beam(bench.rolled("IPE500"), 2.0)
    yield _row("IPE500: moment", 644.5, 1.25 * en1993.plastic_moment(link.section, S235), "kNm")
    yield _row("IPE500: moment at the cut", 462.5, 1.25 * link.plastic_moment, "kNm")
    yield _row("radius of the cut", 0.35, link.cut_radius, "m")
    yield _row("between the cuts", 1.48, link.hinge_spacing, "m")
    elastic = link.cut_inertia(1.0) / (link.section.depth / 2)
    yield _row("shape factor at the cut", 1.18, link.plastic_moment / S235.fy / elastic, "")
    for name, moment in (("HEM700", 3623), ("HEM800", 4293)):
        ours = 1.25 * en1993.plastic_moment(bench.rolled(name), sections.steel("S275"))
        yield _row(f"{name}: moment", moment, ours, "kNm")


def pin_links() -> Iterator[Row]:
    pins = {size: Pin(size * MM, 0.3, S235) for size in (90, 80, 65)}
    yield _row("90 mm pin: axial resistance", 1495.0, pins[90].axial_resistance, "kN")
    for size, shear in ((90, 863.14), (65, 450.21)):
        yield _row(f"{size} mm pin: shear resistance", shear, pins[size].shear_resistance, "kN")
    for size, moment in ((90, 28.2), (80, 19.98)):
        yield _row(f"{size} mm pin: plastic moment", moment, pins[size].plastic_moment, "kNm")
    yield _row("90 mm pin: shear in the mechanism", 188.0, pins[90].yield_shear, "kN")
    yield _row("90 mm pin: moment at the stub", 37.6, pins[90].moment_at(0.4), "kNm")
    yield _row("90 mm pin: moment at the column", 145.7, pins[90].moment_at(1.55), "kNm")
    link = FuseisPinLink(diameter_mm=(90,)).at_link(bench.link("HEA260", 1.55, 0.0))
    yield _row("90 mm pin: full diameter", 105, link.bar.diameter / MM, "mm")
    yield _row("rotation at 55.5 mm of drift", 0.09245, link.rotation(55.5 / 4000, 2.0), "rad")


def splices() -> Iterator[Row]:
    beam, bolted, device = bench.rolled("IPE450"), FuseisBoltedSplice(), FuseisWeldedSplice()
    plate = bolted.plate(beam, 8 * MM)
    needed = plate.thickness * 150 / bolted.resistance(plate).hogging
    yield _row("bolted: lever arm", 561.5, plate.lever / MM, "mm")
    yield _row("bolted: plate area for 150 kNm", 1307, needed * plate.width / MM**2, "mm2")
    yield _row("bolted: its thickness", 7.7, needed / MM, "mm")
    yield _row("bolted: free length", 126, plate.free_length / MM, "mm")
    plates = {size: device.plate(beam, size * MM) for size in (12, 10, 8)}
    yield _row("welded: plate force at 239 kNm", 420, 239 / plates[12].lever, "kN")
    for size, moment in ((12, 273), (10, 227), (8, 163)):
        hogging = device.resistance(plates[size]).hogging
        yield _row(f"welded, 170 x {size}: hogging resistance", moment, hogging, "kNm")
    yield _row("welded: overstrength", 1.15, device.resistance(plates[12]).hogging / 237, "")
    yield _row("welded: web plates", 369, web_plate_resistance(0.17, 8 * MM, S235.fy), "kN")


def bolted_links() -> Iterator[Row]:
    published = {
        (490, 260, 20, 8): 1735,
        (440, 230, 20, 7): 1357,
        (390, 200, 20, 6): 1024,
        (330, 210, 16, 5): 725,
        (250, 190, 14, 4): 434,
    }
    device = BoltedLink()
    links = [device.at_link(bench.link(welded(*sizes), 0.9, 0.0)) for sizes in published]
    for link, shear in zip(links, published.values(), strict=True):
        yield _row(f"{link.link.section.name}: shear on the end plate", shear, link.capacity, "kN")
    moment = float(links[0].sizes["end_plate_moment_kNm"])
    yield _row("the first: moment on the end plate", 781, moment, "kNm")
    longest = device.length_ratio * balanced_length(links[0].link.section)
    yield _row("the first: length", 0.9, longest, "m")
    yield _row("Omega, from 1.96", 2.45, 1.96 * links[0].capacity / links[0].ultimate, "")


def shear_panels() -> Iterator[Row]:
    """The source sizes a plate as 1.56 times as strong as a tension diagonal of a given area."""
    for area, thickness in ((3200, 2.0), (2376, 1.5)):
        shear = 1.56 * area * MM**2 * S235.fy * 3 / 5
        ours = plate_thickness(shear, S235.fy, 3.0, math.radians(40))
        yield _row(f"plate for a diagonal of {area} mm2", thickness, ours / MM, "mm")
    walls = {
        size: ShearPanel(thickness_mm=(size,)).as_wall(PanelDemand(1, 8.0, 4.0))
        for size in (2.0, 1.5, 1.2)
    }
    for size, inertia in ((2.0, 53_000), (1.5, 40_000)):
        ours = walls[size].least_inertias(None)[0] * 1e8
        yield _row(f"least inertia of a post, {size} mm plate", inertia, ours, "cm4")
    beam = walls[1.5].least_inertias(walls[1.2])[1] * 1e8
    yield _row("least inertia of a beam, 1.5 to 1.2 mm", 1900, beam, "cm4")


def run() -> Iterator[Case]:
    yield Case(
        "FUSEIS links: sizing rules",
        INNOSEIS_NEW,
        "The resistances of the beam links and pin links of the two case studies.",
        [*beam_links(), *pin_links()],
    )
    yield Case(
        "FUSEIS beam links in a retrofit",
        INNOSEIS_RETROFIT,
        "The links and columns of the hotel on Rhodes. The printed moments hold an unstated factor "
        "of 1.25 on the yield stress, which is applied here too.",
        list(retrofit_links()),
    )
    yield Case(
        "FUSEIS beam splices: sizing rules",
        INNOSEIS_NEW,
        "Plates under an IPE450. The source prints a hogging resistance for the 8 mm plate that is "
        "10 % under its plastic one, without a reason. Its own rule for the free length gives "
        "that: a plate so slender buckles before it yields.",
        list(splices()),
    )
    yield Case(
        "Bolted links and shear panels: sizing rules",
        INNOSEIS_NEW,
        "The panels' width is not printed; 3 m reproduces the source's tables.",
        [*bolted_links(), *shear_panels()],
    )
