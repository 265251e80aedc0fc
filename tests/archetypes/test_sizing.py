"""Automatic design, for any input: a sound frame or a reason."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakesweep import sections
from quakesweep.errors import DesignError
from tests.archetypes.designs import checks, designed, section_of

briefs = st.fixed_dictionaries(
    {
        "archetype": st.sampled_from(["mrf", "cbf-x", "cbf-v", "dual"]),
        "storeys": st.integers(1, 5),
        "frame": st.fixed_dictionaries(
            {
                "bays": st.lists(st.sampled_from([5.0, 6.0, 8.0]), min_size=2, max_size=3),
                "base": st.sampled_from(["fixed", "pinned"]),
            }
        ),
        "site": st.fixed_dictionaries(
            {"code": st.sampled_from(["ec8-2004", "ec8-gen2"]), "ag": st.floats(0.1, 0.3)}
        ),
        "design": st.fixed_dictionaries(
            {
                "method": st.sampled_from(["tpmc", "ec8"]),
                "ductility_class": st.sampled_from(["DC3", "DC2", "DC1"]),
                "analysis": st.sampled_from(["modal", "lateral-force"]),
            }
        ),
    }
)


def as_members(frame):
    rows = {"beams": {}, "columns": {}, "braces": {}}
    for member in sorted(frame.summary.members, key=lambda member: member.name):
        if member.kind != "brace" or member.name.endswith("a"):
            key = member.kind.split()[-1] + "s"
            rows[key].setdefault(member.storey, []).append(member.section)
    return {key: list(by_storey.values()) for key, by_storey in rows.items()}


@settings(max_examples=25)
@given(briefs)
def test_a_design_passes_its_checks_again_as_given_sections(brief):
    frame = designed(**brief)
    assert frame.summary.passed
    design = brief["design"] | {"method": "given", "check_by": brief["design"]["method"]}
    again = designed(**brief | {"design": design, "members": as_members(frame)})
    assert again.summary.passed
    assert again.summary.steel_mass == pytest.approx(frame.summary.steel_mass)
    for storey in range(1, brief["storeys"]):
        lower, upper = (section_of(frame, f"column {s}.1") for s in (storey, storey + 1))
        assert sections.section(lower).area >= sections.section(upper).area


def test_the_same_input_gives_the_same_model():
    assert designed("dual", 3).model.digest == designed("dual", 3).model.digest


@pytest.mark.parametrize("archetype", ["cbf-x", "cbf-v"])
def test_a_symmetric_frame_gets_symmetric_columns(archetype):
    for row in as_members(designed(archetype))["columns"]:
        assert row == row[::-1]


def test_a_stronger_site_needs_more_steel():
    masses = [designed("cbf-v", site={"ag": ag}).summary.steel_mass for ag in (0.1, 0.25, 0.4)]
    assert masses == sorted(set(masses))


def test_a_frame_that_drift_governs_ends_near_the_limit():
    frame = designed(frame={"preset": "freedam-office-x"})
    assert frame.summary.governed_by == "drift"
    assert 0.9 < checks(frame)["drift"].value / 0.02 <= 1


def test_eurocode_columns_outdo_the_beams_at_every_joint_but_the_roof():
    frame = designed(design={"method": "ec8", "ductility_class": "DCM"})

    def modulus(name):
        return sections.section(section_of(frame, name)).strong.plastic_modulus

    for floor in (1, 2, 3):
        columns = modulus(f"column {floor}.2") + modulus(f"column {floor + 1}.2")
        assert columns >= 1.3 * (modulus(f"beam {floor}.1") + modulus(f"beam {floor}.2"))
    assert frame.summary.tpmc is None


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"frame": {"beam_sections": ["IPE100"]}}, "No section"),
        ({"frame": {"column_sections": ["HEB200"]}, "design": {"drift_limit": 0.001}}, "stiff"),
        (
            {
                "archetype": "cbf-v",
                "design": {"method": "ec8"},
                "bracing": {"sections": ["CHS193.7x8"]},
            },
            "too far apart",
        ),
    ],
)
def test_an_impossible_frame_names_what_fails(tables, words):
    with pytest.raises(DesignError, match=words):
        designed(**tables)
