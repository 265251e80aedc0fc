import json

import numpy as np
import pytest

from quakesweep import AssessmentError, InputError, Study, report, workflows
from quakesweep.engine import pushover
from quakesweep.report.frame_figures import plastic_deformations


def line(ax, label):
    return next(line for line in ax.lines if line.get_label().startswith(label))


@pytest.fixture(scope="module")
def frame():
    tables = {"frame": {"archetype": "mrf", "storeys": 2, "bays": [6.0, 6.0], "pinned_bays": [2]}}
    tables |= {"device": {"type": "haunched"}, "model": {"hinges": "elastic-plastic"}}
    return Study.load(tables).design()[0].frame


def test_the_elevation_names_every_section_and_device(frame, ax):
    assert report.plot_elevation(frame.model, frame.summary, ax) is ax
    expected = [member.section for member in frame.summary.members]
    expected += ["2 \N{MULTIPLICATION SIGN} haunched"] * 2
    assert sorted(text.get_text() for text in ax.texts) == sorted(expected)


def test_the_hinge_pattern_is_the_global_mechanism(frame, ax):
    curve = pushover(frame.model, "triangular")
    assert not plastic_deformations(frame.model, curve, 20)
    step = int(np.argmax(curve.roof_displacement > 0.04 * 7))
    beams = {(f"beam {floor}.1", end) for floor in (1, 2) for end in ("start", "end")}
    bases = {(f"column 1.{line}", "start") for line in (1, 2, 3)}
    assert plastic_deformations(frame.model, curve, step).keys() == beams | bases
    assert "4.0% roof drift" in report.plot_hinges(frame.model, curve, 0.04, ax).get_title()
    with pytest.raises(InputError, match="from 0 to"):
        report.plot_hinges(frame.model, curve, 4.0, ax)


def test_a_loop_is_the_zones_own_history(real, ax):
    histories = workflows.replay(real.out, record="FF01a", run=0, device="freedam").histories
    drawn = report.plot_hysteresis(histories, ax=ax).lines[-1]
    assert np.array_equal(drawn.get_ydata(), histories.forces[ax.get_title()])
    assert ax.get_ylabel() == "Moment (kNm)"
    with pytest.raises(InputError, match="Did you mean"):
        report.plot_hysteresis(histories, "beam 1.1 strat", ax)


def test_the_mechanism_line_is_the_designs(cube, ax):
    case = cube.sel(device="haunched")
    tpmc = json.loads(case["design"].item())["tpmc"]
    drift, shear = line(report.plot_mechanisms(case, ax), "global").get_data()
    assert shear == pytest.approx(tpmc["base_shear"] - tpmc["slope"] * drift * 7.0)
    peak = case["peak_base_shear"].sel(pattern="triangular")
    assert line(ax, "triangular").get_ydata().max() == peak


def test_pushover_and_ida_show_the_cubes_numbers(cube, ax):
    case = cube.sel(device="freedam")
    report.plot_pushover(case, ax)
    assert line(ax, "design base").get_ydata()[0] == case["design_base_shear"]
    assert line(report.plot_ida(case, ax), "S_CT").get_ydata()[0] == case["s_ct"]
    with pytest.raises(AssessmentError, match="Choose one case"):
        report.plot_ida(cube, ax)


def test_the_median_drift_profile(stripes, ax):
    case = stripes.sel(storeys=2, ratio=0.02)
    report.plot_drift_profile(case, case["intensity"].values[0, 1], ax)
    median = case["peak_drift"].isel(run=1, storey=0).median().item()
    assert line(ax, "median of 3").get_xdata() == pytest.approx([median] * 4)


def test_a_result_over_one_axis(stripes, ax):
    report.plot_sweep(stripes, "steel_mass", "storeys", "ratio", ax)
    assert line(ax, "ratio = 0.05").get_xydata()[:2].tolist() == [[2, 20], [3, 30]]
    assert ax.get_ylabel() == "Steel mass (t)"


def test_a_result_over_two_axes(stripes, ax):
    report.plot_sweep_map(stripes, "steel_mass", "storeys", "ratio", ax)
    cells = {text.get_position(): text.get_text() for text in ax.texts}
    assert cells == {(0, 0): "20.00", (0, 1): "20.00", (1, 0): "30.00", (1, 1): "30.00"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("acrm", "storeys", "ratio"), "Did you mean 'acmr'"),
        (("peak_drift", "storeys", "ratio"), "Reduce it first"),
        (("verdict", "storeys", "ratio"), "is text"),
        (("acmr", "storeys", "storeys"), "two of the sweep's axes"),
    ],
)
def test_what_cannot_be_drawn_is_named(stripes, ax, arguments, words):
    with pytest.raises(InputError, match=words):
        report.plot_sweep_map(stripes, *arguments, ax)


def test_every_public_name_exists():
    assert all(getattr(report, name) for name in dir(report))
