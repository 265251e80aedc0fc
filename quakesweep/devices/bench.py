"""Typical demands, for sizing a device's specimen outside any frame."""

from quakesweep import sections
from quakesweep.devices.base import Fidelity, Overstrength
from quakesweep.devices.beam_end import BeamEndDemand, Moments
from quakesweep.devices.link import LinkDemand
from quakesweep.sections import ISection

MARGINS = Overstrength(applies=True, material=1.25, hardening=1.1)
FIDELITY = Fidelity("deteriorating", 1.25)


def beam_end(moment: float, span: float = 8.0) -> BeamEndDemand:
    """The IPE450 of the INNOSEIS office building, under the same moment in both senses."""
    beam, steel = rolled("IPE450"), sections.steel("S275")
    return BeamEndDemand(beam, steel, 1, MARGINS, lambda _: Moments(moment, moment), span)


def link(section: ISection | str, length: float, shear: float) -> LinkDemand:
    shape = rolled(section) if isinstance(section, str) else section
    return LinkDemand(shape, sections.steel("S355"), 1, length, MARGINS, shear, shear * length / 2)


def rolled(name: str) -> ISection:
    section = sections.section(name)
    assert isinstance(section, ISection)
    return section
