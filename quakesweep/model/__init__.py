"""A planar model as frozen, hashable data."""

from quakesweep.model.elements import Beam, Element, FibreTruss, Node, Spring, Truss
from quakesweep.model.flexibility import split_flexibility
from quakesweep.model.frame import Damping, Floor, Gauge, Limits, Model, Part
from quakesweep.model.laws import (
    PINNED,
    Backbone,
    Bilinear,
    Breakable,
    Deteriorating,
    Elastic,
    Fatiguing,
    Gap,
    Law,
    Multilinear,
    Parallel,
    Pinched,
    Smooth,
)

__all__ = [
    "PINNED",
    "Backbone",
    "Beam",
    "Bilinear",
    "Breakable",
    "Damping",
    "Deteriorating",
    "Elastic",
    "Element",
    "Fatiguing",
    "FibreTruss",
    "Floor",
    "Gap",
    "Gauge",
    "Law",
    "Limits",
    "Model",
    "Multilinear",
    "Node",
    "Parallel",
    "Part",
    "Pinched",
    "Smooth",
    "Spring",
    "Truss",
    "split_flexibility",
]
