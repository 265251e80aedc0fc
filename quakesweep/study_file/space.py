"""From `[archetype_space]` to one more axis of the sweep: buildings, in performance groups."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from pydantic import ValidationError

from quakesweep import archetypes, devices
from quakesweep.archetypes.registry import archetype
from quakesweep.assessment.settings import BUILDING, GROUP, LONG_PERIOD, SHORT_PERIOD
from quakesweep.codes import Site
from quakesweep.devices import Slot
from quakesweep.errors import InputError
from quakesweep.study_file.problems import Problems
from quakesweep.study_file.space_heights import Shape, System, shapes
from quakesweep.study_file.spelling import Values, nest
from quakesweep.study_file.sweep import Axis
from quakesweep.study_file.tables.archetype_space import SpaceSettings

# All assumed: offices on a light deck, and shops or archives on a concrete slab.
_GRAVITY: Mapping[str, Values] = {
    "light": {"loads.dead": 3.5, "loads.live": 2.5, "loads.column_width": 3.0},
    "heavy": {"loads.dead": 5.0, "loads.live": 4.0, "loads.column_width": 6.0},
}
_AG, _SDC = {"high": 0.30, "low": 0.15}, {"high": "Dmax", "low": "Dmin"}
# Soft ground has the longest plateau, so low frames stay on it whatever their q.
_GROUND = {SHORT_PERIOD: "D", LONG_PERIOD: "B"}
_BAYS = 4
_METHOD = "ec8"
_LEAST_GROUPS = 4
_Group: TypeAlias = tuple[str, dict[str, Any]]
"""Its period domain, and its value of each factor."""

_SETS = {
    "spans": ("frame.bays",),
    "gravity": tuple(_GRAVITY["light"]),
    "seismicity": ("site.ag", "site.s_alpha", "site.s_beta", "site.sdc"),
    "bases": ("frame.base",),
    "weak_axis": ("frame.weak_axis_columns",),
    "building_depth": ("loads.tributary_width",),
}
"""The study's keys that take the place of each key of the space."""
_WORDS = {
    "spans": "{:g} m bays",
    "gravity": "{} floors",
    "seismicity": "{} seismicity",
    "bases": "{} bases",
}
_HEIGHTS = {SHORT_PERIOD: "short_storeys", LONG_PERIOD: "long_storeys"}
_REFUSED = {
    "frame.storeys": "chooses the heights. Remove this, and set its short_storeys or long_storeys",
    "frame.preset": "makes its own buildings. Remove the preset, and set frame.archetype",
    "loads.floor_masses": "has buildings of several heights. Remove this; their loads give masses",
    "design.base_shear": "has buildings of several sizes. Remove this; their sites give forces",
}


class Space(NamedTuple):
    axis: Axis
    defaults: Values
    """For all cases, where neither the study nor a step of its sweep says otherwise."""
    notices: list[str]


def read_space(
    settings: SpaceSettings, base: Values, axes: Sequence[Axis], problems: Problems
) -> Space | None:
    """None if the study is at fault. What the checks of its cases will find is left to them."""
    stated = {*base, *(key for axis in axes for key in axis.keys)}
    try:
        variants = list(_variants(base, axes))
        if faults := list(_faults(settings, stated, variants)):
            for key, message in faults:
                problems.add(key, message)
            return None
        builder = _Builder(settings, stated, list(map(_system, variants)))
        axis = builder.axis()
    except (InputError, ValidationError):
        return None
    if not axis.rows:
        cure = "Give its short_storeys or long_storeys."
        problems.add("[archetype_space]", f"No three heights share a period domain. {cure}")
        return None
    return Space(axis, {"design.method": _METHOD}, builder.notices)


def _variants(base: Values, axes: Sequence[Axis]) -> Iterator[Values]:
    """The different values, in the study's sweep, of all that decides the space."""

    def relevant(row: Values) -> Values:
        others = ("device.type", "design.method")
        return {k: v for k, v in row.items() if k.startswith(("frame.", "site.")) or k in others}

    steps = [{repr(own): own for own in map(relevant, axis.rows)}.values() for axis in axes]
    for rows in itertools.product(*steps):
        yield {key: value for row in (relevant(base), *rows) for key, value in row.items()}


