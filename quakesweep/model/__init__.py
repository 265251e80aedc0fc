"""A planar model as frozen, hashable data."""

from quakesweep.model.elements import Beam, Element, FibreTruss, Node, Spring, Truss
from quakesweep.model.flexibility import split_flexibility
from quakesweep.model.frame import Damping, Floor, Model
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
from quakesweep.model.watched import (
    ForceCheck,
    Gauge,
    Kind,
    Limits,
    MemberCheck,
    Part,
    Resistance,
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
    "ForceCheck",
    "Gap",
    "Gauge",
    "Kind",
    "Law",
    "Limits",
    "MemberCheck",
    "Model",
    "Multilinear",
    "Node",
    "Parallel",
    "Part",
    "Pinched",
    "Resistance",
    "Smooth",
    "Spring",
    "Truss",
    "split_flexibility",
]
