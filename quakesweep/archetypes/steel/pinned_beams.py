"""Beams that are pinned to their columns and carry only gravity."""

from collections.abc import Iterable
from functools import cache

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.candidates import Candidates, beam_candidates
from quakesweep.archetypes.steel.frame import Building, FrameGroup
from quakesweep.codes import en1993
from quakesweep.design.gravity import ULTIMATE
from quakesweep.design.members import Choice, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.model import PINNED, Beam
from quakesweep.sections import Section


def pinned_beams(building: Building, bays: Iterable[int]) -> list["PinnedBeam"]:
    candidates = beam_candidates(building.inputs)
    return [
        PinnedBeam(building, floor, bay, candidates[floor - 1][bay])
        for bay in bays
        for floor in building.layout.floors
    ]


class PinnedBeam(FrameGroup):
    kind = "pinned beam"

    def __init__(self, building: Building, floor: int, bay: int, candidates: Candidates) -> None:
        self.building, self.floor, self.bay, self.candidates = building, floor, bay, candidates
        self.name = f"beam {floor}.{bay + 1}"
        self.members = [Member(self.name, floor, building.layout.bays[bay])]
        self._checks = cache(self._simple_span_checks)

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        return self._checks(choice.section)

    def _simple_span_checks(self, section: Section) -> Utilisations:
        layout, steel = self.building.layout, self.building.steel
        ultimate = layout.span(self.floor, self.bay, ULTIMATE)
        checks = {
            "bending, gravity": ultimate.peak_sagging() / en1993.moment_resistance(section, steel),
            "shear": max(ultimate.reactions) / en1993.shear_resistance(section, steel),
        }
        for rule, combination, ratio in self.building.rules.deflection_limits:
            span = layout.span(self.floor, self.bay, combination)
            checks[rule] = span.deflection(steel.E * section.strong.inertia) * ratio / span.length
        return checks

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        section, modulus = sizes[self.name].section, self.building.steel.E
        ends = joint(self.floor, self.bay), joint(self.floor, self.bay + 1)
        rigidities = modulus * section.area, modulus * section.strong.inertia
        builder.add_floor_beam(
            Beam(self.name, *ends, *rigidities, (PINNED, PINNED)), self.floor, self.bay
        )

    def build(self, builder: Builder, trial: Trial) -> None:
        self.build_linear(builder, trial.sizes)
        building, section = self.building, trial.sizes[self.name].section
        span = building.layout.span(self.floor, self.bay, building.inputs.analysis_gravity)
        building.watch_span(builder, self.members[0], section, span.peak_sagging())
        beam = building.beam(section, span.length, span.length)
        bar = beam.as_bar(self.name, "beam", self.floor, ())
        check = beam.as_elastic(bar, (), span_moment=span.peak_sagging())
        builder.watch_strut(check, self.floor, self.bay, 0.5)
