"""A search on imaginary frames, whose ACMR is a known function of q."""

import json
from contextlib import suppress
from functools import cache

import numpy as np

from quakesweep.assessment import assess
from quakesweep.assessment.settings import AIMED
from quakesweep.engine import Outcome, Response
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.ida.aims import Aim, aimed
from quakesweep.workflows.ida.grid import Grid
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.qfactor.search import search
from tests.assessment.cubes import (
    MEDIAN,
    PEAK,
    SET_INTENSITY,
    frame,
    lognormal,
    record_sets,
    sweep,
    with_failures,
    with_sines,
)

GROUP_ACMR = 1.96


def designed(q, acmr, *, acts_up_to=np.inf, governed_by="strength", count=44, **changes):
    """A frame whose strength falls as 1 / q, up to `acts_up_to`. Its ductility exceeds 8."""
    acting = min(q, acts_up_to)
    levels = acmr * 0.9 / 1.463 * 1.02 ** np.r_[-70:-20:5, -20:20, 20:71:5] * 1.01
    facts = {
        "case_message": "",
        "model_digest": f"frame {acting}",
        "design": json.dumps({"governed_by": governed_by}),
        "design_q": q,
        "design_base_shear": PEAK / 2 / q,
    }
    cube = frame(lognormal(acmr * 0.9 / 1.463, count=count), levels, **facts | changes)
    return cube.assign(pushover_shear=cube.pushover_shear / acting)


class Whole:
    """Frames whose every trial comes with all its runs."""

    takes_aims = False

    def __init__(self, make):
        self._make = cache(make)
        self.count = make(2)["case_status"].size

    def pushed(self, values):
        return assess(sweep("q", {q: self._make(q).drop_dims(["record", "run"]) for q in values}))

    def shaken(self, values, aims):
        return assess(with_sines(sweep("q", {q: self._make(q) for q in values})))


class Aimed:
    """Archetypes along `building`, which are run only as far as the search asks.

    `acmrs(q)` gives each one's group and its ACMR at collapse and at first failure. With
    `takes_aims` false every record is run at every level instead, as the yardstick.
    """

    def __init__(self, acmrs, takes_aims=True, seed=0):
        self._acmrs, self.takes_aims, self.count = acmrs, takes_aims, len(acmrs(2))
        self._scatter = record_sets(seed + 1)[seed] / MEDIAN
        self._seed, self.runs = seed, {}

    def pushed(self, values):
        return assess(self._cube(values, {}).drop_dims(["record", "run"]))

    def shaken(self, values, aims):
        return assess(self._cube(values, aims))

    def _cube(self, values, aims):
        def at(q):
            cases = {f"b{n}": self._frame(q, n, aims.get((q, n), Aim())) for n in range(self.count)}
            return sweep("building", cases)

        labels = [f"{group}, long period" for group, _, _ in self._acmrs(2)]
        cube = sweep("q", {q: at(q) for q in values})
        return cube.assign_coords(performance_group=("building", labels))

    def _frame(self, q, case, aim):
        _, *acmrs = self._acmrs(q)[case]
        own = np.random.default_rng([self._seed, case]).standard_normal(44)
        shape = self._scatter * np.exp(0.15 * own)
        collapse, first = (acmr * 0.9 / 1.463 * shape / np.sort(shape)[21] for acmr in acmrs)
        levels = np.tile(1.025 ** np.arange(-50, 100), (44, 1))
        if self.takes_aims:
            levels = _levels_run(aim, collapse, first)
            self.runs[q, case] = max(self.runs.get((q, case), 0), int(np.isfinite(levels).sum()))
        stable, ran = levels < collapse[:, None], np.isfinite(levels)
        facts = json.dumps({"governed_by": "strength", "name": case, "recommended_q": 4.0})
        cube = designed(q, 1.0, design=facts).drop_dims("run")
        outcomes = np.where(ran, np.where(stable, "stable", "collapsed"), "").astype(object)
        runs = {"intensity": levels, "scale_factor": levels / SET_INTENSITY, "outcome": outcomes}
        cube = cube.assign({name: (("record", "run"), values) for name, values in runs.items()})
        cube = with_failures(cube, first).assign(ida_mode=AIMED if self.takes_aims else "capacity")
        return cube.assign(failure_demand=cube.failure_demand.where(ran))


def _levels_run(aim, collapse, first):
    """[record, run]: the intensities that the real search asks for."""
    forecast, levels = Forecast(0.1, 0.04, (1.0,)), np.full((44, 24), np.nan)
    asking, responses = aimed(aim, Grid(0.025, 100), forecast, [4.0] * 44), None
    with suppress(StopIteration):
        while trials := asking.send(responses):
            responses = []
            for record, scale, _ in trials:
                level = levels[record, np.isfinite(levels[record]).sum()] = scale * SET_INTENSITY
                responses.append(
                    Response(
                        Outcome.STABLE if level < collapse[record] else Outcome.COLLAPSED,
                        peak_drift=np.array([0.03 * level / first[record]]),
                        first_failure="brace" * bool(level >= first[record]),
                        failure_demand=level / first[record],
                        steps=1,
                    )
                )
    return levels


def run(make, separately=(), hazards=(), **settings):
    """Search with `make(q)` as the frames of each q."""
    settings = QFactorSettings(**{"lowest": 2, "highest": 8, "step": 0.5} | settings)

    return search(Whole(make), settings, separately, hazards)


def falling(limit, **options):
    """Frames that pass up to q = `limit`."""
    return lambda q: designed(q, GROUP_ACMR * limit / q, **options)
