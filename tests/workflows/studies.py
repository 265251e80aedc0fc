"""Small studies for the stand-in solver."""

import pickle
from functools import cache

from quakesweep.cluster.worker.messages import Reply
from quakesweep.storage.lines import dumps
from quakesweep.study_file import load_study
from quakesweep.workflows import Runner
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


class InlineRunner(Runner):
    """Does each job itself, in turn. It is quick to start, and what clusters are held against."""

    def _open_pool(self):
        return _InlinePool()


class _InlinePool:
    cores = capacity = 1

    def __init__(self):
        self._open = cache(lambda value: pickle.loads(value.content))

    def exchange(self, ready, demand, wait):
        job = ready.popleft()
        entry = job.function(*map(self._open, job.shared), *job.arguments)
        return [(job, Reply(dumps(entry), "", 0.0))]


def run(out, analyses=INSTANT, *, study=None, runner=InlineRunner, **options):
    plan = load_study(study or tables())
    with runner(plan, out, analyses=analyses, **options) as opened:
        return opened.run(plan)


def run_on_dask(out, analyses=INSTANT, **options):
    return run(out, analyses, runner=Runner, **options)


def count_runs(cube):
    return int((cube["outcome"] != "").sum())
