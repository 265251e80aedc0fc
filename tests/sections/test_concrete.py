import math
from dataclasses import replace

import pytest

from quakesweep.errors import DesignError
from quakesweep.sections.concrete import Bars, ConcreteSection, Materials, first_yield, ultimate

MATERIALS = Materials(fc=30e3, fy=400e3, tie_fy=400e3, concrete_modulus=30e6)
NO_BARS = Bars(0, 0.02)
BEAM = ConcreteSection(0.3, 0.5, 0.03, NO_BARS, Bars(3, 0.02), NO_BARS, Bars(2, 0.01), 0.2)
COLUMN = replace(BEAM, top=BEAM.bottom)


def test_a_singly_reinforced_beam_has_the_moment_of_the_stress_block():
    # A parabola to 0.002 and a plateau to 0.004 fill 5/6 of the zone, with their centre at 0.425.
    tension = 3 * math.pi * 0.01**2 * 400e3
    zone = tension / (5 / 6 * 0.3 * 30e3)
    found = ultimate(BEAM, MATERIALS, 0.0)
    assert found.neutral_axis == pytest.approx(zone, rel=1e-3)
    assert found.moment == pytest.approx(tension * (0.45 - 0.425 * zone), rel=1e-3)


def test_first_yield_is_that_of_the_cracked_elastic_section():
    # At small strains the parabola is a line of slope 2 fc / 0.002.
    soft = replace(MATERIALS, fy=20e3)
    share = 200e6 / 30e6 * BEAM.bottom.area / (0.3 * 0.45)
    zone = 0.45 * (math.sqrt(share**2 + 2 * share) - share)
    found = first_yield(BEAM, soft, 0.0)
    assert found.curvature == pytest.approx(20e3 / 200e6 / (0.45 - zone), rel=3e-3)
    assert found.moment == pytest.approx(BEAM.bottom.area * 20e3 * (0.45 - zone / 3), rel=3e-3)


def test_compression_adds_strength_up_to_the_balanced_point_and_then_takes_it():
    squash = COLUMN.squash_load(MATERIALS)
    none, some, much = (ultimate(COLUMN, MATERIALS, n * squash).moment for n in (0, 0.35, 0.9))
    assert some > 1.5 * none > 1.5 * much


def test_a_column_that_gravity_crushes_is_refused():
    with pytest.raises(DesignError, match="crushed by its gravity load"):
        first_yield(COLUMN, MATERIALS, 1.1 * COLUMN.squash_load(MATERIALS))
