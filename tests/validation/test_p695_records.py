from pathlib import Path

import numpy as np
import pytest

from quakesweep.codes import Site
from quakesweep.records import RecordSettings, load_suite
from quakesweep.units import G

TABLE = np.loadtxt(
    Path(__file__).parent / "data/p695-median-spectrum.csv", delimiter=",", skiprows=2
)


@pytest.mark.parametrize(("name", "count", "column"), [("far", 44, 1), ("near", 56, 2)])
def test_the_sets_have_the_published_median_spectrum(name, count, column):
    suite = load_suite(RecordSettings(suite=f"p695-{name}-field"), Path(), Site())
    assert len(suite.records) == count
    assert suite.median_spectrum(TABLE[:, 0]) / G == pytest.approx(TABLE[:, column], rel=0.015)
