import pytest

from validation.case import Unavailable
from validation.cases import concrete_columns, retrofits


def test_the_published_arithmetic():
    assert [row for row in retrofits.arithmetic() if row.missed] == []


def test_the_hall_has_its_period_and_forces():
    period, _, *forces = retrofits.hall().rows
    assert not period.missed
    assert all(0.75 < row.ratio < 1.25 for row in forces)


def test_the_tested_columns_have_their_strength_and_failure_mode():
    try:
        [case] = concrete_columns.run()
    except Unavailable as reason:
        pytest.skip(str(reason))
    assert [row.quantity for row in case.rows if row.missed] == ["Sezen 1: drift at 20 % loss"]
