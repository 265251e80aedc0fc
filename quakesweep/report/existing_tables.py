"""An existing frame's own tables: its limit states, its critical members and its supports."""

from collections.abc import Sequence
from itertools import zip_longest

from quakesweep.codes.en1998_3 import LIMIT_STATES
from quakesweep.design.summary import ExistingSummary, Performance, governing
from quakesweep.report.text_table import TextTable, text_table


def existing_tables(existing: ExistingSummary) -> list[TextTable]:
    return [_limit_states(existing), _critical(existing), _supports(existing)]


def _limit_states(existing: ExistingSummary) -> TextTable:
    rows = [
        [name.replace("-", " "), *_worst(existing.before, state), *_worst(existing.after, state)]
        for state, name in enumerate(LIMIT_STATES)
    ]
    headers = ["Limit state", "Bare", "First to reach it", "Retrofitted", "First to reach it"]
    return text_table("N2: capacity over demand", headers, rows)


def _worst(performances: Sequence[Performance], state: int) -> tuple[str, str]:
    found = governing(performances, state) if performances else None
    return (f"{found.ratios[state]:.2f}", found.critical[state]) if found else ("", "")


def _critical(existing: ExistingSummary) -> TextTable:
    before, after = (
        [(name, f"{demand:.2f}") for name, demand in side.items()]
        for side in (existing.critical_before, existing.critical_after)
    )
    rows = [[*bare, *later] for bare, later in zip_longest(before, after, fillvalue=("", ""))]
    headers = ["Bare", "Demand", "Retrofitted", "Demand"]
    return text_table("Critical members: demand over capacity at the target", headers, rows)


def _supports(existing: ExistingSummary) -> TextTable:
    rows = [
        [
            support.name,
            *(f"{force:.0f}" for force in (support.gravity, support.compression, support.tension)),
            "" if support.utilisation is None else f"{support.utilisation:.2f}",
        ]
        for support in existing.supports
    ]
    headers = ["Support", "Gravity (kN)", "Compression (kN)", "Tension (kN)", "Utilisation"]
    return text_table("What the added system puts into columns and footings", headers, rows)
