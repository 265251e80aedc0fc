import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakesweep.assessment import RiskSettings, read_hazard
from quakesweep.assessment.risk import read_hazards
from quakesweep.errors import InputError

LEVELS = np.array([0.1, 0.2, 0.4, 0.8])
RATES = np.array([2e-2, 4e-3, 5e-4, 2e-5])
IN_50 = 1 - np.exp(-50 * RATES)


def table(header, *columns, separator=","):
    rows = [separator.join(f"{cell:.12g}" for cell in row) for row in zip(*columns, strict=True)]
    return "\n".join([header, *rows])


def export(imt="SA(1.0)", levels=LEVELS, sites=(IN_50,)):
    title = f"#,,,\"generated_by='OpenQuake engine 3', investigation_time=50.0, imt='{imt}'\""
    header = ",".join(["lon,lat,depth", *(f"poe-{level:.7f}" for level in levels)])
    rows = [",".join(["12.5,41.6,0.0", *(f"{p:.9E}" for p in site)]) for site in sites]
    return "\n".join([title, header, *rows])


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("hazard") / "site.csv"

    def read(text, **options):
        path.write_text(text, encoding="utf-8")
        return read_hazard(path, **options)

    return read


SA = {"measure": "Sa(1.0)"}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table("Sa(1.0) [g],annual rate", LEVELS, RATES), {}),
        (table("Sa(T=1.0 s),MAFE", LEVELS[::-1], RATES[::-1]), {}),
        (table("SA(1.0) (m/s²),PoE in 50 years", LEVELS * 9.80665, IN_50), {}),
        (table("Sa(1.0) cm/s2,probability in 50 yr (%)", LEVELS * 980.665, IN_50 * 100), {}),
        (table("sa_g,annual probability", LEVELS, 1 - np.exp(-RATES)), SA),
        (table("TR (years);Sa(1)", 1 / RATES, LEVELS, separator=";").replace(".", ","), {}),
        (table("return period,PGA,Sa(1.0)", 1 / RATES, 2 * LEVELS, LEVELS), SA),
        (table("im,poe 50y,rate", LEVELS, IN_50.round(2), RATES), SA),
        (table("im,rate 16,mean rate,rate 84", LEVELS, RATES / 2, RATES, RATES * 2), SA),
        (table("iml,PGA,SA(1.0)", LEVELS, IN_50 / 2, IN_50), SA | {"years": 50}),
        (table("# Probability of exceedance in 50 years\niml,SA(1.0)", LEVELS, IN_50), {}),
        (table("", LEVELS, RATES, separator=" "), SA | {"values": "annual-rate"}),
        (table("PGA,SA(1.0),sa_g", IN_50 / 2, IN_50, LEVELS), SA | {"years": 50}),
        (table("iml,PGA,SA(1.0)", LEVELS, IN_50, IN_50) + "\n1.6,1e-6,", SA | {"years": 50}),
        (export().upper(), {}),
        (export(), {}),
        (export(sites=(IN_50 / 2, IN_50)), {"site": 2}),
        (export(levels=[0.001, *LEVELS, 3], sites=([1, *IN_50, 0],)), SA | {"years": 50}),
    ],
)
def test_one_curve_in_many_layouts(read, text, options):
    curve = read(text, **options)
    assert curve.measure == "Sa(1)"
    assert curve.intensity == pytest.approx(LEVELS)
    assert curve.rate == pytest.approx(RATES)


def test_openquake_gives_pgv_in_centimetres(read):
    assert read(export("PGV", LEVELS * 100)).intensity == pytest.approx(LEVELS)


