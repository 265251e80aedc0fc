"""Collapse margins, fragility and risk, as functions of arrays and cubes. No solver is needed."""

from quakesweep.assessment.margins import assess
from quakesweep.assessment.p695 import (
    acceptable_acmr,
    collapse_probability,
    spectral_shape_factor,
    total_uncertainty,
)
from quakesweep.assessment.settings import P695Settings

__all__ = [
    "P695Settings",
    "acceptable_acmr",
    "assess",
    "collapse_probability",
    "spectral_shape_factor",
    "total_uncertainty",
]
