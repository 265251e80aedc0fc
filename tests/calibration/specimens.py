"""Made-up specimens, whose forces come from rules that are written out here."""

import numpy as np

from quakesweep.engine.rig import through

TIPS = (3, 8, 8, 16, 16, 30, 30, 40)


def cycles(tips=TIPS, step=0.8):
    return through([*(sense * tip for tip in tips for sense in (1, -1)), 0.0], step)


def bilinear(path, stiffness=50.0, strength=200.0, hardening=0.02):
    """With kinematic hardening."""
    forces, force = [], 0.0
    for step, at in zip(np.diff(path, prepend=0.0), path, strict=True):
        centre, reach = hardening * stiffness * at, (1 - hardening) * strength
        force = np.clip(force + stiffness * step, centre - reach, centre + reach)
        forces.append(force)
    return np.array(forces)


def buckling(path, stiffness=50.0, tension=200.0, compression=150.0):
    """Its strength in compression falls to a fifth as it shortens, and does not come back."""
    forces, force, least = [], 0.0, 0.0
    for step, at in zip(np.diff(path, prepend=0.0), path, strict=True):
        least = min(least, at)
        left = np.interp(-least, [compression / stiffness, 14.0], [compression, compression / 5])
        force = np.clip(force + stiffness * step, -left, tension)
        forces.append(force)
    return np.array(forces)


def fractured(path, force):
    """It tears half way out on its last stroke to the largest tip."""
    tip = np.flatnonzero(path == path.max())[-1]
    torn = np.flatnonzero(path[:tip] < path.max() / 2)[-1]
    return np.where(np.arange(len(path)) > torn, 0.0, force)
