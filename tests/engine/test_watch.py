import numpy as np
import pytest

from quakesweep.engine.watch import Watch, first_to_limits
from quakesweep.model import ForceCheck, Gauge, Limits, Resistance

SHEAR = ForceCheck(
    "column shear",
    1,
    (("column", "start", 0.5),),
    strength=Resistance(100, loss=40, gain=0.1, most_compression=500, fading=(0.01, 0.03)),
    resistance=Resistance(50),
    hinges=(("column", "start"),),
    column="column",
)


def histories(rotations, moments, compression):
    rotations = np.array(rotations, float)
    forces = {"column start": np.array(moments, float), "column axial": 0 * rotations - compression}
    return {"column start": rotations, "column axial": 0 * rotations}, forces


@pytest.mark.parametrize(
    ("rotation", "compression", "strength"),
    [(0, 0, 100), (0.02, 0, 80), (-0.5, 0, 60), (0, 200, 120), (0, 900, 150), (0, -300, 100)],
)
def test_a_strength_fades_with_rotation_and_gains_from_compression(rotation, compression, strength):
    moments = [1.99 * strength, -2.01 * strength]
    failure = Watch([], [SHEAR]).first_failure(*histories([rotation] * 2, moments, compression))
    assert failure == (1, "column shear")


def test_demands_take_the_codes_resistance_and_each_senses_own_limits():
    gauge = Gauge("column", "start", 1, Limits(0.01, 0.02, 0.04), Limits(0.005, 0.01, 0.02))
    demands = Watch([gauge], [SHEAR]).demands(*histories([0.008, -0.008], [40, 90], 0))
    assert demands[:, 0] == pytest.approx(np.array([[0.8, 0.4, 0.2], [1.6, 0.8, 0.4]]))
    assert demands[:, 1, 2] == pytest.approx([0.4, 0.9])
    assert first_to_limits(demands) == [0, 1, 1]
