"""The seismic action on a linear model: modal response spectrum or lateral force analysis."""

from dataclasses import dataclass

import numpy as np

from quakesweep.design.linear import Array, LinearModel, above
from quakesweep.design.rules import Rules

_SPECTRUM_DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class SeismicEffects:
    period: float
    shears: Array
    """[storey]"""
    drifts: Array
    """[storey]: ratios, as the code compares them with its limit."""
    thetas: Array
    """[storey]"""
    forces: Array
    """[element, 4]: first-order peaks, with the signs of a sway to the right."""


def seismic_effects(linear: LinearModel, weights: Array, rules: Rules) -> SeismicEffects:
    """`weights` are the floors' gravity loads in the seismic design situation."""
    settings, masses = rules.settings, linear.masses
    periods, shapes = linear.modes
    fundamental = float(periods[0])
    if settings.analysis == "modal":
        patterns = masses[:, None] * shapes * (masses @ shapes)
    else:
        periods = np.array([rules.code_period if settings.period == "code" else fundamental])
        mass = masses.sum() * rules.mass_participation(periods[0], len(masses))
        patterns = mass * triangular_pattern(linear)[:, None]
    correlation = _correlation(periods)

    def peak(by_mode: Array) -> Array:
        squares = ((by_mode @ correlation) * by_mode).sum(axis=-1)
        return np.asarray(np.sqrt(np.maximum(squares, 0.0)))

    loads = settings.torsion_factor * patterns * rules.force_spectrum(periods)
    base_shear = float(peak(loads.sum(axis=0)))
    least = settings.torsion_factor * rules.least_base_shear(periods[0], masses.sum())
    loads *= (settings.base_shear or max(base_shear, least)) / base_shear
    forces = linear.sway_forces @ loads

    heights = np.array(linear.model.storey_heights)
    drift_loads = settings.torsion_factor * patterns * rules.drift_spectrum(periods)
    drifts = peak(np.diff(linear.flexibility @ drift_loads, axis=0, prepend=0)) / heights
    return SeismicEffects(
        period=fundamental,
        shears=peak(above(loads)),
        drifts=drifts,
        thetas=rules.theta_factor
        * stability_coefficients(weights, drifts, peak(above(drift_loads))),
        forces=np.copysign(peak(forces), forces[..., 0]),
    )


def stability_coefficients(weights: Array, drifts: Array, shears: Array) -> Array:
    """Theta of each storey, from the floors' weights and the drift ratios that `shears` cause."""
    return np.asarray(above(weights) * drifts / shears)


def triangular_pattern(linear: LinearModel) -> Array:
    """Floor forces in proportion to mass times height, adding up to one."""
    moments = linear.masses * np.array(linear.model.levels)
    return np.asarray(moments / moments.sum())


def _correlation(periods: Array) -> Array:
    """Der Kiureghian's coefficients for the complete quadratic combination."""
    ratio, damping = periods[:, None] / periods, _SPECTRUM_DAMPING**2
    denominator = (1 - ratio**2) ** 2 + 4 * damping * ratio * (1 + ratio) ** 2
    return np.asarray(8 * damping * (1 + ratio) * ratio**1.5 / denominator)
