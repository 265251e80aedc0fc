import matplotlib
import pytest
from matplotlib.figure import Figure

import quakesweep
from tests.report.studies import finished
from tests.workflows.stand_ins import UNDESIGNABLE_STOREYS
from tests.workflows.studies import run, tables

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def real(tmp_path_factory):
    return finished(tmp_path_factory.getbasetemp())


@pytest.fixture(scope="session")
def cube(real):
    with quakesweep.open_results(real.out) as opened:
        return opened.load()


@pytest.fixture(scope="session")
def stripes(tmp_path_factory):
    """Stand-in runs, whose drift is 0.1 times the scale over the capacity. Some cases fail."""
    sweep = {"frame.storeys": [2, 3, UNDESIGNABLE_STOREYS], "damping.ratio": [0.02, 0.05]}
    ida = {"mode": "stripes", "levels": [0.5, 1.0, 1.25, 9.0]}
    return run(tmp_path_factory.mktemp("stripes"), study=tables(sweep=sweep, ida=ida))


@pytest.fixture
def ax():
    return Figure().subplots()
