"""Sizing for strength: the lightest sections that pass their checks under their own forces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from quakesweep.design.analysis import analyse
from quakesweep.design.members import Choice, Sizes
from quakesweep.design.methods import ABOVE, SPREAD, Rung, least_overstrength, method
from quakesweep.design.proportions import proportions
from quakesweep.design.rules import Rules
from quakesweep.design.structure import Group, Structure, Trial
from quakesweep.design.summary import Check

# Sections draw force as they grow, so sizes can swing for ever. After these passes none shrinks.
_FREE_PASSES = 4
_MOST_PASSES = 40
_EVENING_ROUNDS = 3


class Finding(NamedTuple):
    """One check of one member."""

    utilisation: float
    rule: str
    member: str

    @property
    def passed(self) -> bool:
        return Check.at_most(self.rule, self.utilisation).passed


def findings(group: Group, choice: Choice, trial: Trial) -> Iterator[Finding]:
    for member in group.members:
        for rule, utilisation in group.check(member, choice, trial).items():
            yield Finding(utilisation, rule, member.name)
    if choice.device:
        for rule, utilisation in choice.device.utilisations.items():
            yield Finding(utilisation, rule, group.members[0].name)


def worst_finding(trial: Trial) -> Finding:
    """The check nearest to its limit, or furthest beyond it, in the whole structure."""
    hierarchy = method(trial.rules).checks(trial)
    groups = (*trial.structure.groups, *trial.structure.columns)
    return max(
        *(max(findings(group, trial.sizes[group.name], trial)) for group in groups),
        *(Finding(check.value / check.limit, check.name, "the frame") for check in hierarchy),
    )


def place_of(group: Group, sizes: Sizes) -> int:
    return group.candidates.index(sizes[group.name].section)


class StrengthSizer:
    """Repeats analysis and choice until they agree."""

    def __init__(
        self,
        structure: Structure,
        rules: Rules,
        *,
        equal_columns: bool = False,
        is_thorough: bool = False,
    ) -> None:
        """`equal_columns` gives all the columns of a storey one section.

        `is_thorough` is for a second attempt, which spends steel and time to find any frame.
        """
        self.is_thorough = is_thorough
        self.structure, self.rules, self._equal_columns = structure, rules, equal_columns
        self.groups = (*structure.groups, *structure.columns)
        # Each search starts where the group's last one ended.
        self._hints = {group.name: len(group.candidates) // 2 for group in self.groups}

    def first_trial(self) -> Trial:
        sizes = {g.name: g.fit(g.candidates[self._hints[g.name]], None) for g in self.groups}
        return analyse(self.structure, sizes, self.rules)

    def settle(self, trial: Trial, floors: Mapping[str, Rung]) -> Trial:
        """Size everything, no family below its floor. Where nothing passes, the nearest is kept."""
        for done in range(_MOST_PASSES):
            least = {group.name: floors.get(group.family, Rung(0)) for group in self.groups}
            if done >= _FREE_PASSES:
                if worst_finding(trial).passed:
                    break
                for group in self.groups:
                    held = Rung(place_of(group, trial.sizes), trial.sizes[group.name].reason)
                    least[group.name] = max(least[group.name], held)
            sizes = self._choose(trial, least)
            if self.is_thorough and done >= _FREE_PASSES:
                sizes = self._with_devices_held(trial, sizes)
            if sizes == trial.sizes:
                return trial.with_sizes(sizes)
            trial = analyse(self.structure, sizes, self.rules)
        return trial

    def _with_devices_held(self, trial: Trial, sizes: Sizes) -> Sizes:
        """Devices that are cut exactly to their forces pass those back and forth for ever."""
        held = {
            group.name: old
            for group in self.groups
            if (old := trial.sizes[group.name]).device
            and old.section == sizes[group.name].section
            and max(findings(group, old, trial)).passed
        }
        return {**sizes, **held}

    def _choose(self, trial: Trial, least: Mapping[str, Rung]) -> Sizes:
        groups, columns = self.structure.groups, self.structure.columns
        sizes = dict(trial.sizes)
        # A group sees the new sizes of those before it, under the forces of the old ones.
        trial = trial.with_sizes(sizes)
        chosen: list[Group] = []
        for kind in dict.fromkeys(group.kind for group in groups):
            alike = [group for group in groups if group.kind == kind]
            for group in alike:
                sizes[group.name] = self._lightest(group, trial, least[group.name])
            _lift(alike, trial, sizes, {})
            if self.rules.hierarchy != "tpmc":
                _even_out(alike, trial, sizes)
            chosen += alike
            _deepen(chosen, trial, sizes)
        if self.rules.settings.method == "given":
            return sizes

        trial = trial.with_sizes(sizes)
        for column in columns:
            sizes[column.name] = self._lightest(column, trial, least[column.name])
        places = {column.name: place_of(column, sizes) for column in columns}
        _lift(columns, trial, sizes, method(self.rules).raise_columns(trial, places))
        if self._equal_columns:
            _lift(columns, trial, sizes, _largest_of_family(columns, sizes))
        return sizes

    def _lightest(self, group: Group, trial: Trial, least: Rung) -> Choice:
        choice = _search(group, trial, least, max(least.place, self._hints[group.name]))
        self._hints[group.name] = group.candidates.index(choice.section)
        return choice


def _lift(
    groups: Sequence[Group], trial: Trial, sizes: dict[str, Choice], asked: Mapping[str, Rung]
) -> None:
    """Raise each group to the place that is `asked` of it, and to that of the one above it."""
    on_top: dict[str, int] = {}
    for group in sorted(groups, key=lambda group: -group.storey):
        above = Rung(on_top.get(group.stack, 0), ABOVE)
        rung = max(asked.get(group.name, above), above, key=lambda rung: rung.place)
        if rung.place > place_of(group, sizes):
            sizes[group.name] = _search(group, trial, rung, rung.place)
        if group.stack:
            on_top[group.stack] = place_of(group, sizes)


def _largest_of_family(groups: Sequence[Group], sizes: Sizes) -> dict[str, Rung]:
    places = {
        g.family: place_of(g, sizes) for g in sorted(groups, key=lambda g: place_of(g, sizes))
    }
    return {group.name: Rung(places[group.family], "column beside it") for group in groups}


def _even_out(groups: Sequence[Group], trial: Trial, sizes: dict[str, Choice]) -> None:
    """Raise the zones whose overstrength lags. A step can overshoot and leave others behind."""
    for _ in range(_EVENING_ROUNDS):
        before, least = dict(sizes), least_overstrength(groups, trial)
        for group in groups:
            while least and (group.overstrength(trial) or least) < least:
                place = place_of(group, sizes) + 1
                if place == len(group.candidates):
                    break
                sizes[group.name] = _search(group, trial, Rung(place, SPREAD), place)
        if sizes == before:
            return


def _deepen(groups: Sequence[Group], trial: Trial, sizes: dict[str, Choice]) -> None:
    """Raise the floor beams that are too shallow for their span, or for the beam next to them."""
    beams = [beam for beam in trial.floor_beams if beam.group in groups]
    # A deeper beam may ask more of the next one in turn, and of the one below it.
    for _ in beams:
        before = dict(sizes)
        for asked in proportions(beams, sizes, trial.rules.settings):
            group = asked.beam.group
            if deeper := _deeper(group, trial, asked.least_depth):
                sizes[group.name] = replace(deeper, reason=asked.rule)
        if sizes == before:
            return
        _lift(groups, trial, sizes, {})


def _deeper(group: Group, trial: Trial, depth: float) -> Choice | None:
    """The next candidate of that depth that passes, or else the deepest. None if none is better."""
    best, reached = None, trial.sizes[group.name].section.depth
    for section in group.candidates[place_of(group, trial.sizes) + 1 :]:
        if Check.at_most("depth", depth, reached).passed:
            break
        if section.depth > reached:
            choice = group.fit(section, trial)
            if max(findings(group, choice, trial)).passed:
                best, reached = choice, section.depth
    return best


def _search(group: Group, trial: Trial, least: Rung, start: int) -> Choice:
    """Walk from `start` to the lightest candidate that passes; below `least` if it must."""
    tried: dict[int, tuple[Finding, Choice]] = {}

    def passes(place: int) -> bool:
        if place not in tried:
            choice = group.fit(group.candidates[place], trial)
            tried[place] = max(findings(group, choice, trial)), choice
        return tried[place][0].passed

    order = (
        *range(start, len(group.candidates)),
        *range(least.place, start),
        *reversed(range(least.place)),
    )
    place = next((place for place in order if passes(place)), None)
    if place is None:
        finding, choice = min(tried.values(), key=lambda pair: pair[0])
        return replace(choice, reason=finding.rule)
    while place > least.place and passes(place - 1):
        place -= 1
    reason = tried[place - 1][0].rule if place > least.place else least.reason
    return replace(tried[place][1], reason=reason)
