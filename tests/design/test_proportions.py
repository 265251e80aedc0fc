"""Floor beams that an engineer would draw, in every system."""

import re
from itertools import pairwise

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from quakesweep import sections
from quakesweep.archetypes import design_frame
from quakesweep.archetypes.presets import PRESETS
from quakesweep.design import DesignSettings
from quakesweep.design.settings import NO_PROPORTIONS
from tests.archetypes.designs import checks, designed, inputs, section_of

# The archetype, its device, and the bays whose beams are joined rigidly. The second is braced.
SYSTEMS = [
    ("mrf", "none", {1, 2, 3}),
    ("mrf", "freedam", {1, 2, 3}),
    ("cbf-x", "none", set()),
    ("cbf-v", "none", set()),
    ("cbf-v", "brb", set()),
    ("dual", "none", {1, 2, 3}),
    ("dual", "shear-panel", {1, 3}),
    ("ebf", "none", set()),
    ("dual-ebf", "none", {1, 2, 3}),
    ("linked-columns", "fuseis-beam-link", set()),
]
UNEVEN = {"bays": (7.0, 5.0, 7.0), "storey_height": (4.2, 3.4, 3.4, 3.4, 3.4)}
ROUNDING = 1 + 1e-9


def depths(frame):
    """By floor and bay, read from the members' names."""
    return {
        (int(place[1]), int(place[2])): sections.section(member.section).depth
        for member in frame.summary.members
        if (place := re.match(r"beam (\d+)\.(\d+)", member.name))
    }


def advice(frame):
    return [note for note in frame.summary.notes if "good practice" in note]


@pytest.mark.parametrize(("archetype", "device", "rigid"), SYSTEMS)
@settings(max_examples=4, phases=[Phase.generate])
@given(
    bays=st.lists(st.sampled_from([7.0, 5.0, 6.0, 8.0]), min_size=3, max_size=3),
    method=st.sampled_from(["ec8", "tpmc"]),
    slenderness=st.floats(20, 28),
    at_rigid=st.floats(1.2, 1.8),
    at_pinned=st.floats(1.5, 2.5),
)
def test_every_system_keeps_its_beams_in_proportion(
    archetype, device, rigid, bays, method, slenderness, at_rigid, at_pinned
):
    design = dict(zip(NO_PROPORTIONS, (slenderness, at_rigid, at_pinned), strict=True))
    frame = designed(
        archetype, 2, {"bays": bays}, device={"type": device}, design={"method": method, **design}
    )
    found = depths(frame)
    assert len(found) == 6
    assert frame.summary.passed
    assert not advice(frame)
    worst = max(bays[bay - 1] / depth for (_, bay), depth in found.items())
    assert checks(frame)["floor beam: span over depth"].value == pytest.approx(worst)
    assert worst <= slenderness * ROUNDING
    for floor in (1, 2):
        for pair in pairwise((1, 2, 3)):
            low, high = sorted(found[floor, bay] for bay in pair)
            assert high / low <= (at_rigid if rigid >= set(pair) else at_pinned) * ROUNDING


def test_uneven_bays_get_beams_of_a_like_depth_unless_the_rules_are_off():
    def fourth_floor(**design):
        frame = designed("mrf", 5, UNEVEN, device={"type": "haunched"}, design={"q": 4, **design})
        return [depths(frame)[4, bay] for bay in (1, 2)]

    long, short = fourth_floor()
    assert long >= 7 / 24
    assert 1 / 1.5 <= short / long <= 1.5
    assert fourth_floor(**NO_PROPORTIONS) == pytest.approx([0.2, 0.45])


def test_a_beam_is_no_deeper_than_its_rule_asks_and_names_that_rule():
    frame = designed("cbf-x", 1)
    (beam,) = (member for member in frame.summary.members if member.name == "beam 1.1")
    assert (beam.section, beam.governing_check) == ("IPE270", "span over depth")


def test_the_overstrength_of_deep_beams_does_not_drive_single_columns_to_extremes():
    frame = designed("mrf", 2, {"bays": (8.0,) * 3}, design={"method": "ec8"})
    assert frame.summary.passed
    assert max(sections.section(m.section).depth for m in frame.summary.members) <= 0.5


def test_given_sections_get_a_note_and_do_not_fail():
    members = {"beams": [["IPE240", "IPE450", "IPE330"]], "columns": "HEB400"}
    frame = designed(storeys=1, members=members, design={"ductility_class": "DC1"})
    assert frame.summary.passed
    ratio, span = advice(frame)
    assert "rigid joint is 1.88 for beam 1.1" in ratio
    assert "span over depth is 25 for beam 1.1" in span


def test_where_no_section_is_deep_enough_the_deepest_is_taken_with_a_note():
    frame = designed("cbf-x", 1, {"beam_sections": ["IPE220", "IPE240"]})
    assert section_of(frame, "beam 1.1") == "IPE240"
    assert "No deeper section on offer" in advice(frame)[0]


@pytest.mark.parametrize("preset", sorted(PRESETS))
def test_a_published_frame_is_not_held_to_rules_that_its_authors_did_not_have(preset):
    assert not advice(design_frame(inputs(frame={"preset": preset})))


@pytest.mark.parametrize("key", NO_PROPORTIONS)
def test_a_ratio_given_upside_down_is_refused(key):
    with pytest.raises(ValidationError, match="Did you mean 2"):
        DesignSettings(**{key: 0.5})
