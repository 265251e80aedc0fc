import math

import pytest

from quakesweep import sections
from quakesweep.devices import BraceDemand, Conventional, Overstrength
from quakesweep.devices.brace import BraceRules

STEEL = sections.steel("S355")


def brace(name, rules, **demand):
    margins = Overstrength(True, 1.25, 1.1)
    length, angle = math.hypot(3, 3.5), math.atan2(3.5, 3)
    section = sections.section(name)
    return Conventional().at_brace(
        BraceDemand(section, STEEL, 1, length, angle, 0.0, margins, rules=rules, **demand)
    )


@pytest.mark.parametrize(("name", "left"), [("CHS88.9x5", 28.54), ("CHS88.9x4", 23.35)])
def test_tpmc_takes_the_thesiss_force_after_buckling(name, left):
    spent = brace(name, BraceRules(design_drift=0.04)).spent
    assert spent.compression == pytest.approx(left, rel=0.01)
    assert spent.tension == pytest.approx(1.375 * sections.section(name).area * STEEL.fy)


def test_each_edition_has_its_own_force_after_buckling():
    old, new = (brace("CHS139.7x6.3", BraceRules(edition)) for edition in ("2004", "gen2"))
    assert old.spent == pytest.approx((old.resistance.tension, 0.3 * old.resistance.tension))
    assert new.spent.compression == pytest.approx(0.3 * new.resistance.compression)


@pytest.mark.parametrize(
    ("name", "rules", "tension_only", "broken"),
    [
        ("CHS139.7x6.3", BraceRules("gen2"), False, set()),
        ("CHS139.7x5", BraceRules("gen2"), False, {"wall slenderness"}),
        ("SHS120x120x6.3", BraceRules("gen2"), False, {"wall slenderness"}),
        ("CHS139.7x5", BraceRules("2004"), False, set()),
        ("CHS168.3x4", BraceRules("2004"), False, {"section class"}),
        ("CHS168.3x4", BraceRules("2004", ductility=2), False, set()),
        ("CHS88.9x5", BraceRules("2004"), False, {"slenderness"}),
        ("CHS88.9x5", BraceRules("2004", storeys=2), False, set()),
        ("CHS88.9x5", BraceRules("gen2", ductility=2), False, set()),
        ("CHS168.3x8", BraceRules("2004"), True, {"least slenderness"}),
        ("CHS168.3x8", BraceRules("gen2", ductility=2), True, {"strength before buckling"}),
    ],
)
def test_the_rules_of_detailing(name, rules, tension_only, broken):
    found = brace(name, rules, tension_only=tension_only).utilisations
    assert {rule for rule, utilisation in found.items() if utilisation > 1} == broken
