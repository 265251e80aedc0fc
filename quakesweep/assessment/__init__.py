"""Collapse margins, fragility and risk, as functions of arrays and cubes. No solver is needed."""

from typing import TYPE_CHECKING

from quakesweep._lazy import lazy_names
from quakesweep.assessment.settings import (
    BootstrapSettings,
    P695Settings,
    RiskSettings,
    check_group_axes,
)

if TYPE_CHECKING:
    from quakesweep.assessment.behaviour_factors import ida_ratios, setti_factor
    from quakesweep.assessment.bootstrap import margin_intervals
    from quakesweep.assessment.case_fragility import fit_fragility, fragility_intervals
    from quakesweep.assessment.fragility import Fragility, fit_capacities, fit_censored, fit_stripes
    from quakesweep.assessment.groups import performance_groups, system_factors
    from quakesweep.assessment.hazard import HazardCurve, annual_frequency, fit_hazard
    from quakesweep.assessment.hazard_files import read_hazard
    from quakesweep.assessment.intensity import with_intensity
    from quakesweep.assessment.limit_states import capacities, ida_fractiles
    from quakesweep.assessment.margins import assess
    from quakesweep.assessment.p695 import (
        acceptable_acmr,
        collapse_probability,
        spectral_shape_factor,
        total_uncertainty,
    )
    from quakesweep.assessment.risk import assess_risk
    from quakesweep.assessment.samples import correlation_table, sample_table
    from quakesweep.assessment.summaries import factor_table, fragility_table, system_table
    from quakesweep.assessment.tables import p695_table, write_tables

# Checking a study file needs the settings alone, and should not wait for xarray and scipy.
_MODULES = {
    "behaviour_factors": ("ida_ratios", "setti_factor"),
    "bootstrap": ("margin_intervals",),
    "case_fragility": ("fit_fragility", "fragility_intervals"),
    "fragility": ("Fragility", "fit_capacities", "fit_censored", "fit_stripes"),
    "groups": ("performance_groups", "system_factors"),
    "hazard": ("HazardCurve", "annual_frequency", "fit_hazard"),
    "hazard_files": ("read_hazard",),
    "intensity": ("with_intensity",),
    "limit_states": ("capacities", "ida_fractiles"),
    "margins": ("assess",),
    "p695": (
        "acceptable_acmr",
        "collapse_probability",
        "spectral_shape_factor",
        "total_uncertainty",
    ),
    "risk": ("assess_risk",),
    "samples": ("correlation_table", "sample_table"),
    "summaries": ("factor_table", "fragility_table", "system_table"),
    "tables": ("p695_table", "write_tables"),
}

__all__ = [
    "BootstrapSettings",
    "Fragility",
    "HazardCurve",
    "P695Settings",
    "RiskSettings",
    "acceptable_acmr",
    "annual_frequency",
    "assess",
    "assess_risk",
    "capacities",
    "check_group_axes",
    "collapse_probability",
    "correlation_table",
    "factor_table",
    "fit_capacities",
    "fit_censored",
    "fit_fragility",
    "fit_hazard",
    "fit_stripes",
    "fragility_intervals",
    "fragility_table",
    "ida_fractiles",
    "ida_ratios",
    "margin_intervals",
    "p695_table",
    "performance_groups",
    "read_hazard",
    "sample_table",
    "setti_factor",
    "spectral_shape_factor",
    "system_factors",
    "system_table",
    "total_uncertainty",
    "with_intensity",
    "write_tables",
]


__getattr__ = lazy_names(__name__, _MODULES)


def __dir__() -> list[str]:
    return __all__
