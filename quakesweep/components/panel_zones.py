"""The column web between the beam flanges, as a joint that yields in shear."""

import math
from dataclasses import dataclass

from quakesweep.errors import DesignError
from quakesweep.model.elements import Node, Spring
from quakesweep.model.laws import Elastic, Multilinear
from quakesweep.sections import ISection, Steel

# The flanges hinge at four yield distortions. Hardening is followed up to a hundred.
_FULLY_PLASTIC = 4
_LAST = 100

# The spring that ties the two nodes of a scissors joint, over the panel's own shear stiffness.
_RIGID = 1e3


@dataclass(frozen=True)
class PanelZone:
    """Krawinkler's (1978) trilinear panel: the web yields, then the column flanges around it.

    The column's axial force is not accounted for.
    """

    column: ISection
    steel: Steel
    beam_depth: float
    expected: float = 1.0
    """The yield strength to use over the nominal one."""
    doubler: float = 0.0
    """The thickness of all doubler plates."""
    hardening: float = 0.03
    """The last slope over the first. Recalled from Gupta and Krawinkler (1999)."""

    @property
    def shear_area(self) -> float:
        column = self.column
        return (column.depth - column.flange_thickness) * (column.web_thickness + self.doubler)

    @property
    def yield_shear(self) -> float:
        fy = self.expected * self.steel.yield_strength(self.column)
        return fy * self.shear_area / math.sqrt(3)

    @property
    def law(self) -> Multilinear:
        """Shear force against distortion."""
        column, shear = self.column, self.yield_shear
        stiffness = self.steel.G * self.shear_area
        flanges = 1.095 * self.steel.G * column.width * column.flange_thickness**2 / self.beam_depth
        distortion = shear / stiffness
        # Very thick flanges on a shallow beam would make the formula stiffer than the web.
        plastic = shear + min(flanges, stiffness) * (_FULLY_PLASTIC - 1) * distortion
        last = plastic + self.hardening * shear * (_LAST - _FULLY_PLASTIC)
        return Multilinear(
            (
                (distortion, shear),
                (_FULLY_PLASTIC * distortion, plastic),
                (_LAST * distortion, last),
            )
        )


def scissors(joint: Node, panel: PanelZone, span: float, height: float) -> tuple[Node, Spring]:
    """A second node at `joint`, for the beams, and the spring that joins it to the column's.

    Beams and columns keep their rigid zones. With the mean `span` and storey `height` around the
    joint, this one spring then does what a parallelogram of eight bars and twelve nodes would.
    It turns by the panel's distortion times 1 - column depth / span - beam depth / height.
    """
    share = 1 - panel.column.depth / span - panel.beam_depth / height
    if share <= 0.1:
        raise DesignError(
            f"The panel zone at {joint.name} fills most of its bay and storey. "
            "Use shallower members, or rigid panel zones."
        )
    law = panel.law
    rotation = Multilinear(
        tuple((angle * share, shear * panel.beam_depth / share) for angle, shear in law.points)
    )
    rigid = Elastic(_RIGID * law.stiffness / panel.beam_depth)
    beams = Node(f"{joint.name} beams", joint.x, joint.y)
    return beams, Spring(f"{joint.name} panel", joint.name, beams.name, rigid, rigid, rotation)
