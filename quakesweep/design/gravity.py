"""Gravity loads, and the statics of a simple span."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from quakesweep.model import Beam, Model


class Combination(NamedTuple):
    """Factors on the dead and the live load."""

    dead: float
    live: float

    def of(self, dead: float, live: float) -> float:
        return self.dead * dead + self.live * live


DEAD = Combination(1.0, 0.0)
LIVE = Combination(0.0, 1.0)
CHARACTERISTIC = Combination(1.0, 1.0)
ULTIMATE = Combination(1.35, 1.5)


@dataclass(frozen=True)
class Span:
    """A simply supported span under downward loads. Sagging moments are positive."""

    length: float
    line_load: float = 0.0
    point_loads: tuple[tuple[float, float], ...] = ()
    """(distance from the left end, force), from left to right."""

    @property
    def reactions(self) -> tuple[float, float]:
        left = right = self.line_load * self.length / 2
        for at, force in self.point_loads:
            left += force * (1 - at / self.length)
            right += force * at / self.length
        return left, right

    def between(self, start: float, end: float) -> "Span":
        """The part from `start` to `end`, as a simple span of its own."""
        points = tuple((at - start, force) for at, force in self.point_loads if start < at <= end)
        return Span(end - start, self.line_load, points)

    def moment(self, x: float, left: float = 0.0, right: float = 0.0) -> float:
        """At `x`, with the moments `left` and `right` applied at the ends."""
        length = self.length
        moment = left + (right - left) * x / length + self.line_load * x * (length - x) / 2
        for at, force in self.point_loads:
            moment += force * min(x, at) * (length - max(x, at)) / length
        return moment

    def peak_sagging(self, left: float = 0.0, right: float = 0.0) -> float:
        """The largest moment anywhere on the span."""
        stations = [0.0, *(at for at, _ in self.point_loads), self.length]
        moments = [self.moment(x, left, right) for x in stations]
        if self.line_load:
            for (start, first), (end, last) in pairwise(zip(stations, moments[:], strict=True)):
                if end > start:
                    x = (start + end) / 2 + (last - first) / (self.line_load * (end - start))
                    if start < x < end:
                        moments.append(self.moment(x, left, right))
        return max(moments)

    def end_rotations(self, flexural_rigidity: float) -> tuple[float, float]:
        """Anticlockwise."""
        length = self.length
        left = right = self.line_load * length**3 / 24
        for at, force in self.point_loads:
            common = force * at * (length - at) / (6 * length)
            left += common * (2 * length - at)
            right += common * (length + at)
        return -left / flexural_rigidity, right / flexural_rigidity

    def deflection(self, flexural_rigidity: float, left: float = 0.0, right: float = 0.0) -> float:
        """At midspan, downwards."""
        length = self.length
        deflection = 5 * self.line_load * length**4 / 384 + (left + right) * length**2 / 16
        for at, force in self.point_loads:
            near = min(at, length - at)
            deflection += force * near * (3 * length**2 - 4 * near**2) / 48
        return deflection / flexural_rigidity


@dataclass(frozen=True)
class LoadCase:
    """Gravity on a model, by the names of its nodes and beams."""

    weights: Mapping[str, float]
    spans: Mapping[str, Span]
    """From node to node."""

    @classmethod
    def of(cls, model: Model) -> "LoadCase":
        """The loads that `model` itself carries."""
        beams = (element for element in model.elements if isinstance(element, Beam))
        return cls(
            {node.name: node.weight for node in model.nodes if node.weight},
            {
                beam.name: Span(model.length(beam), beam.line_load, beam.point_loads)
                for beam in beams
                if beam.line_load or beam.point_loads
            },
        )
