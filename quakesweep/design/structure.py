"""A structure as the design loop sees it: groups of members, and a trial of their sizes.

Groups are checked under a trial's forces, and a trial asks its groups what they deliver.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from quakesweep.design.gravity import ULTIMATE, Combination, LoadCase
from quakesweep.design.linear import Array, LinearModel, above
from quakesweep.design.members import (
    Choice,
    EndForces,
    Mechanism,
    Member,
    Situation,
    Sizes,
    Utilisations,
)
from quakesweep.design.rules import Rules
from quakesweep.design.seismic import SeismicEffects
from quakesweep.model import Model
from quakesweep.sections import Section
from quakesweep.units import G

# Second-order effects may be ignored up to this stability coefficient (EN 1998-1, EN 1993-1-1).
_NEGLIGIBLE_THETA = 0.1

PROTECTED = "capacity design"


class Group(ABC):
    """Members that share one section, and their devices."""

    name: str
    kind: str
    members: Sequence[Member]
    candidates: Sequence[Section]
    """Lightest first. A given section is the only candidate."""
    stack: str = ""
    """Groups of one stack stand above one another, and their sections never grow upwards."""
    device_type: str = ""
    devices_per_member: float = 0
    spread_limit: float | None = None
    """Eurocode 8 keeps its overstrength within this factor of the largest among its kind."""
    may_exceed_spread: bool = False
    reach: int = 1
    """How many candidates ahead to look for stiffness, where a device grows in coarse steps."""

    @property
    def storey(self) -> int:
        """Its lowest."""
        return self.members[0].storey

    @property
    def family(self) -> str:
        """The groups of one family have the same candidates, and grow together for stiffness."""
        return self.name

    def mass(self, choice: Choice) -> float:
        steel = choice.section.mass_per_metre * sum(member.length for member in self.members)
        devices = self.devices_per_member * len(self.members)
        return steel + (devices * choice.device.mass if choice.device else 0.0)

    def elements(self, member: Member) -> Sequence[str]:
        """Those of the linear model that make up a member."""
        return (member.name,)

    def axial_stiffness(self, section: Section, trial: "Trial") -> float:
        """Or anything in proportion to it."""
        return section.area

    def inertia(self, section: Section) -> float:
        """For bending in the frame's plane."""
        return section.strong.inertia

    def fit(self, section: Section, trial: "Trial | None") -> Choice:
        """`section` with a device sized for the forces of `trial`, or for none before the first."""
        return Choice(section)

    @abstractmethod
    def check(self, member: Member, choice: Choice, trial: "Trial") -> Utilisations:
        """Check one member under the forces of `trial`, as if it were `choice`."""

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:  # noqa: B027
        """Add what its dissipative zones deliver. A protected member has none."""

    def overstrength(self, trial: "Trial") -> float | None:
        """Omega of Eurocode 8: the least resistance over seismic demand among its zones."""
        return None

    def add_unseen_compression(self, trial: "Trial", compression: Array) -> None:  # noqa: B027
        """[storey, line]: the forces on columns that no linear analysis shows."""

    def device_utilisation(self, trial: "Trial") -> float:
        """Design force over design resistance, in the most loaded of its devices."""
        return 0.0


class ColumnGroup(Group):
    """Consecutive storeys of one column line, which the design method sizes last."""

    line: int
    """From 0."""

    @abstractmethod
    def plastic_moment(self, member: Member, section: Section, trial: "Trial") -> float:
        """The design resistance, under the larger axial force of the two sways' mechanisms."""


class Structure(Protocol):
    @property
    def groups(self) -> Sequence[Group]:
        """Sized in this order, so that a protected member can follow the zones that load it."""

    @property
    def columns(self) -> Sequence[ColumnGroup]: ...

    @property
    def fixed_base(self) -> bool: ...

    def floor_weights(self, combination: Combination) -> Array:
        """[floor], with the load on the leaning column."""

    def linear(self, sizes: Sizes) -> tuple[Model, LoadCase, LoadCase]:
        """An elastic model, its dead load and its live load."""


class FloorBeam(NamedTuple):
    """The beam of one floor and bay."""

    name: str
    group: Group
    floor: int
    bay: int
    span: float
    """From column to column."""
    rigid: tuple[bool, bool]
    """Whether it is joined rigidly to its left column, and to its right one."""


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
        mechanism = Mechanism(len(self.seismic.shears), column_lines(self.structure))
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
        compression = np.zeros((len(self.seismic.shears), column_lines(self.structure)))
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


def _amplification(theta: float) -> float:
    return 1 / (1 - theta) if theta > _NEGLIGIBLE_THETA else 1.0


def column_lines(structure: Structure) -> int:
    return 1 + max(column.line for column in structure.columns)
