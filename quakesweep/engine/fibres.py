"""A bar that buckles, as a chain of fibre elements."""

import math
from itertools import pairwise
from typing import NamedTuple

from quakesweep.engine.commands import Listing
from quakesweep.engine.materials import material
from quakesweep.model import Elastic, FibreTruss, Node
from quakesweep.units import G

# Fibre strains depend on the mesh, and the fracture strains of Karamanci and Lignos (2014) are
# used with eight displacement-based elements.
_SEGMENTS = 8
_SECTIONS = 3

# Elastic fibres with this share of the stiffness hold the pieces of a fractured bar in place.
_REMNANT = 1e-4

# Times the last committed stiffness, in s. It stills the bar's own ringing, and adds 0.1 % of
# critical damping to a frame with a period of 0.6 s.
_DAMPING = 2e-4

# Beyond the tags of the analyses' own load patterns and regions.
_FIRST_TAG = 1000


class Fibre(NamedTuple):
    element: int
    address: tuple[str, ...]
    """The words that lead from its element to its material."""


def fibre_chain(
    listing: Listing, truss: FibreTruss, ends: tuple[Node, Node], tags: tuple[int, int]
) -> tuple[Fibre, Fibre]:
    """Join two solver nodes, at the places of `ends`, by the segments of `truss`.

    Returns the innermost fibre on each side of mid-length.
    """
    start, end = ends
    across, up = end.x - start.x, end.y - start.y
    # It sags, so that its weight adds to the camber.
    camber = -math.copysign(truss.camber, across)
    inner = []
    for point in range(1, _SEGMENTS):
        along = point / _SEGMENTS
        bow = camber * math.sin(math.pi * along)
        inner.append(listing.new_tag("node"))
        place = (start.x + along * across - bow * up, start.y + along * up + bow * across)
        listing.add("node", inner[-1], *place)
    geometry = listing.define("geomTransf", "Corotational")
    points = listing.create("beamIntegration", "Lobatto", _section(listing, truss), _SECTIONS)
    segments = [
        listing.create("element", "dispBeamColumn", *segment, geometry, points)
        for segment in pairwise((tags[0], *inner, tags[1]))
    ]
    damping = ("-rayleigh", 0.0, 0.0, 0.0, _DAMPING)
    listing.add("region", _FIRST_TAG + inner[0], "-eleOnly", *segments, *damping)
    _add_own_weight(listing, inner, truss.mass / _SEGMENTS)
    core = ("fiber", str(min((distance for distance, _ in truss.fibres), key=abs)), "0")
    return (
        Fibre(segments[_SEGMENTS // 2 - 1], ("section", str(_SECTIONS), *core)),
        Fibre(segments[_SEGMENTS // 2], ("section", "1", *core)),
    )


def _add_own_weight(listing: Listing, nodes: list[int], mass: float) -> None:
    """Without weight, a bar that has been pulled straight would not buckle again. Without mass,
    a step that passes the buckling load would converge to a higher mode, or not at all.
    """
    tag = _FIRST_TAG + nodes[0]
    listing.add("timeSeries", "Constant", tag)
    listing.add("pattern", "Plain", tag, tag)
    for node in nodes:
        listing.add("mass", node, mass, mass, 0.0)
        listing.add("load", node, 0.0, -G * mass, 0.0)


def _section(listing: Listing, truss: FibreTruss) -> int:
    steel = material(listing, truss.law)
    remnant = material(listing, Elastic(_REMNANT * truss.law.stiffness))
    tag = listing.create("section", "Fiber", label=truss.name)
    for distance, area in truss.fibres:
        listing.add("fiber", distance, 0.0, area, steel)
    half = sum(area for _, area in truss.fibres) / 2
    for distance, _ in (min(truss.fibres), max(truss.fibres)):
        listing.add("fiber", distance, 0.0, half, remnant)
    return tag
