"""What a steel member can carry at its expected strength, as a check for every analysis."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.model.laws import Backbone
from quakesweep.model.watched import Kind, MemberCheck, Part, Terms
from quakesweep.sections import AxisName, ISection, Section, Steel
from quakesweep.units import MPA

_Places = tuple[tuple[str, Part], ...]

_ENDS: tuple[Part, Part] = ("start", "end")
_MILD, _HIGH_STRENGTH = 235 * MPA, 460 * MPA
# The shares of the buckling load at which the limits on bending are given.
_STEPS = np.linspace(0, 1, 11).tolist()
# Yielding in the plane weakens a member out of it. These are (share of the buckling load, hinge
# rotation that it then stands): the lower side of the fibre columns in benchmarks/columns.py.
# At the buckling load itself it stands no bending.
_STABLE_ROTATIONS = ((0.7, 0.1), (0.8, 0.04), (0.9, 0.002), (1.0, 1e-6))


def ends_of(*elements: str) -> _Places:
    return tuple((element, end) for element in elements for end in _ENDS)


def tension_in(element: str) -> Terms:
    return ((element, "axial", 1.0),)


@dataclass(frozen=True)
class SteelMember:
    section: Section
    steel: Steel
    expected: float
    """The yield strength to use over the nominal one."""
    length: float
    """The buckling length in the frame's plane."""
    lateral_length: float
    """That out of the plane."""
    axis: AxisName = "strong"
    """About which it bends in the plane."""
    count: int = 1
    """How many stand side by side in one element."""

    @cached_property
    def _steel(self) -> Steel:
        """The expected steel, with all its stresses divided by `expected`.

        The member is then as slender as it really is, but its section keeps its nominal class.
        Otherwise a stronger steel could change the class, and so weaken the member.
        """
        return replace(self.steel, E=self.steel.E / self.expected)

    @cached_property
    def squash_load(self) -> float:
        return self.expected * en1993.axial_resistance(self.section, self.steel)

    @cached_property
    def buckling_load(self) -> float:
        """About the worse axis. At most the squash load."""
        other: AxisName = "weak" if self.axis == "strong" else "strong"
        return min(
            self._buckling(self.length, self.axis), self._buckling(self.lateral_length, other)
        )

    def _buckling(self, length: float, axis: AxisName) -> float:
        """A best estimate from the curves of EN 1993-1-1, which lie up to 16 % below it.

        Residual stresses do not grow with the yield stress. So the imperfection factor falls in
        proportion to it, from the code's value for S235 to no less than its value for S460.
        """
        section, steel = self.section, self._steel
        mild, high = (
            en1993.imperfection_factor(section, replace(steel, fy=fy), axis)
            for fy in (_MILD, _HIGH_STRENGTH)
        )
        area = en1993.effective_area(section, steel)
        slenderness = (
            en1993.slenderness(section, steel, length, axis) * (area / section.area) ** 0.5
        )
        fy = self.expected * steel.yield_strength(section)
        imperfection = max(mild * min(_MILD / fy, 1.0), high)
        return en1993.buckling_reduction(slenderness, imperfection) * area * fy

    def hinge_load(self, compression: float) -> float:
        """As much of an axial force as it can carry while a run goes on, as a magnitude."""
        most = steel_hinges.MOST_HINGE_LOAD * self.squash_load
        return min(abs(min(compression, self.buckling_load)), most)

    def as_bar(self, name: str, kind: Kind, storey: int, axial: Terms) -> MemberCheck:
        """It fails by axial force alone."""
        strengths = self.count * self.buckling_load, self.count * self.squash_load
        return MemberCheck(name, kind, storey, axial, *strengths)

    def as_elastic(
        self,
        bar: MemberCheck,
        sections: _Places,
        *,
        end_ratio: float = 1.0,
        span_moment: float = 0.0,
    ) -> MemberCheck:
        """`bar` also fails at the resistance of its section or its stability in bending."""
        moments = _resistances(self, end_ratio)
        return replace(bar, sections=sections, moments=moments, span_moment=span_moment)

    def as_hinged(self, bar: MemberCheck, hinges: _Places, sections: _Places = ()) -> MemberCheck:
        """`bar` also fails where a hinge has turned too far for the compression that it carries.

        That is where it has no moment left, or where its yielding lets the member buckle.
        `sections` have no hinge in the model, and fail at the most that a hinge could carry.
        """
        sides = _backbones(self)
        loads, limits = zip(*_STABLE_ROTATIONS, strict=True)
        stable = np.interp(_STEPS, loads, limits, left=np.inf).tolist()
        rotations = (
            min(side.pre_capping + side.post_capping, side.ultimate, limit)
            for side, limit in zip(sides, stable, strict=True)
        )
        moments = (self.count * side.capping_ratio * side.yield_force for side in sides)
        return replace(
            bar,
            hinges=hinges,
            rotations=tuple(rotations) if hinges else (),
            sections=sections,
            moments=tuple(moments) if sections else (),
        )


@lru_cache(maxsize=256)
def _backbones(member: SteelMember) -> list[Backbone]:
    assert isinstance(member.section, ISection)
    return [
        steel_hinges.column_backbone(
            member.section,
            member.steel,
            member.length,
            member.expected,
            min(share * member.buckling_load / member.squash_load, 0.99),
            member.axis,
            member.lateral_length,
        )
        for share in _STEPS
    ]


@lru_cache(maxsize=256)
def _resistances(member: SteelMember, end_ratio: float) -> tuple[float, ...]:
    """The least moments of EN 1993-1-1, 6.2.9 and 6.3.3."""
    section, steel = member.section, member._steel

    def utilisation(axial: float, moment: float) -> float:
        return en1993.member_utilisation(
            section,
            steel,
            axial,
            moment,
            member.length,
            member.axis,
            end_ratio=end_ratio,
            lateral_length=member.lateral_length,
        )

    def resistance(axial: float) -> float:
        moment = en1993.moment_resistance(section, steel, axial, member.axis)
        # The utilisation is the larger of two straight lines, so two steps of Newton find it.
        for _ in range(2):
            if moment > en1993.LEAST_MOMENT and (use := utilisation(axial, moment)) > 1:
                slope = (use - utilisation(axial, 0.999 * moment)) / (0.001 * moment)
                moment -= (use - 1) / slope
        return max(moment, en1993.LEAST_MOMENT)

    most, factor = member.buckling_load / member.expected, member.count * member.expected
    return tuple(factor * resistance(share * most) for share in _STEPS)
