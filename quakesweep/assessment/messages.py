"""Why a number is missing or uncertain, and what a margin hides, in sentences for each case."""

import numpy as np
import xarray as xr

from quakesweep.assessment._arrays import described, has_runs, per_case
from quakesweep.assessment.acceptance import (
    FAIL,
    PASS,
    case_setting,
    credited_ductility,
    stated_dispersion,
)
from quakesweep.assessment.anchor import NOTABLE_DIFFERENCE, anchors_differ, is_by_design
from quakesweep.assessment.claims import FULL_SETS
from quakesweep.assessment.samples import FEWEST_SAMPLES
from quakesweep.assessment.settings import AIMED, SAMPLES
from quakesweep.engine.results import Outcome


def messages(cube: xr.Dataset) -> xr.Dataset:
    reasons = _pushover_reasons(cube) if "fails_under_gravity" in cube else {}
    if has_runs(cube):
        reasons |= _collapse_reasons(cube)
    found = xr.Dataset({"assessment_message": _joined(cube, reasons, "what limits the assessment")})
    return found.assign(margin_warnings(cube)) if has_runs(cube) else found


def margin_warnings(cube: xr.Dataset) -> xr.Dataset:
    reasons = _first_failure_warnings(cube) | _anchor_warnings(cube)
    return xr.Dataset({"margin_message": _joined(cube, reasons, "what the ACMR does not show")})


def _joined(cube: xr.Dataset, reasons: dict[str, xr.DataArray], long_name: str) -> xr.DataArray:
    cases = cube["case_status"]
    texts = np.full(cases.shape, "", object)
    for sentence, applies in reasons.items():
        texts[per_case(cube, applies).values] += f"{sentence} "
    stripped = np.array([text.strip() for text in texts.ravel()], object)
    return described(cases.copy(data=stripped.reshape(cases.shape)), "1", long_name)


def _pushover_reasons(cube: xr.Dataset) -> dict[str, xr.DataArray]:
    fell = cube["fails_under_gravity"]
    reasons = {"A member fails under the gravity load alone, so the frame has no margin.": fell}
    for pattern in np.atleast_1d(cube["pattern"].values):
        curve = cube.sel(pattern=pattern, drop=True) if "pattern" in cube.dims else cube
        rising = curve["overstrength_is_lower_bound"]
        is_standing = curve["pushover_outcome"] == Outcome.STABLE.value
        stopped = curve["ductility_is_lower_bound"] & is_standing
        reasons |= {
            f"The {pattern} pushover gave no curve.": (curve["pushover_outcome"] != "")
            & curve["peak_base_shear"].isnull()
            & ~fell,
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
        "bound.": (cube["s_ct_lower"] == 0) & (cube["s_ct_upper"] > 0),
        "Solver failures count neither as collapses nor as survivals.": cube["solver_failures"] > 0,
        "Solver failures or wide steps leave S_CT uncertain: see its bounds.": found
        & ~cube["s_ct_is_resolved"],
        "Without a modal pushover there is no ductility to assess with.": ran
        & credited_ductility(cube).isnull(),
        "The records are not a P695 set, so the SSF is 1.": ran
        & (cube["record_set"] == "user")
        & case_setting(cube, lambda s: s.spectral_shape == "auto"),
        "The bounds on the ACMR straddle the acceptable value.": (cube["verdict"] != "")
        & (cube["acmr_lower"] < cube["acceptable_acmr"])
        & (cube["acmr_upper"] >= cube["acceptable_acmr"]),
    }
    if (is_aimed := cube.get("ida_mode", xr.DataArray("")) == AIMED).any():
        is_left = is_aimed & ~cube["s_ct_is_resolved"] & (cube["solver_failures"] == 0)
        is_left &= cube["case_status"] == "done"
        reasons = {sentence: applies & ~is_left for sentence, applies in reasons.items()}
        reasons["The search for q did not need this margin, so the runs only bound it."] = is_left
    is_asked = case_setting(cube, lambda s: s.modelling_dispersion == SAMPLES)
    is_rated = stated_dispersion(cube).isnull()
    reasons |= {
        f"The modelling rating holds, since a dispersion needs {FEWEST_SAMPLES} samples or more, "
        "each with a margin.": is_asked & is_rated,
        "The dispersion of the samples replaces the modelling rating: it covers the sampled keys "
        "only, not what the model leaves out.": is_asked & ~is_rated,
    }
    if "three_d_factor" in cube:
        sentence = (
            "The CMR holds the factor for a 3D model, and the overstrength and the ductility are "
            "those of one direction."
        )
        reasons[sentence] = ran & (cube["three_d_factor"] > 1)
    for kind, size in FULL_SETS.items():
        sentence = f"Only a part of the {size} {kind} records was used: the margin is indicative."
        reasons[sentence] = ran & (cube["record_set"] == kind) & (records < size)
    return reasons


def _first_failure_warnings(cube: xr.Dataset) -> dict[str, xr.DataArray]:
    ran, is_told = cube["s_ct_lower"].notnull(), cube["s_first_failure_lower"].notnull()
    is_hidden = cube.get("hides_failures", xr.DataArray(False))
    is_earlier = cube["s_first_failure_upper"] < cube["s_ct_upper"]
    is_earlier |= cube["s_first_failure_lower"] < cube["s_ct_lower"]
    return {
        "The frame passes at collapse but not at first failure: its margin rests on what stands "
        "after a component has broken.": (cube["verdict"] == PASS)
        & (cube["verdict_first_failure"] == FAIL),
        "The runs leave the median at first failure uncertain: see its bounds.": is_earlier
        & ~cube["s_first_failure_is_resolved"],
        "These runs do not record what broke, so the causes and the margin at first failure are "
        "unknown: run the study again.": ran & ~is_told & ~is_hidden,
        "The margin at first failure is unknown, since no response of the script has a `failure` "
        "or a `limit`.": ran & is_hidden,
    }


def _anchor_warnings(cube: xr.Dataset) -> dict[str, xr.DataArray]:
    differ = anchors_differ(cube["acmr_code_period"], cube["acmr_design_period"])
    by_design = is_by_design(cube)
    opening = f"The ACMR differs by over {100 * NOTABLE_DIFFERENCE:g} % between the two anchors:"
    return {
        f"{opening} the verdict is that at the period which set the design forces.": by_design
        & differ,
        f"{opening} the verdict is that at the code period, which did not set the design forces "
        '(see p695.anchor = "design-period").': ~by_design & differ,
        "The MCE cannot be read at the design period, since a selection has dropped what that "
        "needs: assess first, and then select.": cube["s_ct_lower"].notnull()
        & cube["design_period_set_intensity"].isnull(),
    }
