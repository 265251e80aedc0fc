"""Write the synthetic test of a buckling-restrained brace: `python -m tools.synthetic_brb`.

No specimen was tested. The core is a bar of Chaboche's plasticity with Voce's isotropic
hardening, which is none of the laws that `quakesweep calibrate` fits. All values are assumed.
"""

from pathlib import Path

import numpy as np

from quakesweep.engine.rig import through

PATH = Path(__file__).parents[1] / "studies" / "synthetic-brb.csv"
# In mm and MPa. The ends add to the flexibility of the length that yields.
AREA, YIELDING_LENGTH, END_FLEXIBILITY = 3000.0, 3500.0, 0.12
MODULUS, ELASTIC_LIMIT = 205e3, 215.0
BACK_STRESSES = np.array([[90e3, 900.0], [11e3, 140.0], [1.1e3, 0.0]])
"""The slope of each at the start, and the rate at which it saturates."""
GROWTH, GROWTH_RATE = 55.0, 4.0
# Friction on the casing adds this share to the compression, for each unit of shortening strain.
FRICTION = 5.0
STRAINS = (0.001, 0.0025, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03)
"""Two cycles at each. The core tears in the third cycle at the last."""
TEARS_AT, TEARS_OVER = 0.021, 0.003
NOISE = 0.04, 5.0
"""In mm and kN."""
HEADER = """\
# SYNTHETIC test of a buckling-restrained brace, to try `quakesweep calibrate` on.
# No specimen was tested: a plasticity model made these numbers, with noise and a fracture added.
# Do not use them for a real brace. It is 5 m long, with a core of 3000 mm2 that yields over 3.5 m.
elongation (mm),force (kN)"""


def stresses(strains):
    """Of the core and its ends together, with an explicit step for each strain."""
    slopes, rates = BACK_STRESSES.T
    modulus, back = MODULUS / (1 + END_FLEXIBILITY), np.zeros(len(slopes))
    plastic = travelled = 0.0
    for strain in strains:
        radius = ELASTIC_LIMIT + GROWTH * (1 - np.exp(-GROWTH_RATE * travelled))
        relative = modulus * (strain - plastic) - back.sum()
        sense = np.sign(relative)
        hardening = slopes - sense * rates * back
        slip = max(abs(relative) - radius, 0.0) / (modulus + hardening.sum())
        plastic, travelled = plastic + sense * slip, travelled + slip
        back += sense * slip * hardening
        stress = modulus * (strain - plastic)
        yield stress * (1 + FRICTION * max(-strain, 0.0) * (stress < 0))


def record():
    """[row, elongation or force]"""
    tips = [sense * strain for strain in np.repeat(STRAINS, 2) for sense in (1, -1)]
    strains = through([*tips, STRAINS[-1]], 2e-5)
    force = AREA / 1000 * np.fromiter(stresses(strains), float)
    last_stroke = np.arange(len(strains)) > np.flatnonzero(strains <= -STRAINS[-1] + 1e-9)[-1]
    force *= 1 - last_stroke * np.clip((strains - TEARS_AT) / TEARS_OVER, 0, 1)
    table = np.column_stack([YIELDING_LENGTH * strains, force])[::25]
    return table + np.random.default_rng(14).normal(0, NOISE, table.shape)


if __name__ == "__main__":
    np.savetxt(PATH, record(), ("%.2f", "%.1f"), ",", header=HEADER, comments="")
