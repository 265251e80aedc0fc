"""Rules of good practice on the depth of floor beams.

A frame's own beams often carry only a narrow strip of floor, so neither strength nor deflection
keeps them from being far shallower than any engineer would draw. These rules are no code's: design
follows them wherever a section on offer can, and a frame that breaks one gets a note, not a
failed check.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from quakesweep.design.members import Sizes
from quakesweep.design.settings import DesignSettings
from quakesweep.design.structure import ColumnGroup, FloorBeam, Group, Structure
from quakesweep.model import PINNED, Beam, Model


class Proportion(NamedTuple):
    """One rule on one beam: `length` may be at most `limit` times the beam's depth."""

    rule: str
    key: str
    """Of the limit, in `[design]`."""
    beam: FloorBeam
    length: float
    limit: float

    @property
    def least_depth(self) -> float:
        return self.length / self.limit

    def value(self, sizes: Sizes) -> float:
        return self.length / sizes[self.beam.group.name].section.depth


def floor_beams(structure: Structure, model: Model, loaded: Collection[str]) -> list[FloorBeam]:
    """Floor by floor, from left to right. `loaded` names the elements that carry a floor.

    They are read from the linear model, so that no system can be left out of the rules.
    """
    groups = (*structure.groups, *structure.columns)
    elements = {e.name: e for e in model.elements if isinstance(e, Beam)}
    x = {node.name: node.x for node in model.nodes}
    columns = (m for group in groups if isinstance(group, ColumnGroup) for m in group.members)
    lines = sorted({x[elements[member.name].start] for member in columns})

    parts: dict[tuple[int, int], dict[Group, list[Beam]]] = defaultdict(lambda: defaultdict(list))
    for group in groups:
        for member in group.members:
            if member.name in loaded:
                part = elements[member.name]
                bay = bisect(lines, (x[part.start] + x[part.end]) / 2) - 1
                parts[member.storey, bay][group].append(part)

    beams = []
    for (floor, bay), found in sorted(parts.items()):
        # Links carry the floor too, but the beam that holds them is sized after them.
        *_, (group, own) = found.items()
        ends = (end for p in own for end in zip((p.start, p.end), p.hinges, strict=True))
        held = {x[node] for node, hinge in ends if hinge != PINNED}
        left, right = lines[bay : bay + 2]
        name = own[0].name if len(own) == 1 else group.name
        beams.append(
            FloorBeam(name, group, floor, bay, right - left, (left in held, right in held))
        )
    return beams


def proportions(
    beams: Sequence[FloorBeam], sizes: Sizes, settings: DesignSettings
) -> Iterator[Proportion]:
    """Every rule in force on `beams`."""
    if settings.span_over_depth:
        for beam in beams:
            yield Proportion(
                "span over depth", "span_over_depth", beam, beam.span, settings.span_over_depth
            )
    for left, right in pairwise(beams):
        if left.rigid[1] and right.rigid[0]:
            rule = "depth ratio at a rigid joint", "rigid_joint_depth_ratio"
            limit = settings.rigid_joint_depth_ratio
        else:
            rule = "depth ratio at a pinned joint", "pinned_joint_depth_ratio"
            limit = settings.pinned_joint_depth_ratio
        if limit and (left.floor, left.bay + 1) == (right.floor, right.bay):
            for beam, other in ((left, right), (right, left)):
                yield Proportion(*rule, beam, sizes[other.group.name].section.depth, limit)
