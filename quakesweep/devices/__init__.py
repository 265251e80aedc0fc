"""Dissipative devices: their inputs, sizing, laws and limits. A device declares, a frame hosts."""

from quakesweep.devices.base import (
    THESIS,
    Advice,
    Behaviour,
    Device,
    Fidelity,
    HingeLaw,
    Overstrength,
    Rating,
    Sized,
    Slot,
    Specimen,
)
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.library.conventional import Conventional
from quakesweep.devices.registry import CONVENTIONAL, AnyDevice, catalogue, register

__all__ = [
    "CONVENTIONAL",
    "THESIS",
    "Advice",
    "AnyDevice",
    "BeamEnd",
    "BeamEndDemand",
    "BeamEndDevice",
    "Behaviour",
    "Conventional",
    "Device",
    "Fidelity",
    "HingeLaw",
    "Moments",
    "Overstrength",
    "Rating",
    "Sized",
    "Slot",
    "Specimen",
    "catalogue",
    "register",
]