@pytest.mark.parametrize(
    ("text", "options", "cure"),
    [
        (export(), {"measure": "PGA"}, r"for Sa\(1\), not for PGA"),
        (export(), {"measure": "Sa(1.1)"}, r"not for Sa\(1.1\)"),
        (export("AvgSA"), SA, "for AvgSA, not"),
        (export("MMI"), {}, "curve for MMI"),
        (export(), {"years": 1}, "is for 50 years"),
        (export(), {"values": "annual-rate"}, "lists the probability"),
        (export(sites=(IN_50, IN_50)), {}, "Give `site`, from 1 to 2"),
        (export(), {"site": 0}, "from 1 to 1"),
        (table("pga_g,rate", LEVELS, RATES), SA, "for PGA, not"),
        (table("sa_g,rate", LEVELS, RATES), {"measure": "PGA"}, "for Sa, not"),
        (table("sa_g,rate", LEVELS, RATES), {}, "Give `measure`"),
        (table("iml,PGA,SA(0.5)", LEVELS, IN_50, IN_50), SA, r"one of: PGA, SA\(0.5\)"),
        (table("PGA,H", LEVELS, RATES), {}, "does not say what its numbers are"),
        (
            table("# 10 % probability of exceedance in 50 years\nPGA,H", LEVELS, RATES),
            {},
            "not say",
        ),
        (table("PGA,poe", LEVELS, IN_50), {}, "Give `years`"),
        (table("PGA,poe", LEVELS, 100 * IN_50), {"years": 50}, "per cent"),
        (table("PGA,rate", LEVELS * 981, RATES), {}, "State the unit"),
        (table("PGA (ft/s2),rate", LEVELS, RATES), {}, "g, %g, m/s2"),
        (table("PGV,rate", LEVELS, RATES), {}, "m/s, cm/s"),
        (table("PGA,rate", LEVELS, RATES[::-1]), {}, "must fall"),
        (table("PGA,rate a,rate b", LEVELS, RATES, RATES), {}, "which column"),
        (table("PGA,rate", LEVELS, RATES) + "\n1.0,n/a", {}, "line 6"),
        (table("PGA,rate", LEVELS, RATES), {"site": 2}, "Remove `site`"),
        (table("PGA,rate", LEVELS, RATES) + "\n,1e-6", {}, "line 6.*empty cell"),
        (export(), {"measure": "Sa(T1)"}, "one period"),
        (table("PGA", LEVELS), {}, "a column of intensities"),
    ],
)
def test_what_is_unclear_or_contradictory_is_refused(read, text, options, cure):
    with pytest.raises(InputError, match=cure) as error:
        read(text, **options)
    assert "site.csv" in str(error.value)


@given(st.sampled_from([export(), table("PGA (g),poe 50y", LEVELS, IN_50)]), st.data())
def test_a_damaged_file_gives_a_curve_or_a_message(read, text, data):
    start = data.draw(st.integers(0, len(text)))
    text = text[:start] + data.draw(st.text(",\n-.0e(#", max_size=3)) + text[start + 4 :]
    try:
        curve = read(text)
    except InputError as error:
        assert "site.csv" in str(error)
    else:
        assert (np.diff(curve.rate) <= 0).all()


def test_avgsa_needs_its_periods_before_any_run(tmp_path):
    (tmp_path / "a.csv").write_text(export("AvgSA"))
    with pytest.raises(InputError, match=r"a\.csv does not state the periods"):
        read_hazards(RiskSettings(hazard=("a.csv",)), tmp_path)
    (curve,) = read_hazards(RiskSettings(hazard=("a.csv",), measure="AvgSA(1, 2)"), tmp_path)
    assert (curve.name, curve.measure) == ("a.csv", "AvgSA(1, 2)")


def test_real_files(shared):
    laquila = read_hazard(shared / "reference/hazard-laquila-sa.csv", "Sa(1.0)")
    assert laquila.rate_at(0.1) == pytest.approx(-np.log(1 - 0.2675737) / 50)
    latium = read_hazard(shared / "reference/hazard-latium-avgsa-openquake.csv")
    assert (latium.measure, latium.intensity[-1]) == ("AvgSA", 0.8)
    assert latium.rate_at(0.2) == pytest.approx(-np.log(1 - 0.1018289) / 50)
