"""What moving each value showed, ranked."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import pandas as pd

from quakesweep.study_file.naming import as_text
from quakesweep.workflows.sensitivity.moves import Move
from quakesweep.workflows.sensitivity.probes import Basis

LEADING = 3


@dataclass(frozen=True)
class Tried:
    """One key at one value, in one case."""

    key: str
    case: str
    value: Any
    acmr: float = math.nan
    margin: float = math.nan
    """The ACMR over the acceptable one, or the same of the group's mean if that is less."""
    basis: str = ""
    changes_verdict: bool = False
    """Other than by taking the margin across 1."""
    remark: str = ""


@dataclass(frozen=True)
class Effect:
    """One key over its range, in the case that it moves most."""

    key: str
    effect: float
    """The highest ACMR over the lowest, less 1. NaN if no other value gave a margin."""
    changes_verdict: bool
    case: str
    origin: str
    value: Any
    value_at_lowest: Any
    value_at_highest: Any
    acmr: float
    acmr_lowest: float
    acmr_highest: float
    margin: float
    margin_lowest: float
    margin_highest: float
    values_tried: Sequence[Any]
    range_from: str
    basis: str
    remark: str


def effect_of(move: Move, own: Tried, others: Sequence[Tried]) -> Effect:
    """`own` is the case as the study has it."""
    known = [own, *(one for one in others if one.acmr >= 0)]
    # The last digits are those of rounded scales. Among equals, the study's own value stands.
    lowest, highest = (
        end(known, key=lambda one: round(one.acmr / own.acmr, 4)) for end in (min, max)
    )
    effect = round(float(highest.acmr / lowest.acmr) - 1, 3) if lowest.acmr else math.inf
    remarks = [move.remark, *(f"At {shown(o.value)}: {o.remark}" for o in others if o.remark)]
    margins = [one.margin for one in known]
    return Effect(
        key=move.key,
        effect=effect if len(known) > 1 else math.nan,
        changes_verdict=min(margins) < 1 <= max(margins) or any(o.changes_verdict for o in others),
        case=own.case,
        origin=move.origin,
        value=move.value,
        value_at_lowest=lowest.value,
        value_at_highest=highest.value,
        acmr=own.acmr,
        acmr_lowest=lowest.acmr,
        acmr_highest=highest.acmr,
        margin=own.margin,
        margin_lowest=min(margins),
        margin_highest=max(margins),
        values_tried=list(move.others),
        range_from=move.range_from,
        basis=next((basis.value for basis in Basis if any(o.basis == basis for o in others)), ""),
        remark=" ".join(filter(None, remarks)),
    )


def ranked(effects: Iterable[Effect]) -> list[Effect]:
    """Each key once, the largest effect first.

    Among equals, one that was more than screened comes first; then the margins decide.
    """

    def size(one: Effect) -> tuple[float, bool, float]:
        reach = round(one.margin_highest - one.margin_lowest, 3)
        is_firm = one.effect > 0 and one.basis != Basis.SCREEN
        return (-1.0 if math.isnan(one.effect) else one.effect), is_firm, reach

    best: dict[str, Effect] = {}
    for one in sorted(effects, key=size, reverse=True):
        first = best.setdefault(one.key, one)
        if one.changes_verdict and not first.changes_verdict:
            remark = f"The verdict that it changes is that of {one.case}. {first.remark}".strip()
            best[one.key] = replace(first, changes_verdict=True, remark=remark)
    return list(best.values())


@dataclass(frozen=True, repr=False)
class Ranking:
    """The assumed values of a study, the one that moves its ACMR most first."""

    effects: Sequence[Effect]
    tried: Sequence[Tried]
    cases: Sequence[str]
    q: Sequence[float]
    """With which those cases were designed."""
    study_runs: int
    """The time histories of the study itself."""
    added_runs: int
    notes: Sequence[str]
    has_failures: bool
    """The solver failed so often that a margin is missing or wide."""

    def __repr__(self) -> str:
        return f"<Ranking: {self.headline}>"

    @property
    def leading(self) -> list[Effect]:
        return [one for one in self.effects if one.effect > 0][:LEADING]

    @property
    def headline(self) -> str:
        at = f"At q = {self.q[0]:g}, the" if len(set(self.q)) == 1 else "The"
        if not self.leading:
            return f"{at} ACMR moves with none of the values that were tried."
        names = [
            f"{one.key} ({percent(one.effect)} from {shown(one.value_at_lowest)} to "
            f"{shown(one.value_at_highest)}{', by the screen alone' * (one.basis == Basis.SCREEN)})"
            for one in self.leading
        ]
        listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
        return f"{at} ACMR rests most on {listed}."

    def table(self) -> pd.DataFrame:
        """A row for each key, as in `sensitivity.csv`."""
        return _table(self.effects, Effect)

    def values(self) -> pd.DataFrame:
        """A row for each case, key and value that was tried."""
        return _table(self.tried, Tried).drop(columns="changes_verdict")


def _table(rows: Sequence[Effect] | Sequence[Tried], kind: type[Effect | Tried]) -> pd.DataFrame:
    cells = [
        {name: shown(v) if name.startswith("value") else v for name, v in asdict(row).items()}
        for row in rows
    ]
    return pd.DataFrame(cells, columns=list(kind.__dataclass_fields__))


def shown(value: Any) -> str:
    return "by rule" if value is None else as_text(value)


def percent(effect: float) -> str:
    if effect == math.inf:
        return "all of it"
    return f"+{effect:.0%}" if effect >= 0.0095 else f"+{effect:.1%}"
