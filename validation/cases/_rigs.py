"""Single members as models, for `cyclic_test`."""

from quakesweep.components import braces, steel_hinges
from quakesweep.components.links import LinkModelling
from quakesweep.devices import Fidelity, Overstrength
from quakesweep.devices.link import LinkDemand
from quakesweep.devices.steel_link import SteelLink
from quakesweep.model import Beam, Floor, Model, Node, split_flexibility
from quakesweep.units import G

_HELD = (True, True, True)


def _rig(element, moving, force):
    """The solver's tolerance follows the weight, which so stands for the size of the forces."""
    return Model(
        (Node("held", 0.0, 0.0, _HELD), moving), (element,), (Floor(moving.name, force / G),)
    )


def cantilever(section, steel, height, axial):
    """Half of a column in double curvature. Its force times its height is its base moment."""
    axis = section.strong
    stiffness, rigidity = split_flexibility(
        steel.E * axis.inertia, 2 * height, steel.G * axis.elastic_shear_area
    )
    hinge = steel_hinges.column_hinge(
        section, steel, stiffness=stiffness, length=2 * height, expected=1.0, axial=axial
    )
    column = Beam("column", "held", "top", steel.E * section.area, rigidity, (hinge, None))
    return _rig(column, Node("top", 0.0, height), axial)


def link(section, steel, length, hardening="richards-uang"):
    """Upright, with both ends held from turning."""
    margins, modelling = Overstrength(False, 1.0, 1.0), LinkModelling(hardening=hardening)
    sized = SteelLink.of(LinkDemand(section, steel, 1, length, margins, modelling=modelling))
    laws = sized.laws(Fidelity("deteriorating", 1.0))
    element = sized.element("link", ("held", "top"), (0.0, 0.0), laws)
    return _rig(element, Node("top", 0.0, length, (False, False, True)), sized.resistance)


def fibre_brace(brace):
    """Level, and one metre up: a floor must be above the ground."""
    ends = Node("held", 0.0, 1.0, _HELD), Node("end", brace.length, 1.0, (False, True, True))
    element = braces.fibre_brace("brace", "held", "end", brace)
    return Model(ends, (element,), (Floor("end", brace.yield_force / G),))
