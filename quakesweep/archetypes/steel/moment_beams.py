"""The beams of moment-resisting bays, with whatever device sits at their ends."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.candidates import Candidates, beam_candidates, i_section
from quakesweep.archetypes.steel.frame import Building, FrameGroup
from quakesweep.archetypes.steel.moment_span import MomentSpan
from quakesweep.archetypes.steel.panel_zones import beam_node
from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.components.steel_members import ends_of
from quakesweep.design.gravity import Combination, Span
from quakesweep.design.members import Choice, Mechanism, Member, Situation, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices import BeamEnd, BeamEndDemand, BeamEndDevice, Moments
from quakesweep.sections import Section

# Beyond half its resistance, shear would weaken a hinge (EN 1998-1, 6.6.2).
_MOST_SHEAR_RATIO = 0.5


ShareMoment: TypeAlias = Callable[[int, Sizes], float]
"""By floor: the mean hinge moment that gives the frame its share in a dual system."""


def moment_beams(
    building: Building, bays: Iterable[int], share: ShareMoment | None = None
) -> list["MomentBeams"]:
    """The beams of one floor share a section and a joint if their spans are equal."""
    candidates, alike = beam_candidates(building.inputs), defaultdict(list)
    for bay in bays:
        for floor in building.layout.floors:
            alike[floor, building.layout.bays[bay], candidates[floor - 1][bay]].append(bay)
    groups = (
        MomentBeams(building, floor, same, offered, share)
        for (floor, _, offered), same in alike.items()
    )
    return sorted(groups, key=lambda group: group.floor)


class MomentBeams(FrameGroup):
    kind = "beam"
    devices_per_member = 2
    is_propped = False

    def __init__(
        self,
        building: Building,
        floor: int,
        bays: Sequence[int],
        candidates: Candidates,
        share: ShareMoment | None = None,
    ) -> None:
        self.building, self.floor, self.candidates = building, floor, candidates
        self.stack = ("bays " if len(bays) > 1 else "bay ") + ", ".join(str(b + 1) for b in bays)
        self.name = f"floor {floor}, {self.stack}"
        self._bays = {
            Member(f"beam {floor}.{bay + 1}", floor, building.layout.bays[bay]): bay for bay in bays
        }
        self.members, self.bays, self._frame_share = list(self._bays), list(bays), share
        self._device = building.inputs.device_in(BeamEndDevice)  # type: ignore[type-abstract]
        self.device_type = self._device.type

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        def moments(offset: float) -> Moments:
            if not trial:
                return Moments(0.0, 0.0)
            least = self._frame_share(self.floor, trial.sizes) if self._frame_share else 0.0
            oversize, envelope = trial.rules.joint_oversize, self._envelope(trial, offset)
            return Moments(*(max(oversize * moment, least) for moment in envelope))

        steel, margins = self.building.steel, self.building.rules.overstrength
        load = self._load(self.members[0], self.building.rules.seismic_gravity)
        demand = BeamEndDemand(
            i_section(section),
            steel,
            self.floor,
            margins,
            moments,
            load.length,
            max(load.reactions),
        )
        return Choice(section, self._device.at_beam_end(demand))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        beam, steel = self._beam(member, choice, trial.sizes), self.building.steel
        if beam.crowding > 1:
            return {"room for the joints": 100 * beam.crowding}
        bending = en1993.moment_resistance(beam.section, steel)
        shear = _MOST_SHEAR_RATIO * en1993.shear_resistance(beam.section, steel)
        resistance, (left, right) = beam.end.resistance, beam.stations(beam.end.rigid_length)
        checks: Utilisations = defaultdict(float)
        for situation in trial.situations(member):
            name, load = situation.name, self._load(member, situation.combination)
            ends = _moments(load, situation, left, right)
            free = load.between(left, right)
            sagging = free.peak_sagging(*ends) / beam.end.beam_sagging
            rules = [
                (f"bending, {name}", max(sagging, -min(ends)) / bending),
                ("shear", (max(free.reactions) + abs(ends[1] - ends[0]) / free.length) / shear),
            ]
            if beam.end.spares_beam or beam.end.hinge_offset != beam.end.rigid_length:
                hinges = _moments(load, situation, *beam.hinges)
                use = max(max(hinges) / resistance.sagging, -min(hinges) / resistance.hogging)
                rules.append(("joint resistance", use))
            for rule, utilisation in rules:
                checks[rule] = max(checks[rule], utilisation)
        checks.update(self._deflections(member, beam, trial))
        if self._frame_share:
            checks["frame share"] = 2 * self._frame_share(self.floor, trial.sizes) / sum(resistance)
        if trial.rules.settings.ductility > 1:
            checks.update(self._capacity_checks(member, beam, bending, shear))
        return checks

    def _deflections(
        self, member: Member, beam: MomentSpan, trial: Trial
    ) -> Iterator[tuple[str, float]]:
        rigidity, (left, right) = beam.rigidity, beam.stations(0.0)
        for rule, combination, ratio in trial.rules.deflection_limits:
            load = self._load(member, combination)
            situation = Situation(rule, combination, trial.gravity(member, combination))
            ends = _moments(load, situation, left, right)
            yield (
                rule,
                load.between(left, right).deflection(rigidity, *ends) * ratio / member.length,
            )

    def _capacity_checks(
        self, member: Member, beam: MomentSpan, bending: float, shear: float
    ) -> Iterator[tuple[str, float]]:
        rules, end = self.building.rules, beam.end
        load = self._load(member, rules.seismic_gravity).between(*beam.hinges)
        sway_shear = sum(end.capacity) / load.length
        yield "shear in the mechanism", (max(load.reactions) + sway_shear) / shear
        if end.spares_beam:
            inset = max(end.rigid_length - end.hinge_offset, 0.0)
            stations = inset, load.length - inset
            ends = [load.moment(x, end.capacity.sagging, -end.capacity.hogging) for x in stations]
            peak = max(load.between(*stations).peak_sagging(*ends) / end.beam_sagging, -min(ends))
            yield "elastic in the mechanism", peak / bending
            return
        # Gravity shear above the sway's own moves the sagging hinge into the span.
        yield "no span hinge", max(load.reactions) / sway_shear
        allowed = 1 if rules.settings.ductility == 3 or rules.q > 4 else 2
        if (grade := en1993.section_class(beam.section, beam.steel)) > allowed:
            yield "section class", grade / allowed

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        row = self.floor - 1
        for member, bay in self._bays.items():
            beam = self._beam(member, sizes[self.name], sizes)
            (left, right), (sagging, hogging) = beam.hinges, beam.end.capacity
            shear = (sagging + hogging) / (right - left)
            mechanism.floor_work[row] += shear * beam.length
            mechanism.column_loads[row, bay : bay + 2] += ((-shear, shear), (shear, -shear))
            near, far = shear * left, shear * (beam.length - right)
            moments = (sagging + near, hogging + near), (hogging + far, sagging + far)
            mechanism.joint_moments[row, bay : bay + 2] += moments

    def overstrength(self, trial: Trial) -> float:
        end = _joint(trial.sizes[self.name])
        return 1 / _use(self._moments(trial, end.hinge_offset, only="seismic"), end)

    def device_utilisation(self, trial: Trial) -> float:
        end = _joint(trial.sizes[self.name])
        return _use(self._envelope(trial, end.hinge_offset), end)

    def joint_resistance(self, sizes: Sizes) -> float:
        """The sum over all its hinges."""
        return len(self.members) * sum(_joint(sizes[self.name]).resistance)

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        for member, bay in self._bays.items():
            beam = self._beam(member, sizes[self.name], sizes)
            ends = self._ends(builder, beam, sizes)
            builder.add_floor_beam(beam.elastic_element(ends), self.floor, bay)

    def build(self, builder: Builder, trial: Trial) -> None:
        fidelity = self.building.fidelity
        for member in self.members:
            beam = self._beam(member, trial.sizes[self.name], trial.sizes)
            beam = replace(beam, end=beam.end.carrying(self._thrust(trial)))
            load = self._load(member, self.building.inputs.analysis_gravity)
            beam.build(builder, self._ends(builder, beam, trial.sizes), fidelity, load)
            self._watch_thrust(builder, beam, trial)
            if not self.is_propped:
                free = load.between(*beam.hinges).peak_sagging() - beam.end.yield_moment(fidelity)
                self.building.watch_span(
                    builder, member, beam.section, free / beam.end.beam_sagging
                )
            if beam.hinges_in_span(fidelity, load):
                builder.note(
                    f"Gravity would move a hinge of the beams at floor {self.floor} into the span, "
                    "where the model has none: it overrates their strength."
                )
            if fidelity.law == "deteriorating" and not beam.end.spares_beam:
                outside = steel_hinges.beam_extrapolations(
                    beam.section,
                    beam.steel,
                    length=beam.hinge_spacing,
                    expected=fidelity.strength_factor,
                    unbraced_length=fidelity.beam_bracing,
                    reduced=beam.end.hinge_offset > beam.end.rigid_length,
                )
                builder.extrapolate("beam", beam.section.name, outside)

    def _thrust(self, trial: Trial) -> float:
        """The axial force in the mechanism. A damper's is gone by the time of the peak sway."""
        return 0.0

    def _watch_thrust(self, builder: Builder, beam: MomentSpan, trial: Trial) -> None:
        strut = self.building.beam(beam.section, beam.length, beam.length)
        bar = strut.as_bar(beam.name, "beam", self.floor, ())
        hinges = () if beam.end.spares_beam else ends_of(beam.name)
        builder.watch_strut(strut.as_hinged(bar, hinges), self.floor, beam.bay, 0.5)

    def _ends(self, builder: Builder, beam: MomentSpan, sizes: Sizes) -> tuple[str, str]:
        left, right = (
            beam_node(builder, self.building, sizes, self.floor, line, beam.section.depth)
            for line in (beam.bay, beam.bay + 1)
        )
        return left, right

    def _envelope(self, trial: Trial, offset: float) -> Moments:
        return self._moments(trial, offset)

    def _moments(self, trial: Trial, offset: float, only: str | None = None) -> Moments:
        """The largest at `offset` from the column faces, in all design situations or in one."""
        moments = [0.0]
        for member in self.members:
            left, right = self._faces(member, trial.sizes)
            stations = left + offset, member.length - right - offset
            for situation in trial.situations(member):
                if only in (None, situation.name):
                    load = self._load(member, situation.combination)
                    moments += _moments(load, situation, *stations)
        return Moments(max(moments), -min(moments))

    def _load(self, member: Member, combination: Combination) -> Span:
        return self.building.layout.span(self.floor, self._bays[member], combination)

    def _faces(self, member: Member, sizes: Sizes) -> tuple[float, float]:
        face, bay = self.building.column_face, self._bays[member]
        return face(sizes, self.floor, bay), face(sizes, self.floor, bay + 1)

    def _beam(self, member: Member, choice: Choice, sizes: Sizes) -> MomentSpan:
        building, end = self.building, _joint(choice)
        return MomentSpan(
            member.name,
            self.floor,
            self._bays[member],
            member.length,
            self._faces(member, sizes),
            i_section(choice.section),
            building.steel,
            end,
            stiffened=end.rigid_length if building.inputs.model.joint_zones else 0.0,
        )


def _joint(choice: Choice) -> BeamEnd:
    assert isinstance(choice.device, BeamEnd)
    return choice.device


def _use(moments: Moments, end: BeamEnd) -> float:
    return max(moment / limit for moment, limit in zip(moments, end.resistance, strict=True))


def _moments(load: Span, situation: Situation, left: float, right: float) -> tuple[float, float]:
    """The sagging moments at two places along a beam."""
    _, _, start, end = situation.forces
    return load.moment(left, start, end), load.moment(right, start, end)
