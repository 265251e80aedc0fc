"""`assess`: everything that a cube's raw results imply, up to each archetype's verdict."""

import json
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from quakesweep.assessment import acceptance, anchor, brackets, claims, messages, p695, samples
from quakesweep.assessment._arrays import (
    described,
    has_runs,
    intensity_units,
    is_cut,
    per_case,
    three_d_factor,
    unit_margin_intensity,
    where,
)
from quakesweep.assessment.acceptance import case_setting
from quakesweep.assessment.brackets import COLLAPSE, EVENTS, FIRST_FAILURE, Event
from quakesweep.assessment.case_inputs import by_case, flat, from_json
from quakesweep.assessment.causes import CAUSES, causes
from quakesweep.assessment.n2 import n2_measures
from quakesweep.assessment.pushover import pushover_measures
from quakesweep.assessment.settings import P695Settings, changed
from quakesweep.engine.results import Outcome
from quakesweep.errors import AssessmentError
from quakesweep.settings import assumptions


def assess(cube: xr.Dataset, settings: P695Settings | None = None, **changes: Any) -> xr.Dataset:
    """A copy of `cube` with the derived variables, computed afresh from the raw ones.

    `settings` replaces the study's `[p695]`, and keywords such as `modelling="C"` change single
    keys of it. Where the data allow no number there is NaN, and `assessment_message` says why.
    """
    cube = cube.copy()
    had_loss = _strength_loss(cube) if "p695_settings" in cube else None
    if settings is not None or changes:
        cube["assumptions"] = _assumptions(cube, settings, set(changes))
    if settings is not None or "p695_settings" not in cube:
        text = xr.DataArray(settings.model_dump_json() if settings else "")
        cube["p695_settings"] = described(per_case(cube, text), "1", "[p695] as JSON")
    if changes:
        texts = case_setting(cube, lambda own: changed(own, changes, "p695").model_dump_json())
        cube["p695_settings"] = described(texts.astype(object), "1", "[p695] as JSON")

    add = partial(_add, cube)
    if "pushover_shear" in cube and cube["pushover_shear"].size:
        add(_from_pushovers(cube, had_loss))
        add(_gravity_failure(cube))
    add(anchor.at_design_period(cube))
    add(anchor.anchor(cube))
    if has_runs(cube):
        shape, _ = acceptance.shape_and_uncertainty(cube, acceptance.credited_ductility(cube))
        add(_ratios({"ssf": (shape, "spectral shape factor")}))
        for event in EVENTS:
            runs = brackets.classify(cube, event)
            add(_capacities(cube, event, runs))
            add(_median_capacity(cube, event, runs))
            add(_margins(cube, event))
        add(samples.modelling_dispersion(cube))
        add(_acceptable_margins(cube))
        for event in EVENTS:
            add(_verdicts(cube, event))
        add(_of_collapse(cube))
        add(causes(cube))
        unfinished = brackets.classify(cube).unfinished.sum(["record", "run"])
        add(_ratios({"solver_failures": (unfinished, "runs that the solver did not finish")}))
    add(claims.claim_variables(cube))
    add(messages.messages(cube))
    return cube


def up_to_date(cube: xr.Dataset) -> xr.Dataset:
    """`cube` with the variables that release 1 did not derive. Those it stored stay as they are."""
    if "anchor_period" in cube:
        return cube
    if "acmr" not in cube or "run_first_failure" in cube:
        return assess(cube)
    cube = cube.copy()
    _add(cube, anchor.at_design_period(cube))
    _add(cube, anchor.anchor(cube))
    _add(cube, _of_collapse(cube))
    for stored, twin in zip(COLLAPSE[1:], FIRST_FAILURE[1:], strict=True):
        for end in ("", "_lower", "_upper", "_is_resolved"):
            if (values := cube.get(stored + end)) is not None:
                blank = {"f": np.nan, "b": False}.get(values.dtype.kind, "")
                cube[twin + end] = xr.full_like(values, blank)
    for name in CAUSES:
        cube[name] = xr.full_like(cube["collapse_intensity"], "", object)
    _add(cube, claims.claim_variables(cube))
    _add(cube, messages.margin_warnings(cube))
    return cube


def _add(cube: xr.Dataset, derived: xr.Dataset) -> None:
    cube.update({name: per_case(cube, values) for name, values in derived.items()})


def _assumptions(cube: xr.Dataset, settings: P695Settings | None, stated: set[str]) -> xr.DataArray:
    """The cube's list without the keys of [p695] that are now stated, and with those now not."""
    defaults = [vars(entry) for entry in assumptions(settings or P695Settings(), "p695.")]
    keys = {f"p695.{name}" for name in stated}
    lists: list[list[dict[str, Any]]] = from_json(cube, "assumptions", list, [])
    is_listed = settings is None and "assumptions" in cube and "p695_settings" in cube
    had_table = flat(cube, cube["p695_settings"]) if is_listed else [""] * len(lists)
    texts = []
    for entries, table in zip(lists, had_table, strict=True):
        if not table:
            entries = [entry for entry in entries if not entry["key"].startswith("p695.")]
            entries += defaults
        texts.append(json.dumps([entry for entry in entries if entry["key"] not in keys]))
    name = "assumed and recalled defaults in force, as JSON"
    return described(by_case(cube, texts), "1", name)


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


def _gravity_failure(cube: xr.Dataset) -> xr.Dataset:
    failed = cube["pushover_outcome"] == Outcome.COMPONENT_FAILED.value
    fell = failed & ~(cube["peak_base_shear"] > 0)
    fell = fell.any("pattern") if "pattern" in fell.dims else fell
    if has_runs(cube):
        fell = fell & ~brackets.classify(cube).survived.any(["record", "run"])
    name = "a member fails under the gravity load alone"
    return xr.Dataset({"fails_under_gravity": described(fell, "1", name)})


