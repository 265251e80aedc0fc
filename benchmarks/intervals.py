"""How often the 90 % intervals cover the truth, and how close the closed-form frequency is.

python benchmarks/intervals.py [HAZARD_FILE MEASURE]...
"""

import sys

import numpy as np

from quakesweep.assessment import BootstrapSettings, Fragility, annual_frequency, read_hazard
from quakesweep.assessment.bootstrap import resample
from quakesweep.assessment.case_fragility import censored_intervals
from quakesweep.errors import AssessmentError

MEDIAN, BETA, CORRELATION = 1.5, 0.4, 0.6
TRIALS = 1000
STRIPES = np.array([0, 0.8, 1.2, 1.6, 2.0, 2.6, np.inf])


def record_sets(pairs):
    generator = np.random.default_rng(1)
    shared = generator.standard_normal((TRIALS, pairs)).repeat(2, axis=1)
    own = generator.standard_normal((TRIALS, 2 * pairs))
    return MEDIAN * np.exp(BETA * (CORRELATION**0.5 * shared + (1 - CORRELATION) ** 0.5 * own))


def covered(intervals, truth):
    return f"{100 * np.mean([low <= truth <= high for low, high in intervals]):.1f} %"


def draws_of(pairs):
    return resample([str(n // 2) for n in range(2 * pairs)], BootstrapSettings(resamples=200))


def coverage():
    for pairs in (22, 10, 5):
        draws = draws_of(pairs)
        found = [draws.interval(m, m) for m in map(draws.counted_medians, record_sets(pairs))]
        print(f"Counted median, {pairs} pairs: {covered(found, MEDIAN)}")
    exact, draws = record_sets(22), draws_of(22)
    above = np.searchsorted(STRIPES, exact)
    samples = {
        "complete": (exact, exact),
        "stopped at 1.8 g": (np.minimum(exact, 1.8), np.where(exact < 1.8, exact, np.inf)),
        "five stripes": (STRIPES[above - 1], STRIPES[above]),
    }
    for name, bounds in samples.items():
        fits = [censored_intervals(*sample, draws) for sample in zip(*bounds, strict=True)]
        medians, betas = zip(*fits, strict=True)
        print(f"Fit, {name}: median {covered(medians, MEDIAN)}, beta {covered(betas, BETA)}")


def closed_form(path, measure):
    hazard, gaps = read_hazard(path, measure), {}
    for median in np.geomspace(0.1, 3, 15):
        for beta in (0.2, 0.3, 0.4, 0.5, 0.6):
            try:
                integral = annual_frequency(Fragility(median, beta), hazard)
            except AssessmentError:  # the curve is too short for this fragility
                continue
            if 1e-5 < integral < 1e-2:
                formula = annual_frequency(Fragility(median, beta), hazard, closed_form=True)
                gaps[median, beta] = 100 * abs(formula / integral - 1)
    within = [gap for (median, _), gap in gaps.items() if median <= hazard.intensity[-1]]
    print(
        f"{measure}, {len(gaps)} fragilities: the closed form is off by {max(gaps.values()):.2f} % "
        f"at most, and by {max(within):.2f} % for medians on the curve"
    )


if __name__ == "__main__":
    for curve in zip(sys.argv[1::2], sys.argv[2::2], strict=True):
        closed_form(*curve)
    if len(sys.argv) == 1:
        coverage()
