"""Structural systems: from a study's inputs to a designed frame and its model."""

from quakesweep.archetypes.discovery import load_families
from quakesweep.archetypes.inputs import FrameInputs, design_frame
from quakesweep.archetypes.presets import PRESETS, expand_preset
from quakesweep.archetypes.registry import DesignedFrame, catalogue
from quakesweep.design import DesignSummary

__all__ = [
    "PRESETS",
    "DesignSummary",
    "DesignedFrame",
    "FrameInputs",
    "catalogue",
    "design_frame",
    "expand_preset",
]

load_families()
