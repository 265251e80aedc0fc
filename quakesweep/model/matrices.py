"""The linear matrices of one element, with every law at its initial stiffness.

Each element has three basic deformations: a beam its elongation and the rotations of its ends
from the chord, a truss its elongation, a spring its three directions.
"""

from typing import TypeAlias, assert_never

from quakesweep.model.elements import Beam, Element, FibreTruss, Spring, Truss
from quakesweep.model.frame import Model
from quakesweep.model.laws import Elastic, Law

_Rows: TypeAlias = tuple[tuple[float, ...], ...]

_NO_ROW = (0.0,) * 6


def element_matrices(model: Model, element: Element) -> tuple[_Rows, _Rows, _Rows]:
    """From node displacements to basic deformations, on to basic forces, on to end forces."""
    match element:
        case Beam():
            return _beam_matrices(element, model.length(element), *model.direction(element))
        case Truss() | FibreTruss():
            cos, sin = model.direction(element)
            compatibility = (-cos, -sin, 0.0, cos, sin, 0.0), _NO_ROW, _NO_ROW
            law = element.law
            if isinstance(element, FibreTruss):
                law = Elastic(element.axial_rigidity / model.length(element))
            return compatibility, *_uncoupled(law, None, None)
        case Spring():
            cos, sin = element.axis
            compatibility = (
                (-cos, -sin, 0.0, cos, sin, 0.0),
                (sin, -cos, 0.0, -sin, cos, 0.0),
                (0.0, 0.0, -1.0, 0.0, 0.0, 1.0),
            )
            return compatibility, *_uncoupled(element.axial, element.shear, element.rotation)
        case _:
            assert_never(element)


def _uncoupled(*laws: Law | None) -> tuple[_Rows, _Rows]:
    axial, shear, rotation = (law.stiffness if law else 0.0 for law in laws)
    stiffness = (axial, 0.0, 0.0), (0.0, shear, 0.0), (0.0, 0.0, rotation)
    return stiffness, ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (0.0, 0.0, 1.0))


def _beam_matrices(beam: Beam, length: float, cos: float, sin: float) -> tuple[_Rows, _Rows, _Rows]:
    clear = length - sum(beam.rigid_zones)
    first, last = beam.rigid_zones[0] / clear, beam.rigid_zones[1] / clear
    x, y = -sin / clear, cos / clear
    compatibility = (
        (-cos, -sin, 0.0, cos, sin, 0.0),
        (x, y, 1 + first, -x, -y, last),
        (x, y, first, -x, -y, 1 + last),
    )
    bending = beam.flexural_rigidity / clear
    # Fixity factors run from 0 for a pin to 1 for a rigid end.
    start, end = (h.stiffness / (h.stiffness + 3 * bending) if h else 1.0 for h in beam.hinges)
    scale = 6 * bending / (4 - start * end)
    near, across, far = 2 * scale * start, scale * start * end, 2 * scale * end
    if beam.shear:
        # A slip across the member turns both ends from the chord alike.
        one, other = near + across, across + far
        total = one + other + beam.shear.stiffness * clear**2
        near, across, far = (
            near - one**2 / total,
            across - one * other / total,
            far - other**2 / total,
        )
    stiffness = (beam.axial_rigidity / clear, 0.0, 0.0), (0.0, near, across), (0.0, across, far)
    to_ends = (
        (1.0, 0.0, 0.0),
        (0.0, 1 / clear, 1 / clear),
        (0.0, -1 - first, -first),
        (0.0, last, 1 + last),
    )
    return compatibility, stiffness, to_ends
