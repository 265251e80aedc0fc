"""Thin plate walls in the middle of a bay, with the posts and beams that frame them.

Every joint of that frame is a pin, and so are those of the short beams that join it to the columns.
Its forces therefore follow from statics, and it is checked for all that the plates can do.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.candidates import Candidates
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.concentric.bay_panels import BayPanel
from quakesweep.archetypes.systems.concentric.bracing import Bracing
from quakesweep.codes import en1993
from quakesweep.components.steel_members import tension_in
from quakesweep.design.gravity import ULTIMATE, Combination, Span
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.panel import Wall, WallDevice
from quakesweep.model import PINNED, Beam, Elastic, Law, Truss
from quakesweep.sections import Section

_SIDES = ("left", "right")


class WallPosts(BayPanel):
    """One storey's plate and its two posts."""

    kind = "post"

    def __init__(
        self,
        bracing: Bracing,
        device: WallDevice,
        storey: int,
        bay: int,
        candidates: Candidates,
        above: "WallPosts | None",
    ) -> None:
        super().__init__(bracing, storey, bay)
        self._device, self.candidates, self.above = device, candidates, above
        self.stack = f"posts {bay + 1}"
        self.diagonals = f"{self.name} rising", f"{self.name} falling"
        self.members = [
            Member(f"{side} post {storey}.{bay + 1}", storey, self.height) for side in _SIDES
        ]
        self._shape = device.as_wall(self.demand(None))

    @property
    def width(self) -> float:
        return self._shape.width

    @property
    def grid(self) -> tuple[int, int]:
        return self._shape.grid

    def wall(self, sizes: Sizes) -> Wall:
        return _wall(sizes[self.name])

    def node(self, across: int, up: int) -> str:
        """A point of the grid. Those along a floor are shared with the storey above or below."""
        if up in (0, self.grid[1]):
            return f"wall {self.bay + 1}, floor {self.storey - (up == 0)}, point {across}"
        return f"{_SIDES[across > 0]} post {self.storey}.{self.bay + 1}, point {up}"

    def add_node(self, builder: Builder, across: int, up: int) -> str:
        layout = builder.layout
        x = layout.lines[self.bay] + self.span / 2 + self.width * (across / self.grid[0] - 0.5)
        y = layout.levels[self.storey - 1] + self.height * up / self.grid[1]
        return builder.add_node(self.node(across, up), x, y, (not y, not y, not y))

    def floor_load(self, combination: Combination) -> Span:
        return self.building.layout.span(self.storey, self.bay, combination)

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        return Choice(section, self._device.as_wall(self.demand(trial)))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        wall, section, steel = _wall(choice), choice.section, self.building.steel
        axial = self._carried(wall, trial) + wall.pull.on_beams * self.width / 2
        moment, shear = (
            wall.pull.on_posts * self.height**2 / 8,
            wall.pull.on_posts * self.height / 2,
        )
        resistance = max(en1993.moment_resistance(section, steel, axial), en1993.LEAST_MOMENT)
        return {
            "plate resistance": self.shear(trial) / wall.resistance,
            "bending": moment / resistance,
            "buckling": en1993.member_utilisation(section, steel, axial, moment, self.height),
            "shear": shear / en1993.shear_resistance(section, steel),
            "stiffness": wall.least_inertias(None)[0] / section.strong.inertia,
        }

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        super().deliver(sizes, mechanism)
        overturning = self.wall(sizes).capacity * self.height
        mechanism.own_footings[f"each post of wall {self.bay + 1}"] += overturning / self.width

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        """The bars also carry the give of the posts, as a uniform tension field bends them."""
        wall, section, (across, up) = self.wall(sizes), sizes[self.name].section, self.grid
        self._add_posts(builder, section, (0, up))
        pull = wall.pull.on_posts / wall.capacity
        posts = (
            2 * pull**2 * self.height**5 / (120 * self.building.steel.E * section.strong.inertia)
        )
        cos = self.width / math.hypot(self.width, self.height)
        bar = Elastic(1 / (1 / wall.stiffness + posts) / (2 * cos**2))
        for name, foot in zip(self.diagonals, (0, across), strict=True):
            builder.add(Truss(name, self.node(foot, 0), self.node(across - foot, up), bar))

    def build(self, builder: Builder, trial: Trial) -> None:
        choice = trial.sizes[self.name]
        self._add_posts(builder, choice.section, range(self.grid[1] + 1))
        for number, strip in enumerate(_wall(choice).strips(self.building.fidelity), start=1):
            name = f"{self.name} strip {number}"
            ends = self.add_node(builder, *strip.start), self.add_node(builder, *strip.end)
            builder.add(Truss(name, *ends, strip.behaviour.law))
            builder.watch(name, "axial", self.storey, strip.behaviour)
        post = self.building.column(choice.section, self.height)
        for member in self.members:
            # The plate hands its shear to the post all along, so the force peaks at the foot.
            bar = post.as_bar(member.name, "column", self.storey, tension_in(member.name))
            parts = _parts(member.name, self.grid[1])
            builder.watch_member(post.as_elastic(bar, tuple((name, "end") for name in parts)))

    def _carried(self, wall: Wall, trial: Trial) -> float:
        """At the foot of a post: the overturning of this plate and those above, and the floors."""
        floor = max(self.floor_load(trial.rules.seismic_gravity).reactions)
        upper = self.above._carried(self.above.wall(trial.sizes), trial) if self.above else 0.0
        return upper + floor + wall.capacity * self.height / self.width

    def _add_posts(self, builder: Builder, section: Section, levels: Sequence[int]) -> None:
        modulus = self.building.steel.E
        rigidities = modulus * section.area, modulus * section.strong.inertia
        for member, across in zip(self.members, (0, self.grid[0]), strict=True):
            nodes = [self.add_node(builder, across, up) for up in levels]
            names = _parts(member.name, len(nodes) - 1)
            for name, (start, end) in zip(names, pairwise(nodes), strict=True):
                pins = _pin(start == nodes[0]), _pin(end == nodes[-1])
                builder.add(Beam(name, start, end, *rigidities, pins))


