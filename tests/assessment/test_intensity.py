import subprocess
import sys

import numpy as np
import pytest

from quakesweep.assessment import assess, fit_fragility, with_intensity
from quakesweep.assessment.intensity import parse_measure
from quakesweep.errors import AssessmentError, InputError
from tests.assessment.cubes import frame, lognormal, sweep, with_sines

AMPLITUDES = np.array([0.1, 0.2, 0.3, 0.4])
CUBE = assess(with_sines(frame(lognormal(1.5, count=4)), AMPLITUDES))


@pytest.mark.parametrize(
    ("measure", "per_g", "units"),
    [("PGA", 1, "g"), ("Sa(1.0)", 10, "g"), ("Sa(T1)", 10, "g"), ("pgv", 9.80665 / np.pi, "m/s")],
)
def test_measures_of_a_sine(measure, per_g, units):
    cube = with_intensity(CUBE, measure)
    expected = CUBE.collapse_intensity / CUBE.set_intensity * AMPLITUDES * per_g
    assert cube.collapse_intensity.values == pytest.approx(expected.values, rel=0.005)
    assert cube.collapse_intensity.units == units
    assert cube.acmr == CUBE.acmr


def test_avgsa_is_the_geometric_mean():
    short, long, mean = (
        with_intensity(CUBE, measure) for measure in ("Sa(0.5)", "Sa(2)", "AvgSA(0.5, 2)")
    )
    assert mean.intensity.values == pytest.approx(np.sqrt(short.intensity * long.intensity).values)
    assert fit_fragility(mean).measure == "AvgSA(0.5, 2)"


def test_each_frame_has_its_own_first_period():
    frames = {t: CUBE.assign(period=("mode", [t])) for t in (2.0, 1.0)}
    cube = with_intensity(sweep("t", frames), "Sa(T1)")
    assert cube.intensity_measure.values.tolist() == ["Sa(2)", "Sa(1)"]
    assert cube.unit_intensity[0].values == pytest.approx(
        with_intensity(CUBE, "Sa(2)").unit_intensity.values
    )


def test_a_selection_of_records_is_refused_rather_than_misread():
    with pytest.raises(AssessmentError, match="select records afterwards"):
        with_intensity(CUBE.isel(record=[2, 3]), "PGA")


@pytest.mark.parametrize(
    ("text", "name"),
    [(" SA (1.0 s)", "Sa(1)"), ("avgsa(0.1:0.3:0.1)", "AvgSA(0.1, 0.2, 0.3)"), ("AvgSA", "AvgSA")],
)
def test_spellings(text, name):
    assert str(parse_measure(text)) == name


@pytest.mark.parametrize(
    "text", ["Sa", "Sa(0)", "Sa(1,5)", "Sa(nan)", "PGA(1)", "AvgSA(2:1:1)", "Sd(1)"]
)
def test_other_text_is_no_measure(text):
    with pytest.raises(InputError, match="not an intensity measure"):
        parse_measure(text)


def test_no_solver_is_imported():
    code = "import sys; from quakesweep.assessment import *; sys.exit('openseespy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
