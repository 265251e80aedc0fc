"""Where to add steel for stiffness: wherever virtual work says that a tonne saves most drift."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np

from quakesweep.design.linear import Array
from quakesweep.design.methods import Rung
from quakesweep.design.strength import place_of
from quakesweep.design.structure import Choice, Group
from quakesweep.design.trial import Trial

Floors: TypeAlias = dict[str, Rung]
"""The least place of each family that has been raised for stiffness."""

# Stiffer beams bring stronger columns with them, so one round cures only part of the excess.
_EXCESS_LEFT = 0.5


def excess(ratios: Array) -> float:
    """How far the storeys are beyond their limits, in all."""
    return float(np.maximum(ratios - 1, 0.0).sum())


class Stiffener:
    def __init__(self, groups: Sequence[Group]) -> None:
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
        """The floors to raise in one round. None if nothing but the `spared` groups can help."""
        shears = trial.seismic.shears
        shares = trial.linear.drift_shares(shears - np.append(shears[1:], 0.0))
        groups = (group for family in self.families.values() for group in family)
        places = {group: place_of(group, trial.sizes) for group in groups}

        @cache
        def change(group: Group, place: int) -> Array:
            """The fall of each storey's ratio, and last the mass added, with `group` at `place`."""
            old, new = trial.sizes[group.name].section, group.candidates[place]
            share = shares[[trial.linear.row[member.name] for member in group.members]].sum(axis=0)
            saved = share[0] * (1 - old.area / new.area)
            saved += share[1:].sum(axis=0) * (1 - group.inertia(old) / group.inertia(new))
            added = group.mass(Choice(new)) - group.mass(Choice(old))
            return np.append(saved * trial.sway_ratio, added)

        ratios, target = trial.sway_ratio, _EXCESS_LEFT * excess(trial.sway_ratio)
        raised: Floors = {}
        while excess(ratios) > target:
            offers = []
            for name, family in self.families.items():
                place = 1 + min(places[group] for group in family)
                moved = [group for group in self._lifted[name] if places[group] < place]
                if place < len(family[0].candidates) and not any(g in spared for g in moved):
                    step = np.sum([change(g, place) - change(g, places[g]) for g in moved], axis=0)
                    gain = (excess(ratios) - excess(ratios - step[:-1])) / step[-1]
                    offers.append((gain, name, place, moved, step[:-1]))
            if not offers or max(offers)[0] <= 0:
                break
            _, name, place, moved, relief = max(offers)
            ratios = ratios - relief
            places.update(dict.fromkeys(moved, place))
            raised[name] = Rung(place, trial.governing_sway_rule)
        return raised


def _carries(lower: Group, upper: Group) -> bool:
    return bool(lower.stack) and lower.stack == upper.stack and lower.storey < upper.storey
