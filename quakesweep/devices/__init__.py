"""Dissipative devices: their inputs, sizing, laws and limits. A device declares, a frame hosts."""

from quakesweep.devices.apex import Apex, ApexDemand, ApexDevice
from quakesweep.devices.base import (
    THESIS,
    Advice,
    Asce7System,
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
from quakesweep.devices.brace import BraceDemand, BraceDevice, Diagonal, Forces
from quakesweep.devices.fuse import ApexFuse, BraceFuse, Duty, Fuse
from quakesweep.devices.joint_fuse import JointFuse
from quakesweep.devices.library.conventional import Conventional
from quakesweep.devices.loops import Flag, Kinematic, Pinching, Rounded
from quakesweep.devices.registry import CONVENTIONAL, AnyDevice, catalogue, load_file, register

__all__ = [
    "CONVENTIONAL",
    "THESIS",
    "Advice",
    "AnyDevice",
    "Apex",
    "ApexDemand",
    "ApexDevice",
    "ApexFuse",
    "Asce7System",
    "BeamEnd",
    "BeamEndDemand",
    "BeamEndDevice",
    "Behaviour",
    "BraceDemand",
    "BraceDevice",
    "BraceFuse",
    "Conventional",
    "Device",
    "Diagonal",
    "Duty",
    "Fidelity",
    "Flag",
    "Forces",
    "Fuse",
    "HingeLaw",
    "JointFuse",
    "Kinematic",
    "Moments",
    "Overstrength",
    "Pinching",
    "Rating",
    "Rounded",
    "Sized",
    "Slot",
    "Specimen",
    "catalogue",
    "load_file",
    "register",
]
