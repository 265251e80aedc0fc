import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import engine
from quakesweep.design import LinearModel
from quakesweep.design.gravity import LoadCase, Span
from quakesweep.errors import DesignError
from quakesweep.model import PINNED, Beam, Elastic, Floor, Model, Node
from tests.archetypes.designs import designed

FIXED = (True, True, True)
EI = 2e4


def cantilever(**beam):
    nodes = Node("foot", 0, 0, FIXED), Node("top", 0, 3)
    return Model(nodes, (Beam("post", "foot", "top", 1e7, EI, **beam),), (Floor("top", 10.0),))


@pytest.mark.parametrize(
    ("beam", "flexibility"),
    [
        ({}, 27 / (3 * EI)),
        ({"hinges": (Elastic(5e3), None)}, 27 / (3 * EI) + 9 / 5e3),
        ({"rigid_zones": (1.0, 0.0)}, 8 / (3 * EI)),
        ({"shear": Elastic(4e3)}, 27 / (3 * EI) + 1 / 4e3),
    ],
)
def test_a_cantilever_has_its_closed_form_flexibility_and_period(beam, flexibility):
    linear = LinearModel(cantilever(**beam))
    assert linear.flexibility[0, 0] == pytest.approx(flexibility)
    assert linear.modes[0][0] == pytest.approx(2 * math.pi * math.sqrt(10 * flexibility))
    assert linear.critical_multiplier(np.array([100.0])) == pytest.approx(3 / flexibility / 100)


def test_a_mechanism_is_refused():
    with pytest.raises(DesignError, match="mechanism"):
        LinearModel(cantilever(hinges=(PINNED, None)))


def test_a_clamped_beam_has_its_fixed_end_moments():
    post = cantilever()
    beam = Beam("beam", "foot", "far", 1e7, EI, line_load=10.0, point_loads=((2.0, 27.0),))
    model = Model((*post.nodes, Node("far", 6, 0, FIXED)), (*post.elements, beam), post.floors)
    _, _, start, end = LinearModel(model).gravity_forces(LoadCase.of(model))[1]
    assert start == pytest.approx(-10 * 36 / 12 - 27 * 2 * 16 / 36)
    assert end == pytest.approx(-10 * 36 / 12 - 27 * 4 * 4 / 36)


@given(st.floats(0, 50), st.floats(0.1, 5.9), st.floats(0, 200), st.floats(-300, 300))
def test_the_peak_moment_of_a_span_is_the_largest_found_along_it(line_load, at, force, end):
    span = Span(6.0, line_load, ((at, force),))
    along = max(span.moment(x, 0.0, end) for x in (*np.linspace(0, 6, 301), at))
    assert span.peak_sagging(0.0, end) == pytest.approx(along, abs=0.01)
    assert sum(span.reactions) == pytest.approx(6 * line_load + force)


@pytest.mark.parametrize(
    ("archetype", "tables"),
    [
        ("mrf", {"device": {"type": "freedam"}}),
        ("cbf-v", {}),
        ("cbf-v", {"bracing": {"pattern": "v"}}),
        ("dual", {"device": {"type": "freedam"}}),
        ("cbf-x", {"site": {"code": "ec8-gen2"}}),
    ],
)
def test_the_design_period_is_that_of_the_nonlinear_model_in_opensees(archetype, tables):
    frame = designed(archetype, 3, **tables)
    period = engine.modal_analysis(frame.model).first_order_periods[0]
    assert frame.summary.design_period == pytest.approx(period, rel=0.01)