def _acceptable_margins(cube: xr.Dataset) -> xr.Dataset:
    _, beta = acceptance.shape_and_uncertainty(cube, acceptance.credited_ductility(cube))
    for_group = case_setting(cube, lambda s: s.group_probability)
    for_one = case_setting(cube, lambda s: s.archetype_probability)
    return _ratios(
        {
            "beta_total": (beta, "total collapse uncertainty"),
            "acceptable_acmr": (
                xr.apply_ufunc(p695.acceptable_acmr, beta, for_one),
                "least ACMR of a single archetype",
            ),
            "acceptable_group_acmr": (
                xr.apply_ufunc(p695.acceptable_acmr, beta, for_group),
                "least mean ACMR of a performance group",
            ),
        }
    )


def _capacities(cube: xr.Dataset, event: Event, runs: brackets.Runs) -> xr.Dataset:
    lower, upper = brackets.event_bracket(cube, cube["intensity"], runs)
    units, name = intensity_units(cube), event.name
    return xr.Dataset(
        {
            event.intensity: described(
                brackets.middle(lower, upper), units, f"{name} intensity, mid-bracket"
            ),
            f"{event.intensity}_lower": described(
                lower, units, f"highest intensity survived below the lowest {name}, or 0"
            ),
            f"{event.intensity}_upper": described(
                upper, units, f"lowest intensity that caused {name}, or infinity"
            ),
        }
    )


def _median_capacity(cube: xr.Dataset, event: Event, runs: brackets.Runs) -> xr.Dataset:
    levels = brackets.set_levels(cube)
    lowers, uppers = brackets.event_bracket(cube, levels, runs)
    lower, upper = brackets.counted_median(lowers), brackets.counted_median(uppers)
    failed_inside = (runs.unfinished & (levels > lowers) & (levels < uppers)).any("run")
    in_doubt = (failed_inside & (lowers < upper) & (uppers > lower)).any("record")
    narrow = upper <= lower * (1 + case_setting(cube, lambda s: s.widest_bracket))
    name = event.median
    meaning = f"Sa of the set at the code period at which half of the records cause {event.name}"
    return xr.Dataset(
        {
            name: described(brackets.middle(lower, upper), "g", meaning),
            f"{name}_lower": described(lower, "g", f"lower bound on {name}"),
            f"{name}_upper": described(upper, "g", f"upper bound on {name}"),
            f"{name}_is_resolved": described(
                narrow & ~in_doubt, "1", f"the bounds on {name} are close, with no solver failure"
            ),
        }
    )


def _margins(cube: xr.Dataset, event: Event) -> xr.Dataset:
    shape = cube["ssf"]
    most_shape, _ = acceptance.shape_and_uncertainty(cube, acceptance.highest_ductility(cube))
    cmr, lower, upper = (
        cube[event.median + end] / unit_margin_intensity(cube) for end in ("", "_lower", "_upper")
    )
    at = "" if event == COLLAPSE else f" at {event.name}"
    return _ratios(
        {
            event.cmr: (cmr, f"collapse margin ratio{at}"),
            event.acmr: (shape * cmr, f"adjusted collapse margin ratio{at}"),
            f"{event.acmr}_lower": (shape * lower, f"lower bound on the ACMR{at}"),
            f"{event.acmr}_upper": (most_shape * upper, f"upper bound on the ACMR{at}"),
        }
    )


def _verdicts(cube: xr.Dataset, event: Event) -> xr.Dataset:
    known = acceptance.evidence(cube, event)
    probability = case_setting(cube, lambda s: s.archetype_probability)
    most_needed = xr.apply_ufunc(p695.acceptable_acmr, known.most_beta, probability)
    verdict = acceptance.decide(
        known.least_acmr, known.most_acmr, cube["acceptable_acmr"], most_needed
    )
    is_asked = (cube["p695_settings"] != "") & cube[f"{event.median}_lower"].notnull()
    name = f"P695 test of the single archetype at {event.name}; verdict_in_full has the caveats"
    return xr.Dataset(
        {event.verdict: described(where(is_asked, verdict, "").astype(object), "1", name)}
    )


def _of_collapse(cube: xr.Dataset) -> xr.Dataset:
    """What has no twin at first failure."""
    ductility = acceptance.credited_ductility(cube)
    by_code, _ = acceptance.shape_and_uncertainty(cube, ductility, "code_period")
    by_design, _ = acceptance.shape_and_uncertainty(cube, ductility, "design_force_period")
    credited = cube["s_ct"] * three_d_factor(cube)
    found = _ratios(
        {
            "acmr_code_period": (
                by_code * credited / cube["mce_intensity"],
                "ACMR with the MCE read at the period of the code's formula",
            ),
            "acmr_design_period": (
                by_design * credited / anchor.mce_level_by_design(cube),
                "ACMR with the MCE read at the period that set the design forces",
            ),
            "collapse_probability": (
                xr.apply_ufunc(p695.collapse_probability, cube["acmr"], cube["beta_total"]),
                "probability of collapse at the MCE",
            ),
        }
    )
    s_ct = cube["cmr"] / three_d_factor(cube) * cube["anchor_s_mt"]
    return found.assign(anchor_s_ct=described(s_ct, "g", "S_CT as Sa at the anchor period"))


def _ratios(values: dict[str, tuple[xr.DataArray, str]]) -> xr.Dataset:
    return xr.Dataset({name: described(v, "1", text) for name, (v, text) in values.items()})
