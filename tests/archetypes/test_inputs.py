import pickle

import pytest
from pydantic import ValidationError

from quakesweep.archetypes import PRESETS, expand_preset
from quakesweep.archetypes.layout import Layout
from quakesweep.design.gravity import ULTIMATE, Combination
from quakesweep.errors import InputError
from tests.archetypes.designs import designed, inputs, section_of


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_is_valid_and_travels_to_a_worker(name):
    read = inputs(frame={"preset": name})
    assert pickle.loads(pickle.dumps(read)) == read


@pytest.mark.parametrize(("direction", "on_column"), [("x", 81.6), ("y", 51.3)])
def test_the_office_has_the_thesiss_loads(direction, on_column):
    read = inputs(frame={"preset": f"freedam-office-{direction}"})
    layout, seismic = Layout(read.frame, read.loads), Combination(1, 0.3)
    assert layout.masses == pytest.approx((147.12, 147.12, 147.12, 136.56))
    assert layout.floor_weights(seismic)[-2:] == pytest.approx((1622.4, 1495.2))
    assert layout.floor_weights(ULTIMATE)[0] == pytest.approx(3294.0)
    assert layout.joint_loads(seismic)[0, 1] == pytest.approx(on_column)


def test_a_preset_gives_way_to_the_users_keys():
    own = {"frame": {"preset": "freedam-office-x", "bays": [5, 5]}, "site": {"code": "asce7"}}
    tables = expand_preset(own)
    assert tables["site"] == {"code": "asce7"}
    assert "pinned_bays" not in tables["frame"]
    with pytest.raises(InputError, match="Did you mean 'freedam-office-x'"):
        expand_preset({"frame": {"preset": "freedom-office-x"}})


def test_a_device_names_its_own_frame():
    assert inputs(device={"type": "freedam"}).frame.archetype == "mrf"
    assert inputs(device={"type": "brb"}).frame.archetype == "cbf-v"


def test_a_table_is_unused_where_nothing_reads_it():
    assert "bracing" in inputs(frame={"archetype": "mrf"}).unused_tables()
    assert "bracing" not in inputs(frame={"archetype": "dual"}).unused_tables()


def test_the_ground_storey_can_be_taller():
    frame = inputs(frame={"archetype": "mrf", "storeys": 3, "ground_storey_height": 5}).frame
    assert frame.heights == (5, 3.5, 3.5)


def test_a_section_can_be_given_by_its_dimensions():
    own = {"depth_mm": 500, "width_mm": 200, "web_mm": 10, "flange_mm": 16}
    members = {"beams": "girder", "columns": "HEB400", "sections": {"girder": own}}
    assert section_of(designed(storeys=1, members=members), "beam 1.1") == "girder"


GIVEN = {"beams": "IPE300", "columns": "HEB300"}


@pytest.mark.parametrize(
    ("archetype", "tables", "words"),
    [
        ("mfr", {}, "Did you mean 'mrf'"),
        ("mrf", {"frame": {"storey_height": 3500}}, "write 3.5"),
        ("mrf", {"frame": {"storeys": 3, "storey_height": [3, 3]}}, "lists 2 storeys"),
        ("mrf", {"frame": {"pinned_bays": [1, 2, 3]}}, "not pinned"),
        ("dual", {"frame": {"pinned_bays": [1, 2, 3]}}, "not pinned"),
        ("dual", {"frame": {"braced_bays": 4}}, "from 1 to 3"),
        ("mrf", {"frame": {"column_sections": "SHS"}}, "is a tube"),
        ("mrf", {"loads": {"dead": 4000}}, "N/m2"),
        ("mrf", {"loads": {"beam_width": 5}}, "None may exceed"),
        ("mrf", {"loads": {"floor_masses": [100, 100]}}, "lists 2 floors"),
        ("mrf", {"damping": {"ratio": 5}}, "write 0.05"),
        ("mrf", {"members": {"beams": "IPE300"}}, "members.columns is missing"),
        ("mrf", {"members": GIVEN | {"beams": ["IPE300"] * 3}}, "has 3 rows"),
        ("mrf", {"members": GIVEN | {"beams": [["IPE300"] * 2]}}, "has 2 sections"),
        ("mrf", {"members": GIVEN | {"beams": "IPE301"}}, "row 1"),
        ("cbf-x", {"members": GIVEN}, "members.braces is missing"),
        ("cbf-x", {"bracing": {"sections": "UPN"}}, "bracing.sections"),
        ("cbf-v", {"bracing": {"pattern": "x"}}, "take cbf-x"),
        ("cbf-x", {"device": {"type": "haunched"}}, "These can host it"),
        ("cbf-v", {"device": {"type": "cbf-mb"}}, "needs X bracing"),
        ("dual", {"device": {"type": "trsh"}, "bracing": {"pattern": "x"}}, "sits at the tip"),
        ("dual", {"joint": {"type": "brb"}}, "does not sit at a beam end"),
        ("mrf", {"device": {"type": "freedam"}, "joint": {"type": "haunched"}}, "Keep one"),
        ("dual", {"device": {"type": "freedam", "slip_forces": [100]}}, "slip_forces lists 1"),
        ("mrf", {"model": {"doublers_mm": 10}}, "only with"),
        ("mrf", {"model": {"panel_zones": "flexible", "joint_zones": False}}, "joint_zones"),
        ("mrf", {"model": {"panel_zones": "flexible", "doublers_mm": [5, 5]}}, "lists 2 plates"),
    ],
)
def test_bad_input_is_refused_with_its_cure(archetype, tables, words):
    frame = {"archetype": archetype, **tables.get("frame", {})}
    with pytest.raises(ValidationError, match=words):
        inputs(**tables | {"frame": frame})
