"""Small models whose response is known in closed form, and a frame that can collapse."""

import math

import numpy as np

from quakesweep.model import (
    Backbone,
    Beam,
    Damping,
    Deteriorating,
    Elastic,
    Floor,
    Model,
    Node,
    Spring,
    split_flexibility,
)
from quakesweep.records import Record

FIXED = (True, True, True)
MASS, HEIGHT = 100.0, 3.0


def oscillator(law, damping=0.05, p_delta_load=0.0, gauges=()):
    """A mass on one horizontal spring."""
    nodes = (Node("support", 0, HEIGHT, FIXED), Node("mass", 0, HEIGHT, (False, True, True)))
    spring = Spring("spring", "support", "mass", axial=law)
    return Model(nodes, (spring,), (Floor("mass", MASS, p_delta_load),), Damping(damping), gauges)


def stiffness_for(period):
    return MASS * (2 * math.pi / period) ** 2


def elastic_oscillator(period, damping=0.05):
    return oscillator(Elastic(stiffness_for(period)), damping)


def deteriorating(stiffness, moment):
    side = Backbone(moment, 1.1, 0.03, 0.15, 0.4, 0.2)
    return Deteriorating(stiffness, side, side, 1.0, 1.0, 1.0)


def frame(storeys=3, hinge=deteriorating, damping=None, floor_weight=600.0):
    """One 6 m bay with hinges of 250 kNm in the beams, 0.3 m off the axes, and 600 in columns."""
    nodes = [
        Node(f"{level}{side}", x, HEIGHT * level, FIXED if level == 0 else (False,) * 3)
        for level in range(storeys + 1)
        for side, x in (("L", 0.0), ("R", 6.0))
    ]
    column, beam = split_flexibility(6e4, HEIGHT, 3e5), split_flexibility(3e4, 5.4, 2e5)
    members = []
    for level in range(1, storeys + 1):
        for side in "LR":
            ends, hinges = (f"{level - 1}{side}", f"{level}{side}"), (hinge(column[0], 600.0),) * 2
            members.append(Beam(f"column {level}{side}", *ends, 3e6, column[1], hinges))
        ends, hinges = (f"{level}L", f"{level}R"), (hinge(beam[0], 250.0),) * 2
        members.append(Beam(f"beam {level}", *ends, 1e8, beam[1], hinges, (0.3, 0.3), 10.0))
    floors = tuple(Floor(f"{level}L", 60.0, floor_weight) for level in range(1, storeys + 1))
    return Model(tuple(nodes), tuple(members), floors, damping or Damping())


def pulse(peak=1.0, duration=0.1, dt=0.005, quiet=0.0):
    """Half a sine wave, then `quiet` seconds of rest."""
    time = np.arange(0, duration + quiet + dt / 2, dt)
    return Record("pulse", dt, peak * np.sin(np.pi * time / duration) * (time <= duration))
