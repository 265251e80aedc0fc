import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.design import Tpmc


@st.composite
def problems(draw):
    storeys = draw(st.integers(1, 10))

    def by_storey(least, most):
        return np.array(draw(st.lists(st.floats(least, most), min_size=storeys, max_size=storeys)))

    levels, weights = np.cumsum(by_storey(2.5, 5)), by_storey(500, 2000)
    return Tpmc(
        levels=levels,
        lateral_forces=levels * weights / (levels @ weights),
        gravity_loads=weights,
        floor_work=by_storey(0, 3000) * draw(st.booleans()),
        storey_work=by_storey(500, 3000),
        design_displacement=draw(st.floats(0, 0.04)) * levels[-1],
        fixed_base=draw(st.booleans()),
    )


def multiplier(tpmc, moments, first, last):
    """By virtual work, when the storeys from `first` to `last` sway, at the design displacement."""
    heights = np.diff(tpmc.levels, prepend=0.0)
    swaying = (np.arange(len(heights)) >= first) & (np.arange(len(heights)) <= last)
    sway = np.cumsum(heights * swaying)
    internal = moments[first] * (first > 0 or tpmc.fixed_base)
    internal += tpmc.storey_work[swaying].sum() + tpmc.floor_work[first:last].sum()
    at_roof = last == len(heights) - 1
    internal += (
        min(moments[last], tpmc.floor_work[last]) if at_roof and first < last else moments[last]
    )
    p_delta = tpmc.gravity_loads @ sway * tpmc.design_displacement / sway[-1]
    return (internal - p_delta) / (tpmc.lateral_forces @ sway)


@given(problems(), st.floats(1, 2))
def test_columns_that_meet_the_demands_keep_the_global_mechanism_lowest(tpmc, surplus):
    base = surplus * max(tpmc.required_moments(0.0)[0, 0], 1.0)
    moments = np.maximum(tpmc.required_moments(base).max(axis=0), 0.0)
    moments[0], top = base, len(moments) - 1
    lowest = tpmc.global_multiplier(base) - tpmc.global_slope * tpmc.design_displacement
    for storey in range(top + 1):
        for first, last in ((0, storey), (storey, top), (storey, storey)):
            slack = 1e-6 * (1 + abs(lowest))
            assert multiplier(tpmc, moments, first, last) >= lowest - slack


@given(problems())
def test_the_required_moment_of_a_storey_is_the_least_that_will_do(tpmc):
    base = max(tpmc.required_moments(0.0)[0, 0], 1.0)
    lowest = tpmc.global_multiplier(base) - tpmc.global_slope * tpmc.design_displacement
    moments = tpmc.required_moments(base)[1]
    moments[0] = base
    lines = tpmc.multipliers(moments, moments) - tpmc.slopes * tpmc.design_displacement
    assert lines[1] == pytest.approx(lowest, rel=1e-6, abs=1e-6)


def test_a_portal_frame_has_the_textbook_line():
    one = np.ones(1)
    tpmc = Tpmc(4 * one, one, 1000 * one, 600 * one, 0 * one, 0.16)
    assert tpmc.global_multiplier(800) == pytest.approx((800 + 600) / 4)
    assert tpmc.global_slope == pytest.approx(1000 / 4)
