"""Reading the deformation and force of hinges, trusses and springs as an analysis goes on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakesweep.engine.assembly import Assembly, has_hinges
from quakesweep.engine.results import Array
from quakesweep.engine.solver import opensees
from quakesweep.model import (
    Beam,
    Elastic,
    Element,
    FibreTruss,
    Law,
    Model,
    Part,
    Spring,
    Truss,
)

Place = tuple[str, Part]
"""An element's name and one of its parts."""


def laws_of(element: Element) -> dict[Part, Law]:
    """The laws that can be probed, in the order in which OpenSees reports them."""
    parts: dict[Part, Law | None] = {}
    if isinstance(element, Beam):
        start, end = element.hinges if has_hinges(element) else (None, None)
        parts = {"start": start, "end": end, "shear": element.shear}
    elif isinstance(element, Truss | FibreTruss):
        parts = {"axial": element.law}
    elif isinstance(element, Spring):
        parts = {"axial": element.axial, "shear": element.shear, "rotation": element.rotation}
    return {part: law for part, law in parts.items() if law}


def inelastic_places(model: Model) -> Iterator[Place]:
    for element in model.elements:
        for part, law in laws_of(element).items():
            if not isinstance(law, Elastic):
                yield element.name, part


def law_place(model: Model, place: Place) -> Place:
    """Where the deformation of that place's law alone is read."""
    is_link = place[1] == "shear" and isinstance(model.element[place[0]], Beam)
    return (place[0], "slip") if is_link else place


class Reading(NamedTuple):
    """Where the solver reports a value: `factor` times one entry of an element's response."""

    element: int
    response: str
    entry: int
    factor: float = 1.0


def readings(model: Model, assembly: Assembly, place: Place) -> tuple[Reading, Reading]:
    """Of the deformation and of the force. Moments are sagging positive.

    A "core" has neither: it gives the fatigue damage on the two sides of mid-length.
    """
    (name, part), element = place, model.element[place[0]]
    tag = assembly.elements[name]
    if part == "core":
        left, right = (Reading(e, " ".join((*at, "damage")), 0) for e, at in assembly.cores[name])
        return left, right
    if isinstance(element, Beam) and part == "axial":
        elongation = Reading(tag, "basicDeformation", 0)
        return elongation, elongation._replace(
            factor=element.axial_rigidity / model.clear_length(element)
        )
    if isinstance(element, Beam) and part in ("start", "end"):
        end = part == "end"
        if hinge := assembly.hinges.get(name, (None, None))[end]:
            return Reading(hinge, "basicDeformation", 2), Reading(hinge, "basicForce", 2)
        if assembly.is_condensed(element):
            return (
                Reading(tag, "hingeDefoAndForce", 2 * end),
                Reading(tag, "hingeDefoAndForce", 2 * end + 1),
            )
        moment = Reading(tag, "basicForce", 1 + end, 1.0 if end else -1.0)
        return moment._replace(factor=0.0), moment
    if meter := assembly.meters.get(name):
        moving = meter.force if part == "slip" else meter.deformation
        return Reading(moving, "basicDeformation", 0), Reading(meter.force, "basicForce", 0)
    entry = 0 if part == "axial" else list(laws_of(element)).index(part)
    return Reading(tag, "basicDeformation", entry), Reading(tag, "basicForce", entry)


class Columns(Mapping[str, Array]):
    """Histories by "<element> <part>", which are the columns of one table."""

    def __init__(self, table: Array, numbers: Mapping[str, int]) -> None:
        self.table, self.numbers = table, numbers

    def __getitem__(self, name: str) -> Array:
        return self.table[:, self.numbers[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self.numbers)

    def __len__(self) -> int:
        return len(self.numbers)

    def of(self, places: Iterable[Place]) -> dict[str, Array]:
        return {name: self[name] for name in map(" ".join, places)}


def columns(histories: Mapping[str, Array], names: Sequence[str]) -> Array:
    """[step, name]"""
    if isinstance(histories, Columns):
        return histories.table[:, [histories.numbers[name] for name in names]]
    steps = len(next(iter(histories.values()), ()))
    return np.array([histories[name] for name in names]).reshape(len(names), steps).T


class Selection(NamedTuple):
    """Some readings, as places in a row of `Probes`."""

    columns: NDArray[np.intp]
    factors: Array

    def of(self, rows: Array) -> Array:
        return rows[..., self.columns] * self.factors


class Probes:
    """The histories of some places, a row for each call of `read`."""

    def __init__(self, model: Model, assembly: Assembly, places: Iterable[Place]) -> None:
        self._respond = opensees().eleResponse
        self._first_column: dict[tuple[int | str, ...], int] = {}
        self._width = self._count = 0
        self._table = np.empty((0, 0))
        pairs = {" ".join(place): readings(model, assembly, place) for place in places}
        self._numbers = {name: number for number, name in enumerate(pairs)}
        self._deformations = self.select(pair[0] for pair in pairs.values())
        self._forces = self.select(pair[1] for pair in pairs.values())

    def select(self, wanted: Iterable[Reading]) -> Selection:
        """Have these read too. Call it before the first `read`."""
        numbers, factors = [], []
        for element, response, entry, factor in wanted:
            query: tuple[int | str, ...] = (element, *response.split())
            if query not in self._first_column:
                self._first_column[query] = self._width
                self._width += len(self._respond(*query))
            numbers.append(self._first_column[query] + entry)
            factors.append(factor)
        return Selection(np.array(numbers, np.intp), np.array(factors))

    def peek(self) -> Array:
        """The solver's present state, without keeping it."""
        respond, values = self._respond, []
        for query in self._first_column:
            values += respond(*query)
        return np.fromiter(values, float, self._width)

    def read(self) -> Array:
        row = self.peek()
        if self._count == len(self._table):
            self._table = np.resize(self._table, (2 * self._count + 512, self._width))
        self._table[self._count] = row
        self._count += 1
        return row

    @property
    def rows(self) -> Array:
        return self._table[: self._count]

    def histories(self, rows: slice = slice(None)) -> tuple[Columns, Columns]:
        """The deformations and the forces."""
        table = self.rows[rows]
        return (
            Columns(self._deformations.of(table), self._numbers),
            Columns(self._forces.of(table), self._numbers),
        )
