from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from quakesweep.codes import Site
from quakesweep.errors import InputError
from quakesweep.records import (
    Record,
    RecordSettings,
    Target,
    check_compatibility,
    load_suite,
    read_target,
    response_spectrum,
    site_target,
)
from quakesweep.records.scaling import scale_to
from quakesweep.settings import assumptions
from quakesweep.units import G
from tests.records.formats import motion

SITE = Site(ag=0.25, ground="C")
POOL = [Record(f"r{i}", 0.02, motion(500, i, 0.1 + 0.03 * i) * G, f"p{i // 2}") for i in range(8)]


def scaled(pool=POOL, target=None, **keys):
    settings = RecordSettings(target="site", period_range=(0.3, 0.6), **keys)
    return scale_to(pool, target or site_target(SITE), settings)


def spectrum_of(record):
    return Target("own", lambda periods: response_spectrum(record, periods))


def test_seven_records_meet_the_code_between_the_periods_checked_too():
    suite = load_suite(RecordSettings(target="site", select=7, period=0.8), Path(), SITE)
    periods = np.geomspace(0.16, 1.6, 700)
    mean = np.mean([response_spectrum(record, periods) for record in suite.records], axis=0)
    # Type 1, ground C: S = 1.15, TB = 0.2 s, TC = 0.6 s.
    code = 0.25 * G * 1.15 * np.minimum(1 + 1.5 * periods / 0.2, 2.5 * np.minimum(1, 0.6 / periods))
    assert (mean / code).min() >= 0.90 and (mean / code).max() <= 1.15  # the thesis's band
    assert np.mean([record.pga for record in suite.records]) >= 0.25 * G * 1.15
    assert len({record.pair for record in suite.records}) == 7
    assert suite.kind == "user" and "meets EN 1998-1" in suite.notices[1]
    assert suite.notices_at(0.8) == () and "0.24 to 2.40 s" in suite.notices_at(1.2)[0]


def test_the_record_that_made_the_target_is_found_with_its_factor():
    result = scaled(target=spectrum_of(POOL[5].scaled(1.7)), select=1)
    assert result.records[0].name == "r5" and result.factors[0] == pytest.approx(1.7, rel=0.006)


@pytest.mark.parametrize("fit", ["each", "together"])
def test_scaling_lifts_a_suite_just_enough(fit):
    result = scaled(fit=fit)
    check = check_compatibility(result.records, site_target(SITE), (0.3, 0.6))
    assert check.passed and check.ratios == pytest.approx(result.compatibility.ratios)
    slack = [rule.found / rule.required for rule in check.rules[1:]]
    assert min(*slack, np.exp(np.log(check.ratios).mean())) < 1.006
    assert (len(set(result.factors)) == 1) == (fit == "together")


def test_the_choice_is_among_the_best_of_all_possible():
    def misfit(result):
        return np.sqrt(np.mean(np.log(result.compatibility.ratios) ** 2))

    every = sorted(misfit(scaled(list(three))) for three in combinations(POOL[:7], 3))
    assert misfit(scaled(POOL[:7], select=3, one_per_pair=False, max_factor=99)) <= every[3]


def test_large_factors_and_second_components_are_avoided():
    pool = [POOL[0].scaled(0.01), *POOL[1:]]
    target = spectrum_of(POOL[0])
    assert scaled(pool, target, select=1, max_factor=200).records[0].name == "r0"
    assert scaled(pool, target, select=1).factors[0] <= 5
    with pytest.raises(InputError, match="4 different recordings"):
        scaled(select=5)


@pytest.mark.parametrize(
    ("factor", "count", "verdicts"),
    [
        (1.001, 3, [True, True, True]),
        (1.001, 2, [False, True, True]),
        (0.91, 3, [True, False, True]),
        (0.89, 3, [True, False, False]),
    ],
)
def test_each_rule_can_fail(factor, count, verdicts):
    check = check_compatibility([POOL[0].scaled(factor)] * count, spectrum_of(POOL[0]), (0.5, 0.6))
    assert [rule.passed for rule in check.rules] == verdicts
    assert ("fails" in check.summary()) == (not all(verdicts))


def test_a_users_spectrum(tmp_path):
    (tmp_path / "s.csv").write_text("T [s];Sa [m/s²]\n0;3\n0,15;7,5\n0,5;7,5\n0,5;7,5\n2;1,875\n")
    target = read_target(tmp_path / "s.csv")
    assert target.at(np.array([0, 0.075, 0.3, 1.0])) == pytest.approx([3, 5.25, 7.5, 3.75])
    with pytest.raises(InputError, match=r"runs from 0 to 2 s, but is needed from 0\.3 to 3"):
        load_suite(RecordSettings(target="s.csv", period=1.5), tmp_path, SITE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T,Sa\n0,1\n1,2\n2,1\n", "header must say"),
        ("Frequency (Hz),Sa (g)\n1,1\n2,2\n3,1\n", "header must say"),
        ("T,Sa (g)\n0,300\n1,750\n2,100\n", "really in g"),
        ("T,Sa (g)\n0,1\n2,2\n1,1\n", "line 4: periods must rise"),
    ],
)
def test_a_doubtful_spectrum_is_refused(tmp_path, text, message):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_target(tmp_path / "s.csv")


def test_only_a_study_that_scales_lists_the_assumptions_of_scaling():
    assert not list(assumptions(RecordSettings()))
    listed = [assumption.key for assumption in assumptions(RecordSettings(target="site"))]
    assert listed == ["lower_bound", "max_factor"]


def test_intensity_measures_of_a_sine():
    sine = Record("sine", 0.001, 2 * np.sin(2 * np.pi * np.arange(10_001) / 1000))
    assert sine.arias_intensity == pytest.approx(np.pi / (2 * G) * 2**2 / 2 * 10)
    assert sine.significant_span() == pytest.approx((0.5, 9.5), abs=0.003)
    assert sine.pgv == pytest.approx(2 / np.pi, rel=1e-5)
