"""Small studies for the stand-in solver."""

from quakesweep.workflows import Runner
from quakesweep.workflows.study_file import load_study
from tests.workflows.stand_ins import INSTANT


def tables(**changes):
    """Two frames under three records. A table given as None is left out."""
    study = {
        "name": "small",
        "frame": {"archetype": "mrf"},
        "sweep": {"frame.storeys": [2, 3]},
        "records": {"suite": "p695-far-field", "count": 3},
        "ida": {"mode": "capacity"},
        "p695": {},
        "cluster": {"workers": 1},
    }
    return {name: table for name, table in (study | changes).items() if table is not None}


def run(out, analyses=INSTANT, *, study=None, **options):
    plan = load_study(study or tables())
    with Runner(plan, out, analyses=analyses, **options) as runner:
        return runner.run(plan)


def count_runs(cube):
    return int((cube["outcome"] != "").sum())
