"""The samples of `[sweep.sample]` are one archetype's uncertainty."""

import json
from dataclasses import replace

import numpy as np
import pytest

from quakesweep import InputError, assessment
from quakesweep.assessment import bootstrap, groups
from quakesweep.report.summary import summarise
from quakesweep.study_file import load_study
from tests.assessment import cubes
from tests.report.studies import command
from tests.workflows import stand_ins
from tests.workflows.studies import run, tables

MEDIANS = 1.3 * np.exp(0.3 * np.array([-1.5, -0.8, -0.3, 0.0, 0.3, 0.8, 1.5]))
LEVELS = 0.5 * 1.01 ** np.arange(250)


def sampled(medians=MEDIANS, **changes):
    frames = {
        str(n + 1): cubes.frame(cubes.lognormal(median, count=12), LEVELS, design=cubes.design(n=n))
        for n, median in enumerate(medians)
    }
    columns = {"strain": medians**2, "ratio": -medians, "idle": [3, 1, 2, 7, 6, 0, 2.5]}
    cube = cubes.sweep("case", frames).assign_coords(
        {name: ("case", v, {"long_name": f"device.{name}"}) for name, v in columns.items()}
    )
    cube.attrs["sampled_keys"] = json.dumps([f"device.{name}" for name in columns])
    return assessment.assess(cube, **changes)


@pytest.fixture(scope="module")
def cube():
    return sampled()


def test_the_distribution_and_the_correlations_are_those_put_in(cube):
    (row,) = assessment.sample_table(cube).itertuples()
    assert row.dispersion == pytest.approx(np.log(MEDIANS).std(ddof=1), abs=0.005)
    assert row.dispersion_low < row.dispersion < row.dispersion_high
    assert row.acmr_median == cube.acmr.sel(case="4")
    assert 0 < row.share_passing == (cube.verdict == "pass").mean() < 1
    ranks = assessment.correlation_table(cube).set_index("key")
    assert ranks["correlation"][:2].to_dict() == {"device.strain": 1, "device.ratio": -1}
    assert ranks.loc["device.idle", "p_value"] > 0.5


def test_they_are_one_archetype_judged_by_its_median(cube):
    (group,) = assessment.performance_groups(cube).itertuples()
    assert (group.archetypes, group.acmr, group.verdict) == (1, cube.acmr.sel(case="4"), "pass")
    assert "3 archetypes or more" in group.missing
    assert len(assessment.p695_table(cube)) == 2
    draws = bootstrap.resample(cube["pair"].values.tolist())
    assert bootstrap.resampled_acmr(cube, draws).shape[1] == 1


def test_the_dispersion_replaces_the_rating(cube):
    beta = np.log(MEDIANS).std(ddof=1)
    own = assessment.assess(cube, modelling_dispersion="samples")
    assert own.beta_total.values == pytest.approx(np.sqrt(0.16 + 0.08 + beta**2), abs=0.0125)
    assert (own.acceptable_acmr > cube.acceptable_acmr).all()
    assert "p695.modelling" not in own.p695_missing[0].item()
    as_c = assessment.assess(cube, modelling_dispersion=0.35)
    assert as_c.beta_total.equals(assessment.assess(cube, modelling="C").beta_total)
    tiny = assessment.assess(cube, modelling_dispersion=0.02)
    assert "dispersion of 0.1 or more" in tiny.p695_missing[0].item()


def test_too_few_samples_or_one_without_a_margin_keep_the_rating(cube):
    endless = sampled(np.array([*MEDIANS[:-1], 99.0]), modelling_dispersion="samples")
    for part in (
        assessment.assess(cube.isel(case=[0, 6]), modelling_dispersion="samples"),
        endless,
    ):
        assert (part.beta_total == cube.beta_total[0].item()).all()
        assert "The modelling rating holds" in part.assessment_message[0].item()
    assert "1 of 7 samples have no margin" in assessment.sample_table(endless)["message"][0]
    assert groups.archetypes(endless)["acmr"].item() == cube.acmr.sel(case="4")
    with pytest.raises(InputError, match="no samples"):
        load_study(tables(p695={"modelling_dispersion": "samples"}))


def design_frame(inputs):
    """Its period lies on either side of the spectrum's corner, with the damping."""
    frame = stand_ins.design_frame(inputs)
    period = {"design_period": 25 * inputs.damping.ratio, "code_period": 25 * inputs.damping.ratio}
    return replace(frame, summary=frame.summary.model_copy(update=period))


def test_listed_cases_and_axes_stay_archetypes_and_periods_part_no_samples(tmp_path):
    sample = {"count": 4, "damping.ratio": {"distribution": "uniform", "low": 0.01, "high": 0.04}}
    listed = [{"case": "a/b", "site.ag": 0.2}, {"case": "c", "site.ag": 0.3}]
    study = tables(sweep={"cases": listed, "sample": sample, "frame.storeys": [2, 3]})
    cube = run(tmp_path, replace(stand_ins.INSTANT, design_frame=design_frame), study=study)
    assert len(np.unique(cube.anchor_period <= cube.corner_period)) == 2
    assert assessment.performance_groups(cube)["archetypes"].tolist() == [2, 2]
    assert assessment.sample_table(cube)["archetype"][0] == "case=a/b, storeys=2"
    assert "of 4 archetypes" in summarise(cube).headline


def test_sampled_groups_of_the_faults_index(tmp_path):
    file = tmp_path / "sampled-groups.toml"
    file.write_text(
        """[frame]
        storeys = 1
        [device]
        type = "brb"
        [records]
        count = 1
        [ida]
        mode = "capacity"
        [p695]
        [sweep.sample]
        count = 6
        seed = 1
        "model.strength_factor" = { distribution = "lognormal", median = 1.25, dispersion = 0.07 }
        "damping.ratio" = { distribution = "uniform", low = 0.01, high = 0.05 }
        "device.ultimate_strain" = { distribution = "lognormal", median = 0.03, dispersion = 0.3 }
        """
    )
    output = command("run", file, "--out", tmp_path / "out", "--workers", 1).output
    assert "of 1 performance group passed" in output and "of 1 archetype passed" in output
    for text in (output, (tmp_path / "out" / "report.html").read_text()):
        assert "modelling dispersion" in text and "Rank correlation" in text
    assert command("assess", tmp_path / "out").exit_code == 0
    strongest = (tmp_path / "out" / "assessment" / "correlations.csv").read_text().splitlines()[1]
    assert "device.ultimate_strain" in strongest
