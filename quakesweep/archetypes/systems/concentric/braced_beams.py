"""The floor beams of frames with concentric braces: pinned ones, and those of a dual system."""

import math
from collections.abc import Iterator, Mapping
from typing import Literal

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.candidates import Candidates, i_section
from quakesweep.archetypes.steel.moment_beams import MomentBeams, ShareMoment
from quakesweep.archetypes.steel.moment_span import MomentSpan
from quakesweep.archetypes.steel.pinned_beams import PinnedBeam
from quakesweep.archetypes.systems.concentric.braces import Braces
from quakesweep.archetypes.systems.concentric.bracing import Bracing
from quakesweep.codes import en1993
from quakesweep.components.steel_members import ends_of
from quakesweep.design.gravity import Span
from quakesweep.design.members import Choice, Member, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.beam_hinge import beam_law
from quakesweep.model import split_flexibility
from quakesweep.sections import Section

_Ends = Literal["pins", "hinges", "devices"]
# Each half of a beam, and a place in it as a share of the span.
_HALVES = (("left half", 0.25), ("right half", 0.75))


class BraceLoads:
    """What the braces do to the beam of one floor and bay, once they have yielded and buckled."""

    def __init__(
        self, bracing: Bracing, floor: int, bay: int, braces: Mapping[tuple[int, int], Braces]
    ) -> None:
        self.bracing, self.building, self.floor, self.bay = bracing, bracing.building, floor, bay
        self._adjoining = [braces[s, bay] for s in (floor, floor + 1) if (s, bay) in braces]
        self._at_tip = braces.get((bracing.tip_storey(floor) or 0, bay))

    @property
    def prop_the_beam(self) -> bool:
        return bool(self._at_tip) and not self.bracing.apex

    def checks(
        self, section: Section, trial: Trial, hinges: tuple[float, float] | None = None
    ) -> Iterator[tuple[str, float]]:
        """As a simple span: in a sway, the moments of a rigid one's `hinges` cancel at midspan."""
        steel, whole = self.building.steel, self._span(trial)
        span = whole.between(*hinges) if hinges else whole
        axial = self.strut_force(trial)
        moment = max(span.peak_sagging(), -span.moment(span.length / 2))
        resistance = en1993.moment_resistance(section, steel, axial)
        yield "bending under the braces", moment / max(resistance, en1993.LEAST_MOMENT)
        # The slab holds the beam sideways, and the braces' tip holds it at midspan.
        length, end_ratio = (span.length / 2, 0.0) if self.prop_the_beam else (span.length, 1.0)
        stability = en1993.member_utilisation(
            section, steel, axial, moment, length, end_ratio=end_ratio, lateral_length=0.0
        )
        yield "buckling under the braces", stability
        shear = max(map(abs, span.reactions))
        yield "shear under the braces", shear / en1993.shear_resistance(section, steel)

    def finish(
        self, builder: Builder, name: str, section: Section, trial: Trial, ends: _Ends
    ) -> None:
        """Join the braces to the finished beam, let it yield there, and watch it as a strut."""
        building, steel = self.building, self.building.steel
        span = building.layout.span(self.floor, self.bay, building.inputs.analysis_gravity)
        if not self.prop_the_beam:
            beam = building.beam(section, span.length, span.length)
            for side, along in _HALVES if self._at_tip else (("", 0.5),):
                check = beam.as_bar(f"{name} {side}".strip(), "beam", self.floor, ())
                if ends == "pins":
                    check = beam.as_elastic(check, (), span_moment=span.peak_sagging())
                elif ends == "hinges":
                    check = beam.as_hinged(check, ends_of(name))
                builder.watch_strut(check, self.floor, self.bay, along)
            return
        assert self._at_tip
        law = beam_law(
            i_section(section),
            steel,
            building.fidelity,
            stiffness=split_flexibility(
                steel.E * section.strong.inertia, span.length / 2
            ).hinge_stiffness,
            span=span.length,
            design=en1993.plastic_moment(section, steel),
            axial=self.strut_force(trial),
        )
        builder.split_floor_beam(self.floor, self.bay, self._at_tip.panel.tip, law)
        half = building.beam(section, span.length / 2, span.length)
        left, middle, _, right = ends_of(name, f"{name} right half")
        for (side, along), end in zip(_HALVES, (left, right), strict=True):
            bar = half.as_bar(f"{name} {side}", "beam", self.floor, ())
            hinges = (middle, end) if ends == "hinges" else (middle,)
            builder.watch_strut(half.as_hinged(bar, hinges), self.floor, self.bay, along)

    def _span(self, trial: Trial) -> Span:
        span = self.building.layout.span(self.floor, self.bay, trial.rules.seismic_gravity)
        if not self._at_tip or trial.rules.settings.ductility == 1:
            return span
        pull = self._at_tip.unbalanced_force(trial.sizes)
        downwards = pull if self.bracing.pattern == "chevron" else -pull
        points = sorted((*span.point_loads, (span.length / 2, downwards)))
        return Span(span.length, span.line_load, tuple(points))

    def strut_force(self, trial: Trial) -> float:
        """The floor's inertia is taken to arrive from both sides alike."""
        forces = []
        for braces in [self._at_tip] if self._at_tip else self._adjoining:
            tension, compression = braces.diagonal(trial.sizes).spent
            if trial.rules.settings.ductility == 1:
                tension = braces.design_force(trial)
                compression = 0.0 if self.bracing.tension_only else tension
            net = tension + compression if self._at_tip else abs(tension - compression)
            forces.append(net * math.cos(braces.panel.angle) / 2)
        return sum(forces)


class BracedBeam(PinnedBeam):
    kind = "braced beam"

    def __init__(self, loads: BraceLoads, candidates: Candidates) -> None:
        super().__init__(loads.building, loads.floor, loads.bay, candidates)
        self.loads = loads

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        return super().check(member, choice, trial) | dict(self.loads.checks(choice.section, trial))

    def build(self, builder: Builder, trial: Trial) -> None:
        self.build_linear(builder, trial.sizes)
        section = trial.sizes[self.name].section
        self.loads.finish(builder, self.name, section, trial, "pins")


class RigidBracedBeam(MomentBeams):
    """The beam of a braced bay in a dual system."""

    def __init__(self, loads: BraceLoads, candidates: Candidates, share: ShareMoment) -> None:
        super().__init__(loads.building, loads.floor, [loads.bay], candidates, share)
        self.loads, self.is_propped = loads, loads.prop_the_beam

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        hinges = self._beam(member, choice, trial.sizes).hinges
        under_braces = dict(self.loads.checks(choice.section, trial, hinges))
        return dict(super().check(member, choice, trial)) | under_braces

    def _thrust(self, trial: Trial) -> float:
        return self.loads.strut_force(trial)

    def _watch_thrust(self, builder: Builder, beam: MomentSpan, trial: Trial) -> None:
        ends: _Ends = "devices" if beam.end.spares_beam else "hinges"
        self.loads.finish(builder, beam.name, beam.section, trial, ends)
