"""`assess`: everything that a cube's raw results imply, up to each archetype's verdict."""

from typing import Any

import numpy as np
import xarray as xr

from quakesweep.assessment import acceptance, brackets, p695
from quakesweep.assessment._arrays import (
    described,
    has_runs,
    intensity_units,
    is_cut,
    per_case,
    where,
)
from quakesweep.assessment.acceptance import case_setting, modal
from quakesweep.assessment.n2 import n2_measures
from quakesweep.assessment.pushover import pushover_measures
from quakesweep.assessment.settings import P695Settings, changed
from quakesweep.engine.results import Outcome
from quakesweep.errors import AssessmentError

_FULL_SETS = {"far-field": 44, "near-field": 56}


def assess(cube: xr.Dataset, settings: P695Settings | None = None, **changes: Any) -> xr.Dataset:
    """A copy of `cube` with the derived variables, computed afresh from the raw ones.

    `settings` replaces the study's `[p695]`, and keywords such as `modelling="C"` change single
    keys of it. Where the data allow no number there is NaN, and `assessment_message` says why.
    """
    cube = cube.copy()
    had_loss = _strength_loss(cube) if "p695_settings" in cube else None
    if settings is not None or "p695_settings" not in cube:
        text = xr.DataArray(settings.model_dump_json() if settings else "")
        cube["p695_settings"] = described(per_case(cube, text), "1", "[p695] as JSON")
    if changes:
        texts = case_setting(cube, lambda own: changed(own, changes, "p695").model_dump_json())
        cube["p695_settings"] = texts.astype(object)

    def add(derived: xr.Dataset) -> None:
        cube.update({name: per_case(cube, values) for name, values in derived.items()})

    if "pushover_shear" in cube and cube["pushover_shear"].size:
        add(_from_pushovers(cube, had_loss))
    if has_runs(cube):
        runs = brackets.classify(cube)
        add(_capacities(cube, runs))
        add(_median_capacity(cube, runs))
        add(_margins(cube))
        add(_verdicts(cube))
    cube["assessment_message"] = described(_messages(cube), "1", "what limits the assessment")
    return cube


def _strength_loss(cube: xr.Dataset) -> xr.DataArray:
    return case_setting(cube, lambda settings: settings.strength_loss)


def _from_pushovers(cube: xr.Dataset, had_loss: xr.DataArray | None) -> xr.Dataset:
    """Some of the storeys, steps or modes are no frame: such a selection keeps what it had."""
    loss = _strength_loss(cube)
    if cut := [axis for axis in ("storey", "step", "mode") if is_cut(cube, axis)]:
        if "ductility" not in cube or had_loss is None or (loss != had_loss).any():
            raise AssessmentError(f"This needs every {cut[0]}. Assess first, and then select.")
        return xr.Dataset()
    measures = pushover_measures(cube, loss)
    return measures.merge(n2_measures(cube)) if "pushover_demand" in cube else measures


def _capacities(cube: xr.Dataset, runs: brackets.Runs) -> xr.Dataset:
    lower, upper = brackets.bracket(cube, cube["intensity"], runs.stable, runs.collapsed)
    units = intensity_units(cube)
    return xr.Dataset(
        {
            "collapse_intensity": described(
                brackets.middle(lower, upper), units, "collapse intensity, mid-bracket"
            ),
            "collapse_intensity_lower": described(
                lower, units, "highest stable intensity below the first collapse, or 0"
            ),
            "collapse_intensity_upper": described(
                upper, units, "lowest intensity that caused collapse, or infinity"
            ),
            "solver_failures": described(
                runs.failed.sum(["record", "run"]), "1", "runs that the solver did not finish"
            ),
        }
    )


def _median_capacity(cube: xr.Dataset, runs: brackets.Runs) -> xr.Dataset:
    levels = brackets.set_levels(cube)
    lowers, uppers = brackets.bracket(cube, levels, runs.stable, runs.collapsed)
    lower, upper = brackets.counted_median(lowers), brackets.counted_median(uppers)
    failed_inside = (runs.failed & (levels > lowers) & (levels < uppers)).any("run")
    in_doubt = (failed_inside & (lowers < upper) & (uppers > lower)).any("record")
    narrow = upper <= lower * (1 + case_setting(cube, lambda s: s.widest_bracket))
    return xr.Dataset(
        {
            "s_ct": described(
                brackets.middle(lower, upper), "g", "set intensity at which half collapse"
            ),
            "s_ct_lower": described(lower, "g", "lower bound on S_CT"),
            "s_ct_upper": described(upper, "g", "upper bound on S_CT"),
            "s_ct_is_resolved": described(
                narrow & ~in_doubt, "1", "the bounds on S_CT are close and free of solver failures"
            ),
        }
    )


