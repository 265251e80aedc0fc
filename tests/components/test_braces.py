import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import sections
from quakesweep.components.braces import Brace, brace_law, brace_limits
from quakesweep.engine import exercise
from quakesweep.engine.rig import cyclic_test, through
from validation.cases import _rigs, steel_components

S355 = sections.steel("S355")
TUBE = Brace(sections.section("CHS139.7x5"), S355, 4.5)


def fibres(brace, path):
    return cyclic_test(_rigs.fibre_brace(brace), path, until_stuck=True)


@pytest.mark.parametrize(("name", "force"), [("CHS88.9x5", 28.54), ("CHS88.9x4", 23.35)])
def test_the_post_buckling_forces_of_the_thesis(name, force):
    brace = Brace(sections.section(name), S355, 4.61)
    assert brace.post_buckling_force(0.0911) == pytest.approx(force, rel=0.002)


@pytest.mark.parametrize(("clear", "factor"), [(1.0, 1.0), (0.7, 1.0), (0.8, 0.5)])
def test_a_slender_fibre_brace_is_eulers_strut(clear, factor):
    section = sections.section("CHS60.3x5")
    brace = Brace(section, S355, 4.0 / (clear * factor), 1.0, clear, factor)
    euler = math.pi**2 * S355.E * section.weak.inertia / 4.0**2
    force = fibres(brace, through([-0.003 * brace.clear_length], 0.1 * euler / brace.stiffness))
    assert 0.88 * euler < -force.min() < 1.01 * euler
    pull = fibres(brace, through([3 * brace.yield_elongation], brace.yield_elongation / 10))
    assert pull[-1] == pytest.approx(355e3 * section.area, rel=0.04)  # it hardens
    assert (pull[8] - pull[7]) / (brace.yield_elongation / 10) == pytest.approx(
        S355.E * section.area / (clear * brace.length), rel=0.03
    )


def test_both_models_fall_alike_after_buckling():
    path = through([-0.015 * TUBE.length], 5e-4)
    fibre, cheap = fibres(TUBE, path), exercise(brace_law(TUBE), path)
    assert cheap.min() == pytest.approx(fibre.min(), rel=0.08)
    assert cheap[-1] == pytest.approx(fibre[-1], abs=0.05 * TUBE.yield_force)
    assert fibre[-1] > 0.5 * fibre.min()


def test_both_models_outlast_small_cycles_and_break_under_large_ones():
    for amplitude, cycles, lasts in ((0.003, 5, True), (0.02, 9, False)):
        path = through([-amplitude * TUBE.length, amplitude * TUBE.length] * cycles, 1.5e-3)
        for force in (fibres(TUBE, path), exercise(brace_law(TUBE), path)):
            whole = len(force) == len(path) and force[-1] > 0.55 * TUBE.yield_force
            assert whole == lasts


@given(
    section=st.sampled_from([s for name in ("CHS", "RHS", "HEA") for s in sections.series(name)]),
    slenderness=st.floats(0.1, 2.5),
    clear=st.floats(0.5, 1.0),
    factor=st.sampled_from([0.5, 1.0]),
)
def test_the_cheap_law_has_the_braces_stiffness_and_strengths(section, slenderness, clear, factor):
    unit = Brace(section, S355, 1.0, 1.25, clear, factor)
    brace = replace(unit, length=slenderness / unit.slenderness)
    law, buckling = brace_law(brace), brace.buckling_force / brace.stiffness
    assert law.stiffness == pytest.approx(brace.stiffness)
    assert exercise(law.law, [brace.yield_elongation]) == pytest.approx([brace.yield_force])
    shortened = exercise(law.law, -buckling * np.geomspace(1, 200, 30))
    assert shortened[0] == pytest.approx(-brace.buckling_force)
    assert np.all((shortened < 0) & (shortened >= 1.02 * shortened[0]))


def test_limits():
    tension, compression = brace_limits(TUBE)
    assert tension.near_collapse == pytest.approx(10 * 355 / 210_000 * 4.5)
    assert compression.near_collapse == pytest.approx(7 * TUBE.buckling_force / TUBE.stiffness)


def test_the_tested_brace(shared):
    missed = [row.quantity for row in steel_components.brace().rows if row.missed]
    assert missed == ["`phenomenological`: energy"]
