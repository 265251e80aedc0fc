"""Reading the deformation and force of hinges, trusses and springs as an analysis goes on."""

from collections.abc import Iterable, Iterator

import numpy as np

from quakesweep.engine.assembly import Assembly, is_condensed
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
        start, end = element.hinges if is_condensed(element) else (None, None)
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


class Probes:
    """The histories of some places, a row for each call of `read`."""

    def __init__(self, model: Model, assembly: Assembly, places: Iterable[Place]) -> None:
        self._respond = opensees().eleResponse
        self._queries: list[tuple[int, str]] = []
        self._values: list[float] = []
        self._width = 0
        self._columns: dict[str, tuple[int, int]] = {}
        first_column: dict[tuple[int, str], int] = {}

        def column(tag: int, query: str, offset: int) -> int:
            if (tag, query) not in first_column:
                first_column[tag, query] = self._width
                self._queries.append((tag, query))
                self._width += len(self._respond(tag, query))
            return first_column[tag, query] + offset

        for name, part in places:
            element, tag = model.element[name], assembly.elements[name]
            if part in ("start", "end"):
                first = column(tag, "hingeDefoAndForce", 2 * ("start", "end").index(part))
                self._columns[f"{name} {part}"] = (first, first + 1)
            elif meter := assembly.meters.get(name):
                self._columns[f"{name} {part}"] = (
                    column(meter.deformation, "basicDeformation", 0),
                    column(meter.force, "basicForce", 0),
                )
            else:
                offset = 0 if part == "axial" else list(laws_of(element)).index(part)
                self._columns[f"{name} {part}"] = (
                    column(tag, "basicDeformation", offset),
                    column(tag, "basicForce", offset),
                )
        self._table, self._count = np.empty((0, self._width)), 0

    def read(self) -> None:
        for tag, query in self._queries:
            self._values += self._respond(tag, query)

    def histories(self, rows: slice = slice(None)) -> tuple[dict[str, Array], dict[str, Array]]:
        """The deformations and the forces, by "<element> <part>"."""
        table = self._rows()[rows]
        return (
            {name: table[:, columns[0]] for name, columns in self._columns.items()},
            {name: table[:, columns[1]] for name, columns in self._columns.items()},
        )

    def _rows(self) -> Array:
        if self._values:
            latest, self._values = np.reshape(self._values, (-1, self._width)), []
            first, self._count = self._count, self._count + len(latest)
            if self._count > len(self._table):
                self._table = np.resize(self._table, (2 * self._count, self._width))
            self._table[first : self._count] = latest
        return self._table[: self._count]
