"""A plain steel brace, which yields in tension and buckles in compression."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from quakesweep.codes import en1993
from quakesweep.components.braces import Brace, brace_law, brace_limits, fibre_brace
from quakesweep.devices.base import Behaviour, Fidelity
from quakesweep.devices.brace import BraceDemand, Diagonal, Forces
from quakesweep.model import FibreTruss, Law, Pinched
from quakesweep.sections import CircularHollow, RectangularHollow

# What a buckled brace keeps: of its yield force (2004, 6.7.4), or of its buckling force (gen2).
_POST_BUCKLING_SHARE = 0.3

# Limits on the non-dimensional slenderness. The lower one is for an X designed in tension only.
_LEAST_SLENDERNESS = 1.3
_MOST_SLENDERNESS = 2.0
_MOST_SLENDERNESS_GEN2_DC2 = 2.5

# The second generation's DC3 limits on the walls of tubes, as Maglio's thesis gives them.
_ROUND_WALL = 47.4
_FLAT_WALL = 19.4


@dataclass(frozen=True)
class BucklingBrace(Diagonal):
    member: Brace
    """At its nominal strength."""
    after_buckling: Forces
    checks: tuple[tuple[str, float], ...]

    @classmethod
    def of(cls, demand: BraceDemand) -> Self:
        member = Brace(
            demand.section,
            demand.steel,
            demand.length,
            clear_ratio=demand.clear_ratio,
            buckling_factor=demand.buckling_factor,
        )
        margins, rules = demand.overstrength, demand.rules
        squash, buckling = member.yield_force, demand.buckling_resistance
        capacity = Forces(squash, buckling)
        if margins.applies:
            capacity = Forces(
                margins.material * margins.hardening * squash, margins.material * buckling
            )
        if rules.design_drift is not None:
            left = member.post_buckling_force(demand.elongation(rules.design_drift))
            spent = Forces(capacity.tension, left)
        elif rules.edition == "2004":
            spent = Forces(squash, _POST_BUCKLING_SHARE * squash)
        else:
            spent = Forces(capacity.tension, _POST_BUCKLING_SHARE * buckling)
        checks = tuple(_detailing(demand)) if rules.ductility > 1 else ()
        return cls(member.stiffness, Forces(squash, buckling), capacity, member, spent, checks)

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {}

    @property
    def utilisations(self) -> Mapping[str, float]:
        return dict(self.checks)

    @property
    def spent(self) -> Forces:
        return self.after_buckling

    def behaviour(self, fidelity: Fidelity) -> Behaviour:
        if fidelity.law == "deteriorating":
            expected = replace(self.member, expected=fidelity.strength_factor)
            return Behaviour(brace_law(expected), *brace_limits(expected))
        law = self._thesis_law() if fidelity.law == "thesis" else self._design_law()
        return Behaviour(law, *brace_limits(self.member))

    def as_fibres(self, name: str, start: str, end: str, fidelity: Fidelity) -> FibreTruss | None:
        if fidelity.law != "deteriorating":
            return None
        expected = replace(self.member, expected=fidelity.strength_factor)
        return fibre_brace(name, start, end, expected)

    def _design_law(self) -> Law:
        tension, compression = (((force / self.stiffness, force),) for force in self.spent)
        return Pinched(tension, compression)

    def _thesis_law(self) -> Law:
        """Flat in tension; in compression, two straight lines along Georgescu's falling branch."""
        member, buckling = self.member, self.resistance.compression
        onset = buckling / self.stiffness
        falling = ((n * onset, member.post_buckling_force(n * onset)) for n in (4, 30))
        return Pinched(
            ((member.yield_elongation, member.yield_force),), ((onset, buckling), *falling)
        )


def _detailing(demand: BraceDemand) -> Iterator[tuple[str, float]]:
    section, steel, rules = demand.section, demand.steel, demand.rules
    gen2, highest = rules.edition == "gen2", rules.ductility == 3
    allowed = 1 if highest else 2
    if (grade := en1993.compression_class(section, steel)) > allowed:
        yield "section class", grade / allowed
    if gen2 and highest:
        hardness = en1993.epsilon(section, steel) / math.sqrt(demand.overstrength.material)
        if isinstance(section, CircularHollow):
            yield "wall slenderness", section.depth / section.thickness / _ROUND_WALL / hardness**2
        elif isinstance(section, RectangularHollow):
            flat = max(section.depth, section.width) / section.thickness - 3
            yield "wall slenderness", flat / (_FLAT_WALL * hardness)
    if rules.storeys <= 2:
        return
    slenderness = en1993.slenderness(section, steel, demand.buckling_length)
    most = _MOST_SLENDERNESS_GEN2_DC2 if gen2 and not highest else _MOST_SLENDERNESS
    yield "slenderness", slenderness / most
    # The frame must not be stronger before its braces buckle than capacity design assumes.
    if demand.tension_only and rules.design_drift is None:
        if gen2:
            squash = en1993.axial_resistance(section, steel)
            yield "strength before buckling", 2 * demand.buckling_resistance / squash
        else:
            yield "least slenderness", _LEAST_SLENDERNESS / slenderness
