"""A search on imaginary frames, whose ACMR is a known function of q."""

import json

import numpy as np

from quakesweep.assessment import assess
from quakesweep.workflows.qfactor import QFactorSettings
from quakesweep.workflows.qfactor.search import search
from tests.assessment.cubes import PEAK, frame, lognormal, sweep, with_sines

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


def run(make, separately=(), hazards=(), **settings):
    """Search with `make(q)` as the frames of each q."""
    settings = QFactorSettings(**{"lowest": 2, "highest": 8, "step": 0.5} | settings)

    def analyse(values):
        return assess(with_sines(sweep("q", {q: make(q) for q in values})))

    pushovers = sweep("q", {q: make(q).drop_dims(["record", "run"]) for q in settings.grid})
    return search(assess(pushovers), analyse, settings, separately, hazards)


def falling(limit, **options):
    """Frames that pass up to q = `limit`."""
    return lambda q: designed(q, GROUP_ACMR * limit / q, **options)