def _faults(
    settings: SpaceSettings, stated: set[str], variants: Sequence[Values]
) -> Iterator[tuple[str, str]]:
    for key in sorted(stated & _REFUSED.keys()):
        yield key, f"[archetype_space] {_REFUSED[key]}."
    for own in sorted(settings.model_fields_set & _SETS.keys()):
        for key in sorted(stated & set(_SETS[own])):
            yield key, f"archetype_space.{own} sets this too. Remove one of them."
    is_listed = any(key.startswith("members.") and "sections" not in key for key in stated)
    if is_listed or any(values.get("design.method") == "given" for values in variants):
        yield "[archetype_space]", "It designs its frames. Remove it, or the given [members]."
    for name in {str(values.get("frame.archetype")) for values in variants}:
        if name in archetypes.catalogue() and archetypes.catalogue()[name].is_existing:
            yield (
                "[archetype_space]",
                f"It is for new steel frames, and '{name}' is an existing one.",
            )
    if any(_count(values.get("frame.storey_height")) > 1 for values in variants):
        yield "frame.storey_height", "[archetype_space] has several heights. Give one number."
    if len({values.get("site.code") == "asce7" for values in variants}) > 1:
        yield "site.code", "[archetype_space] has other sites under asce7. Make it two studies."


def _count(value: Any) -> int:
    return len(value) if isinstance(value, list | tuple) else 1


def _system(values: Values) -> System:
    tables = nest(values)
    if not (
        device := devices.catalogue().get(str(values.get("device.type", devices.CONVENTIONAL)))
    ):
        raise InputError("There is no such device.")
    frame = {"archetype": device.archetype, **tables.get("frame", {})}
    host = archetype(str(frame["archetype"]))
    return System(host, device, frame, tables.get("site", {}), values.get("design.method", _METHOD))