def _margins(cube: xr.Dataset) -> xr.Dataset:
    demand = cube["mce_intensity"]
    shape, beta = acceptance.shape_and_uncertainty(cube, modal(cube, "ductility"))
    most_shape, _ = acceptance.shape_and_uncertainty(cube, acceptance.highest_ductility(cube))
    cmr = cube["s_ct"] / demand
    for_group = case_setting(cube, lambda s: s.group_probability)
    for_one = case_setting(cube, lambda s: s.archetype_probability)
    margins = {
        "cmr": (cmr, "collapse margin ratio"),
        "ssf": (shape, "spectral shape factor"),
        "acmr": (shape * cmr, "adjusted collapse margin ratio"),
        "acmr_lower": (shape * cube["s_ct_lower"] / demand, "lower bound on the ACMR"),
        "acmr_upper": (most_shape * cube["s_ct_upper"] / demand, "upper bound on the ACMR"),
        "beta_total": (beta, "total collapse uncertainty"),
        "acceptable_acmr": (
            xr.apply_ufunc(p695.acceptable_acmr, beta, for_one),
            "least ACMR of a single archetype",
        ),
        "acceptable_group_acmr": (
            xr.apply_ufunc(p695.acceptable_acmr, beta, for_group),
            "least mean ACMR of a performance group",
        ),
        "collapse_probability": (
            xr.apply_ufunc(p695.collapse_probability, shape * cmr, beta),
            "probability of collapse at the MCE",
        ),
    }
    return xr.Dataset({name: described(v, "1", text) for name, (v, text) in margins.items()})


def _verdicts(cube: xr.Dataset) -> xr.Dataset:
    known = acceptance.evidence(cube)
    probability = case_setting(cube, lambda s: s.archetype_probability)
    most_needed = xr.apply_ufunc(p695.acceptable_acmr, known.most_beta, probability)
    verdict = acceptance.decide(
        known.least_acmr, known.most_acmr, cube["acceptable_acmr"], most_needed
    )
    verdict = where((cube["p695_settings"] != "") & cube["s_ct_lower"].notnull(), verdict, "")
    name = "P695 test of the single archetype; its performance group must pass too"
    return xr.Dataset({"verdict": described(verdict.astype(object), "1", name)})


def _messages(cube: xr.Dataset) -> xr.DataArray:
    reasons = _pushover_reasons(cube) if "ductility" in cube else {}
    if has_runs(cube):
        reasons |= _collapse_reasons(cube)
    cases = cube["case_status"]
    messages = np.full(cases.shape, "", object)
    for sentence, applies in reasons.items():
        messages[per_case(cube, applies).values] += f"{sentence} "
    stripped = np.array([message.strip() for message in messages.ravel()], object)
    return cases.copy(data=stripped.reshape(cases.shape))


def _pushover_reasons(cube: xr.Dataset) -> dict[str, xr.DataArray]:
    reasons: dict[str, xr.DataArray] = {}
    for pattern in np.atleast_1d(cube["pattern"].values):
        curve = cube.sel(pattern=pattern, drop=True) if "pattern" in cube.dims else cube
        rising = curve["overstrength_is_lower_bound"]
        is_standing = curve["pushover_outcome"] == Outcome.STABLE.value
        stopped = curve["ductility_is_lower_bound"] & is_standing
        reasons |= {
            f"The {pattern} pushover gave no curve.": (curve["pushover_outcome"] != "")
            & curve["peak_base_shear"].isnull(),
            f"The {pattern} pushover ended while still rising: overstrength and ductility are "
            "lower bounds.": rising,
            f"The {pattern} pushover ended before its ultimate displacement: the ductility is a "
            "lower bound.": curve["ductility_is_lower_bound"] & ~rising,
            f"A larger pushover.roof_drift would take the {pattern} pushover further.": stopped,
        }
    return reasons


def _collapse_reasons(cube: xr.Dataset) -> dict[str, xr.DataArray]:
    ran, found = cube["s_ct_lower"].notnull(), cube["s_ct"].notnull()
    records = cube["collapse_intensity_lower"].count("record")
    reasons = {
        "The case has no finished IDA.": ~ran,
        "Fewer than half of the records caused collapse, so S_CT has no upper bound: run higher "
        "intensities.": cube["s_ct_upper"] == np.inf,
        "Half of the records have no stable run below their first collapse, so S_CT has no lower "
        "bound.": cube["s_ct_lower"] == 0,
        "Solver failures count neither as collapses nor as survivals.": cube["solver_failures"] > 0,
        "Solver failures or wide steps leave S_CT uncertain: see its bounds.": found
        & ~cube["s_ct_is_resolved"],
        "Without a modal pushover there is no ductility to assess with.": ran
        & modal(cube, "ductility").isnull(),
        "The records are not a P695 set, so the SSF is 1.": ran
        & (cube["record_set"] == "user")
        & case_setting(cube, lambda s: s.spectral_shape == "auto"),
        "The bounds on the ACMR straddle the acceptable value.": (cube["verdict"] != "")
        & (cube["acmr_lower"] < cube["acceptable_acmr"])
        & (cube["acmr_upper"] >= cube["acceptable_acmr"]),
    }
    for kind, size in _FULL_SETS.items():
        sentence = f"Only a part of the {size} {kind} records was used: the margin is indicative."
        reasons[sentence] = ran & (cube["record_set"] == kind) & (records < size)
    return reasons
