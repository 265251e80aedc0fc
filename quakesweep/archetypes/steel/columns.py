"""Continuous columns, which can hinge at both ends of every storey."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache

from quakesweep.archetypes.builder import Builder, halves, joint, mid_height
from quakesweep.archetypes.steel.candidates import Candidates, column_candidates, i_section
from quakesweep.archetypes.steel.frame import Building, FrameColumns
from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.components.steel_members import ends_of, tension_in
from quakesweep.design.members import Choice, Member, Situation, Sizes, Utilisations
from quakesweep.design.structure import PROTECTED, Trial
from quakesweep.devices.beam_hinge import perfectly_plastic
from quakesweep.model import Beam, Elastic, Law, split_flexibility
from quakesweep.sections import Section

# Limits on a column that is meant to hinge, from the draft of EN 1998-1-2 in Maglio's thesis.
_MOST_GRAVITY_RATIO = 0.3
_MOST_SLENDERNESS = 0.85
_MOST_SHEAR_RATIO = 0.5

# The columns at a joint over its beams: EN 1998-1:2004, 4.4.2.3.
_JOINT_HIERARCHY_2004 = 1.3

_UPPER = "upper half"


def columns(building: Building, split_lines: Collection[int] = ()) -> list["Columns"]:
    """All the columns of a frame. Those of `split_lines` have a node at mid-height."""
    layout, candidates = building.layout, column_candidates(building.inputs)
    storeys = defaultdict(list)
    for storey in layout.floors:
        for line in range(len(layout.lines)):
            storeys[building.column_group(storey, line), line].append(storey)
    return [
        Columns(building, line, spanned, candidates[spanned[0] - 1][line], line in split_lines)
        for (_, line), spanned in storeys.items()
    ]


class Columns(FrameColumns):
    """Members run from centre line to centre line, which stands in for the panel zones' give."""

    kind = "column"

    def __init__(
        self,
        building: Building,
        line: int,
        storeys: Sequence[int],
        candidates: Candidates,
        is_split: bool = False,
    ) -> None:
        self.building, self.line, self.candidates = building, line, candidates
        self.name = building.column_group(storeys[0], line)
        self.members = [
            Member(f"column {storey}.{line + 1}", storey, building.layout.heights[storey - 1])
            for storey in storeys
        ]
        self.stack = f"line {line + 1}"
        self._is_split = is_split
        self._axis = building.axis(line)
        self._linear = cache(self._elastic_element)

    @property
    def family(self) -> str:
        return f"columns {self.storey}"

    def inertia(self, section: Section) -> float:
        return section.axis(self._axis).inertia

    def elements(self, member: Member) -> Sequence[str]:
        return (member.name, f"{member.name} {_UPPER}") if self._is_split else (member.name,)

    def plastic_moment(self, member: Member, section: Section, trial: Trial) -> float:
        if trial.rules.hierarchy == "tpmc":
            axial = max(map(abs, self._mechanism_compression(member, trial)))
        else:
            axial = max(abs(forces.tension) for _, _, forces in self._protected(member, trial))
        return en1993.plastic_moment(section, self.building.steel, axial, self._axis)

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        section, steel, axis = choice.section, self.building.steel, self._axis
        shear_resistance = en1993.shear_resistance(section, steel, axis)
        checks: Utilisations = defaultdict(float)
        for name, _, (tension, shear, *ends) in self._situations(member, trial):
            least, most = sorted(ends, key=abs)
            resistance = en1993.moment_resistance(section, steel, -tension, axis, shear)
            stability = en1993.member_utilisation(
                section, steel, -tension, most, member.length, axis, end_ratio=least / (most or 1)
            )
            share = _MOST_SHEAR_RATIO if name == PROTECTED else 1.0
            for rule, utilisation in (
                (f"bending, {name}", abs(most) / max(resistance, en1993.LEAST_MOMENT)),
                (f"buckling, {name}", stability),
                ("shear", abs(shear) / (share * shear_resistance)),
            ):
                checks[rule] = max(checks[rule], utilisation)
        if trial.rules.settings.ductility > 1:
            checks.update(self._hierarchy_checks(member, section, trial))
            checks.update(self._base_checks(member, section, trial))
        return checks

    def _situations(self, member: Member, trial: Trial) -> Iterator[Situation]:
        by_code = trial.rules.hierarchy != "tpmc" and trial.rules.settings.ductility > 1
        for name in self.elements(member):
            part = member._replace(name=name)
            yield from trial.situations(part)
            if by_code:
                yield from self._protected(part, trial)

    def _protected(self, member: Member, trial: Trial) -> Iterator[Situation]:
        """Without moment joints, only the axial force is magnified (EN 1998-1:2004, 6.7.4)."""
        unseen = float(trial.unseen_compression[member.storey - 1, self.line])
        most = max(self._mechanism_compression(member, trial))
        plain = (situation for situation in trial.situations(member) if situation.name == "seismic")
        for magnified, elastic in zip(trial.protected(member), plain, strict=True):
            tension = magnified.forces.tension
            forces = (magnified if self._has_moment_joints(trial) else elastic).forces
            if tension < 0:
                # What the analysis misses cannot add more than the braces can deliver.
                tension = min(tension, max(tension - unseen, -most))
            yield magnified._replace(forces=forces._replace(tension=tension))

    def _has_moment_joints(self, trial: Trial) -> bool:
        return bool(trial.mechanism.joint_moments[:, self.line].any())

    def _hierarchy_checks(
        self, member: Member, section: Section, trial: Trial
    ) -> Iterator[tuple[str, float]]:
        rules = trial.rules
        highest, by_tpmc = rules.settings.ductility == 3, rules.hierarchy == "tpmc"
        braced = rules.system.family == "concentric"
        if by_tpmc or (rules.hierarchy == "gen2" and highest and braced):
            compression = max(self._mechanism_compression(member, trial))
            buckling = en1993.buckling_resistance(section, self.building.steel, member.length)
            yield "buckling in the mechanism", compression / buckling

        # TPMC's storey sums cannot see one weak joint, where the columns would hinge first.
        joints = trial.mechanism.joint_moments[:, self.line].max(axis=1)
        if not joints.any() or not (highest or rules.hierarchy == "2004"):
            return
        shares = joints / 2
        shares[-1] = joints[-1] if by_tpmc else 0.0  # the codes let the top of a column hinge
        if rules.hierarchy == "2004":
            margins = rules.overstrength
            shares *= _JOINT_HIERARCHY_2004 / (margins.material * margins.hardening)
        needed = float(shares[max(member.storey - 2, 0) : member.storey].max())
        moment = max(self.plastic_moment(member, section, trial), en1993.LEAST_MOMENT)
        yield "stronger than the beams", needed / moment

    def _base_checks(
        self, member: Member, section: Section, trial: Trial
    ) -> Iterator[tuple[str, float]]:
        building, steel, axis = self.building, self.building.steel, self._axis
        ductility, length = trial.rules.settings.ductility, member.length
        if member.storey > 1 or not building.fixed_base:
            return
        gravity = self._gravity(member)
        excess_class = en1993.section_class(section, steel, gravity, axis) / (4 - ductility)
        if excess_class > 1:
            yield "section class at the base", excess_class
        if ductility == 3:
            squash = en1993.axial_resistance(section, steel)
            yield "axial load at the base", gravity / (_MOST_GRAVITY_RATIO * squash)
        if ductility == 3 and self._has_moment_joints(trial):
            shear = max(abs(situation.forces.shear) for situation in trial.situations(member))
            resistance = en1993.shear_resistance(section, steel, axis)
            yield "shear at the base", shear / (_MOST_SHEAR_RATIO * resistance)
            slenderness = en1993.slenderness(section, steel, length, axis)
            yield "slenderness at the base", slenderness / _MOST_SLENDERNESS

    def _gravity(self, member: Member) -> float:
        compression = self.building.layout.column_compression(self.building.rules.seismic_gravity)
        return float(compression[member.storey - 1, self.line])

    def _mechanism_compression(self, member: Member, trial: Trial) -> tuple[float, float]:
        gravity = self._gravity(member)
        right, left = trial.mechanism_compression[member.storey - 1, self.line].tolist()
        return gravity + right, gravity + left

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        for member in self.members:
            self._add(builder, member, self._linear(member, sizes[self.name].section), None)

    def build(self, builder: Builder, trial: Trial) -> None:
        section = trial.sizes[self.name].section
        for member in self.members:
            elastic = self._linear(member, section)
            assert elastic.hinges[1]
            strut = self.building.column(section, member.length, self._axis)
            # A sway to the right bends the foot in the negative sense, and the head in the other.
            forces = self._carried(member, trial)
            right, left = map(strut.hinge_load, forces)
            if max(forces) > strut.buckling_load:
                builder.note(
                    f"Columns of storey {member.storey} would buckle if the whole frame yielded. "
                    "A run ends where one does."
                )
            foot, middle, head = (
                self._law(builder, member, elastic.hinges[1].stiffness, trial, carried)
                for carried in ((left, right), (max(left, right),) * 2, (right, left))
            )
            on_a_pin = member.storey == 1 and not self.building.fixed_base
            hinges = elastic.hinges[0] if on_a_pin else foot, head
            self._add(builder, member, replace(elastic, hinges=hinges), middle)
            for name in self.elements(member):
                bar = strut.as_bar(name, "column", member.storey, tension_in(name))
                builder.watch_member(strut.as_hinged(bar, ends_of(name)))

    def _carried(self, member: Member, trial: Trial) -> list[float]:
        """The compression in the analyses once the frame has yielded, to the right and the left."""
        swaying = trial.mechanism_compression[member.storey - 1, self.line].tolist()
        return [self._analysis_gravity(member) + force for force in swaying]

    def _analysis_gravity(self, member: Member) -> float:
        compression = self.building.layout.column_compression(self.building.inputs.analysis_gravity)
        return float(compression[member.storey - 1, self.line])

    def _add(self, builder: Builder, member: Member, column: Beam, middle: Law | None) -> None:
        if not self._is_split:
            builder.add(column)
            return
        foot = builder.nodes[column.start]
        node = mid_height(member.storey, self.line)
        builder.add_node(node, foot.x, foot.y + member.length / 2)
        for half in halves(column, node, middle, _UPPER):
            builder.add(half)

    def _elastic_element(self, member: Member, section: Section) -> Beam:
        steel, axis = self.building.steel, section.axis(self._axis)
        stiffness, rigidity = split_flexibility(
            steel.E * axis.inertia, member.length, steel.G * axis.elastic_shear_area
        )
        ends = joint(member.storey - 1, self.line), joint(member.storey, self.line)
        return Beam(member.name, *ends, steel.E * section.area, rigidity, (Elastic(stiffness),) * 2)

    def _law(
        self,
        builder: Builder,
        member: Member,
        stiffness: float,
        trial: Trial,
        carried: tuple[float, float],
    ) -> Law:
        building, section = self.building, i_section(trial.sizes[self.name].section)
        steel, expected = building.steel, building.fidelity.strength_factor
        if building.fidelity.law == "elastic-plastic":
            moment = self.plastic_moment(member, section, trial)
            return perfectly_plastic(stiffness, max(moment, en1993.LEAST_MOMENT))
        if building.fidelity.law == "thesis":
            return steel_hinges.thesis_hinge(
                section, steel, stiffness=stiffness, expected=expected, axis=self._axis
            )
        axial, length = self._analysis_gravity(member), member.length
        builder.extrapolate(
            "column",
            section.name,
            steel_hinges.column_extrapolations(
                section, steel, length=length, expected=expected, axial=axial, axis=self._axis
            ),
        )
        return steel_hinges.column_hinge(
            section,
            steel,
            stiffness=stiffness,
            length=length,
            expected=expected,
            axial=axial,
            axis=self._axis,
            carried=carried,
        )
