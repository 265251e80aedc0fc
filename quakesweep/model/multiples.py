"""Identical members that move as one, as a single member."""

from dataclasses import dataclass, replace

from quakesweep.model.elements import Beam
from quakesweep.model.laws import Elastic, Law, require


@dataclass(frozen=True)
class Multiple:
    """`count` copies of a law side by side, at the cost of one."""

    law: Law
    count: int

    def __post_init__(self) -> None:
        require(self, self.count > 0, "the count must be positive")

    @property
    def stiffness(self) -> float:
        return self.count * self.law.stiffness


def side_by_side(beam: Beam, count: int) -> Beam:
    """One unloaded member that stands for `count` of `beam`."""

    def multiple(law: Law | None) -> Law | None:
        if law is None or count == 1:
            return law
        return Elastic(count * law.stiffness) if isinstance(law, Elastic) else Multiple(law, count)

    return replace(
        beam,
        axial_rigidity=count * beam.axial_rigidity,
        flexural_rigidity=count * beam.flexural_rigidity,
        hinges=(multiple(beam.hinges[0]), multiple(beam.hinges[1])),
        shear=multiple(beam.shear),
    )
