"""One set of sizes, analysed in every design situation."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quakesweep.design.gravity import ULTIMATE, Combination
from quakesweep.design.linear import Array, LinearModel, above
from quakesweep.design.proportions import FloorBeam, floor_beams
from quakesweep.design.rules import Rules
from quakesweep.design.seismic import SeismicEffects, seismic_effects
from quakesweep.design.structure import Mechanism, Member, Sizes, Structure
from quakesweep.units import G

# Second-order effects may be ignored up to this stability coefficient (EN 1998-1, EN 1993-1-1).
_NEGLIGIBLE_THETA = 0.1

PROTECTED = "capacity design"


class EndForces(NamedTuple):
    """As `LinearModel` gives them."""

    tension: float
    shear: float
    start: float
    end: float


class Situation(NamedTuple):
    """A member's forces in one design situation, for one sense of sway."""

    name: str
    combination: Combination
    forces: EndForces


@dataclass(frozen=True, eq=False)
class Trial:
    structure: Structure
    rules: Rules
    sizes: Sizes
    linear: LinearModel
    dead: Array
    live: Array
    seismic: SeismicEffects
    critical_multiplier: float
    """Of the ultimate gravity load."""
    imperfection: Array
    """The forces from the out-of-plumb of the columns, under the ultimate gravity load."""
    floor_beams: Sequence[FloorBeam]

    def with_sizes(self, sizes: Sizes) -> "Trial":
        """The same forces, but the mechanism of other sizes."""
        return replace(self, sizes=sizes)

    @cached_property
    def mechanism(self) -> Mechanism:
        mechanism = Mechanism(len(self.seismic.shears), _column_lines(self.structure))
        for group in self.structure.groups:
            group.deliver(self.sizes, mechanism)
        return mechanism

    @cached_property
    def mechanism_compression(self) -> Array:
        """[storey, line, sense]: the columns' axial force from the mechanism, beside gravity."""
        return above(self.mechanism.column_loads)

    @cached_property
    def mass(self) -> float:
        groups = (*self.structure.groups, *self.structure.columns)
        return sum(group.mass(self.sizes[group.name]) for group in groups)

    @property
    def seismic_weight(self) -> float:
        return float(self.linear.masses.sum()) * G

    @cached_property
    def sway_ratios(self) -> dict[str, Array]:
        """[storey]: demand over limit, for each rule on the frame's stiffness."""
        rules, thetas = self.rules, self.seismic.thetas
        stability = rules.settings.least_critical_multiplier / self.critical_multiplier
        applies = not rules.settings.strength_only
        return {
            "drift": applies * self.seismic.drifts / rules.drift_limit,
            "theta": applies * thetas / rules.theta_limit,
            "gravity stability": stability * thetas / thetas.max(),
        }

    @cached_property
    def sway_ratio(self) -> Array:
        """[storey]: the worst of `sway_ratios`."""
        return np.asarray(np.max(list(self.sway_ratios.values()), axis=0))

    @property
    def governing_sway_rule(self) -> str:
        return max(self.sway_ratios, key=lambda rule: self.sway_ratios[rule].max())

    def gravity(self, member: Member, combination: Combination) -> EndForces:
        row = self.linear.row[member.name]
        return EndForces(*(combination.dead * self.dead[row] + combination.live * self.live[row]))

    def situations(self, member: Member) -> tuple[Situation, ...]:
        """Ultimate gravity and earthquake, each swaying both ways, with second-order effects."""
        if member.name not in self._situations:
            self._situations[member.name] = tuple(self._combine(member))
        return self._situations[member.name]

    def protected(self, member: Member) -> tuple[Situation, ...]:
        """The earthquake, both ways, as large as the dissipative zones let it grow."""
        rules, row = self.rules, self.linear.row[member.name]
        gravity = np.array(self.gravity(member, rules.seismic_gravity))
        lateral = self.magnification * self.second_order(member.storey) * self.seismic.forces[row]
        return tuple(
            Situation(PROTECTED, rules.seismic_gravity, EndForces(*forces.tolist()))
            for forces in (gravity + lateral, gravity - lateral)
        )

    @cached_property
    def overstrengths(self) -> dict[str, float]:
        """Omega, by the name of each dissipative group."""
        found = ((group.name, group.overstrength(self)) for group in self.structure.groups)
        return {name: omega for name, omega in found if omega is not None}

    @cached_property
    def magnification(self) -> float:
        """The factor on the seismic forces of protected members, as 1.1 gamma_ov Omega."""
        omegas = self.overstrengths.values()
        return self.rules.magnification(min(omegas)) if omegas else self.rules.q

    @cached_property
    def unseen_compression(self) -> Array:
        """[storey, line]: what capacity design adds to the columns' forces in `protected`."""
        compression = np.zeros((len(self.seismic.shears), _column_lines(self.structure)))
        for group in self.structure.groups:
            group.add_unseen_compression(self, compression)
        return compression

    @property
    def design_drifts(self) -> Array:
        """[storey]: drift ratios in the design earthquake."""
        return self.seismic.drifts / self.rules.checked_drift_share

    def second_order(self, storey: int) -> float:
        """1 / (1 - theta). Theta is capped at its limit, beyond which frames are stiffened."""
        return _amplification(min(float(self.seismic.thetas[storey - 1]), self.rules.theta_limit))

    @cached_property
    def _situations(self) -> dict[str, tuple[Situation, ...]]:
        return {}

    def _combine(self, member: Member) -> Iterator[Situation]:
        rules, row = self.rules, self.linear.row[member.name]
        sway = 1 / max(self.critical_multiplier, rules.settings.least_critical_multiplier)
        seismic = self.second_order(member.storey) * self.seismic.forces[row]
        for name, combination, lateral in (
            ("gravity", ULTIMATE, _amplification(sway) * self.imperfection[row]),
            ("seismic", rules.seismic_gravity, seismic),
        ):
            gravity = combination.dead * self.dead[row] + combination.live * self.live[row]
            yield Situation(name, combination, EndForces(*(gravity + lateral).tolist()))
            yield Situation(name, combination, EndForces(*(gravity - lateral).tolist()))


def analyse(structure: Structure, sizes: Sizes, rules: Rules) -> Trial:
    model, dead, live = structure.linear(sizes)
    linear = LinearModel(model)
    ultimate = structure.floor_weights(ULTIMATE)
    out_of_plumb = sway_imperfection(rules.height, _column_lines(structure))
    return Trial(
        structure,
        rules,
        sizes,
        linear,
        dead=linear.gravity_forces(dead),
        live=linear.gravity_forces(live),
        seismic=seismic_effects(linear, structure.floor_weights(rules.seismic_gravity), rules),
        critical_multiplier=linear.critical_multiplier(ultimate),
        imperfection=linear.sway_forces @ (out_of_plumb * ultimate),
        floor_beams=floor_beams(structure, model, dead.spans),
    )


def sway_imperfection(height: float, columns: int) -> float:
    """EN 1993-1-1, 5.3.2, in rad."""
    return min(max(2 / math.sqrt(height), 2 / 3), 1.0) * math.sqrt(0.5 * (1 + 1 / columns)) / 200


def _amplification(theta: float) -> float:
    return 1 / (1 - theta) if theta > _NEGLIGIBLE_THETA else 1.0


def _column_lines(structure: Structure) -> int:
    return 1 + max(column.line for column in structure.columns)
