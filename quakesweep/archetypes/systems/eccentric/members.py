"""The beam and the braces that hold a link, and are to stay elastic while it yields."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from quakesweep import sections
from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.candidates import i_section
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.eccentric.links import EccentricLinks
from quakesweep.archetypes.systems.eccentric.links_table import LinkSettings
from quakesweep.archetypes.systems.eccentric.panel import EccentricPanel, Piece, Point
from quakesweep.codes import en1993
from quakesweep.components.steel_members import ends_of, tension_in
from quakesweep.design.gravity import Combination, Span
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.beam_hinge import beam_law, perfectly_plastic
from quakesweep.model import PINNED, Beam, Elastic, split_flexibility
from quakesweep.sections import Section, Steel


def _brace_share(panel: EccentricPanel, beam: Section, brace: Section) -> float:
    """Of the moment at the end of a link, by stiffness. Both braces of a Y hold its foot."""
    if panel.is_upright:
        return 0.5
    _, (one, *_), (other, *_) = panel.pieces()
    of_brace = 3 * brace.strong.inertia / one.length
    # The beam of a V has its point of inflection at midspan.
    far_end_held = panel.is_rigid and panel.layout != "v"
    of_beam = (4 if far_end_held else 3) * beam.strong.inertia / other.length
    return of_brace / (of_brace + of_beam)


def _horizontal_force(links: EccentricLinks, shear: float) -> float:
    """In each brace, under a link shear."""
    return links.panel.storey_shear(shear) / len(links.panel.pieces().braces)


def _elastic(piece: Piece, section: Section, steel: Steel) -> Beam:
    axis = section.strong
    stiffness, rigidity = split_flexibility(
        steel.E * axis.inertia, piece.length - sum(piece.faces), steel.G * axis.elastic_shear_area
    )
    hinges = (Elastic(stiffness),) * 2
    return Beam(piece.name, *piece.nodes, steel.E * section.area, rigidity, hinges, piece.faces)


class LinkBraces(FrameGroup):
    kind = "brace"

    def __init__(self, links: EccentricLinks, offered: Sequence[Section]) -> None:
        self.links, self.panel, inputs = links, links.panel, links.building.inputs
        self.name = self.panel.brace_group
        self.members = [Member(p.name, links.storey, p.length) for p in self.panel.pieces().braces]
        self._steel = sections.steel(inputs.table(BracingSettings).steel or inputs.frame.steel)
        self.candidates = _ladder(tuple(offered), self._steel, self.members[0].length)

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        section, checks = choice.section, defaultdict[str, float](float)
        loads = [(name, -f.tension, f.end) for name, _, f in trial.situations(member)]
        if trial.rules.settings.ductility > 1:
            shear = self.links.delivered_shear(trial)
            loads.append(("under the link", *self._under_link(member, section, shear, trial)))
        for name, axial, moment in loads:
            resistance = en1993.moment_resistance(section, self._steel, axial)
            for rule, utilisation in (
                (f"bending, {name}", abs(moment) / max(resistance, en1993.LEAST_MOMENT)),
                (f"buckling, {name}", self._stability(member, section, axial, moment)),
            ):
                checks[rule] = max(checks[rule], utilisation)
        return checks

    def _stability(self, member: Member, section: Section, axial: float, moment: float) -> float:
        return en1993.member_utilisation(
            section, self._steel, axial, moment, member.length, end_ratio=0.0
        )

    def _under_link(
        self, member: Member, section: Section, shear: float, trial: Trial
    ) -> tuple[float, float]:
        """Its compression and its end moment."""
        piece = self.panel.pieces(trial.sizes).braces[self.members.index(member)]
        slope = piece.length / abs(piece.end.x - piece.start.x)
        gravity = max(-trial.gravity(member, trial.rules.seismic_gravity).tension, 0.0)
        share = _brace_share(self.panel, trial.sizes[self.panel.beam_group].section, section)
        axial = gravity + _horizontal_force(self.links, shear) * slope
        return axial, share * shear * self.panel.link_length / 2

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        for brace in self._elements(builder, sizes):
            builder.add(brace)

    def build(self, builder: Builder, trial: Trial) -> None:
        section, fidelity = trial.sizes[self.name].section, self.links.building.fidelity
        strut = self.links.building.brace(section, self._steel, self.members[0].length)
        factor = self.links.building.inputs.table(LinkSettings).brace_buckling_factor
        strut = replace(strut, length=factor * strut.length)
        expected = 1.0 if fidelity.law == "elastic-plastic" else strut.expected
        shear = self.links.link(trial.sizes).capacity
        for member, brace in zip(self.members, self._elements(builder, trial.sizes), strict=True):
            axial, _ = self._under_link(member, section, shear, trial)
            moment = expected * en1993.plastic_moment(section, self._steel, axial / expected)
            assert brace.hinges[1]
            hinge = perfectly_plastic(brace.hinges[1].stiffness, max(moment, en1993.LEAST_MOMENT))
            builder.add_brace(replace(brace, hinges=(PINNED, hinge)), self.storey, self.panel.bay)
            bar = strut.as_bar(member.name, "brace", self.storey, tension_in(member.name))
            builder.watch_member(strut.as_elastic(bar, ((member.name, "end"),), end_ratio=0.0))

    def _elements(self, builder: Builder, sizes: Sizes) -> Iterator[Beam]:
        pieces = self.panel.pieces(sizes).braces
        self.panel.add_nodes(builder, pieces)
        for piece in pieces:
            brace = _elastic(piece, sizes[self.name].section, self._steel)
            yield replace(brace, hinges=(PINNED, brace.hinges[1]))


@cache
def _ladder(offered: tuple[Section, ...], steel: Steel, length: float) -> Sequence[Section]:
    """Those that can hinge, each stronger against buckling than all lighter ones."""
    ladder: list[Section] = []
    strongest = 0.0
    for section in offered:
        strength = en1993.buckling_resistance(section, steel, length)
        heavier = not ladder or section.area > ladder[-1].area
        if heavier and strength > strongest and en1993.compression_class(section, steel) <= 2:
            ladder.append(section)
            strongest = strength
    return ladder or offered


class LinkBeam(FrameGroup):
    """The beam outside the links. It may be heavier than they are, but never shallower."""

    kind = "beam beside a link"

    def __init__(self, links: EccentricLinks, candidates: Sequence[Section]) -> None:
        self.links, self.panel, self.building = links, links.panel, links.building
        self.name, self.candidates = self.panel.beam_group, candidates
        self.members = [Member(p.name, links.storey, p.length) for p in self.panel.pieces().beams]

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        section, steel = choice.section, self.building.steel
        piece = self.panel.pieces(trial.sizes).beams[self.members.index(member)]
        checks: Utilisations = defaultdict(float)
        bending = en1993.moment_resistance(section, steel)
        shearing = en1993.shear_resistance(section, steel)
        for name, combination, (_, shear, *ends) in trial.situations(member):
            load = self._load(piece, combination)
            faces = [
                load.moment(x, *ends) for x in (piece.start.face, load.length - piece.end.face)
            ]
            free = load.between(piece.start.face, load.length - piece.end.face)
            for rule, utilisation in (
                (f"bending, {name}", max(free.peak_sagging(*faces), -min(faces)) / bending),
                ("shear", (abs(shear) + max(load.reactions)) / shearing),
            ):
                checks[rule] = max(checks[rule], utilisation)
        for rule, combination, ratio in trial.rules.deflection_limits:
            load, forces = self._load(piece, combination), trial.gravity(member, combination)
            deflection = load.deflection(steel.E * section.strong.inertia, forces.start, forces.end)
            checks[rule] = deflection * ratio / load.length
        if not self.panel.is_upright and not self.building.is_given:
            misfit = trial.sizes[self.links.name].section.depth / section.depth
            checks.update({"as deep as the link": misfit} if misfit > 1 else {})
        if trial.rules.settings.ductility > 1:
            checks.update(self._under_link(piece, section, trial))
        return checks

    def _under_link(
        self, piece: Piece, section: Section, trial: Trial
    ) -> Iterator[tuple[str, float]]:
        panel, steel, shear = self.panel, self.building.steel, self.links.delivered_shear(trial)
        if panel.is_upright:
            # Each half takes half of the moment at the link's head.
            head = self.links.far_moment(self.links.link(trial.sizes), shear)
            moment = (head + shear * section.depth / 2) / 2
        else:
            share = 1 - _brace_share(panel, section, trial.sizes[panel.brace_group].section)
            moment = share * shear * panel.link_length / 2
        load = self._load(piece, trial.rules.seismic_gravity)
        moment, axial = load.peak_sagging(0.0, moment), _horizontal_force(self.links, shear)
        resistance = en1993.moment_resistance(section, steel, axial)
        yield "bending, under the link", moment / max(resistance, en1993.LEAST_MOMENT)
        # The slab holds it sideways.
        stability = en1993.member_utilisation(
            section, steel, axial, moment, piece.length, end_ratio=0.0, lateral_length=0.0
        )
        yield "buckling, under the link", stability

    def _load(self, piece: Piece, combination: Combination) -> Span:
        span = self.building.layout.span(self.storey, self.panel.bay, combination)
        return span.between(piece.start.x, piece.end.x)

    def _capacity(self, section: Section) -> float:
        margins = self.building.rules.overstrength
        factor = margins.material * margins.hardening if margins.applies else 1.0
        return factor * en1993.plastic_moment(section, self.building.steel)

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        """The beam of a Y stays level, so it hinges. The others turn with their columns."""
        panel = self.panel
        if not (panel.is_upright and panel.is_rigid):
            return
        left, right = panel.pieces(sizes).beams
        moment, row, lines = self._capacity(sizes[self.name].section), self.storey - 1, panel.bay
        shear = 2 * moment / (panel.span - left.start.face - right.end.face)
        mechanism.floor_work[row] += shear * panel.span
        mechanism.column_loads[row, lines : lines + 2] += ((-shear, shear), (shear, -shear))
        mechanism.joint_moments[row, lines] += moment + shear * left.start.face
        mechanism.joint_moments[row, lines + 1] += moment + shear * right.end.face

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        self._add(builder, sizes, None)

    def build(self, builder: Builder, trial: Trial) -> None:
        panel, section = self.panel, trial.sizes[self.name].section
        axial = _horizontal_force(self.links, self.links.link(trial.sizes).capacity)
        self._add(builder, trial.sizes, axial)
        for piece in panel.pieces(trial.sizes).beams:
            beam = self.building.beam(section, piece.length, panel.span)
            ends = zip(ends_of(piece.name), (piece.start, piece.end), strict=True)
            hinges = tuple(place for place, point in ends if not self._is_pinned(point))
            check = beam.as_hinged(beam.as_bar(piece.name, "beam", self.storey, ()), hinges)
            along = (piece.start.x + piece.end.x) / (2 * panel.span)
            builder.watch_strut(check, self.storey, panel.bay, along)

    def _add(self, builder: Builder, sizes: Sizes, axial: float | None) -> None:
        """With hinges that yield under that `axial` force; with None they are elastic."""
        panel, building, section = self.panel, self.building, i_section(sizes[self.name].section)
        pieces = panel.pieces(sizes).beams
        panel.add_nodes(builder, pieces)
        for piece in pieces:
            beam = _elastic(piece, section, building.steel)
            hinge = beam.hinges[0]
            assert hinge
            if axial is not None:
                hinge = beam_law(
                    section,
                    building.steel,
                    building.fidelity,
                    stiffness=hinge.stiffness,
                    span=panel.span,
                    design=self._capacity(section),
                    axial=axial,
                )
            start, end = (PINNED if self._is_pinned(p) else hinge for p in (piece.start, piece.end))
            builder.add_floor_beam(replace(beam, hinges=(start, end)), self.storey, panel.bay)

    def _is_pinned(self, point: Point) -> bool:
        return point.x in (0.0, self.panel.span) and not self.panel.is_rigid
