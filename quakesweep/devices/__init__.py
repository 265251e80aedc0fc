"""Dissipative devices: their inputs, sizing, laws and limits. A device declares, a frame hosts."""

from quakesweep.devices.base import (
    THESIS,
    Behaviour,
    Device,
    Fidelity,
    HingeLaw,
    Overstrength,
    Sized,
    Slot,
)
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.devices.library.conventional import Conventional
from quakesweep.devices.registry import CONVENTIONAL, AnyDevice, catalogue, register

__all__ = [
    "CONVENTIONAL",
    "THESIS",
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
    "Sized",
    "Slot",
    "catalogue",
    "register",
]
