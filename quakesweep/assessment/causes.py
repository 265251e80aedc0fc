"""What broke first and what ended the run, for each record's collapse."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
import xarray as xr

from quakesweep.assessment import brackets
from quakesweep.assessment._arrays import described, per_case, where

DRIFT = "drift"
CAUSES = {
    "collapse_cause": "kind of component that broke first in the lowest collapse, or drift",
    "collapse_ending": "what ended the lowest collapse: drift or a kind of component",
    "collapse_first_failure": "the component that broke first in the lowest collapse",
    "first_failure_component": "the component that broke first in the lowest run with a failure",
    "first_failure_kind": "the kind of that component; drift for a collapse with nothing broken",
}


def causes(cube: xr.Dataset) -> xr.Dataset:
    """By record. Empty where it caused no such event, or the runs do not say."""
    collapse, failure = brackets.COLLAPSE, brackets.FIRST_FAILURE
    ending = of_lowest_run(cube, "run_ending", collapse)
    broke = of_lowest_run(cube, "run_first_failure_kind", collapse)
    first = of_lowest_run(cube, "run_first_failure_kind", failure)
    found = {
        "collapse_cause": where(broke != "", broke, ending),
        "collapse_ending": ending,
        "collapse_first_failure": of_lowest_run(cube, "run_first_failure", collapse),
        "first_failure_component": of_lowest_run(cube, "run_first_failure", failure),
        "first_failure_kind": where(first != "", first, of_lowest_run(cube, "run_ending", failure)),
    }
    return xr.Dataset({n: described(v.astype(object), "1", CAUSES[n]) for n, v in found.items()})


def of_lowest_run(cube: xr.Dataset, name: str, event: brackets.Event) -> xr.DataArray:
    """[case..., record]: a text of the lowest run that reached the event."""
    runs = brackets.classify(cube, event)
    scales = where(runs.reached, cube["scale_factor"], np.inf)
    is_known = (scales.min("run") < np.inf) & (cube["case_status"] == "done") & runs.is_told
    if name not in cube:
        return per_case(cube, where(is_known, "", ""))
    lowest = cube[name].isel(run=scales.argmin("run")).drop_vars("run", errors="ignore")
    return per_case(cube, where(is_known, lowest, ""))


def tally(texts: Iterable[str]) -> str:
    """As "brace 5/6, drift 1/6": each text's count among those that are not empty."""
    counts = Counter(filter(None, texts))
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return ", ".join(f"{text} {count}/{counts.total()}" for text, count in ranked)


def tallies(cube: xr.Dataset, name: str) -> list[str]:
    """The tally over the records, for each case."""
    rows = per_case(cube, cube[name]).values.reshape(cube["case_status"].size, -1)
    return list(map(tally, rows))
