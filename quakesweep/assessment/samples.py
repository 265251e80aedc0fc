"""What the samples of `[sweep.sample]` say of each archetype: they are its uncertainty."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import grouping
from quakesweep.assessment._arrays import Array, described, require_runs
from quakesweep.assessment.acceptance import PASS
from quakesweep.assessment.case_inputs import by_case, flat
from quakesweep.errors import AssessmentError

FEWEST_SAMPLES = 5
"""For a dispersion that replaces a rating."""
ENOUGH_SAMPLES = 20
CONFIDENCE = 0.90


def modelling_dispersion(cube: xr.Dataset) -> xr.Dataset:
    """NaN unless every sample has a margin: those that lack one are often the extreme ones."""
    if not grouping.sampled_names(cube) and "modelling_dispersion" not in cube:
        return xr.Dataset()
    acmr = np.array(flat(cube, cube["acmr"]))
    found = np.full(len(acmr), np.nan)
    for members in grouping.samples_of(cube).values():
        if len(members) >= FEWEST_SAMPLES and (acmr[members] > 0).all():
            found[members] = _dispersion(acmr[members])
    name = "standard deviation of ln(ACMR) over the samples of the archetype"
    values = described(by_case(cube, found.tolist(), float), "1", name)
    return xr.Dataset({"modelling_dispersion": values})


def sample_table(cube: xr.Dataset) -> pd.DataFrame:
    """A row for each archetype: the distribution of its ACMR over the samples.

    `dispersion` is the standard deviation of ln(ACMR), between the ends of its 90 % interval.
    """
    from scipy.stats import chi2

    verdicts, rows = np.array(flat(cube, cube["verdict"])), []
    for name, members, acmr in _margins(cube):
        known, row = acmr[~np.isnan(acmr)], {"archetype": name, "samples": len(members)}
        for label, share in (("least", 0), ("16", 16), ("median", 50), ("84", 84), ("most", 100)):
            row[f"acmr_{label}"] = np.percentile(known, share) if len(known) else np.nan
        standing = known[known > 0]
        beta, freedom = _dispersion(standing), max(len(standing) - 1, 1)
        tails = chi2.ppf([(1 + CONFIDENCE) / 2, (1 - CONFIDENCE) / 2], freedom)
        low, high = beta * np.sqrt(freedom / tails)
        row |= {"dispersion": beta, "dispersion_low": low, "dispersion_high": high}
        row["share_passing"] = np.mean(verdicts[members] == PASS) if any(verdicts) else np.nan
        rows.append(row | {"message": _cautions(len(members), len(standing))})
    return pd.DataFrame(rows)


def correlation_table(cube: xr.Dataset) -> pd.DataFrame:
    """Spearman's rank correlation of each sampled key with the ACMR, the strongest first.

    `p_value` is the chance of so strong a correlation if the key had no effect.
    """
    from scipy.stats import spearmanr

    rows = []
    for archetype, members, acmr in _margins(cube):
        known, own = ~np.isnan(acmr), []
        for name in grouping.sampled_names(cube):
            values = np.array(flat(cube, cube[name]))[members][known]
            levels, ranks = np.unique(values, return_inverse=True)
            correlation, chance, message = np.nan, np.nan, ""
            if values.dtype.kind not in "iufb" and len(levels) > 2:
                message = "More than two names have no order to correlate."
            elif len(values) < 3 or len(levels) < 2 or np.ptp(acmr[known]) == 0:
                message = "The samples that have a margin are too few, or all alike."
            else:
                correlation, chance = spearmanr(ranks, acmr[known])
                if values.dtype.kind not in "iufb":
                    message = f"Positive if '{levels[1]}' gives the higher margin."
            own.append((archetype, cube[name].attrs["long_name"], correlation, chance, message))
        rows += sorted(own, key=lambda row: -np.nan_to_num(abs(row[2])))
    return pd.DataFrame(rows, columns=["archetype", "key", "correlation", "p_value", "message"])


def _margins(cube: xr.Dataset) -> Iterator[tuple[str, list[int], Array]]:
    require_runs(cube)
    if not grouping.sampled_names(cube):
        raise AssessmentError("These results hold no samples. Add [sweep.sample] to the study.")
    acmr = np.array(flat(cube, cube["acmr"]))
    return ((name, members, acmr[members]) for name, members in grouping.samples_of(cube).items())


def _dispersion(margins: Array) -> float:
    return float(np.std(np.log(margins), ddof=1)) if len(margins) > 1 else np.nan


def _cautions(count: int, used: int) -> str:
    left_out = (
        f"{count - used} of {count} samples have no margin above 0, so the dispersion of the rest "
        "may be too small."
    )
    few = f"With under {ENOUGH_SAMPLES} samples the dispersion and the correlations are rough."
    return " ".join([left_out] * (used < count) + [few] * (used < ENOUGH_SAMPLES))
