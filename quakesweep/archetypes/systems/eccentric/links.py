"""The links of one storey of an eccentrically braced bay, with whatever device they are."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from quakesweep import sections
from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.candidates import i_section
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.eccentric.links_table import LinkSettings
from quakesweep.archetypes.systems.eccentric.panel import EccentricPanel, Piece
from quakesweep.codes import en1993
from quakesweep.design.linear import Array
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.link import LinkDemand, LinkDevice, LinkLaws, SizedLink
from quakesweep.sections import Section

# Beyond this share of the squash load, axial force weakens a link: EN 1998-1:2004, 6.8.2.
_MOST_AXIAL_RATIO = 0.15


class EccentricLinks(FrameGroup):
    """The slab takes the floor's force past a horizontal link, which so has no axial force."""

    kind = "link"
    devices_per_member = 1

    def __init__(self, panel: EccentricPanel, offered: Sequence[Section]) -> None:
        self.panel, self.building, inputs = panel, panel.building, panel.building.inputs
        self.name = f"links {panel.place}"
        self.members = [
            Member(p.name, panel.storey, panel.link_length) for p in panel.pieces().links
        ]
        self._settings, bracing = inputs.table(LinkSettings), inputs.table(BracingSettings)
        self._steel = sections.steel(self._settings.steel or inputs.frame.steel)
        self.device = inputs.device_in(LinkDevice)  # type: ignore[type-abstract]
        self.device_type = self.device.type
        self.spread_limit = bracing.overstrength_spread
        on_top = 1 < panel.storey == self.building.layout.floors[-1]
        self.may_exceed_spread = on_top and bracing.spread_exempts_roof
        factor = self.building.expected_ratio(self._steel)
        self.fidelity = replace(self.building.fidelity, strength_factor=factor)
        self._sized = cache(self._size)
        self.candidates = offered if self.building.is_given else self._ladder(offered)

    def _size(
        self, section: Section, shear: float = 0.0, moment: float = 0.0, axial: float = 0.0
    ) -> SizedLink:
        where = self._steel, self.storey, self.panel.link_length, self.building.rules.overstrength
        demand = LinkDemand(i_section(section), *where, shear, moment, axial, self._settings)
        return self.device.at_link(demand)

    def _ladder(self, offered: Sequence[Section]) -> Sequence[Section]:
        """Those that pass their own checks, each stronger than all lighter ones."""
        offered = self.device.ladder(offered, self.panel.link_length)
        ladder: list[Section] = []
        for section in offered:
            link = self._sized(section)
            stronger = not ladder or link.resistance > self._sized(ladder[-1]).resistance
            heavier = not ladder or section.area > ladder[-1].area
            if stronger and heavier and all(use <= 1 for use in link.utilisations.values()):
                ladder.append(section)
        return ladder or offered

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        return Choice(section, self._sized(section, *(self._forces(trial) if trial else ())))

    def link(self, sizes: Sizes) -> SizedLink:
        return _link(sizes[self.name])

    def inertia(self, section: Section) -> float:
        """Its stiffness lies in the web as much as in bending."""
        return self._sized(section).stiffness

    def _forces(self, trial: Trial, only: str | None = None) -> tuple[float, float, float]:
        """The largest shear, moment at a face and axial force, in all situations or in one."""
        shears, moments, axials = [0.0], [0.0], [0.0]
        for member, piece in zip(self.members, self.panel.pieces(trial.sizes).links, strict=True):
            for name, _, (tension, shear, start, end) in trial.situations(member):
                if only in (None, name):
                    shears.append(shear)
                    moments += (start + shear * piece.start.face, end - shear * piece.end.face)
                    axials.append(tension if self.panel.is_upright else 0.0)
        return max(map(abs, shears)), max(map(abs, moments)), max(map(abs, axials))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        link, (shear, moment, axial) = _link(choice), self._forces(trial)
        checks = {"shear": shear / link.resistance, "bending": moment / link.moment_resistance}
        if self.panel.is_upright:
            squash = en1993.axial_resistance(choice.section, self._steel)
            checks["axial force"] = axial / (_MOST_AXIAL_RATIO * squash)
        if trial.rules.settings.ductility > 1:
            # The part of the design drift that comes before the link yields is elastic.
            elastic = self.drift_per_shear(trial) * link.resistance / self.panel.height
            racking = (
                max(float(trial.design_drifts[self.storey - 1]) - elastic, 0.0) * self.panel.lever
            )
            checks["link rotation"] = racking / (link.hinge_spacing * link.rotation_limit)
        return checks

    def drift_per_shear(self, trial: Trial) -> float:
        """The storey's sway in m for each kN in the link, under the design forces."""
        linear, forces = trial.linear, floor_forces(trial)
        drift = np.diff(linear.flexibility @ forces, prepend=0.0)[self.storey - 1]
        return float(
            abs(drift / (linear.sway_forces[linear.row[self.members[0].name], 1] @ forces))
        )

    def _seismic_shear(self, trial: Trial) -> float:
        rows = [trial.linear.row[member.name] for member in self.members]
        return float(abs(trial.seismic.forces[rows, 1]).max()) * trial.second_order(self.storey)

    def overstrength(self, trial: Trial) -> float:
        return self.link(trial.sizes).ultimate / self._forces(trial, "seismic")[0]

    def device_utilisation(self, trial: Trial) -> float:
        return self._forces(trial)[0] / self.link(trial.sizes).resistance

    def storey_resistance(self, sizes: Sizes) -> float:
        return self.panel.storey_shear(self.link(sizes).resistance)

    def delivered_shear(self, trial: Trial) -> float:
        """The link shear against which the beam and the braces are protected."""
        if trial.rules.hierarchy == "tpmc":
            return self.link(trial.sizes).capacity
        # The code's factor covers a link only within the spread, which a roof's link may exceed.
        own = trial.rules.magnification(self.overstrength(trial) / (self.spread_limit or 1.0))
        growth = (max(self._magnification(trial), own) - 1) * self._seismic_shear(trial)
        return self._forces(trial, "seismic")[0] + growth

    def far_moment(self, link: SizedLink, shear: float) -> float:
        """At the end away from the brace, which is held more stiffly and so yields first."""
        hardened = link.moment_resistance * shear / link.resistance
        return min(max(hardened, shear * link.length / 2), shear * link.length)

    def _magnification(self, trial: Trial) -> float:
        """From the links' Omega alone: moment beams that yield sooner do not cap a link's force."""
        links = (group for group in trial.structure.groups if isinstance(group, EccentricLinks))
        return trial.rules.magnification(min(group.overstrength(trial) for group in links))

    def add_unseen_compression(self, trial: Trial, compression: Array) -> None:
        more = max(self._magnification(trial) - trial.magnification, 0.0)
        overturning = self.panel.storey_shear(more * self._seismic_shear(trial)) * self.panel.height
        bay = self.panel.bay
        compression[: self.storey, bay : bay + 2] += overturning / self.panel.span

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        panel, link, row = self.panel, self.link(sizes), self.storey - 1
        shear, pieces = panel.storey_shear(link.capacity), panel.pieces(sizes)
        mechanism.storey_work[row] += shear * panel.height - self._gravity_work(pieces.links[0])

        # The overturning reaches each column through the foot of a brace, and the rest at its top.
        for side, senses in enumerate(((-1, 1), (1, -1))):
            line, x = panel.bay + side, side * panel.span
            through_braces = sum(
                shear / len(pieces.braces) * brace.end.y / abs(brace.end.x - x)
                for brace in pieces.braces
                if brace.start.x == x
            )
            at_top = shear * panel.height / panel.span - through_braces
            mechanism.column_loads[row, line] += [sense * at_top for sense in senses]
            if row:
                mechanism.column_loads[row - 1, line] += [s * through_braces for s in senses]
            for point in (end for piece in pieces.links for end in piece[1:3] if end.x == x):
                moment = self.far_moment(link, link.capacity) + link.capacity * point.face
                mechanism.joint_moments[row, line] += moment

    def _gravity_work(self, link: Piece) -> float:
        """The beam of a D sinks in a sway to the right. In the other layouts half of it rises."""
        if self.panel.layout != "d":
            return 0.0
        gravity = self.building.rules.seismic_gravity
        load = self.building.layout.span(self.storey, self.panel.bay, gravity)
        return load.moment(link.start.x) * load.length / link.length

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        self._add(builder, sizes, self.link(sizes).elastic_laws)

    def build(self, builder: Builder, trial: Trial) -> None:
        laws = self.link(trial.sizes).laws(self.fidelity)
        self._add(builder, trial.sizes, laws)
        for member in self.members:
            for part, behaviour in laws.watched:
                builder.watch(member.name, part, self.storey, behaviour, "link")

    def _add(self, builder: Builder, sizes: Sizes, laws: LinkLaws) -> None:
        panel = self.panel
        pieces = panel.pieces(sizes).links
        panel.add_nodes(builder, pieces)
        for piece in pieces:
            element = self.link(sizes).element(piece.name, piece.nodes, piece.faces, laws)
            if panel.is_upright:
                builder.add(element)
            else:
                builder.add_floor_beam(element, self.storey, panel.bay)


def floor_forces(trial: Trial) -> Array:
    """Those that give the design's storey shears."""
    return -np.diff(trial.seismic.shears, append=0.0)


def _link(choice: Choice) -> SizedLink:
    assert isinstance(choice.device, SizedLink)
    return choice.device