class WallBeam(FrameGroup):
    """The beam over a plate, and the two of the same section that reach on to the columns."""

    kind = "wall beam"

    def __init__(self, below: WallPosts, candidates: Candidates) -> None:
        self._below, self.candidates = below, candidates
        self.name = f"beam {below.storey}.{below.bay + 1}"
        self.members = [Member(self.name, below.storey, below.span)]

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        """Either plate may pull at its capacity while the other is slack."""
        below, section, steel = self._below, choice.section, self._below.building.steel
        wall = below.wall(trial.sizes)
        above = below.above.wall(trial.sizes) if below.above else None
        walls = (wall, above) if above else (wall,)
        side = (below.span - below.width) / 2
        floor = below.floor_load(trial.rules.seismic_gravity).between(side, side + below.width)
        pull = max(plate.pull.on_beams for plate in walls)
        load = Span(floor.length, floor.line_load + pull, floor.point_loads)
        axial = sum(plate.pull.on_posts * plate.height for plate in walls) / 2
        resistance = max(en1993.moment_resistance(section, steel, axial), en1993.LEAST_MOMENT)
        gravity = below.floor_load(ULTIMATE).peak_sagging()
        return {
            "bending": load.peak_sagging() / resistance,
            "shear": max(load.reactions) / en1993.shear_resistance(section, steel),
            "stiffness": wall.least_inertias(above)[1] / section.strong.inertia,
            "bending without the wall": gravity / en1993.moment_resistance(section, steel),
        }

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        self._add(builder, sizes, (0, self._below.grid[0]))

    def build(self, builder: Builder, trial: Trial) -> None:
        self._add(builder, trial.sizes, range(self._below.grid[0] + 1))
        below, parts = self._below, _parts(self.name, self._below.grid[0])
        beam = below.building.beam(trial.sizes[self.name].section, below.width, below.span)
        bar = beam.as_bar(self.name, "beam", below.storey, tension_in(parts[len(parts) // 2]))
        builder.watch_member(beam.as_elastic(bar, tuple((name, "end") for name in parts)))

    def _add(self, builder: Builder, sizes: Sizes, points: Sequence[int]) -> None:
        below, section = self._below, sizes[self.name].section
        modulus, floor, bay = below.building.steel.E, below.storey, below.bay
        rigidities = modulus * section.area, modulus * section.strong.inertia
        nodes = [below.add_node(builder, across, below.grid[1]) for across in points]
        # Only this beam is fixed to the wall's corners, so it is free to turn there.
        beams = [
            Beam(name, *ends, *rigidities)
            for name, ends in zip(_parts(self.name, len(nodes) - 1), pairwise(nodes), strict=True)
        ]
        reaches = (joint(floor, bay), nodes[0]), (nodes[-1], joint(floor, bay + 1))
        for side, ends in zip(_SIDES, reaches, strict=True):
            beams.append(Beam(f"{self.name} {side}", *ends, *rigidities, (PINNED, PINNED)))
        for beam in beams:
            builder.add_floor_beam(beam, floor, bay)


def _parts(name: str, count: int) -> list[str]:
    return [name, *(f"{name}, part {part}" for part in range(2, count + 1))]


def _pin(is_end: bool) -> Law | None:
    return PINNED if is_end else None


def _wall(choice: Choice) -> Wall:
    assert isinstance(choice.device, Wall)
    return choice.device
