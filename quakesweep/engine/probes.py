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
    Gauge,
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
                offset = list(laws_of(element)).index(part)
                self._columns[f"{name} {part}"] = (
                    column(tag, "basicDeformation", offset),
                    column(tag, "basicForce", offset),
                )
        self._table = np.empty((0, self._width))

    def read(self) -> None:
        for tag, query in self._queries:
            self._values += self._respond(tag, query)

    def deformations(self) -> dict[str, Array]:
        table = self._rows()
        return {name: table[:, columns[0]] for name, columns in self._columns.items()}

    def forces(self) -> dict[str, Array]:
        table = self._rows()
        return {name: table[:, columns[1]] for name, columns in self._columns.items()}

    def _rows(self) -> Array:
        if self._values:
            self._table = np.vstack([self._table, np.reshape(self._values, (-1, self._width))])
            self._values = []
        return self._table


def demand(gauge: Gauge, deformation: Array) -> Array:
    """[step, limit state]: deformation over each limit of its own sense."""
    positive, negative = (
        np.array([limits.damage_limitation, limits.significant_damage, limits.near_collapse])
        for limits in (gauge.limits, gauge.negative_limits or gauge.limits)
    )
    return np.asarray(np.maximum(deformation[:, None] / positive, -deformation[:, None] / negative))


def first_failure(model: Model, probes: Probes) -> tuple[int, Gauge] | None:
    """The first row in which a gauge that ends runs is past near collapse, and that gauge."""
    fatal = [gauge for gauge in model.gauges if gauge.ends_run]
    deformations = probes.deformations() if fatal else {}
    failures = []
    for gauge in fatal:
        (rows,) = np.nonzero(demand(gauge, deformations[gauge.name])[:, -1] >= 1)
        if rows.size:
            failures.append((int(rows[0]), gauge))
    return min(failures, key=lambda failure: failure[0], default=None)
