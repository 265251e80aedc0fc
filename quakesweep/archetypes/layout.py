"""The grid of a frame and its gravity loads. Floors count from 1; lines and bays from 0."""

from functools import cache
from itertools import accumulate

import numpy as np

from quakesweep.archetypes.settings import FrameSettings, LoadSettings
from quakesweep.design.gravity import Combination, Span
from quakesweep.design.linear import Array, above


class Layout:
    """A frame on the perimeter of a building, with a strip of floor behind it."""

    def __init__(self, frame: FrameSettings, loads: LoadSettings) -> None:
        self.loads = loads
        self.heights, self.bays = frame.heights, frame.bays
        self.levels = (0.0, *accumulate(self.heights))
        self.lines = (0.0, *accumulate(self.bays))
        self.floors = range(1, len(self.heights) + 1)
        self.span = cache(self._span)
        self.joint_loads = cache(self._joint_loads)
        self.column_compression = cache(self._column_compression)

    @property
    def masses(self) -> tuple[float, ...]:
        weights = self.floor_weights(Combination(1.0, self.loads.psi_mass))
        return self.loads.floor_masses or tuple((weights / self.loads.weight_per_tonne).tolist())

    def floor_weights(self, combination: Combination) -> Array:
        """[floor]: on the frame and on its leaning column."""
        length, width = self.lines[-1], self.loads.tributary_width
        return np.array(
            [
                self._area_load(floor, combination) * length * width
                + self._facade_load(floor, combination) * (length + 2 * width)
                for floor in self.floors
            ]
        )

    def _span(self, floor: int, bay: int, combination: Combination) -> Span:
        """The load on a beam, from one column's axis to the next."""
        length, count = self.bays[bay], self.loads.secondary_beams
        line_load = self._area_load(floor, combination) * self.loads.beam_width
        if not count:
            return Span(length, line_load)
        spacing = length / (count + 1)
        return Span(
            length, 0.0, tuple((spacing * (n + 1), line_load * spacing) for n in range(count))
        )

    def _joint_loads(self, combination: Combination) -> Array:
        """[floor, line]: what reaches the columns other than through the frame's beams."""
        loads = self._carried(combination)
        for floor in self.floors:
            for bay in range(len(self.bays)):
                loads[floor - 1, bay : bay + 2] -= self.span(floor, bay, combination).reactions
        return loads

    def _column_compression(self, combination: Combination) -> Array:
        """[storey, line], by tributary area."""
        return above(self._carried(combination))

    def _carried(self, combination: Combination) -> Array:
        width = self.loads.column_width
        lengths = (np.array((0.0, *self.bays)) + np.array((*self.bays, 0.0))) / 2
        walls = lengths.copy()
        walls[[0, -1]] += width  # the facade turns the corner
        return np.array(
            [
                self._area_load(floor, combination) * width * lengths
                + self._facade_load(floor, combination) * walls
                for floor in self.floors
            ]
        )

    def _area_load(self, floor: int, combination: Combination) -> float:
        loads = self.loads
        if floor == self.floors[-1]:
            return combination.of(loads.roof_dead or loads.dead, loads.roof_live)
        return combination.of(loads.dead, loads.live)

    def _facade_load(self, floor: int, combination: Combination) -> float:
        """Per metre of perimeter: half of the storey below, and half of that above."""
        return combination.dead * self.loads.facade * sum(self.heights[floor - 1 : floor + 1]) / 2
