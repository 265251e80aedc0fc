"""Whether a law behaves on paths that the test never took."""

import numpy as np

from quakesweep.engine import exercise
from quakesweep.engine.results import Array
from quakesweep.engine.rig import through
from quakesweep.model import Law

_MOST_FORCE = 1.6
# Of the work of the peak force over the cycle's amplitude.
_MOST_GAIN = 2e-3


def is_sound(law: Law, reach: float, peak: float) -> bool:
    """Its forces stay near those tested, and no history or closed cycle draws energy from it."""
    random = np.random.default_rng(0)
    for size in reach * np.array([0.1, 0.3, 0.6, 0.9]):
        path = through(size * random.uniform(-1, 1, 30), size / 40)
        force = exercise(law, path)
        work = _work(path, force)
        if not (np.abs(force).max() < _MOST_FORCE * peak and work.min() >= -1e-3 * work.max()):
            return False
    for centre in reach * np.array([-0.25, 0.0, 0.1, 0.25]):
        start = through([0.4 * reach, -0.4 * reach, centre], reach / 100)
        for amplitude in reach * np.array([0.004, 0.02, 0.1]):
            cycle = centre + through([amplitude, -amplitude, 0.0], amplitude / 25)[1:]
            path = np.concatenate([start, np.tile(cycle, 4)])
            work = _work(path, exercise(law, path))
            if work[-1] - work[-1 - len(cycle)] < -_MOST_GAIN * peak * amplitude:
                return False
    return True


def _work(path: Array, force: Array) -> Array:
    from scipy.integrate import cumulative_trapezoid

    return np.asarray(cumulative_trapezoid(force, path))
