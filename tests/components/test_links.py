import pytest

from quakesweep import sections
from quakesweep.components.links import Link, LinkModelling, racking_limits
from quakesweep.engine.rig import cyclic_test, through
from validation.cases import _rigs, steel_components

S355 = sections.steel("S355")
HEB200 = sections.section("HEB200")


@pytest.mark.parametrize(
    ("name", "shear", "moment"),
    [("HEB450", 1182, 1141), ("HEB400", 1011, 933), ("HEB340", 761, 708), ("HEB280", 547, 455)],
)
def test_the_links_of_plumier_degee_and_somja(name, shear, moment):
    # Their values fit 345 MPa.
    link = Link(sections.section(name), sections.Steel("", 345e3, 490e3), 0.3, flanges_only=True)
    assert link.plastic_moment == pytest.approx(moment, rel=0.003)
    assert (link.plastic_shear, link.kind) == (pytest.approx(shear, rel=0.003), "short")


@pytest.mark.parametrize(
    ("ratio", "kind", "limit"),
    [(1.0, "short", 0.08), (2.3, "intermediate", 0.05), (4, "long", 0.02)],
)
def test_the_rotation_limit_follows_the_length(ratio, kind, limit):
    link = Link(HEB200, S355, ratio / Link(HEB200, S355, 1.0).length_ratio)
    assert (link.kind, link.rotation_limit) == (kind, pytest.approx(limit))
    limits = racking_limits(link, LinkModelling())
    plastic = (limits.near_collapse - limits.significant_damage) / link.length
    assert plastic == pytest.approx(0.75 * limit)


@pytest.mark.parametrize("length", [0.4, 3.0])
def test_a_link_is_a_timoshenko_beam(length):
    flexibility = length**3 / (12 * 210e6 * 5696e-8) + length * 2.6 / (210e6 * 0.185 * 0.009)
    (force,) = cyclic_test(_rigs.link(HEB200, S355, length), [1e-4])
    assert force == pytest.approx(1e-4 / flexibility, rel=0.005)


def test_a_short_link_hardens_in_shear_and_a_long_one_in_bending():
    short = cyclic_test(_rigs.link(HEB200, S355, 0.4, "reluis"), through([0.1 * 0.4], 1e-3))
    long = cyclic_test(_rigs.link(HEB200, S355, 3.0), through([0.06 * 3.0], 5e-3))
    assert short[-1] == pytest.approx(1.5 * 341.3, rel=0.005)
    assert long[-1] == pytest.approx(1.2 * 2 * 642.5e-6 * 355e3 / 3.0, rel=0.005)


def test_the_tested_link_and_panel_zone(shared):
    rows = [*steel_components.link().rows, *steel_components.panel_zone().rows]
    assert not [row for row in rows if row.missed]
