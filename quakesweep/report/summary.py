"""What a cube says in a few lines: the verdict, the figures behind it, and the cautions."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import xarray as xr

from quakesweep import assessment
from quakesweep.design import DesignSummary
from quakesweep.engine import Outcome
from quakesweep.report.cases import case_labels, column, headline_value, json_list, main_pattern
from quakesweep.report.retrofits import n2_table, retrofit_table
from quakesweep.report.stripe_table import stripe_table
from quakesweep.report.text_table import TextTable, counted, number, text_table

SOLVER_FAILURES = [outcome.value for outcome in Outcome if outcome.is_solver_failure]


@dataclass(frozen=True)
class Summary:
    verdict: str
    """Of the study as a whole: pass, fail or undecided. Empty if it asked for none."""
    headline: str
    frames: TextTable
    n2: TextTable
    retrofits: TextTable
    stripes: TextTable
    margins: TextTable
    groups: TextTable
    cautions: list[str]
    has_failures: bool
    """A case is not done, or the solver failed in a run. A failed P695 test is a result."""

    @property
    def tables(self) -> list[TextTable]:
        return [self.frames, self.n2, self.retrofits, self.stripes, self.margins, self.groups]


def summarise(cube: xr.Dataset) -> Summary:
    labels = case_labels(cube)
    statuses = Counter(column(cube, cube["case_status"]))
    assessed = "verdict" in cube and any(column(cube, cube["p695_settings"]))
    groups = assessment.performance_groups(cube) if assessed else None
    verdicts = [] if groups is None else groups["verdict"].tolist()
    verdict = next((v for v in ("fail", "undecided", "pass") if v in verdicts), "")
    failures = _failures(cube, statuses)
    return Summary(
        verdict,
        _headline(cube, verdicts, statuses),
        _frames(cube, labels),
        n2_table(cube),
        retrofit_table(cube),
        stripe_table(cube),
        _margins(cube, labels),
        _groups(groups),
        [*failures, *_failed_checks(cube), *_remarks(cube, labels)],
        bool(failures),
    )


def assumed_values(cube: xr.Dataset) -> list[dict[str, Any]]:
    """The assumed and recalled defaults that any of the cases rests on."""
    texts = dict.fromkeys(column(cube, cube["assumptions"]))
    entries = (entry for text in texts for entry in json_list(text))
    return list({(entry["key"], str(entry["value"])): entry for entry in entries}.values())


def _headline(cube: xr.Dataset, groups: list[str], statuses: Counter[str]) -> str:
    if not groups:
        return f"{statuses['done']:,} of {counted(statuses.total(), 'case')} designed and analysed."
    parts = []
    archetypes = [verdict or "undecided" for verdict in column(cube, cube["verdict"])]
    for thing, verdicts in (("performance group", groups), ("archetype", archetypes)):
        text = f"{verdicts.count('pass'):,} of {counted(len(verdicts), thing)} passed"
        undecided = verdicts.count("undecided")
        parts.append(text + f" ({undecided:,} undecided)" * bool(undecided))
    return f"FEMA P695: {', and '.join(parts)}."


def _figures(cube: xr.Dataset, name: str, digits: int = 2) -> list[str]:
    """A variable for each case. One that is known only as a bound shows as that, as ">1.23"."""
    if name not in cube:
        return [""] * cube["case_status"].size

    def related(ending: str) -> list[Any]:
        return column(cube, headline_value(cube, name + ending))

    texts = [number(value, digits) for value in related("")]
    if f"{name}_is_lower_bound" in cube:
        flags = related("_is_lower_bound")
        return [">" * bool(text and flag) + text for text, flag in zip(texts, flags, strict=True)]
    if f"{name}_lower" in cube:
        bounds = map(_bound, related("_lower"), related("_upper"))
        return [text or bound for text, bound in zip(texts, bounds, strict=True)]
    return texts


def _bound(lower: float, upper: float) -> str:
    return f">{lower:.2f}" if lower > 0 else number(upper) and f"<{upper:.2f}"


def _table(title: str, columns: dict[str, list[str]]) -> TextTable:
    return text_table(title, list(columns), zip(*columns.values(), strict=True))


def _frames(cube: xr.Dataset, labels: list[str]) -> TextTable:
    statuses = column(cube, cube["case_status"])
    pushed = f", {main_pattern(cube)} pushover" if "pattern" in cube.coords else ""
    columns = {
        "Case": labels,
        "q": _figures(cube, "design_q"),
        "Steel (t)": _figures(cube, "steel_mass", 1),
        "T1 (s)": _figures(cube, "period"),
        "Overstrength": _figures(cube, "overstrength"),
        "Ductility": _figures(cube, "ductility"),
        "Status": ["" if status == "done" else status for status in statuses],
    }
    return _table(f"Frames{pushed}", columns)


def _margins(cube: xr.Dataset, labels: list[str]) -> TextTable:
    if "verdict" not in cube:
        return TextTable("", [], [])
    verdicts = column(cube, cube["verdict"])
    acceptable = zip(_figures(cube, "acceptable_acmr"), verdicts, strict=True)
    columns = {
        "Case": labels,
        "S_CT (g)": _figures(cube, "s_ct"),
        "CMR": _figures(cube, "cmr"),
        "SSF": _figures(cube, "ssf"),
        "ACMR": _figures(cube, "acmr"),
        "Acceptable": [text if verdict else "" for text, verdict in acceptable],
        "Verdict": verdicts,
    }
    return _table("Collapse margins: each archetype on its own", columns)


def _groups(groups: Any) -> TextTable:
    rows = [
        [row.Index, str(row.archetypes), number(row.acmr), number(row.acceptable_acmr), row.verdict]
        for row in (() if groups is None else groups.itertuples())
    ]
    headers = ["Group", "Archetypes", "Mean ACMR", "Acceptable", "Verdict"]
    return text_table("Performance groups: the mean and every member must pass", headers, rows)


def _failures(cube: xr.Dataset, statuses: Counter[str]) -> list[str]:
    total = counted(statuses.total(), "case")
    failures = [
        f"{count:,} of {total} {status.replace('-', ' ')}."
        for status, count in statuses.items()
        if status != "done"
    ]
    if "outcome" in cube:
        outcomes = Counter(filter(None, cube["outcome"].values.ravel().tolist()))
        if failed := {name: outcomes[name] for name in SOLVER_FAILURES if outcomes[name]}:
            kinds = ", ".join(f"{count:,} {name}" for name, count in failed.items())
            runs = counted(outcomes.total(), "run")
            failures.append(f"The solver failed in {sum(failed.values()):,} of {runs} ({kinds}).")
    if "pushover_outcome" in cube:
        no_curve = cube["pushover_shear"].isnull().all("step") & (cube["pushover_outcome"] != "")
        if count := int(no_curve.sum()):
            failures.append(f"{counted(count, 'pushover')} gave no curve.")
    return failures


def _failed_checks(cube: xr.Dataset) -> list[str]:
    designs = Counter(filter(None, column(cube, cube["design"])))
    count = sum(
        n for text, n in designs.items() if not DesignSummary.model_validate_json(text).passed
    )
    return [f"The design checks are not met in {counted(count, 'case')}."] if count else []


def _remarks(cube: xr.Dataset, labels: list[str]) -> list[str]:
    """Each message once, with the cases that it concerns unless it concerns all."""
    concerns: dict[str, list[str]] = {}
    for name in ("case_message", "assessment_message"):
        for label, message in zip(labels, column(cube, cube[name]), strict=True):
            # An assessment's message is a list of sentences, of which cases share some.
            parts = re.split(r"(?<=\.) ", message) if name == "assessment_message" else [message]
            for part in filter(None, parts):
                concerns.setdefault(part, []).append(label)
    remarks = []
    for message, cases in concerns.items():
        more = f", and {len(cases) - 1:,} more" * (len(cases) > 1)
        remarks.append(message if len(cases) == len(labels) else f"{cases[0]}{more}: {message}")
    return [*json_list(cube.attrs.get("notices")), *remarks]
