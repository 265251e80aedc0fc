import math

import numpy as np
import pytest

from quakesweep import engine
from quakesweep.engine import Outcome, PushoverSettings
from quakesweep.errors import AnalysisError
from quakesweep.model import (
    PINNED,
    Beam,
    Bilinear,
    Breakable,
    Elastic,
    Floor,
    Gauge,
    Limits,
    Model,
    Node,
    Truss,
    split_flexibility,
)
from tests.engine.structures import FIXED, HEIGHT, MASS, frame, oscillator, stiffness_for


def cantilever(column):
    nodes = (Node("foot", 0, 0, FIXED), Node("top", 0, HEIGHT))
    return Model(nodes, (column,), (Floor("top", MASS),))


def test_hinges_and_interior_together_are_a_timoshenko_beam():
    bending, shear = 8e4, 4e5
    hinge, interior = split_flexibility(bending, HEIGHT, shear)
    model = cantilever(Beam("column", "foot", "top", 1e7, interior, (Elastic(hinge),) * 2))
    flexibility = HEIGHT**3 / (3 * bending) + HEIGHT / shear
    period = engine.modal_analysis(model).periods[0]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS * flexibility), rel=1e-9)


def test_a_rigid_zone_shortens_a_cantilever():
    model = cantilever(Beam("column", "foot", "top", 1e7, 8e4, rigid_zones=(1.0, 0.0)))
    period = engine.modal_analysis(model).periods[0]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS * 2.0**3 / (3 * 8e4)))


def test_p_delta_lengthens_the_period_but_not_the_first_order_one():
    stiffness = stiffness_for(1.0)
    modes = engine.modal_analysis(oscillator(Elastic(stiffness), p_delta_load=0.19 * stiffness * 3))
    assert modes.periods[0] == pytest.approx(1 / 0.9)
    assert modes.first_order_periods[0] == pytest.approx(1.0)


def test_a_frame_that_cannot_carry_its_weight_is_refused():
    with pytest.raises(AnalysisError, match="own weight"):
        engine.modal_analysis(oscillator(Elastic(100.0), p_delta_load=400.0))


@pytest.mark.parametrize("law", [Elastic(5e4), Bilinear(5e4, 200.0)])
def test_a_diagonal_acts_by_the_cosine_of_its_slope(law):
    nodes = (Node("foot", -4, 0, FIXED), Node("top", 0, HEIGHT, (False, True, True)))
    gauge = Gauge("brace", "axial", 1, Limits(1, 1, 1))
    model = Model(
        nodes, (Truss("brace", "foot", "top", law),), (Floor("top", MASS),), gauges=(gauge,)
    )
    push = engine.pushover(model, "uniform", PushoverSettings(roof_drift=0.01))
    assert push.shear[1] / push.roof_displacement[1] == pytest.approx(5e4 * 0.8**2)
    assert push.deformations["brace axial"] == pytest.approx(0.8 * push.roof_displacement)
    assert push.forces["brace axial"] == pytest.approx(push.shear / 0.8, abs=1e-4)


def test_gravity_gives_the_fixed_end_moments_as_hogging_at_both_ends():
    nodes = (Node("left", 0, 3, FIXED), Node("right", 6, 3, (False, True, True)))
    hinges = (Bilinear(1e10, 1e3),) * 2
    thirds = ((2.0, 30.0), (4.0, 30.0))
    beam = Beam("beam", "left", "right", 1e5, 3e4, hinges, line_load=10.0, point_loads=thirds)
    push = engine.pushover(Model(nodes, (beam,), (Floor("right", MASS),)), "uniform")
    for end in ("beam start", "beam end"):
        assert push.forces[end][0] == pytest.approx(-(10 * 36 / 12 + 2 * 30 * 6 / 9), rel=1e-4)


def test_a_pinned_end_takes_no_moment():
    nodes = (Node("foot", 0, 0, FIXED), Node("top", 0, HEIGHT, (False, False, True)))
    column = Beam("column", "foot", "top", 1e7, 8e4, (PINNED, None))
    period = engine.modal_analysis(Model(nodes, (column,), (Floor("top", MASS),))).periods[0]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS * HEIGHT**3 / (3 * 8e4)))


@pytest.mark.parametrize(("pattern", "lever"), [("triangular", 7.0), ("uniform", 6.0)])
def test_the_falling_branch_is_that_of_the_rigid_plastic_mechanism(pattern, lever):
    push = engine.pushover(frame(hinge=Bilinear), pattern, PushoverSettings(roof_drift=0.06))
    plastic_work = 2 * 600 + 3 * 2 * 250 * 6 / 5.4
    gravity_work = 600 * push.displacements[-1].sum()
    assert push.outcome is Outcome.STABLE
    assert push.shear[-1] == pytest.approx((plastic_work - gravity_work) / lever, rel=1e-6)


def test_a_deteriorating_frame_is_pushed_well_past_its_peak():
    push = engine.pushover(frame(), "modal")
    assert push.outcome is Outcome.COLLAPSED
    assert push.shear[-1] < 0.4 * push.shear.max()
    assert (np.diff(push.roof_displacement) > 0).all()


def test_an_unsimulated_failure_ends_the_push():
    gauge = Gauge("spring", "axial", 1, Limits(0.01, 0.02, 0.03), ends_run=True)
    push = engine.pushover(oscillator(Bilinear(1e4, 50.0, 0.01), gauges=(gauge,)), "modal")
    assert push.outcome is Outcome.COMPONENT_FAILED
    assert push.roof_displacement[-2] < 0.03 <= push.roof_displacement[-1]
    assert "spring" in push.message


def test_a_part_that_breaks_ends_the_push_with_no_solver_failure():
    gauge = Gauge("spring", "axial", 1, Limits(0.01, 0.02, 0.03))
    law = Breakable(Bilinear(1e4, 50.0, 0.01), -0.03, 0.03)
    push = engine.pushover(oscillator(law, gauges=(gauge,)), "modal")
    assert push.outcome.is_collapse
    assert push.roof_displacement[push.shear.argmax()] == pytest.approx(0.03, rel=0.03)
