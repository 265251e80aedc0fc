"""A user's device, through dask and the real solver."""

from pathlib import Path

from quakesweep.study_file import load_study
from quakesweep.workflows import Runner
from tests.workflows.studies import tables

SOURCE = (Path(__file__).parents[2] / "docs/examples/friction_brace.py").read_text("utf-8")
STUDY = tables(
    frame={"storeys": 2},
    device={"file": "own.py", "type": "friction-brace"},
    sweep=None,
    records={"suite": "p695-far-field", "count": 1},
    pushover={"steps": 40},
    ida={"mode": "stripes", "levels": [1.0]},
    p695=None,
)


def test_it_reaches_the_solver_without_its_file_and_an_edit_reuses_no_run(tmp_path):
    def plan(source):
        (tmp_path / "own.py").write_text(source)
        loaded = load_study(STUDY, tmp_path)
        (tmp_path / "own.py").unlink()
        return loaded

    reports, shorter_slot = [], SOURCE.replace("self.slot_mm / 1000", "self.slot_mm / 1250")
    with Runner(plan(SOURCE), tmp_path / "out", progress=reports.append) as runner:
        cubes, reused = [], []
        for source in (SOURCE, f"{SOURCE}\n# Only a remark.\n", shorter_slot):
            cubes.append(runner.run(plan(source)))
            reused.append(reports[-1].runs_reused)
    assert reused == [0, 1, 0]
    before, _, after = (cube["device_demand"].sel(limit_state="near-collapse") for cube in cubes)
    assert 1.15 < (after / before).item() < 1.35
    assert cubes[0]["dissipated_energy"].item() > 0
