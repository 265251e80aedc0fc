"""The theory of plastic mechanism control, for any frame whose dissipative zones are known.

Every collapse mechanism has an equilibrium line, multiplier = intercept - slope x displacement.
The columns must keep the global mechanism's line the lowest up to the design displacement.
In a type 1 mechanism the storeys up to i sway, in type 2 those from i upwards, in type 3 storey i
alone. The equations are those of Maglio's thesis, with their sums corrected; see docs/design.md.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesweep.design.linear import Array, above


@dataclass(frozen=True, eq=False)
class Tpmc:
    """Arrays run from the first storey up. Those by mechanism are [type - 1, storey]."""

    levels: Array
    lateral_forces: Array
    gravity_loads: Array
    floor_work: Array
    """Plastic work per unit sway rotation of zones that turn with a floor's joints, as in beams."""
    storey_work: Array
    """That of zones which deform with a storey's drift, as braces do."""
    design_displacement: float
    fixed_base: bool = True

    @cached_property
    def force_work(self) -> Array:
        """The work of the lateral forces per unit rotation, by mechanism."""
        return self._sway @ self.lateral_forces

    @cached_property
    def slopes(self) -> Array:
        """By mechanism, per metre of roof displacement."""
        return (self._sway @ self.gravity_loads) / (self._sway[:, :, -1] * self.force_work)

    @property
    def global_slope(self) -> float:
        return float(self.slopes[1, 0])

    def global_multiplier(self, base_moment: float) -> float:
        """The global line's intercept, given the first storey's sum of column moments."""
        work = self.fixed_base * base_moment + self.floor_work.sum() + self.storey_work.sum()
        return float(work / self.force_work[1, 0])

    def multipliers(self, moments: Array, head: Array) -> Array:
        """Every line's intercept, given the sums of column moments at each storey's two ends."""
        at_base, work = self.fixed_base * moments[0], self.floor_work + self.storey_work
        foot = np.concatenate(([at_base], moments[1:]))
        internal = (
            at_base + np.cumsum(work) - self.floor_work + head,
            foot + above(work),
            foot + head + self.storey_work,
        )
        return np.asarray(np.array(internal) / self.force_work)

    def required_moments(self, base_moment: float) -> Array:
        """The sum of column plastic moments that rules out each mechanism.

        The first storey's need does not depend on `base_moment`; all the others do.
        """
        at_base = self.fixed_base * base_moment
        reach = self.design_displacement
        lowest = self.global_multiplier(base_moment) - self.global_slope * reach
        work = self.floor_work + self.storey_work
        required = (lowest + self.slopes * reach) * self.force_work
        required[0] -= at_base + np.cumsum(work) - self.floor_work
        required[1] -= above(work)
        required[2] = (required[2] - self.storey_work) / 2

        # In the first storey, types 1 and 3 are one mechanism and type 2 is the global one.
        soft_storey = self.force_work[2, 0]
        without_base = self.global_multiplier(0.0) + (self.slopes[2, 0] - self.global_slope) * reach
        hinges = 1 + self.fixed_base * (1 - soft_storey / self.force_work[1, 0])
        first = (without_base * soft_storey - self.storey_work[0]) / hinges
        required[:, 0] = first, 0.0, first
        return required

    @cached_property
    def _sway(self) -> Array:
        """[type - 1, storey, floor]: each floor's displacement per unit rotation."""
        top = self.levels[:, None]
        bottom = np.concatenate(([0.0], self.levels[:-1]))[:, None]
        lifted = np.maximum(self.levels - bottom, 0.0)
        return np.array([np.minimum(self.levels, top), lifted, np.minimum(lifted, top - bottom)])
