"""The nonlinear model of an existing concrete frame."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.layout import Layout
from quakesweep.archetypes.systems.concrete.concrete_table import ConcreteSettings
from quakesweep.archetypes.systems.concrete.infills import strut
from quakesweep.archetypes.systems.concrete.infills_table import InfillSettings
from quakesweep.archetypes.systems.concrete.member import ConcreteMember
from quakesweep.archetypes.systems.concrete.schedule import schedule
from quakesweep.errors import DesignError
from quakesweep.model import (
    PINNED,
    Beam,
    Elastic,
    ForceCheck,
    Model,
    Part,
    Resistance,
    Truss,
)
from quakesweep.sections.concrete import ConcreteSection
from quakesweep.units import MPA

# Of a member that is given as "pinned": EA in kN and EI in kNm2. Sway depends on neither.
_PINNED_RIGIDITIES = (2e6, 1e5)
_LEAST_CLEAR_SHARE = 0.2


class ExistingFrame:
    """Members are rigid within their joints, whose give is part of the rotation at yield."""

    def __init__(self, inputs: FrameInputs) -> None:
        self.inputs, self.settings = inputs, inputs.table(ConcreteSettings)
        self.layout = Layout(inputs.frame, inputs.loads)
        self.gravity = inputs.analysis_gravity
        self._schedule = schedule(inputs, self.layout)

    @cached_property
    def columns(self) -> dict[tuple[int, int], ConcreteMember]:
        """By storey and line. Pinned ones are left out."""
        layout, members = self.layout, {}
        for storey, line, section in _places(self._schedule.columns):
            name, height = f"RC column {storey}.{line + 1}", layout.heights[storey - 1]
            length = _clear(name, height, self._column_zones(storey, line))
            foot = self._is_held(storey - 1, line, storey - 1)
            span = length / 2 if foot and self._is_held(storey, line, storey + 1) else length
            load = float(layout.column_compression(self.gravity)[storey - 1, line])
            members[storey, line] = ConcreteMember(
                name, storey, section, self.settings, length, span, load
            )
        return members

    @cached_property
    def beams(self) -> dict[tuple[int, int], ConcreteMember]:
        """By floor and bay. Pinned ones are left out."""
        members = {}
        for floor, bay, section in _places(self._schedule.beams):
            name = f"RC beam {floor}.{bay + 1}"
            length = _clear(name, self.layout.bays[bay], self._beam_zones(floor, bay))
            members[floor, bay] = ConcreteMember(
                name, floor, section, self.settings, length, length / 2
            )
        return members

    @property
    def is_symmetric(self) -> bool:
        bays, (columns, beams) = self.layout.bays, self._schedule
        walls = set(self.inputs.table(InfillSettings).bays)
        mirrored = [[section and section.flipped for section in row[::-1]] for row in columns]
        return (
            bays == bays[::-1]
            and walls == {len(bays) + 1 - bay for bay in walls}
            and (columns, beams) == (mirrored, [row[::-1] for row in beams])
        )

    def model(self, cleared: Collection[tuple[int, int]] = ()) -> Model:
        """The walls of the `cleared` storeys and bays make way for a retrofit."""
        layout = self.layout
        builder = Builder(layout, fixed_base=self.inputs.frame.base == "fixed")
        for storey in layout.floors:
            for line in range(len(layout.lines)):
                self._add_column(builder, storey, line)
            for bay in range(len(layout.bays)):
                self._add_beam(builder, storey, bay)
                if (storey, bay) not in cleared:
                    self._add_wall(builder, storey, bay)
        model = builder.model(self.gravity, self.inputs.damping.of_model)
        members = (*self.columns.values(), *self.beams.values())
        gauges = (*(gauge for member in members for gauge in member.gauges()), *model.gauges)
        return _without_free_spins(replace(model, gauges=gauges, checks=tuple(self._checks())))

    def _add_column(self, builder: Builder, storey: int, line: int) -> None:
        ends = joint(storey - 1, line), joint(storey, line)
        if member := self.columns.get((storey, line)):
            builder.add(member.element(*ends, self._column_zones(storey, line)))
        else:
            post = Elastic(_PINNED_RIGIDITIES[0] / self.layout.heights[storey - 1])
            builder.add(Truss(f"post {storey}.{line + 1}", *ends, post))

    def _add_beam(self, builder: Builder, floor: int, bay: int) -> None:
        ends = joint(floor, bay), joint(floor, bay + 1)
        if member := self.beams.get((floor, bay)):
            beam = member.element(*ends, self._beam_zones(floor, bay))
        else:
            beam = Beam(f"old beam {floor}.{bay + 1}", *ends, *_PINNED_RIGIDITIES, (PINNED, PINNED))
        builder.add_floor_beam(beam, floor, bay)

    def _add_wall(self, builder: Builder, storey: int, bay: int) -> None:
        walls, layout = self.inputs.table(InfillSettings), self.layout
        if bay + 1 not in walls.bays or storey in walls.open_storeys:
            return
        beside = [self.columns[storey, n] for n in (bay, bay + 1) if (storey, n) in self.columns]
        if len(beside) < 2:
            raise DesignError(
                f"infills.bays: the wall of storey {storey}, bay {bay + 1} needs a concrete column "
                "on each side. Add that storey to infills.open_storeys."
            )
        span, height = layout.bays[bay], layout.heights[storey - 1]
        clear = span - sum(c.section.depth for c in beside) / 2, min(c.length for c in beside)
        rigidity = self.settings.mean.concrete_modulus * sum(c.section.inertia for c in beside) / 2
        behaviour = strut(walls, span, height, clear, rigidity)
        for way, foot, head in (("rising", bay, bay + 1), ("falling", bay + 1, bay)):
            name = f"infill {storey}.{bay + 1} {way}"
            builder.add(Truss(name, joint(storey - 1, foot), joint(storey, head), behaviour.law))
            builder.watch(name, "axial", storey, behaviour)

    def _checks(self) -> Iterator[ForceCheck]:
        for (floor, line), column in self.columns.items():
            yield from column.column_checks()
            yield from self._joint_check(floor, line, column.section)
        for (floor, bay), beam in self.beams.items():
            first = self._beam_zones(floor, bay)[0]
            span = self.layout.span(floor, bay, self.gravity).between(first, first + beam.length)
            yield from beam.beam_checks(span.reactions)

    def _joint_check(self, floor: int, line: int, column: ConcreteSection) -> Iterator[ForceCheck]:
        """The forces in the beams' bars, less the shear of the column above."""
        sides: tuple[tuple[int, Part, int], ...] = ((line - 1, "end", -1), (line, "start", 1))
        beams = [
            (self.beams[floor, n], end, sense)
            for n, end, sense in sides
            if (floor, n) in self.beams
        ]
        if not beams:
            return
        settings, continues = self.settings, (floor + 1, line) in self.columns
        relief = 2 / sum(self.layout.heights[floor - 1 : floor + 1]) if continues else 0.0
        terms = tuple(
            (beam.name, end, sense * (1 / beam.section.lever - relief))
            for beam, end, sense in beams
        )
        factors = (settings.knee_joint, settings.exterior_joint, settings.interior_joint)
        widest = max(beam.section.width for beam, _, _ in beams)
        area = column.depth * min(column.width, widest + column.depth)
        strength, resistance = (
            Resistance(factors[len(beams) + continues - 1] * math.sqrt(level.fc * MPA) * area)
            for level in (settings.mean, settings.brittle)
        )
        name = f"RC joint {floor}.{line + 1} shear"
        yield ForceCheck(name, floor, terms, strength, resistance, kind="joint")

    def _beams_at(self, floor: int, line: int) -> list[ConcreteSection]:
        row = self._schedule.beams[floor - 1] if floor else []
        return [section for section in row[max(line - 1, 0) : line + 1] if section]

    def _is_held(self, floor: int, line: int, other_storey: int) -> bool:
        """Whether the ground, a beam or the next column keeps a joint from turning."""
        if not floor:
            return self.inputs.frame.base == "fixed"
        columns = self._schedule.columns[other_storey - 1 : other_storey]
        return bool(self._beams_at(floor, line) or (columns and columns[0][line]))

    def _column_zones(self, storey: int, line: int) -> tuple[float, float]:
        foot, head = (
            max((beam.depth / 2 for beam in self._beams_at(floor, line)), default=0.0)
            for floor in (storey - 1, storey)
        )
        return (foot, head) if self.inputs.model.joint_zones else (0.0, 0.0)

    def _beam_zones(self, floor: int, bay: int) -> tuple[float, float]:
        beneath = self._schedule.columns[floor - 1][bay : bay + 2]
        left, right = (column.depth / 2 if column else 0.0 for column in beneath)
        return (left, right) if self.inputs.model.joint_zones else (0.0, 0.0)


def _places(grid: list[list[ConcreteSection | None]]) -> Iterator[tuple[int, int, ConcreteSection]]:
    for storey, row in enumerate(grid, start=1):
        yield from ((storey, place, section) for place, section in enumerate(row) if section)


def _clear(name: str, length: float, zones: tuple[float, float]) -> float:
    if length - sum(zones) < _LEAST_CLEAR_SHARE * length:
        raise DesignError(f"The members at its ends leave {name} no length. Check their depths.")
    return length - sum(zones)


def _without_free_spins(model: Model) -> Model:
    """Hold the rotation of nodes where only pins meet, which the solver could not find."""
    bent = (e for e in model.elements if isinstance(e, Beam) and PINNED not in e.hinges)
    held = {name for beam in bent for name in (beam.start, beam.end)}
    nodes = (n if n.name in held else replace(n, fixed=(*n.fixed[:2], True)) for n in model.nodes)
    return replace(model, nodes=tuple(nodes))
