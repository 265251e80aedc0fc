import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep import engine, sections
from quakesweep.devices import ApexDemand, BeamEndDemand, Fidelity, Moments, Overstrength
from quakesweep.devices.library.freedam import Freedam

STEEL, DC3 = sections.steel("S355"), Overstrength(True, 1.25, 1.0)


def joint(beam, moment, **inputs):
    demand = BeamEndDemand(sections.section(beam), STEEL, 1, DC3, lambda _: Moments(0, moment))
    return Freedam(**inputs).at_beam_end(demand)


@pytest.mark.parametrize(
    ("beam", "moment", "preload", "resistance"),
    [("IPE330", 165.69, 69, 166.48), ("IPE360", 72.36, 29, 74.17), ("IPE330", 34.4, 15, 36.19)],
)
def test_the_thesiss_joints(beam, moment, preload, resistance):
    sized = joint(beam, moment)
    assert (sized.damper.name, sized.preload) == ("D1", preload)
    assert sized.resistance.hogging == pytest.approx(resistance, abs=0.01)
    assert sized.capacity.hogging == pytest.approx(1.6 * resistance, abs=0.02)


def test_a_joint_beyond_the_prequalified_sizes_fails_its_own_checks():
    assert joint("IPE200", 20).utilisations["FREEDAM range of beam depths"] > 1
    assert joint("IPE600", 3000).utilisations["FREEDAM bolt preload"] > 1


@given(st.floats(10, 5000))
def test_the_damper_at_the_tip_just_holds_its_shear_within_the_bolts_preload(shear):
    apex = Freedam().at_apex(ApexDemand(STEEL, 1, 3.5, shear, DC3))
    per_kilonewton = 0.76 * 2 * apex.bolts / 1.26
    assert shear <= apex.resistance < shear + per_kilonewton * (1 + 1e-9)
    assert apex.preload <= 0.7 * 245


def test_the_damper_at_the_tip_slips_at_its_mean_force_until_its_slot_ends():
    apex = Freedam(slip_forces=(200.0,)).at_apex(ApexDemand(STEEL, 1, 3.5, 0.0, DC3))
    law = apex.behaviour(Fidelity("deteriorating", 1.25)).law
    forces = engine.exercise(law, np.array([0.0, 0.05, 0.139, -0.139, -0.142, 0.0]))
    assert forces == pytest.approx([0, 252, 252, -252, 0, 0], rel=0.01, abs=0.01)
