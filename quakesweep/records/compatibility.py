"""Whether a suite suits a spectrum, by EN 1998-1:2004, 3.2.3.1.2(4) and 3.2.3.1.3.

The rules are recalled, not checked against the standard's text.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakesweep.errors import InputError
from quakesweep.records.record import Array, Record
from quakesweep.records.spectra import response_spectrum
from quakesweep.records.targets import Target
from quakesweep.units import G

FEWEST = 3
FEWEST_FOR_A_MEAN = 7  # 4.3.3.4.3(3); with fewer, the worst response governs
LOWER_BOUND = 0.90
SPACING = 0.01
"""Between the periods checked, relative."""


class Rule(NamedTuple):
    text: str
    found: float
    required: float

    @property
    def passed(self) -> bool:
        return self.found >= self.required


def code_range(period: float) -> tuple[float, float]:
    """The periods that count for a building whose first is `period`."""
    return 0.2 * period, 2 * period


def period_grid(target: Target, span: tuple[float, float], spacing: float = SPACING) -> Array:
    low, high = span
    if not 0 < low < high < math.inf:
        raise InputError(
            f"A range of periods must rise from above zero, not {low:g} to {high:g} s."
        )
    if low < target.shortest * 0.999 or high > target.longest * 1.001:
        raise InputError(
            f"{target.name} runs from {target.shortest:g} to {target.longest:g} s, but is needed "
            f"from {low:.3g} to {high:.3g} s. Extend it, or narrow the range."
        )
    return np.geomspace(low, high, 1 + math.ceil(math.log(high / low) / spacing))


@dataclass(frozen=True, eq=False)
class Compatibility:
    target: Target
    periods: Array
    ratios: Array
    """The arithmetic mean of the records' spectra over the target."""
    mean_pga: float
    count: int
    lower_bound: float = LOWER_BOUND

    @property
    def span(self) -> tuple[float, float]:
        return float(self.periods[0]), float(self.periods[-1])

    @property
    def rules(self) -> tuple[Rule, ...]:
        """A target that does not start at zero period sets no rule for the peak."""
        low, high = self.span
        least = f"least mean spectrum over target, {low:.3g} to {high:.3g} s"
        pga = self.target.pga
        return (
            Rule("number of records", self.count, FEWEST),
            *(
                [Rule("mean peak ground acceleration (g)", self.mean_pga / G, pga / G)]
                if pga
                else []
            ),
            Rule(least, float(self.ratios.min()), self.lower_bound),
        )

    @property
    def passed(self) -> bool:
        return all(rule.passed for rule in self.rules)

    def summary(self) -> str:
        low, high = self.span
        failed = [
            f"{r.text} is {r.found:.3g}, below {r.required:.3g}" for r in self.rules if not r.passed
        ]
        verdict = f"fails EN 1998-1:2004: {'; '.join(failed)}" if failed else "meets EN 1998-1:2004"
        few = " With fewer than 7 records, design for the worst response, not the mean."
        return (
            f"From {low:.3g} to {high:.3g} s the records' mean spectrum is {self.ratios.min():.2f} "
            f"to {self.ratios.max():.2f} times {self.target.name}, and the suite {verdict}."
            + (few if self.count < FEWEST_FOR_A_MEAN else "")
        )


def check_compatibility(
    records: Sequence[Record],
    target: Target,
    span: tuple[float, float],
    lower_bound: float = LOWER_BOUND,
) -> Compatibility:
    """Check `records` as they are, over a range of periods such as `code_range` gives."""
    periods = period_grid(target, span)
    mean = np.mean([response_spectrum(record, periods) for record in records], axis=0)
    pga = float(np.mean([record.pga for record in records]))
    return Compatibility(target, periods, mean / target.at(periods), pga, len(records), lower_bound)
