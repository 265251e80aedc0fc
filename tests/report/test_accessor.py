import subprocess
import sys

import numpy as np
import pytest
import xarray as xr

from quakesweep import AssessmentError, InputError, assessment
from quakesweep.records import RecordSettings, load_suite
from quakesweep.report.stripe_table import stripe_table
from tests.workflows.stand_ins import capacity


def capacities(storeys):
    return np.array(
        [capacity(storeys, r) for r in load_suite(RecordSettings(count=3), None, None).records]
    )


def test_xarray_gets_the_accessor_when_it_is_imported_later():
    code = (
        "import sys, quakesweep; assert 'xarray' not in sys.modules;"
        "import xarray; assert 'quakesweep' in dir(xarray.Dataset)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_cases_are_a_row_each(cube):
    table = cube.quakesweep.cases()
    assert table["device"].tolist() == ["haunched", "freedam"]
    assert table["acmr"].tolist() == cube["acmr"].values.tolist()
    assert table["period"].tolist() == cube["period"].sel(mode=1).values.tolist()
    assert table["ductility"].tolist() == cube["ductility"].sel(pattern="modal").values.tolist()


def test_runs_and_curves_are_tidy(cube):
    runs, curves = cube.quakesweep.runs(), cube.quakesweep.pushover_curves()
    assert len(runs) == (cube["outcome"] != "").sum()
    row = runs.iloc[-1]
    same = cube.sel(device=row["device"], record=row["record"], run=row["run"])
    assert (row["peak_drift"], row["intensity"]) == (same["peak_drift"].max(), same["intensity"])
    peaks = curves.groupby(["device", "pattern"])["pushover_shear"].max()
    assert peaks["freedam", "modal"] == cube["peak_base_shear"].sel(
        device="freedam", pattern="modal"
    )


def test_designs_are_tables(cube):
    sections = cube.quakesweep.sections()
    assert sections.groupby(["device", "kind"]).size()["freedam"].to_dict() == {
        "beam": 2,
        "column": 4,
    }
    assert cube.sel(device="freedam").quakesweep.devices()["count"].sum() == 4
    assert cube.quakesweep.checks()["passed"].all()


@pytest.mark.parametrize(
    "choice",
    [
        {"device": "freedam"},
        {"device": ["freedam"], "record": ["FF01a", "FF02a"]},
        {"record": "FF01b"},
        {"storey": 2, "mode": 1},
        {"pattern": "modal"},
        {"pattern": "triangular"},
        {"run": 0, "limit_state": "near-collapse", "step": 5},
    ],
    ids=str,
)
def test_every_question_can_be_asked_of_a_selection(cube, choice):
    part = cube.sel(choice)
    ask, cases = part.quakesweep, part["case_status"].size
    assert len(ask.cases()) == len(ask.fragility()) == cases
    assert len(ask.runs()) == (part["outcome"] != "").sum()
    assert len(ask.p695_table()) == 2 * len(ask.performance_groups()) == 2 * cases
    assert len(ask.sections()) == 6 * cases and len(ask.pushover_curves())
    assert ask.ida_curves()["intensity"].count() == ask.ida_curves()["peak_drift"].count() > 0
    assert ask.drift_profiles(1.0).sizes["record"] == part["record"].size
    assert ask.ida_fractiles().sizes["fraction"] == 3


def test_margins_follow_the_selected_records(cube):
    case = cube.sel(device="freedam")
    weakest = case["collapse_intensity"].idxmin().item()
    [found] = case.sel(record=weakest).quakesweep.cases()["s_ct"]
    assert found == pytest.approx(case["collapse_intensity"].min().item())
    assert found < case["s_ct"]


def test_fragility_is_fitted_case_by_case(cube, stripes):
    row = cube.quakesweep.fragility(drift=0.03).iloc[1]
    fit = assessment.fit_fragility(cube.sel(device="freedam"), drift=0.03)
    assert (row["median"], row["beta"]) == (fit.median, fit.beta)
    undesigned = stripes.quakesweep.fragility().iloc[-1]
    assert np.isnan(undesigned["median"]) and undesigned["message"]


def test_drift_profiles_interpolate_only_between_near_runs(stripes):
    case = stripes.sel(storeys=2, ratio=0.02)
    unit = case["unit_intensity"].values[0]

    def at(scale):
        return case.quakesweep.drift_profiles(scale * unit).transpose("storey", ...).values

    for scale in (0.5, 1.1):
        assert at(scale)[0] == pytest.approx(0.1 * scale / capacities(2))
    assert np.isnan(at(0.7)).all() and np.isnan(at(1.5)).all()
    assert np.isinf(at(9.0)[:2]).all() and np.isnan(at(9.0)[2]).all()
    with pytest.raises(InputError, match="positive"):
        at(0)


def test_stripes_are_summed_up_by_level(stripes):
    table = stripe_table(stripes.sel(storeys=[3], ratio=0.02))
    rows = [dict(zip(table.headers, row, strict=True)) for row in table.rows]
    assert [row["Level"] for row in rows] == ["0.5", "1", "1.25", "9"]
    assert rows[1]["Mean drift (%)"] == f"{np.mean(10 / capacities(3)):.2f}"
    assert rows[1]["Largest (%)"] == f"{np.max(10 / capacities(3)):.2f}"
    assert (rows[3]["Collapsed"], rows[3]["Mean drift (%)"]) == ("3", "")


def test_other_datasets_are_told_so():
    with pytest.raises(AssessmentError, match="not a cube"):
        xr.Dataset().quakesweep.cases()


@pytest.mark.parametrize(
    "part",
    [
        {"storey": 1},
        {"storey": [1]},
        {"mode": 2},
        {"step": slice(9)},
        {"storey": 1, "pattern": "modal"},
    ],
)
def test_a_part_of_the_frame_keeps_the_whole_frames_margins(cube, part):
    names = ["ductility", "overstrength", "acmr"]
    assert cube.sel(part).quakesweep.cases()[names].equals(cube.quakesweep.cases()[names])


def test_a_part_of_the_frame_cannot_be_assessed_anew(cube):
    with pytest.raises(AssessmentError, match="every storey"):
        assessment.assess(cube.sel(storey=[1]), strength_loss=0.3)
