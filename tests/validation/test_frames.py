"""A quick part of the validation cases on moment and concentrically braced frames."""

import pytest

from validation.cases import braced_frames, eurocode8_lecture, thesis_frames, tpmc_mechanism
from validation.cases._thesis import FRAMES, build, to_design


def missed(rows):
    rows = list(rows)
    assert rows
    return {row.quantity: round(row.ratio, 3) for row in rows if row.missed}


@pytest.mark.parametrize("frame", ["mrf-x-traditional", "mrf-x-freedam", "dual-x-freedam"])
def test_the_worked_tpmc_examples(frame):
    assert not missed(thesis_frames.worked_example(f"4st-dc3-{frame}"))


def test_the_worked_dual_example_misses_one_row_narrowly():
    misses = missed(thesis_frames.worked_example("4st-dc3-dual-x-traditional"))
    assert list(misses.values()) == [1.015]


@pytest.mark.parametrize("name", [name for name in FRAMES if name.startswith("4st-dc3")])
def test_period_and_peak_shear_of_the_published_frames(name):
    assert not missed(thesis_frames.published_frame(name))


@pytest.mark.parametrize("name", [name for name in FRAMES if "4st" in name and "mrf" in name])
def test_our_moment_frames_weigh_no_more_than_the_thesiss(name):
    summary = build(to_design(name)).summary
    assert summary.passed
    assert summary.steel_mass <= 1.05 * FRAMES[name]["steel_mass"]


def test_all_the_thesiss_frames_are_designed_and_no_heavier_in_the_median():
    assert not missed(thesis_frames.own_designs())


@pytest.mark.parametrize("index", [1, 2, 3, 11, 12, 13])
def test_a_tpmc_design_forms_the_global_mechanism(index):
    assert tpmc_mechanism.examine(build(tpmc_mechanism.varied_frame(index))).is_global


def test_weak_columns_fail_the_same_check():
    frame = build(tpmc_mechanism.WEAK_COLUMNS)
    verdict = tpmc_mechanism.examine(frame)
    assert verdict.hinged_levels
    assert not verdict.is_global
    assert not frame.summary.passed


@pytest.mark.parametrize("archetype", ["cbf-x", "cbf-v"])
@pytest.mark.parametrize("storeys", [3, 6])
def test_the_lateral_force_base_shears_of_the_braced_frames(archetype, storeys):
    summary = braced_frames.designed(archetype, storeys, "lateral-force")
    published = braced_frames.PUBLISHED[archetype, storeys][0]
    assert summary.design_base_shear == pytest.approx(published, rel=0.02)


def test_the_lectures_rows_but_for_one_rounded_drift():
    assert missed(eurocode8_lecture.rows()) == {"1: theta of storey 5, lateral forces": 1.016}
