import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep.codes import Site, code_period
from quakesweep.errors import InputError
from quakesweep.settings import assumptions
from quakesweep.units import G

SITES = st.one_of(
    st.builds(
        Site,
        ag=st.floats(0.02, 0.6),
        ground=st.sampled_from("ABCDE"),
        spectrum_type=st.sampled_from([1, 2]),
    ),
    st.builds(
        Site, code=st.just("ec8-gen2"), ag=st.floats(0.02, 0.45), ground=st.sampled_from("ABCDEF")
    ),
    st.builds(Site, code=st.just("asce7"), sdc=st.sampled_from(["Dmax", "Dmin", "Cmin", "Bmin"])),
)


def test_the_2004_spectrum_on_every_branch():
    site = Site(ag=1 / G)
    assert site.elastic([0, 0.075, 0.3, 1, 4]) == pytest.approx([1.2, 2.1, 3, 1.5, 0.1875])
    assert site.design([0, 0.3, 1, 4], 4) == pytest.approx([0.8, 0.75, 0.375, 0.2])
    assert site.design(4, 4, bounded=False) == pytest.approx(0.1875 / 4)
    assert site.elastic(0.3, damping=0.02) == pytest.approx(3 * (10 / 7) ** 0.5)
    assert site.mce(1.0) == pytest.approx(1.5 * 1.5)
    assert Site(ag=1 / G, ground="D", spectrum_type=2).elastic(0.6) == pytest.approx(2.25)


def test_the_six_storey_example_of_plumier_degee_and_somja():
    site = Site(ag=2.0 / G)
    assert code_period(site, "moment", 6 * 2.9) == pytest.approx(0.72, abs=0.005)
    assert site.design(0.72, 4) == pytest.approx(1.04, abs=0.005)


def test_a_national_annex_and_the_importance_factor_apply():
    site = Site(ag=1 / G, importance=1.4, soil_factor=1.0, tc=0.8, td=3.0, code_period=1.1)
    assert site.elastic(2.5) == pytest.approx(1.4 * 2.5 * 0.8 / 2.5)
    assert (site.corner_period, code_period(site, "moment", 14)) == (0.8, 1.1)


def test_the_second_generation_spectrum():
    site = Site(code="ec8-gen2", ground="C", s_alpha=0.6, s_beta=0.2)
    expected = [0.3379, 0.8448, 0.2162, 0.0800]
    assert site.elastic([0, 0.3, 2, 4]) / G == pytest.approx(expected, abs=1e-4)
    reduction = site.elastic([0, 0.06, 1]) / site.design([0, 0.06, 1], 6, overstrength=2)
    assert reduction == pytest.approx([2, 4, 6])
    assert site.design(4, 6) == pytest.approx(0.2 * 0.6 * G / 2.5)


@pytest.mark.parametrize(("on_rock", "on_site"), [(4.01, 5.0), (5.28, 6.5), (7.03, 8.5)])
def test_the_seismic_action_indices_of_the_thesis(on_rock, on_site):
    site = Site(code="ec8-gen2", ag=on_rock / 2.5 / G)
    assert site.elastic(0.2) == pytest.approx(on_site, abs=0.02)


def test_the_thesis_base_shear_is_without_the_lower_bound():
    site = Site(code="ec8-gen2", s_alpha=7.03 / G, lower_bound=0)
    assert site.design(1.62, 6.5) * (3 * 147.12 + 136.56) == pytest.approx(233.04, rel=2e-3)


def test_asce7():
    site = Site(code="asce7")
    assert site.sdc == "Dmax"
    assert site.mce([0.05, 0.6, 1.8]) / G == pytest.approx([1.5, 1.5, 0.5])
    assert site.design([0.3, 1, 3], 8) / G == pytest.approx([0.125, 0.075, 0.044])
    assert site.elastic([0, 0.12, 1]) / G == pytest.approx([0.4, 1, 0.6])
    # 1.4 x 0.028 x 54^0.8, for a height of 54 ft.
    assert code_period(site, "moment", 54 * 0.3048) == pytest.approx(0.953, abs=1e-3)
    assert code_period(site, "concentric", 3) == 0.25
    assert [assumed.key for assumed in assumptions(site)] == ["limit_state_factors"]


def test_the_categories_are_those_of_p695(shared):
    with (shared / "reference" / "p695-sdc.csv").open() as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    assert len(rows) == 4
    for row in rows:
        for sdc in row["sdc"].split():
            site, expected = Site(code="asce7", sdc=sdc), [row["sds"], row["sd1"]]
            assert site.elastic([0.3, 1]) / G == pytest.approx(np.double(expected), abs=0.004)
            assert site.corner_period == pytest.approx(float(row["ts"]))


@given(SITES, st.floats(1, 8))
def test_spectra_are_continuous_and_fall_beyond_the_plateau(site, q):
    periods = np.arange(0, 6, 0.001)
    elastic = site.elastic(periods)
    assert np.abs(np.diff(elastic)).max() < 0.025 * elastic.max()
    beyond = periods[periods >= site.corner_period]
    assert site.design(beyond, q, bounded=False) * q == pytest.approx(site.elastic(beyond))
    assert (np.diff(site.mce(beyond)) < 0).all()
    assert isinstance(site.elastic(1.0), float)
    assert Site.model_validate(site.model_dump()) == site


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"ag": 2.94}, r"m/s2\? .* write 0.3"),
        ({"ag": 30}, "per cent of g"),
        ({"ag": 294}, "cm/s2"),
        ({"ag": 0}, "from 0.001"),
        ({"code": "ec8-gen2", "s_alpha": 7.03}, "write 0.717"),
        ({"code": "ec8-gen2", "s_alpha": 0.7, "ag": 0.3}, "only one"),
        ({"code": "ec8-gen2", "ag": 0.9, "ground": "D"}, "Give f_alpha"),
        ({"code": "ec8-gen2", "spectrum_type": 2}, "no effect"),
        ({"code": "asce7", "ag": 0.3}, "no effect"),
        ({"sdc": "Dmax"}, "set code = 'asce7'"),
        ({"ground": "F"}, "A to E"),
        ({"tc": 2.5}, "must rise"),
    ],
)
def test_bad_sites_are_refused_with_a_cure(table, message):
    with pytest.raises(ValidationError, match=message):
        Site(**table)


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        Site().design(1.0, 0.5)
    with pytest.raises(InputError, match="negative"):
        Site().elastic([-1.0])
