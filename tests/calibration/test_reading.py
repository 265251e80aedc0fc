import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.calibration import failure
from quakesweep.calibration.cleaning import cleaned
from quakesweep.calibration.inputs import Options, samples_of
from quakesweep.calibration.reading import read_tests
from quakesweep.errors import InputError
from tests.calibration.specimens import bilinear, buckling, cycles, fractured

PATH = cycles()
FORCE = bilinear(PATH)


def history(path, **options):
    return samples_of([path], Options(**options))[1][0].history


@pytest.mark.parametrize(
    ("header", "slot", "factors"),
    [
        ("displacement (mm),force (kN)", "brace", (1, 1)),
        ("axial_deformation_in,axial_force_kip", "brace", (25.4, 4.44822)),
        ("Slip [cm],Shear force [N]", "apex", (10, 1e-3)),
        ("rotation (rad),moment (kip-in)", "joint", (1000, 0.112985)),
        ("rotation_mrad,shear_kN", "link", (1, 1)),
    ],
)
def test_headings_give_the_slot_and_the_units(saved, header, slot, factors):
    (reading,) = read_tests(saved(PATH, FORCE, header=header))
    assert reading.slot == slot
    assert reading.deformation == pytest.approx(factors[0] * PATH, rel=1e-5)
    assert reading.force == pytest.approx(factors[1] * FORCE, rel=1e-5)


@pytest.mark.parametrize(
    ("header", "options", "cure"),
    [
        ("displacement,force", {}, "--units"),
        ("strain,stress (MPa)", {}, "Multiply strains"),
        ("displacement (mm),force (kN)", {"units": ("in", "kN")}, "has its own unit"),
        ("displacement (mm),force x1000 kN", {}, "--units"),
        ("displacement (mm),moment (kNm)", {}, "its lever"),
        ("displacement (mm),force (kN)", {"slot": "joint"}, "Check --slot"),
        ("displacement (mm),force (kN)", {"slot": "link"}, "--length"),
        ("displacement (mm),force (kN)", {"columns": ("1", "lode")}, "no column 'lode'"),
    ],
)
def test_what_cannot_be_known_is_asked_for(saved, header, options, cure):
    with pytest.raises(InputError, match=rf"test\.csv.*{cure}"):
        history(saved(PATH, FORCE, header=header), **options)


@pytest.mark.parametrize(
    ("path", "force", "reason"),
    [
        (PATH, 50 * PATH + 0.01 * FORCE, "stays elastic"),
        (np.linspace(0, 40, 50), bilinear(np.linspace(0, 40, 50)), "no whole cycle"),
        (PATH[::-1], FORCE[::-1], "give off energy"),
        (PATH[:10], FORCE[:10], "20 points"),
    ],
)
def test_a_record_that_shows_no_loops_is_refused(saved, path, force, reason):
    with pytest.raises(InputError, match=reason):
        history(saved(path, force))


def test_faults_of_the_instruments_are_mended_aloud(saved):
    force = -FORCE
    force[400] = 9999
    mended = history(saved(PATH + 5, force))
    assert [" ".join(note.split()[:4]) for note in mended.notes] == [
        "Points left out as",
        "The force opposes the",
        "Taken as an offset,",
    ]
    assert (mended.reach, mended.peak) == pytest.approx((40, FORCE.max()))


def test_a_brace_that_counts_compression_as_positive_is_turned(saved):
    turned = history(saved(-PATH, -buckling(PATH)))
    assert (turned.force.max(), turned.force.min()) == pytest.approx((200, -150), abs=5)


def test_the_same_test_twice_is_refused(saved):
    paths = [saved(PATH, FORCE, name=name) for name in ("a.csv", "b.csv")]
    with pytest.raises(InputError, match=r"b\.csv repeats a\.csv"):
        samples_of(paths, Options())


def test_noise_changes_neither_the_cycles_nor_the_energy(saved):
    path = cycles(step=0.2)
    (exact,) = read_tests(saved(path, bilinear(path)))
    clean = cleaned(exact)

    @given(st.integers(0, 1000), st.floats(0, 0.1), st.floats(0, 2))
    def check(seed, in_mm, in_kn):
        noise = np.random.default_rng(seed).normal(0, [in_mm, in_kn], (len(path), 2)).T
        noisy = cleaned(exact._replace(deformation=path + noise[0], force=exact.force + noise[1]))
        assert len(noisy.half_cycles) == len(clean.half_cycles)
        assert noisy.energy()[-1] == pytest.approx(clean.energy()[-1], rel=0.02)
        assert failure.ending(noisy).kind == "never failed"

    check()


def test_how_a_test_ended_is_read_from_its_record(saved):
    fading = FORCE * np.linspace(1, 0.4, len(FORCE))
    kinds = [
        failure.ending(history(saved(PATH, force))).kind
        for force in (FORCE, buckling(PATH), fading, fractured(PATH, FORCE))
    ]
    assert kinds == ["never failed", "never failed", "lost strength", "fractured"]


def test_fractures_at_unlike_amplitudes_give_the_law_of_coffin_and_manson():
    lives = (10, 40, 160)
    paths = [cycles([100 * life**-0.4] * life, step=5) for life in lives]
    span, exponent = failure.fatigue_life(paths, [True] * 3, assumed_exponent=0.5)
    assert (span, exponent) == pytest.approx((200, 0.4), rel=0.04)
