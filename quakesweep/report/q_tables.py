"""The tables of a search for q, as the terminal shows them."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from quakesweep.workflows.qfactor import Finding

_MOST_TESTS = 6
_GROUP = "group: "


class Titled(NamedTuple):
    title: str
    cells: pd.DataFrame


def q_tables(finding: Finding) -> Iterator[Titled]:
    if not finding.trials:
        return
    trials, tests = finding.table(), finding.margins().columns
    if len(tests) > _MOST_TESTS:
        # Too many for a screen: qfactor-trials.csv has them all.
        least = {
            "least margin": [trial.margin for trial in finding.trials.values()],
            "of": [trial.governing.removeprefix(_GROUP) for trial in finding.trials.values()],
        }
        rest = trials.drop(columns=[*tests, "q", "causes"])
        trials = pd.concat([trials[["q"]], pd.DataFrame(least), rest], axis=1)
    yield Titled("Margins: provided over required.", trials)

    frames = finding.tested
    if len(frames) > 1:
        q = frames["q"].iloc[0]
        trial = finding.trials[q]
        columns = {
            "archetype": frames["archetype"],
            "q really tested": frames["q_tested"],
            "governed by": frames["governed_by"],
            "changed by q": frames["changed_by_q"].map({True: "yes", False: "never"}),
            "margin": frames["archetype"].map(trial.margins),
            "at first failure": frames["archetype"].map(trial.first_failure_margins),
        }
        yield Titled(f"The frames at q = {q:g}.", pd.DataFrame(columns).dropna(axis=1, how="all"))
