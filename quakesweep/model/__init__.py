"""A planar model as frozen, hashable data."""

from quakesweep.model.elements import Beam, Element, Node, Spring, Truss
from quakesweep.model.flexibility import split_flexibility
from quakesweep.model.frame import Damping, Floor, Gauge, Limits, Model, Part
from quakesweep.model.laws import (
    PINNED,
    Backbone,
    Bilinear,
    Breakable,
    Deteriorating,
    Elastic,
    Gap,
    Law,
    Multilinear,
    Parallel,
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
    "Spring",
    "Truss",
    "split_flexibility",
]
