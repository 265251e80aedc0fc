import json

import numpy as np
import pytest
from scipy import integrate, stats

from quakesweep.assessment import (
    Fragility,
    HazardCurve,
    RiskSettings,
    annual_frequency,
    assess_risk,
    fit_fragility,
    read_hazard,
    with_intensity,
)
from quakesweep.errors import AssessmentError, InputError
from quakesweep.records.p695 import p695_records
from quakesweep.units import G
from tests.assessment.cubes import frame, lognormal, sweep, with_sines

LEVELS = np.geomspace(0.01, 20, 30)
POWER_LAW = HazardCurve(LEVELS, 1e-4 * LEVELS**-2.5, "PGA")


@pytest.mark.parametrize("closed_form", [False, True])
def test_frequency_under_a_power_law(closed_form):
    def found(**options):
        return annual_frequency(Fragility(1.2, 0.4), POWER_LAW, closed_form=closed_form, **options)

    plain = 1e-4 * 1.2**-2.5 * np.exp((2.5 * 0.4) ** 2 / 2)
    assert found() == pytest.approx(plain)
    assert found(uncertainty=0.3) == pytest.approx(plain * np.exp((2.5 * 0.3) ** 2 / 2))
    assert found(uncertainty=0.3, confidence=0.9) == pytest.approx(
        plain * np.exp(stats.norm.ppf(0.9) * 2.5 * 0.3)
    )


@pytest.mark.parametrize(
    ("name", "options", "median"),
    [
        ("hazard-laquila-sa.csv", {"measure": "Sa(1.0)", "years": 50}, 0.8),
        ("hazard-laquila-sa.csv", {"measure": "Sa(2.0)", "years": 50}, 0.4),
        ("hazard-latium-avgsa-openquake.csv", {"measure": "AvgSA(0.1:1.0:0.1)"}, 0.4),
    ],
)
def test_closed_form_and_integral_agree_on_real_curves(shared, name, options, median):
    hazard, fragility = read_hazard(shared / "reference" / name, **options), Fragility(median, 0.4)
    integral = annual_frequency(fragility, hazard)
    assert annual_frequency(fragility, hazard, closed_form=True) == pytest.approx(
        integral, rel=0.01
    )
    levels = np.geomspace(hazard.intensity[0], hazard.intensity[-1], 20_000)
    by_definition = -integrate.trapezoid(fragility.probability(levels), hazard.rate_at(levels))
    assert integral == pytest.approx(by_definition, rel=0.01)


def test_a_curve_for_another_measure_is_refused():
    cube = with_sines(frame(lognormal(1.5)))
    on_sa = HazardCurve(LEVELS, POWER_LAW.rate, "SA(1.0)")
    assert annual_frequency(fit_fragility(with_intensity(cube, "Sa(1)")), on_sa) > 0
    for other in (cube, with_intensity(cube, "Sa(1.1)"), with_intensity(cube, "PGA")):
        with pytest.raises(AssessmentError, match=r"hazard curve for Sa\(1\)"):
            annual_frequency(fit_fragility(other), on_sa)


@pytest.mark.parametrize("median", [0.012, 30.0])
def test_a_short_curve_is_refused(median):
    with pytest.raises(AssessmentError, match="too short"):
        annual_frequency(Fragility(median, 0.4), POWER_LAW)


def test_rates_must_fall():
    with pytest.raises(InputError, match="must fall"):
        HazardCurve([1, 2, 3], [0.1, 0.2, 0.01], "PGA")


def test_acceptance_of_a_strong_and_a_weak_frame():
    cube = sweep("q", {2: frame(lognormal(2.0)), 6: frame(lognormal(0.8))})
    settings = RiskSettings(limit_states=("collapse",))
    table = assess_risk(with_sines(cube), [POWER_LAW], settings)
    assert table.verdict.tolist() == ["pass", "fail"]
    assert table.target.tolist() == pytest.approx([2.01e-4] * 2, rel=1e-3)
    fit = Fragility(table["median"][0], table.beta[0])
    frequency = annual_frequency(fit, POWER_LAW, uncertainty=0.35, confidence=0.9)
    assert table.margin[0] == pytest.approx(2.01e-4 / frequency, rel=1e-3)


def test_a_fit_to_a_search_for_the_median_is_called_rough():
    cube = with_sines(frame(lognormal(2.0), [1.8, 2.2], ida_mode="p695"))
    table = assess_risk(cube, [POWER_LAW], RiskSettings(limit_states=("collapse",)))
    assert "the fit is rough" in table.message.item()


