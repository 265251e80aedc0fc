"""The diagonals of one bay and storey, with whatever device sits along them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.concentric.bracing import Panel
from quakesweep.codes import en1993
from quakesweep.components.steel_members import tension_in
from quakesweep.design.gravity import ULTIMATE, Combination
from quakesweep.design.linear import Array
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices import BraceDemand, Diagonal
from quakesweep.model import Elastic, Kind, Law, Truss
from quakesweep.sections import Section

# In kN/m: what stands for the beam between a column and the braces' tip in the linear model.
_RIGID_TIE = 1e9
# In kN: a casing takes no tension, so it sets no limit on that.
_UNLIMITED = 1e12


class Braces(FrameGroup):
    """In the linear model the tip is free to move vertically, so the beam carries gravity alone.

    That is what the codes ask, and in a sway the two braces' vertical forces cancel anyway.
    """

    kind = "brace"
    devices_per_member = 1.0

    def __init__(self, panel: Panel, offered: Sequence[Section]) -> None:
        self.panel, self.bracing, self.building = panel, panel.bracing, panel.bracing.building
        storey, device = panel.storey, self.bracing.apex or self.bracing.device
        self.name = f"braces {storey}.{panel.bay + 1}"
        self.members = [
            Member(f"brace {storey}.{panel.bay + 1}{letter}", storey, panel.length)
            for letter, _ in zip("abcd", panel.diagonals, strict=False)
        ]
        self.device_type = device.type
        self.spares_member = bool(self.bracing.apex) or self.bracing.device.spares_member
        if self.bracing.device.evenly_sized:
            self.spread_limit = self.bracing.settings.overstrength_spread
        if self.spares_member:
            self.reach = 4 if self.bracing.device.evenly_sized else 16
        on_top = 1 < storey == self.building.layout.floors[-1]
        self.may_exceed_spread = on_top and self.bracing.settings.spread_exempts_roof
        self._buckling = cache(lambda section: self._demand(section).buckling_resistance)
        self._gravity = cache(self._gravity_force)
        self._sized = cache(self._size)
        self.candidates = offered if self.building.is_given else self._ladder(offered)

    def _size(self, section: Section, force: float, drift: float) -> Diagonal:
        return self.bracing.device.at_brace(self._demand(section, force, drift))

    def _demand(self, section: Section, force: float = 0.0, drift: float = 0.0) -> BraceDemand:
        bracing, panel = self.bracing, self.panel
        return BraceDemand(
            section,
            bracing.steel,
            panel.storey,
            panel.length,
            panel.angle,
            force,
            self.building.rules.overstrength,
            clear_ratio=bracing.settings.clear_ratio,
            buckling_factor=bracing.buckling_factor,
            tension_only=bracing.tension_only,
            drift=drift,
            rules=bracing.rules,
        )

    def _ladder(self, offered: Sequence[Section]) -> Sequence[Section]:
        """Those that meet the rules of detailing, each stronger than all lighter ones."""
        if not self.bracing.apex:
            device = self.bracing.device
            offered = device.brace_sections(offered, self.bracing.steel, self.panel.length)
        ladder, strongest = [], 0.0
        for section in offered:
            if self.spares_member:
                strength = self._buckling(section)
            else:
                bare = self._size(section, 0.0, 0.0)
                strength = self._resistance(bare) if _is_sound(bare) else 0.0
            if strength > strongest * (1 + 1e-6):
                ladder.append(section)
                strongest = strength
        return ladder or offered

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        force = self.design_force(trial) if trial else 0.0
        drift = float(trial.design_drifts[self.storey - 1]) if trial else 0.0
        diagonal = self._sized(section, force, drift)
        if not self.spares_member:
            return Choice(section, diagonal)

        # A brace that is larger than its device needs was raised for stiffness or overstrength,
        # which both lie mostly in the device. So that grows to what the lighter brace would bear.
        for lighter in reversed(self.candidates[: self.candidates.index(section)]):
            growth = self._buckling(lighter) / diagonal.capacity.compression
            if growth <= 1:
                break
            grown = self._sized(section, growth * self._resistance(diagonal), drift)
            if _is_sound(grown) and grown.capacity.compression <= self._buckling(section):
                return Choice(section, grown)
        return Choice(section, diagonal)

    def design_force(self, trial: Trial) -> float:
        """In the seismic design situation: all the storey's shear but a dual frame's share.

        Stiff columns on fixed bases would otherwise leave the ground storey the weakest braces.
        """
        rules, row, bracing = trial.rules, trial.linear.row, self.bracing
        shear = (1 - bracing.frame_share) * float(trial.seismic.shears[self.storey - 1])
        force = shear / (2 * math.cos(self.panel.angle) * len(bracing.bays))
        drawn = trial.seismic.forces[[row[member.name] for member in self.members], 0]
        # Under plastic design the frame takes whatever the braces leave, so the lesser will do.
        choose = min if bracing.frame_share and rules.hierarchy == "tpmc" else max
        force = choose(force, float(abs(drawn).max()))
        if self.bracing.tension_only:
            force *= 2
        return force * trial.second_order(self.storey) + self._gravity(rules.seismic_gravity)

    def _gravity_force(self, combination: Combination) -> float:
        """From propping the beam at midspan. The tension in a V cannot buckle it."""
        bracing, panel = self.bracing, self.panel
        relieves = bracing.pattern == "v" and bracing.buckles
        if bracing.pattern == "x" or bracing.apex or relieves or not panel.tip_floor:
            return 0.0
        span = self.building.layout.span(panel.tip_floor, panel.bay, combination)
        prop = 48 * span.deflection(1.0) / span.length**3
        return prop / (2 * math.sin(panel.angle))

    def _resistance(self, diagonal: Diagonal) -> float:
        resistance = diagonal.resistance
        return resistance.tension if self.bracing.tension_only else min(resistance)

    def shear_resistance(self, sizes: Sizes) -> float:
        acting = 1 if self.bracing.tension_only else 2
        return acting * self._resistance(self.diagonal(sizes)) * math.cos(self.panel.angle)

    def diagonal(self, sizes: Sizes) -> Diagonal:
        return _diagonal(sizes[self.name])

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        diagonal, resistance = _diagonal(choice), self._resistance(_diagonal(choice))
        checks = {"resistance, seismic": self.design_force(trial) / resistance}
        if gravity := self._gravity(ULTIMATE):
            checks["resistance, gravity"] = gravity / resistance
        if self.spares_member:
            squash = en1993.axial_resistance(choice.section, self.bracing.steel)
            checks["buckling behind the device"] = diagonal.capacity.compression / self._buckling(
                choice.section
            )
            checks["yielding behind the device"] = diagonal.capacity.tension / squash
        return checks

    def overstrength(self, trial: Trial) -> float:
        """A brace that is designed for buckling still counts at its yield force."""
        diagonal = self.diagonal(trial.sizes)
        buckles = self.bracing.buckles
        resistance = diagonal.resistance.tension if buckles else self._resistance(diagonal)
        return resistance / self.design_force(trial)

    def device_utilisation(self, trial: Trial) -> float:
        return self.design_force(trial) / self._resistance(self.diagonal(trial.sizes))

    def axial_stiffness(self, section: Section, trial: Trial) -> float:
        return _diagonal(self.fit(section, trial)).stiffness

    def unbalanced_force(self, sizes: Sizes) -> float:
        """What pulls the tip towards the braces once the compressed one is spent."""
        tension, compression = self.diagonal(sizes).spent
        return (tension - compression) * math.sin(self.panel.angle)

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        panel, diagonal, pattern = self.panel, self.diagonal(sizes), self.bracing.pattern
        row, bays = self.storey - 1, slice(panel.bay, panel.bay + 2)
        mechanism.storey_work[row] += sum(diagonal.spent) * math.cos(panel.angle) * panel.height

        # The columns see the compressed braces at their strongest, and the beams at their weakest.
        pull, push = (force * math.sin(panel.angle) for force in diagonal.capacity)
        loads, shared = mechanism.column_loads, self.unbalanced_force(sizes) / 2
        loads[row, bays] += shared if pattern == "chevron" else ((-push, pull), (pull, -push))
        feet = mechanism.loads_beneath(self.storey)
        feet[bays] += -shared if pattern == "v" else ((-pull, push), (push, -pull))

    def add_unseen_compression(self, trial: Trial, compression: Array) -> None:
        """The analysis splits each storey's force evenly between tension and compression."""
        panel, extra = self.panel, 0.0
        if self.bracing.tension_only:
            extra = trial.magnification * self.design_force(trial) * math.sin(panel.angle) / 2
        elif self.bracing.pattern == "chevron":
            extra = max(self.unbalanced_force(trial.sizes), 0.0) / 2
        compression[self.storey - 1, panel.bay : panel.bay + 2] += extra

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        """Tension only is modelled as both diagonals at half their stiffness, for symmetry."""
        stiffness = self.diagonal(sizes).stiffness / (2 if self.bracing.tension_only else 1)
        if self.bracing.pattern != "x":
            self._tie(builder, f"tie of {self.name}", Elastic(_RIGID_TIE))
        elif self.bracing.is_split:
            self.panel.add_tip(builder, on_beam=True)
        for member, ends in zip(self.members, self.panel.diagonals, strict=True):
            builder.add(Truss(member.name, *ends, Elastic(stiffness)))

    def _tie(self, builder: Builder, name: str, law: Law) -> None:
        """Join the tip to its floor horizontally. A bar from the column spares the beam a node."""
        panel = self.panel
        panel.add_tip(builder, on_beam=False)
        builder.add(Truss(name, joint(panel.tip_floor, panel.bay), panel.tip, law))

    def build(self, builder: Builder, trial: Trial) -> None:
        diagonal, fidelity = self.diagonal(trial.sizes), self.bracing.fidelity
        if self.bracing.pattern != "x" or self.bracing.is_split:
            self.panel.add_tip(builder, on_beam=True)
        behaviour = diagonal.behaviour(fidelity)
        in_fibres = self.building.inputs.model.braces == "fibre"
        for member, ends in zip(self.members, self.panel.diagonals, strict=True):
            fibres = diagonal.as_fibres(member.name, *ends, fidelity) if in_fibres else None
            brace = fibres or Truss(member.name, *ends, behaviour.law)
            builder.add_brace(brace, self.storey, self.panel.bay)
            kind: Kind = "device" if self.spares_member else "brace"
            builder.watch(member.name, "axial", self.storey, behaviour, kind)
        self._watch_members(builder, trial.sizes[self.name])

    def _watch_members(self, builder: Builder, choice: Choice) -> None:
        """The braces behind a device are elastic in the model, and so is a casing."""
        length = self._demand(choice.section).buckling_length
        brace = self.building.brace(choice.section, self.bracing.steel, length)
        casing = _diagonal(choice).buckling_load
        for member in self.members:
            bar = brace.as_bar(member.name, "brace", self.storey, tension_in(member.name))
            if self.spares_member:
                builder.watch_member(bar)
            elif casing:
                builder.watch_member(replace(bar, compression=casing, tension=_UNLIMITED))


def _diagonal(choice: Choice) -> Diagonal:
    assert isinstance(choice.device, Diagonal)
    return choice.device


def _is_sound(diagonal: Diagonal) -> bool:
    return all(utilisation <= 1 for utilisation in diagonal.utilisations.values())
