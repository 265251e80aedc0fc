import pytest

from quakesweep.assessment import (
    acceptable_acmr,
    collapse_probability,
    spectral_shape_factor,
    total_uncertainty,
)
from quakesweep.errors import InputError


def test_a_brittle_frame_gets_no_credit_for_spectral_shape():
    assert spectral_shape_factor(1.0, 0.8, "dmax") == 1.0


def test_the_acceptable_margin_has_the_probability_asked_for():
    assert collapse_probability(acceptable_acmr(0.6, 0.07), 0.6) == pytest.approx(0.07)


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda: spectral_shape_factor(1.0, 3.0, "Dmx"), "Did you mean 'Dmax'"),
        (lambda: spectral_shape_factor(-1.0, 3.0, "Dmax"), "positive"),
        (lambda: spectral_shape_factor(1.0, 3.0, "Dmax", "mine"), "far-field"),
        (lambda: total_uncertainty("B", "E", "B"), "A, B, C or D"),
        (lambda: acceptable_acmr(0.5, 10), "0.10 for 10 %"),
    ],
)
def test_bad_input_names_the_cure(call, cure):
    with pytest.raises(InputError, match=cure):
        call()
