"""Risk-based acceptance: every archetype's frequency against its target, at every site."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep import files
from quakesweep.assessment import acceptance, claims, grouping
from quakesweep.assessment._arrays import Array, per_case
from quakesweep.assessment.bootstrap import Resamples
from quakesweep.assessment.case_fragility import caution
from quakesweep.assessment.fragility import Fragility, fit_censored
from quakesweep.assessment.hazard import (
    HazardCurve,
    annual_rate,
    in_closed_form,
    integrate,
    shift_to_confidence,
)
from quakesweep.assessment.hazard_files import read_hazard
from quakesweep.assessment.intensity import with_intensity
from quakesweep.assessment.likelihood import maximise_likelihood
from quakesweep.assessment.limit_states import capacities
from quakesweep.assessment.settings import RiskSettings
from quakesweep.errors import AssessmentError, InputError

_TARGET_YEARS = 50


@dataclass(frozen=True, eq=False)
class RiskCheck:
    """One archetype at one site and one limit state."""

    archetype: str
    limit_state: str
    hazard: HazardCurve
    settings: RiskSettings
    lower: Array
    upper: Array
    """[record]: bounds on its capacity in the hazard's measure; NaN for a non-member."""
    ida_mode: str
    unpaired: int
    """How many records lack the second component that the hazard's geometric mean needs."""
    standing: claims.Standing

    @property
    def target(self) -> float:
        is_collapse = self.limit_state == "collapse"
        chance = self.settings.collapse_target if is_collapse else self.settings.life_safety_target
        return float(annual_rate(chance, _TARGET_YEARS))

    @property
    def _shift(self) -> float:
        return shift_to_confidence(self.settings.confidence, self.settings.uncertainty)

    def row(self) -> dict[str, Any]:
        row = {
            "archetype": self.archetype,
            "site": self.hazard.name,
            "limit_state": self.limit_state,
            "measure": self.hazard.measure,
            **dict.fromkeys(("median", "beta", "frequency", "closed_form"), np.nan),
            "target": self.target,
            "margin": np.nan,
            "verdict": acceptance.UNDECIDED,
            "caveats": self.standing.caveats(),
            "component": self.hazard.component,
        }
        member = ~np.isnan(self.lower)
        if not member.any():
            cure = ", or neither device limits nor a life_safety_drift"
            lacks = "" if self.limit_state == "collapse" else cure
            return row | {"message": f"The case has no finished IDA{lacks}."}
        if not self.upper[member].any():
            message = "The frame fails under gravity alone."
            return row | {"margin": 0.0, "verdict": acceptance.FAIL, "message": message}
        try:
            fit = fit_censored(self.lower[member], self.upper[member])
        except AssessmentError as error:
            return row | {"message": str(error)}
        estimate, least, most = integrate(self.hazard, fit.median * self._shift, fit.beta)
        message = f"The hazard curve is short: the frequency lies from {least:.2g} to {most:.2g}."
        unpaired = (
            f"{self.unpaired} of {member.sum()} records have no pair that was scaled as one, so "
            "their own intensity stands for the geometric mean: the frequency may be 20 % low."
        )
        notes = message * bool(most > 1.1 * least), caution(self.ida_mode)
        return row | {
            "median": fit.median,
            "beta": fit.beta,
            "frequency": float(estimate),
            "closed_form": self._closed_form(fit),
            "margin": float(self.target / estimate),
            "verdict": acceptance.decide(self.target, self.target, least, most).item(),
            "message": " ".join(filter(None, (*notes, unpaired * bool(self.unpaired)))),
        }

    def _closed_form(self, fit: Fragility) -> float:
        try:
            return in_closed_form(self.hazard, fit.median * self._shift, fit.beta)
        except AssessmentError:
            return np.nan

    def resampled_margins(self, draws: Resamples) -> tuple[Array, Array]:
        """[resample]: the least and the most that the margin may be."""
        member = ~np.isnan(self.lower)
        if member.any() and not self.upper[member].any():
            return np.zeros(len(draws.counts)), np.zeros(len(draws.counts))
        median, beta = maximise_likelihood(
            self.lower[member], self.upper[member], draws.counts[:, member]
        )
        _, least, most = integrate(self.hazard, median * self._shift, beta)
        with np.errstate(divide="ignore"):
            lowest, highest = self.target / most, self.target / least
        return np.where(np.isnan(median), 0.0, lowest), np.where(np.isnan(median), np.inf, highest)


def read_hazards(settings: RiskSettings, folder: str | os.PathLike[str] = ".") -> list[HazardCurve]:
    """The curves that `settings` names, each in a measure that records can be converted to."""
    options, curves = settings.model_dump(include={"values", "years", "site", "component"}), []
    for name in dict.fromkeys(settings.hazard):
        curve = read_hazard(files.resolve(name, folder), settings.measure, **options)
        if curve.measure == "AvgSA":
            raise InputError(
                f"{name} does not state the periods of its AvgSA. Give those of the hazard "
                'analysis as `measure`, as in "AvgSA(0.1:1.0:0.1)".'
            )
        curves.append(replace(curve, name=name))
    return curves


def risk_checks(
    cube: xr.Dataset, hazards: Sequence[HazardCurve], settings: RiskSettings
) -> Iterator[RiskCheck]:
    """The cube is converted to each curve's own intensity measure and component."""
    if "component" in settings.model_fields_set:
        hazards = [replace(hazard, component=settings.component) for hazard in hazards]
    names, modes = grouping.case_labels(cube), per_case(cube, cube["ida_mode"]).values.ravel()
    converted = {
        (measure, component): with_intensity(cube, measure, component=component)
        for measure, component in {(hazard.measure, hazard.component) for hazard in hazards}
    }
    for hazard in hazards:
        own = converted[hazard.measure, hazard.component]
        alone = ~own["has_pair"] & own["collapse_intensity_lower"].notnull()
        unpaired = per_case(own, alone.sum("record")).values.ravel()
        unpaired = unpaired * (hazard.component == "geometric-mean")
        standings = claims.risk_standings(own)
        for state in settings.limit_states:
            if state == "collapse":
                found = capacities(own)
            else:
                drift = settings.life_safety_drift
                found = capacities(own, drift=drift, device="significant-damage")
            lower, upper = (found[end].values.reshape(len(names), -1) for end in ("lower", "upper"))
            for case, name in enumerate(names):
                facts = lower[case], upper[case], modes[case], int(unpaired[case]), standings[case]
                yield RiskCheck(name, state, hazard, settings, *facts)


def assess_risk(
    cube: xr.Dataset, hazards: Sequence[HazardCurve], settings: RiskSettings | None = None
) -> pd.DataFrame:
    """One row for each case, site and limit state. `margin` is the target over the frequency."""
    rows = []
    for check in risk_checks(cube, hazards, settings or RiskSettings()):
        row = check.row()
        rows.append(
            row | {"message": " ".join([row["message"], *check.standing.sentences]).strip()}
        )
    return pd.DataFrame(rows)
