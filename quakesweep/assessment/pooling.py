"""One row for an archetype that has many samples: it is judged by their median."""

from typing import Any

import numpy as np
import pandas as pd

from quakesweep.assessment import acceptance, claims


def pooled(cases: pd.DataFrame, samples: dict[str, list[int]]) -> pd.DataFrame:
    """From the table of `groups.cases`. `case` becomes the place of the median sample."""
    if len(samples) == len(cases):
        return cases
    return pd.DataFrame([_pooled(name, cases.iloc[rows]) for name, rows in samples.items()])


def _pooled(name: str, samples: pd.DataFrame) -> dict[str, Any]:
    ranked = samples.sort_values("least_acmr", kind="stable").dropna(subset="least_acmr")
    row = dict(ranked.iloc[(len(ranked) - 1) // 2] if len(ranked) else samples.iloc[0])
    for column, values in samples.select_dtypes("float").items():
        row[column] = values.median() if values.notna().any() else np.nan
    row |= dict(samples.select_dtypes("bool").any())
    for acmr, verdict in (("acmr", "verdict"), ("acmr_first_failure", "verdict_first_failure")):
        # A sample without a margin may lie on either side of the median.
        least, most = samples[f"least_{acmr}"].fillna(0.0), samples[f"most_{acmr}"].fillna(np.inf)
        low, high = (samples[acmr].fillna(bound).median() for bound in (least, most))
        row[acmr] = low if low == high else np.nan
        row |= {f"least_{acmr}": least.median(), f"most_{acmr}": most.median()}
        row[f"{acmr}_lower"] = samples[f"{acmr}_lower"].fillna(0.0).median()
        row[f"{acmr}_upper"] = samples[f"{acmr}_upper"].fillna(np.inf).median()
        needed = row["acceptable_acmr"], row["most_acceptable_acmr"]
        ruled = acceptance.decide(np.array(least.median()), most.median(), *needed).item()
        row[verdict] = ruled if any(samples[verdict]) else ""
    standing = claims.together(samples["standing"])
    caveats = standing.caveats(row["verdict"], row["verdict_first_failure"])
    row["message"] = f"These are the medians of {len(samples)} samples. {row['message']}".strip()
    return row | {"archetype": name, "standing": standing, "caveats": caveats}
