"""These run the real designer and solver."""

import numpy as np
import pytest

from quakesweep.errors import InputError
from quakesweep.study_file import load_study
from quakesweep.workflows import replay, run_study
from tests.workflows.studies import tables


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    out = tmp_path_factory.mktemp("real")
    small = tables(
        frame={"archetype": "mrf", "storeys": 2, "bays": [6.0, 6.0]},
        sweep={"device.type": ["none", "freedam"]},
        records={"suite": "p695-far-field", "count": 1},
        ida={"mode": "stripes", "levels": [0.5, 2.0]},
    )
    return out, run_study(load_study(small), out)


def test_a_replay_is_the_stored_run_with_its_histories(study):
    out, cube = study
    stored = (out / "store/analyses.txt").read_bytes()
    run = cube.sel(device="freedam", run=1).isel(record=0)
    response = replay(out, device="freedam", record=run["record"].item(), run=1)
    assert response.outcome == run["outcome"].item() == "stable"
    np.testing.assert_allclose(response.peak_drift, run["peak_drift"], rtol=1e-9)
    first_storey = np.abs(response.histories.displacements[:, 0]).max() / run["storey_height"][0]
    assert first_storey == pytest.approx(response.peak_drift[0], rel=1e-3)
    assert response.histories.deformations.keys() == response.histories.forces.keys() != set()
    assert (out / "store/analyses.txt").read_bytes() == stored


@pytest.mark.parametrize(
    ("choice", "message"),
    [({"run": 2}, "has 2 runs"), ({}, "either"), ({"scale": -1.0}, "positive")],
)
def test_a_run_that_does_not_exist_is_explained(study, choice, message):
    out, cube = study
    with pytest.raises(InputError, match=message):
        replay(out, device="none", record=cube["record"].item(), **choice)