@dataclass
class _Builder:
    settings: SpaceSettings
    stated: set[str]
    systems: Sequence[System]
    notices: list[str] = field(default_factory=list)

    def axis(self) -> Axis:
        for own, keys in _SETS.items():
            if given := sorted(self.stated & set(keys)):
                self._note(f"keeps the study's {', '.join(given)} in place of its own {own}.")
        everything = list(self._groups())
        groups = everything if self.settings.combinations == "all" else self._covering(everything)
        self._note_gaps(everything, groups)
        rows, names, labels = [], [], []
        for number, (domain, choice) in enumerate(groups):
            words = [
                _WORDS[key].format(v) for key, v in choice.items() if len(self._lists[key]) > 1
            ]
            for shape in self._shapes(domain, choice):
                rows.append(self._values(domain, choice, shape))
                names.append(f"{_letters(number)}{shape}")
                labels.append(", ".join([*words, domain]))
        return Axis(rows, names=names, dimension=BUILDING, labels={GROUP: labels})

    @property
    def _lists(self) -> dict[str, tuple[Any, ...]]:
        """The values of each factor. None stands for what the study states."""
        return {
            own: (None,) if self.stated & set(_SETS[own]) else getattr(self.settings, own)
            for own in _WORDS
        }

    def _groups(self) -> Iterator[_Group]:
        for domain, values in itertools.product(_HEIGHTS, itertools.product(*self._lists.values())):
            choice = dict(zip(self._lists, values, strict=True))
            if self._shapes(domain, choice):
                yield domain, choice

    def _covering(self, groups: list[_Group]) -> list[_Group]:
        """Four groups or more, as unlike as they can be, in which every value occurs."""

        def facts(group: _Group) -> set[Any]:
            return {("domain", group[0]), *group[1].items()}

        def likeness(group: _Group) -> tuple[int, ...]:
            domain, choice = group
            # FEMA P695 expects the highest seismicity to govern, so a lower one occurs only once.
            site = ("seismicity", choice["seismicity"])
            is_lower = choice["seismicity"] != self._lists["seismicity"][0]
            is_spare = is_lower and (domain == SHORT_PERIOD or site in seen)
            shared = sum(len(facts(group) & facts(other)) ** 2 for other in chosen)
            twins = sum({**other, site[0]: site[1]} == choice for _, other in chosen)
            pairs = sum(domain == other for other, _ in chosen) // 2
            return pairs, domain != SHORT_PERIOD, is_spare, twins, shared

        chosen: list[_Group] = []
        seen: set[Any] = set()
        while left := [group for group in groups if group not in chosen]:
            if len(chosen) >= _LEAST_GROUPS:
                left = [group for group in left if facts(group) - seen]
            if not left:
                break
            chosen.append(min(left, key=likeness))
            seen |= facts(chosen[-1])
        return sorted(chosen, key=groups.index)

    def _note_gaps(self, everything: Sequence[_Group], groups: Sequence[_Group]) -> None:
        for domain, key in _HEIGHTS.items():
            sites = {choice["seismicity"] for own, choice in everything if own == domain}
            lacking = [site for site in self._lists["seismicity"] if site not in sites]
            if lacking and getattr(self.settings, key) is None:
                place = f" at {lacking[0]} seismicity" if sites else ""
                self._note(
                    f"has no {domain.replace(' ', '-')} group{place}: fewer than three heights of "
                    f"this system are expected to have such a period. Its {key} can name some."
                )
        if len(groups) < len(everything):
            self._note(
                f"covers its values with {len(groups)} of {len(everything)} possible groups. "
                'FEMA P695 asks for every one that may govern: combinations = "all" makes them.'
            )
        if "design.method" not in self.stated:
            self._note(
                f'designs by design.method = "{_METHOD}", whose rules permit weaker frames than '
                "TPMC does. State the method to test another."
            )
        if not self._details():
            if self.settings.weak_axis and "frame.weak_axis_columns" not in self.stated:
                self._note("finds no place for a weak-axis column. Set frame.weak_axis_columns.")
        elif len({system.needs_strong_columns for system in self.systems}) > 1:
            self._note(
                "turns only one column to its weak axis, since some systems of the sweep need "
                "strong ones. In a study of its own, a braced frame has all of them turned."
            )

    def _note(self, text: str) -> None:
        self.notices.append(f"[archetype_space] {text}")

    def _shapes(self, domain: str, choice: Mapping[str, Any]) -> list[Shape]:
        if (listed := getattr(self.settings, _HEIGHTS[domain])) is not None:
            return list(map(Shape, listed))
        level = nest(self._site(domain, choice["seismicity"])).get("site", {})
        is_stated = bool(self.stated & {"frame.storey_height", "frame.ground_storey_height"})
        return shapes(domain, self.systems, level, is_stated)

    def _site(self, domain: str, seismicity: str | None) -> Values:
        if self.systems[0].site.get("code") == "asce7":
            return {"site.sdc": _SDC[seismicity]} if seismicity else {}
        values: Values = {"site.ag": _AG[seismicity]} if seismicity else {}
        # A stated acceleration or spectrum is a site, whose ground is not ours to change.
        shaping = {f"site.{key}" for key in ("ground", "soil_factor", "tb", "tc", "td")}
        if seismicity and not self.stated & {*shaping, "site.f_alpha", "site.f_beta"}:
            values["site.ground"] = _GROUND[domain]
        return values

    def _details(self) -> Values:
        """The least favourable columns that the design rules of every system can work with."""
        counts = {_count(system.frame.get("bays", [0] * _BAYS)) for system in self.systems}
        if "frame.weak_axis_columns" in self.stated or not self.settings.weak_axis:
            return {}
        bays = max(counts)
        if len(counts) == 1 and not any(system.needs_strong_columns for system in self.systems):
            return {"frame.weak_axis_columns": list(range(1, bays + 2))}
        if (
            len(counts) > 1
            or bays < _BAYS
            or self.stated & {"frame.pinned_bays", "frame.braced_bays"}
        ):
            return {}
        return {"frame.weak_axis_columns": [bays + 1], "frame.pinned_bays": [bays]}

    def _needs_more_bracing(self, seismicity: str | None) -> bool:
        level = nest(self._site(LONG_PERIOD, seismicity)).get("site", {})
        sites = (Site.model_validate({**system.site, **level}) for system in self.systems)
        # The rigid beam over a dual frame's braces fails in shear first.
        is_dual = any({Slot.BRACE, Slot.BEAM_END} <= s.archetype.slots for s in self.systems)
        return any(site.sdc == "Dmax" for site in sites) or (is_dual and seismicity != "low")

    def _more_bracing(self) -> Values:
        """No European sections make one braced bay, or two pairs of columns, strong enough."""
        slots = {slot for system in self.systems for slot in system.archetype.slots}
        values: Values = {}
        if slots & {Slot.BRACE, Slot.LINK} and "frame.bays" not in self.stated:
            values["frame.braced_bays"] = [1, 3]
        if Slot.COLUMN_LINK in slots:
            values["linked_columns.pairs"] = 4
        return {key: value for key, value in values.items() if key not in self.stated}

    def _values(self, domain: str, choice: Mapping[str, Any], shape: Shape) -> Values:
        values: Values = {"frame.storeys": shape.storeys}
        if shape.storey_height:
            values["frame.storey_height"] = shape.storey_height
        if choice["spans"]:
            values["frame.bays"] = [choice["spans"]] * _BAYS
        if choice["bases"]:
            values["frame.base"] = choice["bases"]
        values |= self._details()
        if domain == LONG_PERIOD and self._needs_more_bracing(choice["seismicity"]):
            values |= self._more_bracing()
        if "loads.tributary_width" not in self.stated:
            values["loads.tributary_width"] = self.settings.building_depth / 2
        return (
            values | _GRAVITY.get(choice["gravity"], {}) | self._site(domain, choice["seismicity"])
        )


def _letters(number: int) -> str:
    """A, B, ..., Z, AA, AB, ..."""
    more, last = divmod(number, 26)
    return (_letters(more - 1) if more else "") + chr(ord("A") + last)
