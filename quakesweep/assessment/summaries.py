"""Tables with a row for each case. Where there is no number, `message` says why."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, grouping, groups
from quakesweep.assessment._arrays import has_runs, intensity_units, per_case, require_runs
from quakesweep.assessment.acceptance import modal
from quakesweep.assessment.behaviour_factors import ida_ratios, setti_factor
from quakesweep.assessment.bootstrap import margin_intervals
from quakesweep.assessment.case_fragility import caution, fit_fragility, fragility_intervals
from quakesweep.assessment.intensity import component_name, measure_name
from quakesweep.assessment.limit_states import ida_fractiles
from quakesweep.assessment.margins import up_to_date
from quakesweep.assessment.settings import BootstrapSettings
from quakesweep.errors import AssessmentError

_FIT = ("median", "median_low", "median_high", "beta", "beta_low", "beta_high")


def system_table(cube: xr.Dataset) -> pd.DataFrame:
    """The verdict of P695 on each system and trial R, with Omega_0 and Cd where it passes."""
    cube, keys = up_to_date(cube), (*grouping.SYSTEM_KEYS, "design.q")
    names = [n for n in grouping.case_parameters(cube) if cube[n].attrs.get("long_name") in keys]
    rows = []
    for name, selection in grouping.parts(cube, names):
        part = cube.isel(selection)
        ruling = groups.ruling(groups.archetypes(part))
        row = {"system": name or "all", "r": np.nan, "omega_0": np.nan, "cd": np.nan, "message": ""}
        try:
            row["r"], overstrength, amplification, is_bound = groups.system_factors(part)
            if ruling.verdict == "pass":
                row |= {"omega_0": overstrength, "cd": amplification}
                row["message"] = "Omega_0 is a lower bound." if is_bound else ""
        except AssessmentError as error:
            row["message"] = str(error)
        row["message"] = " ".join([str(row["message"]), *ruling.standing.sentences]).strip()
        rows.append(row | {"verdict": ruling.verdict, "caveats": ruling.caveats})
    return pd.DataFrame(rows)


def interval_table(cube: xr.Dataset, settings: BootstrapSettings | None = None) -> pd.DataFrame:
    """S_CT at the code period and both ACMRs, with the ends of their bootstrap intervals."""
    cube = up_to_date(cube)
    try:
        ends, message = margin_intervals(cube, settings), ""
    except AssessmentError as error:
        ends, message = None, str(error)
    columns = {"code_period": cube["code_period"]}
    for name in ("s_ct", "acmr", "acmr_first_failure"):
        columns[name] = cube[name]
        for end in ("low", "high"):
            unknown = cube[name] * np.nan
            columns[f"{name}_{end}"] = unknown if ends is None else ends[name].sel(end=end)
    table = _by_case(cube, columns)
    is_open = ((table["acmr_low"] == 0) & (table["acmr_high"] > 0)) | (table["acmr_high"] == np.inf)
    cure = 'The runs leave the interval open: it needs ida.mode = "capacity" or "curves".'
    return table.assign(message=np.where(is_open, cure, message))


def fragility_table(
    cube: xr.Dataset,
    drifts: Sequence[float] = (),
    devices: Sequence[str] = (),
    settings: BootstrapSettings | None = None,
) -> pd.DataFrame:
    """The censored fit, with its intervals, for collapse and each drift and device limit."""
    states: dict[str, dict[str, Any]] = {f"drift {drift:g}": {"drift": drift} for drift in drifts}
    states |= {device: {"device": device} for device in devices} | {"collapse": {}}
    return _fits(cube, states, settings)


def first_failure_table(
    cube: xr.Dataset, settings: BootstrapSettings | None = None
) -> pd.DataFrame:
    """The same fit for the first failure of a component."""
    return _fits(cube, {"first failure": {"first_failure": True}}, settings)


def _fits(
    cube: xr.Dataset, states: dict[str, dict[str, Any]], settings: BootstrapSettings | None
) -> pd.DataFrame:
    require_runs(cube)
    rows = []
    for (name, case), caveats in zip(_cases(cube), claims.check_caveats(cube), strict=True):
        for state, limit in states.items():
            row: dict[str, Any] = {"archetype": name, "limit_state": state, "measure": ""}
            row |= {"units": intensity_units(cube), **dict.fromkeys(_FIT, np.nan), "message": ""}
            try:
                fit = fit_fragility(case, **limit)
                row |= {"measure": fit.measure, "median": fit.median, "beta": fit.beta}
                row["message"] = caution(case["ida_mode"].item())
                median, beta = fragility_intervals(case, settings, **limit)
                row |= dict(zip(_FIT, (fit.median, *median, fit.beta, *beta), strict=True))
            except AssessmentError as error:
                row["message"] = str(error)
            component = component_name(case) if "intensity_component" in case else ""
            rows.append(row | {"component": component, "caveats": caveats})
    return pd.DataFrame(rows)


def fractile_table(cube: xr.Dataset) -> pd.DataFrame:
    """The 16, 50 and 84 % IDA curves, with a row for each case and drift that the runs tell."""
    curves = ida_fractiles(cube)
    by_case = curves.transpose(..., "drift", "fraction").values.reshape(
        -1, curves.sizes["drift"], curves.sizes["fraction"]
    )
    names = [f"intensity_{100 * share:g}" for share in curves["fraction"].values]
    cases = zip(_cases(cube), by_case, claims.check_caveats(cube), strict=True)
    rows = [
        (name, measure_name(case), intensity_units(cube), drift, *values, caveats)
        for (name, case), curve, caveats in cases
        for drift, values in zip(curves["drift"].values, curve, strict=True)
        if not np.isnan(values).all()
    ]
    return pd.DataFrame(rows, columns=["archetype", "measure", "units", "drift", *names, "caveats"])


def cause_table(cube: xr.Dataset) -> pd.DataFrame:
    """A row for each case and record: the intensities at first failure and collapse, and why."""
    cube = up_to_date(cube)
    names = (
        *("record", "first_failure_intensity", "first_failure_kind", "first_failure_component"),
        *("collapse_intensity", "collapse_cause", "collapse_ending", "collapse_first_failure"),
    )
    tables = []
    for (label, case), caveats in zip(_cases(cube), claims.check_caveats(cube), strict=True):
        columns = {"archetype": label} | {name: case[name].values for name in names}
        table = pd.DataFrame(columns).assign(units=intensity_units(cube), caveats=caveats)
        tables.append(table[case["collapse_intensity_lower"].notnull().values])
    return pd.concat(tables, ignore_index=True)


def factor_table(cube: xr.Dataset) -> pd.DataFrame:
    """The other definitions of q, each under its own name. None is a test of acceptance."""
    columns = {
        "design_q": cube["design_q"],
        "overstrength": modal(cube, "overstrength"),
        "overstrength_at_slip": groups.slip_overstrength(cube),
        **{name: modal(cube, name) for name in ("ductility", "q_pushover")},
        "q_pushover_is_lower_bound": modal(cube, "ductility_is_lower_bound", False),
    }
    if not has_runs(cube):
        return _by_case(cube, columns)
    ratios = ida_ratios(cube)
    from_runs = {
        f"{name}_{drift:g}": values.sel(drift=drift)
        for name, values in ratios.items()
        for drift in ratios["drift"].values
    } | {"q_setti": setti_factor(cube)}
    table = _by_case(cube, columns | from_runs)
    cure = 'The runs do not fix every median: small drifts need ida.mode = "curves".'
    return table.assign(message=np.where(table[list(from_runs)].isna().any(axis=1), cure, ""))


def _cases(cube: xr.Dataset) -> Iterator[tuple[str, xr.Dataset]]:
    cases = cube["case_status"]
    for name, index in zip(grouping.case_labels(cube), np.ndindex(cases.shape), strict=True):
        yield name, cube.isel(dict(zip(cases.dims, index, strict=True)))


def _by_case(cube: xr.Dataset, columns: dict[str, xr.DataArray]) -> pd.DataFrame:
    flat = {name: per_case(cube, values).values.ravel() for name, values in columns.items()}
    names, caveats = grouping.case_labels(cube), claims.check_caveats(cube)
    return pd.DataFrame({"archetype": names} | flat | {"caveats": caveats})
