"""Seeded bootstrap intervals. The two components of a recording are drawn together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.special import ndtr, stdtrit

from quakesweep.assessment import acceptance, brackets, grouping
from quakesweep.assessment._arrays import (
    Array,
    described,
    per_case,
    require_runs,
    unit_margin_intensity,
    where,
)
from quakesweep.assessment.margins import up_to_date
from quakesweep.assessment.settings import BootstrapSettings
from quakesweep.errors import AssessmentError

FEWEST_PAIRS = 5


class Interval(NamedTuple):
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Resamples:
    """Record sets drawn with replacement."""

    counts: Array
    """[resample, record]: how often the record was drawn."""
    pairs: int
    confidence: float

    @property
    def width(self) -> float:
        """The interval's half-width in standard deviations of the resampled statistic.

        Student's t, and n / (n - 1) on the variance: a plain bootstrap of 22 pairs is too narrow.
        """
        student = stdtrit(self.pairs - 1, (1 + self.confidence) / 2)
        return float(student * np.sqrt(self.pairs / (self.pairs - 1)))

    @property
    def tail(self) -> float:
        """The share of resamples that lies beyond each end of a percentile interval."""
        return float(ndtr(-self.width))

    def counted_medians(self, values: Array) -> Array:
        """[resample]: the counted median of one value per record. NaN marks a non-member."""
        order = np.argsort(values)
        running = (self.counts[:, order] * ~np.isnan(values[order])).cumsum(axis=1)
        medians: Array = values[order][(2 * running >= running[:, -1:]).argmax(axis=1)]
        return medians

    def interval(self, lowest: Array, highest: Array) -> Interval:
        """From the bounds that each resample puts on a statistic."""
        return Interval(
            float(brackets.counted_fractile(lowest, self.tail)),
            -float(brackets.counted_fractile(-highest, self.tail)),
        )


def resample(pairs: Sequence[str], settings: BootstrapSettings | None = None) -> Resamples:
    """Draw recordings, given each record's pair. A record with an empty label stands alone."""
    settings = settings or BootstrapSettings()
    numbers: dict[str | int, int] = {}
    recording = [numbers.setdefault(pair or i, len(numbers)) for i, pair in enumerate(pairs)]
    size = len(numbers)
    if size < FEWEST_PAIRS:
        raise AssessmentError(
            f"Too few records for an interval: {size} independent recording(s), where "
            f"{FEWEST_PAIRS} is the least."
        )
    generator = np.random.default_rng(settings.seed)
    draws = generator.multinomial(size, np.full(size, 1 / size), settings.resamples)
    return Resamples(draws[:, recording].astype(float), size, settings.confidence)


def capacity_ranges(
    cube: xr.Dataset, event: brackets.Event = brackets.COLLAPSE
) -> tuple[xr.DataArray, xr.DataArray]:
    """Each record's capacity as a set intensity: its middle if well bracketed, else its bounds."""
    runs = brackets.classify(cube, event)
    lower, upper = brackets.event_bracket(cube, brackets.set_levels(cube), runs)
    narrow = upper <= lower * (1 + acceptance.case_setting(cube, lambda s: s.widest_bracket))
    middle = brackets.middle(lower, upper)
    return (
        per_case(cube, where(narrow, middle, lower)),
        per_case(cube, where(narrow, middle, upper)),
    )


def resampled_acmr(
    cube: xr.Dataset, draws: Resamples, event: brackets.Event = brackets.COLLAPSE
) -> Array:
    """[2, archetype, resample]: bounds on the ACMR of each, all under the same record sets."""
    most_shape, _ = acceptance.shape_and_uncertainty(cube, acceptance.highest_ductility(cube))
    bounds = []
    for capacity, shape in zip(
        capacity_ranges(cube, event), (cube["ssf"], most_shape), strict=True
    ):
        ratios = per_case(cube, capacity * shape / unit_margin_intensity(cube)).values
        bounds.append([draws.counted_medians(row) for row in ratios.reshape(-1, ratios.shape[-1])])
    by_case, samples = np.array(bounds), grouping.samples_of(cube).values()
    return np.stack([np.median(by_case[:, cases], axis=1) for cases in samples], axis=1)


def margin_intervals(cube: xr.Dataset, settings: BootstrapSettings | None = None) -> xr.Dataset:
    """Intervals on `s_ct`, `cmr` and `acmr` of every case, along a dimension `end`.

    Their twins at first failure have them too. Coarse brackets widen them, up to 0 or infinity.
    They are NaN for a case without an IDA.
    """
    require_runs(cube)
    cube = up_to_date(cube)
    collapse, failure = (_intervals(cube, event, settings) for event in brackets.EVENTS)
    return xr.Dataset(collapse | failure)


def _intervals(
    cube: xr.Dataset, event: brackets.Event, settings: BootstrapSettings | None
) -> dict[str, xr.DataArray]:
    lowest, highest = capacity_ranges(cube, event)
    pairs = cube["pair"].broadcast_like(lowest).transpose(*lowest.dims).values
    ends = np.full((*lowest.shape[:-1], 2), np.nan)
    drawn: dict[tuple[str, ...], Resamples] = {}
    for case in np.ndindex(lowest.shape[:-1]):
        member = ~np.isnan(lowest.values[case])
        if member.any():
            labels = tuple(pairs[case][member])
            if labels not in drawn:
                drawn[labels] = resample(labels, settings)
            draws = drawn[labels]
            ends[case] = draws.interval(
                *(draws.counted_medians(side.values[case][member]) for side in (lowest, highest))
            )
    template = cube["s_ct"].expand_dims(end=["low", "high"], axis=-1)
    s_ct = per_case(cube, template).copy(data=ends)
    most_shape, _ = acceptance.shape_and_uncertainty(cube, acceptance.highest_ductility(cube))
    cmr = s_ct / unit_margin_intensity(cube)
    acmr = cmr * where(s_ct["end"] == "low", cube["ssf"], most_shape)
    return {
        event.median: described(s_ct, "g", f"interval on the median intensity at {event.name}"),
        event.cmr: described(cmr, "1", f"interval on the CMR at {event.name}"),
        event.acmr: described(acmr, "1", f"interval on the ACMR at {event.name}"),
    }
