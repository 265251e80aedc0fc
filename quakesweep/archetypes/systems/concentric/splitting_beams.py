"""The beam at mid-height of a split X, rigidly joined to its columns."""

import math
from collections.abc import Sequence
from dataclasses import replace

from quakesweep.archetypes.builder import Builder, halves, mid_height
from quakesweep.archetypes.steel.candidates import Candidates, i_section
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.concentric.braces import Braces
from quakesweep.codes import en1993
from quakesweep.components.steel_members import ends_of, tension_in
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.beam_hinge import beam_law
from quakesweep.model import Beam, Elastic, split_flexibility
from quakesweep.sections import Section

_RIGHT = "right half"


class SplittingBeam(FrameGroup):
    kind = "splitting beam"

    def __init__(self, braces: Braces, candidates: Candidates) -> None:
        self.braces, self.panel, self.building = braces, braces.panel, braces.building
        self.name = f"splitting beam {self.panel.storey}.{self.panel.bay + 1}"
        self.members = [Member(self.name, self.panel.storey, self.panel.width)]
        self.candidates = candidates

    def elements(self, member: Member) -> Sequence[str]:
        return member.name, f"{member.name} {_RIGHT}"

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        """It takes the force of the second compressed brace while only the first has buckled."""
        steel, angle = self.building.steel, self.panel.angle
        push = self.braces.diagonal(trial.sizes).capacity.compression
        sway = max(abs(situation.forces.start) for situation in trial.situations(member))
        moment = sway + push * math.sin(angle) * member.length / 8
        axial = push * math.cos(angle)
        resistance = en1993.moment_resistance(choice.section, steel, axial)
        return {
            "bending under the braces": moment / max(resistance, 1e-3),
            "buckling under the braces": en1993.member_utilisation(
                choice.section, steel, axial, moment, member.length, end_ratio=-1.0
            ),
            "section class": en1993.section_class(choice.section, steel, axial) / 2,
        }

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        row, bay = self.storey - 1, self.panel.bay
        work = 2 * self._design_strength(sizes[self.name].section)
        shear = work / self.panel.width
        mechanism.storey_work[row] += work
        mechanism.column_loads[row, bay : bay + 2] += ((-shear, shear), (shear, -shear))

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        for half in halves(self._elastic(sizes[self.name].section), self.panel.tip, None, _RIGHT):
            builder.add(half)

    def build(self, builder: Builder, trial: Trial) -> None:
        section = i_section(trial.sizes[self.name].section)
        elastic = self._elastic(section)
        assert elastic.hinges[0]
        law = beam_law(
            section,
            self.building.steel,
            self.building.fidelity,
            stiffness=elastic.hinges[0].stiffness,
            span=self.panel.width,
            design=self._design_strength(section),
            axial=self.braces.diagonal(trial.sizes).capacity.compression
            * math.cos(self.panel.angle),
        )
        # The braces hold it at midspan in the frame's plane, and no slab holds it sideways.
        strut = self.building.brace(section, self.building.steel, self.panel.width)
        strut = replace(strut, length=self.panel.width / 2)
        for half in halves(replace(elastic, hinges=(law, law)), self.panel.tip, law, _RIGHT):
            builder.add(half)
            bar = strut.as_bar(half.name, "beam", self.storey, tension_in(half.name))
            builder.watch_member(strut.as_hinged(bar, ends_of(half.name)))

    def _design_strength(self, section: Section) -> float:
        margins = self.building.rules.overstrength
        factor = margins.material * margins.hardening if margins.applies else 1.0
        return factor * en1993.plastic_moment(section, self.building.steel)

    def _elastic(self, section: Section) -> Beam:
        steel, axis, panel = self.building.steel, section.strong, self.panel
        stiffness, rigidity = split_flexibility(
            steel.E * axis.inertia, panel.width, steel.G * axis.elastic_shear_area
        )
        ends = mid_height(panel.storey, panel.bay), mid_height(panel.storey, panel.bay + 1)
        return Beam(self.name, *ends, steel.E * section.area, rigidity, (Elastic(stiffness),) * 2)
