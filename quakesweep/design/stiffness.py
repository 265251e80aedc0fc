"""Where to add steel for stiffness: wherever virtual work says that a tonne saves most drift."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from quakesweep.design.linear import Array
from quakesweep.design.members import Choice
from quakesweep.design.methods import Rung
from quakesweep.design.strength import findings, place_of
from quakesweep.design.structure import ColumnGroup, Group, Trial

Floors: TypeAlias = dict[str, Rung]
"""The least place of each family that has been raised for stiffness."""

# Stiffer beams bring stronger columns with them, so one round cures only part of the excess.
_EXCESS_LEFT = 0.5


def excess(ratios: Array) -> float:
    """How far the storeys are beyond their limits, in all."""
    return float(np.maximum(ratios - 1, 0.0).sum())


class Stiffener:
    def __init__(self, groups: Sequence[Group], looks_far: bool = False) -> None:
        """`looks_far` passes the start of a new series, whose first sections are less stiff."""
        self._looks_far = looks_far
        self.families: dict[str, list[Group]] = defaultdict(list)
        for group in groups:
            self.families[group.family].append(group)
        self._lifted = {
            name: [g for g in groups if g in family or any(_carries(g, top) for top in family)]
            for name, family in self.families.items()
        }

    def place(self, family: str, trial: Trial) -> int:
        return min(place_of(group, trial.sizes) for group in self.families[family])

    def raise_floors(self, trial: Trial, spared: Collection[Group] = ()) -> Floors:
        """The floors to raise in one round. Empty if only the `spared` groups could help."""
        groups = (group for family in self.families.values() for group in family)
        places = {group: place_of(group, trial.sizes) for group in groups}
        relief = _relief(trial)
        ratios, target = trial.sway_ratio, _EXCESS_LEFT * excess(trial.sway_ratio)

        @cache
        def suits(name: str, place: int) -> bool:
            """A section can be too large, as a deep beam is for the shear of a short bay."""
            return all(
                finding.passed
                for group in self.families[name]
                if not isinstance(group, ColumnGroup)
                for finding in findings(group, group.fit(group.candidates[place], trial), trial)
            )

        def offer(name: str, place: int) -> _Offer | None:
            moved = [group for group in self._lifted[name] if places[group] < place]
            if any(group in spared for group in moved):
                return None
            after = ratios - sum(relief(g, place) - relief(g, places[g]) for g in moved)
            mass = sum(_mass(g, place) - _mass(g, places[g]) for g in moved)
            gain = (excess(ratios) - excess(after)) / mass
            return _Offer(gain, name, place, moved, after) if gain > 0 else None

        def offers_of_all() -> Iterator[_Offer | None]:
            for name, family in self.families.items():
                ahead = range(1 + min(places[g] for g in family), len(family[0].candidates))
                reach = None if self._looks_far else family[0].reach
                for place in islice((p for p in ahead if suits(name, p)), reach):
                    yield offer(name, place)

        raised: Floors = {}
        while excess(ratios) > target and (offers := list(filter(None, offers_of_all()))):
            best = max(offers)
            ratios = best.ratios
            places.update(dict.fromkeys(best.moved, best.place))
            raised[best.family] = Rung(best.place, trial.governing_sway_rule)
        return raised


class _Offer(NamedTuple):
    gain: float
    family: str
    place: int
    moved: list[Group]
    ratios: Array


def _relief(trial: Trial) -> Callable[[Group, int], Array]:
    """How far each storey's ratio would fall with a group at another place."""
    seismic = trial.seismic
    shares = trial.linear.drift_shares(seismic.shears - np.append(seismic.shears[1:], 0.0))

    # Stiffening anywhere shortens the period, which draws more force to every storey.
    energy = seismic.shears * seismic.drifts * np.array(trial.linear.model.storey_heights)
    now, sooner = trial.rules.site.elastic([seismic.period, 0.99 * seismic.period])
    drawn = (sooner / now - 1) / 0.02 * (trial.sway_ratios["drift"] == trial.sway_ratio)

    @cache
    def relief(group: Group, place: int) -> Array:
        old, new = trial.sizes[group.name].section, group.candidates[place]
        rows = [trial.linear.row[name] for m in group.members for name in group.elements(m)]
        share = shares[rows].sum(axis=0)
        axial = group.axial_stiffness(old, trial) / group.axial_stiffness(new, trial)
        saved = share[0] * (1 - axial)
        saved += share[1:].sum(axis=0) * (1 - group.inertia(old) / group.inertia(new))
        return np.asarray(trial.sway_ratio * (saved - drawn * np.average(saved, weights=energy)))

    return relief


def _mass(group: Group, place: int) -> float:
    return group.mass(Choice(group.candidates[place]))


def _carries(lower: Group, upper: Group) -> bool:
    return bool(lower.stack) and lower.stack == upper.stack and lower.storey < upper.storey