def test_life_safety_rests_on_the_devices():
    cube = with_sines(frame(lognormal(5.0)), 0.35 * lognormal(1.0, 0.2))
    row = assess_risk(cube, [POWER_LAW]).iloc[0]
    assert row.limit_state == "life-safety"
    assert (row["median"], row.target) == pytest.approx((0.75, 2.107e-3), rel=0.02)
    cube.device_demand.values[:] = np.nan
    row = assess_risk(cube, [POWER_LAW]).iloc[0]
    assert row.verdict == "undecided"
    assert "life_safety_drift" in row.message


def test_a_short_curve_decides_only_what_it_can():
    cube = with_sines(frame(lognormal(5.0)))
    settings = RiskSettings(limit_states=("collapse",))
    curves = [HazardCurve(LEVELS[:n], POWER_LAW.rate[:n], "PGA") for n in (12, 20)]
    table = assess_risk(cube, curves, settings)
    assert table.verdict.tolist() == ["undecided", "pass"]
    assert table.message.str.contains("short").all()


def unequal_pairs():
    """One component of each pair has 2.25 times the PGA of the other."""
    cube = frame(lognormal(2.0, 0.2, 22).repeat(2))
    return with_sines(cube, 0.35 * np.tile([1.5, 1 / 1.5], 22))


def collapse_risk(cube, **settings):
    chosen = RiskSettings(limit_states=("collapse",), **settings)
    return assess_risk(cube, [POWER_LAW], chosen).iloc[0]


def test_risk_takes_the_geometric_mean_unless_the_curve_is_for_one_component():
    cube = unequal_pairs()
    mean, one = collapse_risk(cube), collapse_risk(cube, component="arbitrary")
    assert (mean.component, mean.caveats) == ("geometric-mean", "screening")
    assert "3 archetypes" in mean.message and "no pair" not in mean.message
    assert mean.beta == pytest.approx(np.log(lognormal(2.0, 0.2, 22)).std(), rel=0.02)
    assert one.beta == pytest.approx(np.hypot(mean.beta, np.log(1.5)), rel=0.02)


def test_the_frequency_rises_where_collapse_follows_the_component_that_was_run():
    own = 0.35 * np.tile([1.2, 1 / 1.2], 22)
    cube = with_sines(frame(lognormal(2.0, 0.3, 22).repeat(2) * 0.35 / own), own)
    ratio = collapse_risk(cube).frequency / collapse_risk(cube, component="arbitrary").frequency
    assert ratio == pytest.approx(np.exp((2.5 * np.log(1.2)) ** 2 / 2), rel=0.01)


def test_records_without_a_pair_get_a_notice():
    cube = unequal_pairs().assign(record_set="user")
    cube["pair"] = cube.pair.where(np.arange(44) >= 4, "")
    assert "4 of 44 records have no pair" in collapse_risk(cube).message
    assert "no pair" not in collapse_risk(cube, component="arbitrary").message
    apart = json.dumps({"records": {"target": "site", "fit": "each"}})
    assert "44 of 44" in collapse_risk(cube.assign_attrs(study=apart)).message


def test_a_p695_record_finds_the_component_that_was_not_run():
    first, second = p695_records("far-field")[:2]
    cube = frame([1.0]).assign_coords(record=[first.name])
    cube = cube.assign(
        pair=("record", [first.pair]),
        record_dt=("record", [first.dt]),
        record_npts=("record", [len(first.acceleration)]),
        record_acceleration=("sample", first.acceleration / G),
    )
    mean = with_intensity(cube, "PGA", component="geometric-mean").unit_intensity
    assert mean.item() == pytest.approx(np.sqrt(first.pga * second.pga) / G)


def test_a_fragility_for_another_component_than_the_curves_is_warned_of(caplog):
    mean = fit_fragility(with_intensity(unequal_pairs(), "PGA", component="geometric-mean"))
    annual_frequency(mean, POWER_LAW)
    assert not caplog.text
    annual_frequency(fit_fragility(with_intensity(unequal_pairs(), "PGA")), POWER_LAW)
    assert "component='geometric-mean'" in caplog.text
    with pytest.raises(InputError, match="'geometric-mean' or 'arbitrary'"):
        with_intensity(unequal_pairs(), "PGA", component="rotd50")
