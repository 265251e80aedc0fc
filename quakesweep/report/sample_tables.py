"""The distribution of the margin over the samples of `[sweep.sample]`, as text."""

import math
from typing import NamedTuple

import xarray as xr

from quakesweep.assessment import grouping, samples
from quakesweep.assessment.tables import sentences
from quakesweep.report.text_table import TextTable, number, text_table

_CHANCE = 0.05


class SampleSummary(NamedTuple):
    tables: list[TextTable]
    cautions: list[str]


def has_samples(cube: xr.Dataset) -> bool:
    return "acmr" in cube and bool(grouping.sampled_names(cube))


def summarise_samples(cube: xr.Dataset) -> SampleSummary:
    if not has_samples(cube):
        return SampleSummary([], [])
    margins, correlations = samples.sample_table(cube), samples.correlation_table(cube)
    headers = ["Archetype", "Samples", "Least", "16 %", "Median", "84 %", "Most", "Dispersion"]
    headers += [f"{samples.CONFIDENCE:.0%} interval".replace("%", " %"), "Samples that pass"]
    rows = [
        [
            row.archetype,
            str(row.samples),
            *map(number, (row.acmr_least, row.acmr_16, row.acmr_median, row.acmr_84)),
            *map(number, (row.acmr_most, row.dispersion)),
            " to ".join(filter(None, map(number, (row.dispersion_low, row.dispersion_high)))),
            "" if math.isnan(row.share_passing) else f"{row.share_passing:.0%}",
        ]
        for row in margins.itertuples()
    ]
    ranks = [
        [
            row.archetype * (len(margins) > 1),
            row.key,
            number(row.correlation),
            f"{'May be chance.' * (row.p_value > _CHANCE)} {row.message}".strip(),
        ]
        for row in correlations.itertuples()
    ]
    names = ["Archetype", "Key", "Correlation", "Remark"]
    tables = [
        text_table("The ACMR over the samples, and the modelling dispersion", headers, rows),
        text_table("Rank correlation of each sampled key with the ACMR", names, ranks),
    ]
    cautions = [part for message in margins["message"] for part in sentences(message)]
    return SampleSummary(tables, list(dict.fromkeys(cautions)))
