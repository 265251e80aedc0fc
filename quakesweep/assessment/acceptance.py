"""The acceptance tests of FEMA P695, decided only as far as the data allow."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from quakesweep.assessment import p695
from quakesweep.assessment._arrays import per_case, where
from quakesweep.assessment.brackets import COLLAPSE, Event
from quakesweep.assessment.settings import SAMPLES, P695Settings

PASS, FAIL, UNDECIDED = "pass", "fail", "undecided"


@lru_cache(maxsize=256)
def parse_settings(text: str) -> P695Settings:
    """One value of the cube's `p695_settings`; the defaults where the study had no [p695]."""
    if not text:
        return P695Settings()
    settings = P695Settings.model_validate_json(text)
    if "anchor" in settings.model_fields_set:
        return settings
    # Release 1 had no such key, and its results keep the margins that they were stored with.
    return settings.model_copy(update={"anchor": "code-period"})


def case_setting(cube: xr.Dataset, read: Callable[[P695Settings], Any]) -> xr.DataArray:
    """One setting for every case, since `[p695]` may be swept like any table."""
    texts = per_case(cube, cube["p695_settings"])
    distinct, index = np.unique(texts.values.astype(str), return_inverse=True)
    values = np.array([read(parse_settings(str(text))) for text in distinct])
    return texts.copy(data=values[index].reshape(texts.shape))


def stated_dispersion(cube: xr.Dataset) -> xr.DataArray:
    """What stands in place of the modelling rating; NaN where the rating holds."""
    asked = case_setting(cube, lambda s: str(s.modelling_dispersion or "nan"))
    given = asked.where(asked != SAMPLES, "nan").astype(float)
    return per_case(cube, where(asked == SAMPLES, cube.get("modelling_dispersion", np.nan), given))


def shape_and_uncertainty(
    cube: xr.Dataset, ductility: xr.DataArray, period: str = "anchor_period"
) -> tuple[xr.DataArray, xr.DataArray]:
    """The SSF and beta_TOT of every case at the given ductility.

    The SSF corrects for the shape of the records' spectra around the period of their intensity.
    """
    keys = [
        per_case(cube, cube[name]).values.astype(str)
        for name in ("p695_settings", "sdc", "record_set")
    ]
    ductility = per_case(cube, ductility)
    periods = per_case(cube, cube[period]).values
    shape, beta = np.full(ductility.shape, np.nan), np.full(ductility.shape, np.nan)
    for text, sdc, kind in set(zip(*(key.ravel().tolist() for key in keys), strict=True)):
        alike = (keys[0] == text) & (keys[1] == sdc) & (keys[2] == kind)
        settings, mu = parse_settings(text), ductility.values[alike]
        record_set = kind if settings.spectral_shape == "auto" else settings.spectral_shape
        if record_set in ("far-field", "near-field"):
            target = sdc or settings.eurocode_epsilon
            shape[alike] = p695.spectral_shape_factor(periods[alike], mu, target, record_set)
        elif record_set:
            shape[alike] = 1.0
        modelling = p695.dispersion_of(settings.modelling)
        if settings.modelling_dispersion:
            stated = stated_dispersion(cube).values[alike]
            modelling = np.where(np.isnan(stated), modelling, stated)
        beta[alike] = p695.total_uncertainty(
            settings.design_requirements, settings.test_data, modelling, mu
        )
    return ductility.copy(data=shape), ductility.copy(data=beta)


def modal(cube: xr.Dataset, name: str, missing: Any = np.nan) -> xr.DataArray:
    """A measure of the first-mode pushover, which is the one P695 uses."""
    if name in cube and "pattern" in cube.dims and "modal" in cube["pattern"].values:
        values = cube[name]
        return per_case(
            cube, values.sel(pattern="modal", drop=True) if "pattern" in values.dims else values
        )
    return per_case(cube, xr.DataArray(missing))


def credited_ductility(cube: xr.Dataset) -> xr.DataArray:
    """mu_T. A frame that fails under gravity has no curve, and earns no credit."""
    return where(cube.get("fails_under_gravity", False), 1.0, modal(cube, "ductility"))


def highest_ductility(cube: xr.Dataset) -> xr.DataArray:
    """The most that a pushover which ended early could have given, as far as it matters."""
    ductility = credited_ductility(cube)
    ended_early = modal(cube, "ductility_is_lower_bound", False)
    return where(ended_early, np.maximum(ductility, p695.FULL_DUCTILITY), ductility)


class Evidence(NamedTuple):
    """The range of ACMR and of beta_TOT over which a verdict must hold."""

    least_acmr: xr.DataArray
    most_acmr: xr.DataArray
    least_beta: xr.DataArray
    most_beta: xr.DataArray


def evidence(cube: xr.Dataset, event: Event = COLLAPSE) -> Evidence:
    """A resolved S_CT stands for itself, any other for its bounds; so does the ductility."""
    most_shape, most_beta = shape_and_uncertainty(cube, highest_ductility(cube))
    resolved = cube[f"{event.median}_is_resolved"]
    return Evidence(
        where(resolved, cube[event.acmr], cube[f"{event.acmr}_lower"]),
        where(resolved, cube[event.cmr] * most_shape, cube[f"{event.acmr}_upper"]),
        cube["beta_total"],
        most_beta,
    )


def decide(least: Any, most: Any, least_needed: Any, most_needed: Any) -> Any:
    """Pass or fail if that holds over both ranges. NaN anywhere leaves it undecided."""
    return where(least >= most_needed, PASS, where(most < least_needed, FAIL, UNDECIDED))
