import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from quakesweep import InputError
from quakesweep.assessment import (
    P695Settings,
    assess,
    ida_ratios,
    margin_intervals,
    p695_table,
    performance_groups,
    spectral_shape_factor,
)
from quakesweep.assessment.accelerograms import stored_records
from quakesweep.codes import Site
from quakesweep.records import response_spectrum
from quakesweep.records.p695 import p695_records
from quakesweep.units import G
from tests.assessment.cubes import SET_INTENSITY, design, frame, lognormal, sweep, with_sines

RELEASE_1 = Path(__file__).parents[1] / "fixtures/format-1/results.nc"
CODE, DESIGN = 0.36, 0.9
SITE = Site(ground="D")  # its plateau ends at 0.8 s


def far_field(period):
    return np.exp(np.log([response_spectrum(r, period) for r in p695_records("far-field")]).mean())


def eurocode(study=None, count=44, **changes):
    facts = {
        "sdc": "",
        "code_period": CODE,
        "corner_period": SITE.corner_period,
        "mce_intensity": SITE.mce(CODE) / G,
        "design_intensity": SITE.elastic(CODE) / G,
        "site_settings": SITE.model_dump_json(exclude_unset=True),
        "design": design(design_period=DESIGN),
    }
    tables = {"design": {"analysis": "modal", "period": "analysis"}} | (study or {})
    cube = frame(lognormal(2.4, count=count), **facts | changes)
    return cube.assign_attrs(study=json.dumps(tables))


def test_both_spectra_and_the_ssf_are_read_at_the_design_period():
    cube = assess(eurocode())
    s_ct, s_mt = cube.s_ct.item() * far_field(DESIGN) / far_field(CODE), SITE.mce(DESIGN) / G
    assert cube.anchor_period == DESIGN
    assert (cube.anchor_s_ct.item(), cube.anchor_s_mt.item()) == pytest.approx((s_ct, s_mt), 1e-3)
    ssf = spectral_shape_factor(DESIGN, 8, 1.0)
    assert cube.acmr.item() == pytest.approx(ssf * s_ct / s_mt, rel=1e-3)
    assert cube.acmr == cube.acmr_design_period
    low, high = margin_intervals(cube).acmr.values
    assert low < cube.acmr < high < cube.acmr_code_period
    assert performance_groups(cube).index.tolist() == ["long period"]
    xr.testing.assert_equal(cube.intensity, eurocode().intensity)


def test_the_code_period_gives_the_other_margin_and_a_warning():
    by_design, by_code = assess(eurocode()), assess(eurocode(), anchor="code-period")
    assert by_code.anchor_period == CODE
    assert by_code.cmr == by_code.s_ct / by_code.mce_intensity
    assert by_code.acmr == by_design.acmr_code_period
    assert by_code.acmr_design_period == by_design.acmr
    assert performance_groups(by_code).index.tolist() == ["short period"]
    assert (by_design.verdict, by_code.verdict) == ("fail", "pass")
    assert "MCE at the code period" in by_code.verdict_in_full.item()
    for cube in (by_design, by_code):
        assert "differs by over 10 %" in cube.margin_message.item()
        row = p695_table(cube).iloc[0]
        assert row["ACMR design period"] == f"{by_design.acmr:.2f}"
        assert row["ACMR code period"] == f"{by_code.acmr:.2f}"


def test_margins_that_agree_get_no_warning():
    assert (
        "anchors" not in assess(eurocode(design=design(design_period=0.38))).margin_message.item()
    )


def test_the_ida_ratios_share_the_anchor():
    by_design, by_code = assess(eurocode()), assess(eurocode(), anchor="code-period")
    ratio = ida_ratios(by_design).q_ida / ida_ratios(by_code).q_ida
    assert ratio.values == pytest.approx((by_design.cmr / by_code.cmr).item())


@pytest.mark.parametrize(
    ("analysis", "period", "sdc", "anchor"),
    [
        ("lateral-force", "code", "", CODE),
        ("lateral-force", "analysis", "", DESIGN),
        ("modal", "code", "", DESIGN),
        ("modal", "analysis", "Dmax", CODE),
    ],
)
def test_the_anchor_is_the_period_that_set_the_forces(analysis, period, sdc, anchor):
    raw = eurocode({"design": {"analysis": analysis, "period": period}}, sdc=sdc)
    assert assess(raw).anchor_period == anchor


def swept(key, values, **tables):
    raw = sweep("x", dict.fromkeys(values, eurocode({"sweep": {key: values}} | tables)))
    raw["x"].attrs["long_name"] = key
    return raw


def test_each_case_has_its_own_anchor_also_after_a_selection():
    first = {"analysis": "lateral-force", "period": "code"}
    raw = swept("design.period", ["code", "analysis"], design=first)
    cube = assess(raw)
    assert cube.anchor_period.values.tolist() == [CODE, DESIGN]
    assert assess(cube.sel(x="analysis", drop=True)).acmr == cube.acmr[1]
    lost = assess(raw.sel(x="analysis", drop=True))
    assert np.isnan(lost.acmr) and "assess first" in lost.margin_message.item()


def test_a_swept_preset_brings_its_own_period():
    presets = ["freedam-office-x", "reluis-braced-bay"]
    first = {"analysis": "lateral-force", "period": "analysis"}
    cube = assess(swept("frame.preset", presets, design=first, frame={"preset": presets[0]}))
    assert cube.anchor_period.values.tolist() == [DESIGN, CODE]


def test_records_of_ones_own_give_their_own_spectrum():
    raw = with_sines(eurocode(count=4, record_set="user", in_suite=("record", [True] * 4)))
    at_code, at_design = response_spectrum(stored_records(raw)[0], [CODE, DESIGN])
    cube = assess(raw)
    expected = SET_INTENSITY * at_design / at_code
    assert cube.design_period_set_intensity.item() == pytest.approx(expected, rel=1e-3)
    assert assess(cube.isel(record=[0, 1])).mce_set_intensity == cube.mce_set_intensity


def test_a_cube_of_release_1_keeps_its_anchor_until_another_is_asked_for():
    stored = xr.load_dataset(RELEASE_1)
    kept, moved = assess(stored, modelling="C"), assess(stored, anchor="design-period")
    xr.testing.assert_allclose(kept.acmr, stored.acmr)
    assert moved.anchor_period.values.ravel() == pytest.approx([0.665, 0.738, 1.269, 0.284], 2e-3)
    xr.testing.assert_allclose(moved.acmr, kept.acmr_design_period)
    xr.testing.assert_allclose(assess(stored, P695Settings()).acmr, moved.acmr)
    without_table = stored.assign(p695_settings=xr.full_like(stored.p695_settings, ""))
    xr.testing.assert_allclose(assess(without_table).acmr, stored.acmr)


def test_another_anchor_is_refused():
    with pytest.raises(InputError, match="'design-period' or 'code-period'"):
        assess(eurocode(), anchor="T1")
