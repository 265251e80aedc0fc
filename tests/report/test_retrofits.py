import numpy as np
import pytest

from quakesweep import Study, report
from quakesweep.design import DesignSummary
from quakesweep.errors import AssessmentError, InputError

STUDY = {
    "frame": {"archetype": "rc", "storeys": 1, "bays": [5.0]},
    "site": {"ag": 0.45, "ground": "B"},
    "sweep": {"device.type": ["none", "brb", "viscous"]},
    "records": {"count": 4},
    "pushover": {"patterns": ["modal", "uniform"]},
    "ida": {"mode": "capacity", "resolution": 0.1},
}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("retrofits")


@pytest.fixture(scope="module")
def retrofits(out):
    return Study.load(STUDY).run(out, workers=1).load()


@pytest.mark.parametrize("device", ["none", "brb", "viscous"])
def test_the_cube_has_the_n2_ratios_that_the_design_found(retrofits, device):
    case = retrofits.sel(device=device)
    existing = DesignSummary.model_validate_json(case["design"].item()).existing
    for found in existing.after or existing.before:
        ratios = case["n2_ratio"].sel(pattern=found.pattern).values
        assert ratios == pytest.approx(found.ratios, rel=1e-4)
    assert np.isnan(case["design_q"])


def test_a_gain_needs_the_bare_frame(retrofits):
    table = retrofits.quakesweep.retrofits().set_index("device")
    medians = retrofits["s_ct"].to_series()
    assert table["gain"].to_dict() == (medians / medians["none"]).drop("none").to_dict()
    assert table["gain"].min() > 1
    alone = retrofits.sel(device="brb").quakesweep.retrofits()
    assert alone["gain"].isna().all() and alone["n2_after"].item() >= 1


def test_the_report_shows_before_and_after(retrofits, out):
    page = (out / "report.html").read_text("utf-8")
    assert page.count('alt="Before and after"') == 3
    for text in ("Added steel (t)", "Critical members", "columns and footings", "N2: capacity"):
        assert text in page


def test_the_fragilities_are_named(retrofits, ax):
    report.compare_fragility(retrofits.sel(device="none"), retrofits.sel(device="brb"), ax)
    assert [t.get_text().split(":")[0] for t in ax.get_legend().get_texts()] == ["before", "after"]


def test_a_new_frame_has_n2_but_no_before_and_after(cube, ax):
    ratios = cube["n2_ratio"].sel(device="haunched", pattern="modal")
    assert (ratios > 0).all() and cube.quakesweep.retrofits().empty
    with pytest.raises(AssessmentError, match="no existing frame"):
        report.plot_performance(cube.sel(device="haunched"), ax)


def test_an_existing_frame_has_no_q_to_find(tmp_path):
    with pytest.raises(InputError, match="not designed with a q"):
        Study.load({"frame": {"archetype": "rc"}}).find_q(tmp_path)
