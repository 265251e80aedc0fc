"""The share of its stiffness that each storey has left, for dashpots that follow it.

A storey's stiffness is its shear when the floors take the shape of the first mode. A law that has
softened acts on the elastic frame as an imposed deformation, so only the softened laws enter the
equations, which keeps them small.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quakesweep.engine.assembly import Assembly
from quakesweep.engine.probes import Place, Probes, inelastic_places, law_place, laws_of, readings
from quakesweep.engine.results import Array, Modes
from quakesweep.engine.storeys import storey_sums
from quakesweep.model import Beam, FibreTruss, Model
from quakesweep.model.matrices import element_matrices

# A law's tangent over its initial stiffness is rounded to this many levels, so that a step in
# which no law changes its branch costs nothing. Above the second number it counts as elastic.
_LEVELS, _ELASTIC = 400, 380
# Keeps the tangent of a law that has not moved at its initial value, in m2 or rad2.
_AT_REST = 1e-24


class _Influences(NamedTuple):
    """Of the frame with its floors held."""

    places: list[Place]
    stiffness: Array
    """[place]: of its law."""
    on_places: Array
    """[place, place]: the force from a unit deformation imposed on another."""
    of_floors: Array
    """[place, floor]: the force from a unit displacement of a floor."""
    floors: Array
    """[floor, floor]: the elastic stiffness."""


class StoreyTangents:
    """Follows one time history, from the rows of its probes."""

    def __init__(self, model: Model, modes: Modes, assembly: Assembly, probes: Probes) -> None:
        frame, shape = _influences(model), modes.shapes[0]
        pairs = [readings(model, assembly, law_place(model, place)) for place in frame.places]
        self._columns = probes.select(pair[n] for n in (0, 1) for pair in pairs).columns
        self._stiffness, self._on_places = frame.stiffness, frame.on_places
        self._forces = frame.of_floors @ shape
        self._losses = (storey_sums(frame.of_floors.T).T / storey_sums(frame.floors @ shape)).T
        self._last: Array | None = None
        self._levels = b""

    def follow(self, row: Array) -> Array | None:
        """[storey]: the shares after the step that led to `row`, or None if they are as before."""
        now, last = row[self._columns], self._last
        self._last = now
        if last is None:
            return None
        moved, gained = (now - last).reshape(2, -1)
        tangents = (gained * moved / self._stiffness + _AT_REST) / (moved * moved + _AT_REST)
        levels = np.minimum(np.maximum(_LEVELS * tangents, 0), _ELASTIC).astype(np.int16)
        if (key := levels.tobytes()) == self._levels:
            return None
        self._levels = key
        soft = (levels < _ELASTIC).nonzero()[0]
        return self.shares(soft, (levels[soft] + 0.5) / _LEVELS)

    def shares(self, soft: np.ndarray, tangents: Array) -> Array:
        """[storey], where the places numbered `soft` have these shares of their stiffness."""
        system = self._on_places.take(soft, 0).take(soft, 1)
        system.flat[:: len(soft) + 1] += self._stiffness[soft] * tangents / (1 - tangents)
        lost = self._losses[:, soft] @ np.linalg.solve(system, self._forces[soft])
        return np.asarray(np.minimum(np.maximum(1 - lost, 0.0), 1.0))


@lru_cache(maxsize=8)
def _influences(model: Model) -> _Influences:
    first = {node.name: 3 * number for number, node in enumerate(model.nodes)}
    stiffness = np.zeros((3 * len(first),) * 2)
    places = list(softening_places(model))
    on_places, on_nodes = np.zeros((len(places),) * 2), np.zeros((len(places), len(stiffness)))
    for element in model.elements:
        compatibility, basic, _ = map(np.array, element_matrices(model, element))
        ends = np.add.outer([first[element.start], first[element.end]], range(3)).ravel()
        stiffness[np.ix_(ends, ends)] += compatibility.T @ basic @ compatibility
        own = np.flatnonzero([name == element.name for name, _ in places])
        imposed = np.reshape([_imposed(model, places[number]) for number in own.tolist()], (-1, 3))
        on_places[np.ix_(own, own)] = imposed @ basic @ imposed.T
        on_nodes[np.ix_(own, ends)] = imposed @ basic @ compatibility

    floors = np.array([first[floor.node] for floor in model.floors])
    is_free = ~np.ravel([node.fixed for node in model.nodes]) & (stiffness.diagonal() != 0)
    free = np.setdiff1d(np.flatnonzero(is_free), floors)
    coupling = np.vstack([on_nodes[:, free], stiffness[np.ix_(floors, free)]])
    relaxed = coupling @ np.linalg.solve(stiffness[np.ix_(free, free)], coupling.T)
    count = len(places)
    return _Influences(
        places,
        np.array(list(softening_places(model).values())),
        on_places - relaxed[:count, :count],
        on_nodes[:, floors] - relaxed[:count, count:],
        stiffness[np.ix_(floors, floors)] - relaxed[count:, count:],
    )


def _imposed(model: Model, place: Place) -> tuple[float, float, float]:
    """The element's basic deformations from a unit deformation of that part alone."""
    element, part = model.element[place[0]], place[1]
    if isinstance(element, Beam) and part == "shear":
        return 0.0, 1 / model.clear_length(element), 1 / model.clear_length(element)
    return (
        float(part == "axial"),
        float(part in ("start", "shear")),
        float(part in ("end", "rotation")),
    )


def softening_places(model: Model) -> dict[Place, float]:
    """With the initial stiffness of each. A damper has none to lose."""
    found = {}
    for name, part in inelastic_places(model):
        element = model.element[name]
        if isinstance(element, FibreTruss):
            found[name, part] = element.axial_rigidity / model.length(element)
        elif stiffness := laws_of(element)[part].stiffness:
            found[name, part] = stiffness
    return found
