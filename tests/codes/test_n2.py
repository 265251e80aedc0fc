import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.codes import Site, n2

SITE = Site(ag=0.30, ground="B")
ONE = np.ones(1)


@pytest.mark.parametrize(
    ("oscillator", "published"),
    [((111.1, 1.0, 900, 0.048), 0.0523), ((70.2, 1.375, 590, 0.0344), 0.0503)],
)
def test_the_targets_of_the_innoseis_hall(oscillator, published):
    assert n2.Oscillator(*oscillator).target(SITE) == pytest.approx(published, rel=0.01)


def test_a_long_period_has_its_elastic_displacement_which_damping_lowers():
    oscillator = n2.Oscillator(100.0, 1.3, 100.0, 1 / (2 * math.pi) ** 2)
    elastic = 1.3 * 0.3 * 9.80665 * 1.2 * 2.5 * 0.5 / (2 * math.pi) ** 2
    assert oscillator.target(SITE) == pytest.approx(elastic)
    assert oscillator.target(SITE, 2.0, 0.15) == pytest.approx(2 * elastic * math.sqrt(10 / 25))


@given(st.floats(0.01, 0.2), st.floats(50, 5000), st.floats(1.1, 10))
def test_a_bilinear_curve_is_its_own_idealisation(at_yield, strength, ductility):
    roof, shear = np.array([0, 1, ductility]) * at_yield, np.array([0, 1, 1]) * strength
    found = n2.idealise(roof, shear, np.array([60.0, 40.0]), np.array([0.5, 1.0]))
    assert found == pytest.approx((70, 70 / 55, strength * 55 / 70, at_yield * 55 / 70))


def test_the_capacity_is_where_the_demand_reaches_one_or_else_the_curves_end():
    roof, shear = np.array([0, 0.05, 0.2]), np.array([0, 500.0, 500.0])
    reached, open_ended = (
        n2.verify(roof, shear, roof / limit, 100 * ONE, ONE, SITE, 1.0) for limit in (0.12, 0.5)
    )
    assert (reached.capacity, reached.is_reached) == (pytest.approx(0.12), True)
    assert (open_ended.capacity, open_ended.is_reached) == (0.2, False)
    assert reached.period == pytest.approx(2 * math.pi * math.sqrt(100 * 0.05 / 500))
