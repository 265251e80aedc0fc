"""Demand over capacity of the steel members: in buckling, in tension and in bending."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakesweep.engine.probes import Place, columns
from quakesweep.engine.results import Array
from quakesweep.model import MemberCheck

_Histories = Mapping[str, Array]
MODES = ("in compression", "in tension", "in bending")


class MemberWatch:
    """All the member checks of a model, as arrays over the places that they read."""

    def __init__(self, members: Sequence[MemberCheck]) -> None:
        self.names = [f"{member.name} {mode}" for mode in MODES for member in members]
        self.kinds = [member.kind for _ in MODES for member in members]
        read: list[Place] = [(name, part) for m in members for name, part, _ in m.axial]
        read += [place for member in members for place in (*member.hinges, *member.sections)]
        self.places = list(dict.fromkeys(read))
        self._read = [" ".join(place) for place in self.places]
        number = {place: column for column, place in enumerate(self.places)}
        self._axial = np.zeros((len(number), len(members)))
        for column, member in enumerate(members):
            for name, part, factor in member.axial:
                self._axial[number[name, part], column] += factor
        self._compression = np.array([member.compression for member in members])
        self._tension = np.array([member.tension for member in members])
        self._span_moments = np.array([member.span_moment for member in members])
        self._rotations = _Capacities([(m.hinges, m.rotations) for m in members], number)
        self._moments = _Capacities([(m.sections, m.moments) for m in members], number)

    def ratios(self, deformations: _Histories, forces: _Histories) -> Array:
        """[step, name]"""
        carried = columns(forces, self._read)
        if not self.names:
            return carried
        tension = carried @ self._axial
        compressed = -tension / self._compression
        bent = np.zeros_like(tension)
        if (limited := self._rotations.members).size:
            turned = self._rotations.largest(columns(deformations, self._read))
            bent[:, limited] = turned / self._rotations.at(compressed)
        if (limited := self._moments.members).size:
            moments = self._moments.largest(carried) + self._span_moments[limited]
            bent[:, limited] = np.maximum(bent[:, limited], moments / self._moments.at(compressed))
        # Next to the buckling load no moment is left, and that is to be called buckling.
        bent = np.where(compressed < 1, bent, 0.0)
        return np.hstack([compressed.clip(0), (tension / self._tension).clip(0), bent])


class _Capacities:
    """One kind of limit on bending, for the members that have it."""

    def __init__(
        self,
        limits: Sequence[tuple[Sequence[Place], Sequence[float]]],
        number: Mapping[Place, int],
    ) -> None:
        self.members = np.flatnonzero([bool(curve) for _, curve in limits])
        places = [limits[member][0] for member in self.members.tolist()]
        most = max(map(len, places), default=0)
        self._present = np.arange(most)[:, None] < np.array([len(own) for own in places])
        self._columns = np.zeros((most, len(places)), int)
        for member, own in enumerate(places):
            self._columns[: len(own), member] = [number[place] for place in own]
        curves = np.array([limits[member][1] for member in self.members.tolist()])
        self._values, self._last = curves.ravel(), curves.shape[-1] - 1
        self._first = curves.shape[-1] * np.arange(len(curves))

    def largest(self, values: Array) -> Array:
        """[step, member]: the largest magnitude among each one's places."""
        return np.asarray((np.abs(values[:, self._columns]) * self._present).max(axis=1, initial=0))

    def at(self, compressed: Array) -> Array:
        """[step, member], given every member's compression over its buckling load."""
        along = self._first + self._last * compressed[:, self.members].clip(0, 1)
        return np.asarray(np.interp(along, np.arange(len(self._values)), self._values))
