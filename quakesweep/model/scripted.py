"""A user's own OpenSees model, as the commands that their script gave."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from quakesweep.model.digest import digest_of

Argument: TypeAlias = str | int | float
Call: TypeAlias = tuple[Argument, ...]
"""The name of an OpenSeesPy function, and then its arguments."""
NODE_RESPONSES = {"disp": 1, "vel": 2, "accel": 3, "reaction": 6}
"""Their numbers for `nodeResponse`."""


@dataclass(frozen=True)
class Watched:
    """A response that the user named: the largest of one or more values in the solver."""

    name: str
    kind: str
    calls: tuple[Call, ...]
    place: int
    """In what each call returns, from 0."""
    factor: float
    """From the script's units to those that are stored."""
    failure: tuple[float, float] | None
    """Outside this range, in the script's units, the component has failed."""
    limit: tuple[float, float] | None
    """Outside this one the run ends."""


@dataclass(frozen=True)
class Recording:
    """What a script did, up to the end of its model, and how to read that."""

    calls: tuple[Call, ...]
    source: str
    """A digest of the files that it read."""
    length: float
    force: float
    """Its units, in m and kN."""
    floor_nodes: tuple[int, ...]
    """The ground first."""
    watched: tuple[Watched, ...] = ()
    each_step: str = ""
    """The user's function, pickled, in base64. Only an analysis unpacks it."""

    @property
    def mass(self) -> float:
        """Its unit, in t."""
        return self.force / self.length

    def last(self, name: str) -> Call | None:
        """The arguments of the latest call of that name."""
        return next((call[1:] for call in reversed(self.calls) if call[0] == name), None)


@dataclass(frozen=True)
class ScriptModel:
    """A recording, with what was measured of it in the solver."""

    recording: Recording
    storey_heights: tuple[float, ...]
    directions: tuple[int, ...]
    """The horizontal degrees of freedom. Modes and pushovers are along the first."""
    node_masses: tuple[tuple[int, int, float], ...]
    """The node, its floor from 0, and its mass in t."""
    damping_ratio: float = 0.0
    time_step: float | None = None
    """The longest that time histories take."""

    @cached_property
    def floor_masses(self) -> tuple[float, ...]:
        floors = range(len(self.storey_heights))
        return tuple(sum(m for _, own, m in self.node_masses if own == floor) for floor in floors)

    @property
    def takes_record_pairs(self) -> bool:
        return len(self.directions) > 1

    @property
    def needs_time_step(self) -> bool:
        return self.time_step is None

    @cached_property
    def digest(self) -> str:
        # A pickle differs from process to process. `source` stands for the function in it.
        recording = replace(self.recording, each_step="")
        return digest_of((recording, self.storey_heights, self.directions, self.time_step))
