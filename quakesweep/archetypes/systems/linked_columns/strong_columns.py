"""The strong columns of a linked pair. They carry no floor, and can hinge above every floor."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.candidates import Candidates, i_section
from quakesweep.archetypes.steel.frame import FrameColumns
from quakesweep.archetypes.systems.linked_columns.links import ColumnLinks
from quakesweep.archetypes.systems.linked_columns.pair import SIDES, ColumnPair
from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.components.steel_members import ends_of, tension_in
from quakesweep.design.members import Choice, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.model import Beam, Law, split_flexibility
from quakesweep.model.multiples import side_by_side
from quakesweep.sections import ISection, Section


def linked_columns(
    pair: ColumnPair, links: Sequence[ColumnLinks], candidates: Sequence[Candidates]
) -> list["LinkedColumn"]:
    storeys = defaultdict(list)
    for storey in pair.building.layout.floors:
        for side in (0, 1):
            storeys[pair.column_group(storey, side), side].append(storey)
    return [
        LinkedColumn(pair, links, side, spanned, candidates[spanned[0] - 1])
        for (_, side), spanned in storeys.items()
    ]


class LinkedColumn(FrameColumns):
    """A member is a storey of it: a chain of segments from link to link."""

    kind = "linked column"

    def __init__(
        self,
        pair: ColumnPair,
        links: Sequence[ColumnLinks],
        side: int,
        storeys: Sequence[int],
        candidates: Candidates,
    ) -> None:
        self.pair, self._links, self._side, self.candidates = pair, links, side, candidates
        self.name, self.line = pair.column_group(storeys[0], side), pair.line(side)
        self.stack = f"{SIDES[side]} linked column"
        self.members = [Member(f"{self.stack} {n}", n, pair.height(n)) for n in storeys]

    @property
    def family(self) -> str:
        return f"linked columns {self.storey}"

    def mass(self, choice: Choice) -> float:
        return self.pair.count * super().mass(choice)

    def elements(self, member: Member) -> Sequence[str]:
        upper = range(2, self.pair.links(member.storey) + 1)
        return (member.name, *(f"{member.name}.{segment}" for segment in upper))

    def plastic_moment(self, member: Member, section: Section, trial: Trial) -> float:
        axial = self._mechanism_force(member, trial)
        return self.pair.count * en1993.plastic_moment(section, self.pair.building.steel, axial)

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        """For the design forces, raised until the first link is at its capacity, or by q."""
        section, steel, pair = i_section(choice.section), self.pair.building.steel, self.pair
        factor = trial.second_order(member.storey) / pair.count
        if trial.rules.settings.ductility > 1:
            margins, omega = trial.rules.overstrength, min(trial.overstrengths.values())
            factor *= max(min(margins.material * margins.hardening * omega, trial.rules.q), 1.0)
        rows = [trial.linear.row[name] for name in self.elements(member)]
        axial, shear, *ends = (factor * np.abs(trial.seismic.forces[rows]).max(axis=0)).tolist()
        resistance = en1993.moment_resistance(section, steel, axial, shear=shear)
        shear_resistance = en1993.shear_resistance(section, steel)
        checks = {
            "bending": max(ends) / max(resistance, en1993.LEAST_MOMENT),
            "buckling": en1993.member_utilisation(
                section, steel, axial, max(ends), member.length, end_ratio=0.0
            ),
            "shear": shear / shear_resistance,
        }
        if trial.rules.settings.ductility > 1:
            buckling = en1993.buckling_resistance(section, steel, member.length)
            checks["buckling in the mechanism"] = self._mechanism_force(member, trial) / buckling
            checks["web panel"] = self._panel_shear(member, trial.sizes) / shear_resistance
        return checks

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        for member in self.members:
            self._add(builder, member, sizes[self.name].section, None)

    def build(self, builder: Builder, trial: Trial) -> None:
        choice, building = trial.sizes[self.name], self.pair.building
        for member in self.members:
            on_a_pin = member.storey == 1 and not building.fixed_base
            hinge = None if on_a_pin else self._hinge(member, i_section(choice.section), trial)
            self._add(builder, member, choice.section, hinge)
            strut = replace(building.column(choice.section, member.length), count=self.pair.count)
            bar = strut.as_bar(member.name, "column", member.storey, tension_in(member.name))
            foot, *upper = ends_of(*self.elements(member))
            builder.watch_member(strut.as_hinged(bar, (foot,) if hinge else (), tuple(upper)))

    def _add(self, builder: Builder, member: Member, section: Section, hinge: Law | None) -> None:
        pair, modulus = self.pair, self.pair.building.steel.E
        pair.add_nodes(builder, member.storey, self._side)
        rigidities = modulus * section.area, modulus * section.strong.inertia
        for level, name in enumerate(self.elements(member)):
            ends = (pair.node(member.storey, level + up, self._side) for up in (0, 1))
            segment = Beam(
                name, next(ends), next(ends), *rigidities, (None if level else hinge, None)
            )
            builder.add(side_by_side(segment, pair.count))

    def _hinge(self, member: Member, section: ISection, trial: Trial) -> Law:
        """Its strength is that left, in compression, once all the links above have yielded."""
        building = self.pair.building
        steel, expected = building.steel, building.fidelity.strength_factor
        stiffness, _ = split_flexibility(steel.E * section.strong.inertia, member.length)
        if building.fidelity.law == "elastic-plastic":
            moment = self.plastic_moment(member, section, trial) / self.pair.count
            return perfectly_plastic(stiffness, max(moment, en1993.LEAST_MOMENT))
        if building.fidelity.law == "thesis":
            return steel_hinges.thesis_hinge(section, steel, stiffness=stiffness, expected=expected)
        strut = building.column(section, member.length)
        return steel_hinges.column_hinge(
            section,
            steel,
            stiffness=stiffness,
            length=member.length,
            expected=expected,
            axial=strut.hinge_load(self._mechanism_force(member, trial)),
        )

    def _mechanism_force(self, member: Member, trial: Trial) -> float:
        force = trial.mechanism_compression[member.storey - 1, self.line].max()
        return float(force) / self.pair.count

    def _panel_shear(self, member: Member, sizes: Sizes) -> float:
        """The flange forces of a link at its design resistance."""
        links = self._links[member.storey - 1]
        link, section = links.link(sizes), i_section(sizes[links.name].section)
        return link.resistance * link.length / 2 / (section.depth - section.flange_thickness)
