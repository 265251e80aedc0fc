"""Analysing one set of sizes in every design situation."""

import math

from quakesweep.design.gravity import ULTIMATE
from quakesweep.design.linear import LinearModel
from quakesweep.design.members import Sizes
from quakesweep.design.proportions import floor_beams
from quakesweep.design.rules import Rules
from quakesweep.design.seismic import seismic_effects
from quakesweep.design.structure import Structure, Trial, column_lines


def analyse(structure: Structure, sizes: Sizes, rules: Rules) -> Trial:
    model, dead, live = structure.linear(sizes)
    linear = LinearModel(model)
    ultimate = structure.floor_weights(ULTIMATE)
    out_of_plumb = sway_imperfection(rules.height, column_lines(structure))
    return Trial(
        structure,
        rules,
        sizes,
        linear,
        dead=linear.gravity_forces(dead),
        live=linear.gravity_forces(live),
        seismic=seismic_effects(linear, structure.floor_weights(rules.seismic_gravity), rules),
        critical_multiplier=linear.critical_multiplier(ultimate),
        imperfection=linear.sway_forces @ (out_of_plumb * ultimate),
        floor_beams=floor_beams(structure, model, dead.spans),
    )


def sway_imperfection(height: float, columns: int) -> float:
    """EN 1993-1-1, 5.3.2, in rad."""
    return min(max(2 / math.sqrt(height), 2 / 3), 1.0) * math.sqrt(0.5 * (1 + 1 / columns)) / 200
