"""What a cube says in a few lines: the verdict, the figures behind it, and the cautions."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import pandas as pd
import xarray as xr

from quakesweep.assessment import causes, claims, groups
from quakesweep.assessment.anchor import NOTABLE_DIFFERENCE, anchors_differ
from quakesweep.assessment.grouping import samples_of
from quakesweep.assessment.margins import up_to_date
from quakesweep.assessment.pooling import pooled
from quakesweep.assessment.tables import bound, sentences
from quakesweep.devices.base import POOR_FIT
from quakesweep.engine import Outcome
from quakesweep.report.cases import case_labels, column, headline_value, json_list, main_pattern
from quakesweep.report.influence import influence_table
from quakesweep.report.retrofits import n2_table, retrofit_table
from quakesweep.report.sample_tables import has_samples, summarise_samples
from quakesweep.report.stripe_table import stripe_table
from quakesweep.report.text_table import TextTable, counted, number, text_table

SOLVER_FAILURES = [outcome.value for outcome in Outcome if outcome.is_solver_failure]


@dataclass(frozen=True)
class Summary:
    verdict: str
    """Of the study as a whole: pass, fail or undecided. Empty if it asked for none."""
    caveats: str
    headline: str
    frames: TextTable
    n2: TextTable
    retrofits: TextTable
    stripes: TextTable
    margins: TextTable
    causes: TextTable
    anchors: TextTable
    influences: TextTable
    samples: list[TextTable]
    groups: TextTable
    verdicts: list[str]
    """Of each case, with its caveats."""
    cautions: list[str]
    has_failures: bool
    """A case is not done, or the solver failed in a run. A failed P695 test is a result."""

    @property
    def tables(self) -> list[TextTable]:
        of_frames = [self.frames, self.n2, self.retrofits, self.stripes]
        of_margins = [self.causes, self.anchors, self.influences, self.margins, *self.samples]
        return [*of_frames, *of_margins, self.groups]


def summarise(cube: xr.Dataset) -> Summary:
    cube = up_to_date(cube)
    labels = case_labels(cube)
    statuses = Counter(column(cube, cube["case_status"]))
    failures = _failures(cube, statuses)
    checks = _failed_checks(cube, labels)
    if "verdict" in cube and any(column(cube, cube["p695_settings"])):
        each = groups.cases(cube)
        frames = pooled(each, samples_of(cube))
        means, ruling = groups.group_table(frames), groups.ruling(frames)
        verdict, caveats, headline = ruling.verdict, ruling.caveats, _headline(frames, means)
        verdicts = list(map(claims.with_caveats, each["verdict"], each["caveats"]))
        if len(each) > len(frames):
            headline += (
                f" Each is judged by the median of its {len(each) // len(frames):,} samples."
            )
        lacks = claims.Standing(ruling.standing.missing).sentences
    else:
        means, verdict, caveats, lacks, verdicts = None, "", "", [], [""] * len(labels)
        headline = f"{statuses['done']:,} of {counted(len(labels), 'case')} designed and analysed."
    if failing := sum(map(bool, claims.failed_checks(cube))):
        headline += f" The design checks are not met in {counted(failing, 'case')}."
    said = (text for own in claims.device_cautions(cube) for text in own)
    if any(text.startswith(POOR_FIT) for text in said):
        headline += " The device's law is a POOR FIT to its tests."
    samples = summarise_samples(cube)
    return Summary(
        verdict=verdict,
        caveats=caveats,
        headline=headline,
        frames=_frames(cube, labels),
        n2=n2_table(cube),
        retrofits=retrofit_table(cube),
        stripes=stripe_table(cube),
        margins=_margins(cube, labels, verdicts),
        causes=_causes(cube, labels),
        anchors=anchor_table(cube),
        influences=influence_table(cube),
        samples=samples.tables,
        groups=_groups(means),
        verdicts=verdicts,
        cautions=[*failures, *lacks, *checks, *samples.cautions, *_remarks(cube, labels)],
        has_failures=bool(failures),
    )


def assumed_values(cube: xr.Dataset) -> list[dict[str, Any]]:
    """The assumed and recalled defaults that any of the cases rests on."""
    texts = dict.fromkeys(column(cube, cube["assumptions"]))
    entries = (entry for text in texts for entry in json_list(text))
    return list({(entry["key"], str(entry["value"])): entry for entry in entries}.values())


def _headline(frames: pd.DataFrame, means: pd.DataFrame) -> str:
    parts = []
    for thing, table in (("performance group", means), ("archetype", frames)):
        verdicts = [verdict or "undecided" for verdict in table["verdict"]]
        text = f"{verdicts.count('pass'):,} of {counted(len(verdicts), thing)} passed"
        undecided = verdicts.count("undecided")
        parts.append(text + f" ({undecided:,} undecided)" * bool(undecided))
    standing = claims.together(frames["standing"])
    title = "FEMA P695" if standing.is_qualification else "Screening, not a FEMA P695 qualification"
    headline = f"{title}: {', and '.join(parts)}."
    early = [
        counted(count, thing)
        for thing, table in (("group", means), ("archetype", frames))
        if (count := sum((table["verdict"] == "pass") & (table["verdict_first_failure"] == "fail")))
    ]
    if early:
        headline += f" Of those, {' and '.join(early)} would not pass at first failure."
    if any(claims.CODE_ANCHOR in caveats for caveats in frames["caveats"]):
        headline += " The MCE is read at the code period, which raises the margins."
    return headline


def figures(cube: xr.Dataset, name: str, digits: int = 2) -> list[str]:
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
        bounds = map(bound, related("_lower"), related("_upper"))
        return [text or limit for text, limit in zip(texts, bounds, strict=True)]
    return texts


def _table(title: str, columns: dict[str, list[str]]) -> TextTable:
    return text_table(title, list(columns), zip(*columns.values(), strict=True))


def _frames(cube: xr.Dataset, labels: list[str]) -> TextTable:
    statuses = column(cube, cube["case_status"])
    pushed = f", {main_pattern(cube)} pushover" if "pattern" in cube.coords else ""
    columns = {
        "Case": labels,
        "q": figures(cube, "design_q"),
        "Steel (t)": figures(cube, "steel_mass", 1),
        "T1 (s)": figures(cube, "period"),
        "Overstrength": figures(cube, "overstrength"),
        "At slip": list(map(number, column(cube, groups.slip_overstrength(cube, headline_value)))),
        "Ductility": figures(cube, "ductility"),
        "Design checks": ["fail" * bool(names) for names in claims.failed_checks(cube)],
        "Status": ["" if status == "done" else status for status in statuses],
    }
    return _table(f"Frames{pushed}", columns)


def _margins(cube: xr.Dataset, labels: list[str], verdicts: list[str]) -> TextTable:
    if "verdict" not in cube:
        return TextTable("", [], [])
    acceptable = zip(figures(cube, "acceptable_acmr"), verdicts, strict=True)
    unjudged = zip(claims.check_caveats(cube), verdicts, strict=True)
    columns = {
        "Case": labels,
        "S_CT (g)": figures(cube, "anchor_s_ct"),
        "CMR": figures(cube, "cmr"),
        "SSF": figures(cube, "ssf"),
        "ACMR": figures(cube, "acmr"),
        "At first failure": figures(cube, "acmr_first_failure"),
        "Acceptable": [text if verdict else "" for text, verdict in acceptable],
        "Cause": causes.tallies(cube, "collapse_cause"),
        "Caveat": ["" if verdict else text for text, verdict in unjudged],
        "Verdict": verdicts,
    }
    thing = "sample" if has_samples(cube) else "archetype"
    return _table(f"Collapse margins: each {thing} on its own", columns)


def _causes(cube: xr.Dataset, labels: list[str]) -> TextTable:
    if "first_failure_kind" not in cube or not cube["first_failure_kind"].values.any():
        return TextTable("", [], [])
    names = causes.tallies(cube, "first_failure_component")
    columns = {
        "Case": labels,
        "First to fail": causes.tallies(cube, "first_failure_kind"),
        "Most often": [tally.partition(", ")[0] for tally in names],
        "CMR at first failure": figures(cube, "cmr_first_failure"),
        "Collapse ended by": causes.tallies(cube, "collapse_ending"),
    }
    return _table("What failed, by records", columns)


def anchor_table(cube: xr.Dataset) -> TextTable:
    """The ACMR at both anchors, if they are not the same period."""
    if "acmr" not in cube or not (abs(cube["design_force_period"] - cube["code_period"]) > 0).any():
        return TextTable("", [], [])
    differ = column(cube, anchors_differ(cube["acmr_design_period"], cube["acmr_code_period"]))
    columns = {
        "Case": case_labels(cube),
        "Design period (s)": figures(cube, "design_force_period"),
        "ACMR, design": figures(cube, "acmr_design_period"),
        "Code period (s)": figures(cube, "code_period"),
        "ACMR, code": figures(cube, "acmr_code_period"),
        "Anchor (s)": figures(cube, "anchor_period"),
        "S_MT (g)": figures(cube, "anchor_s_mt"),
        "Warning": [f"over {100 * NOTABLE_DIFFERENCE:g} % apart" * flag for flag in differ],
    }
    return _table("Where the MCE is read", columns)


def _groups(means: pd.DataFrame | None) -> TextTable:
    rows = [
        [
            str(row.Index),
            str(row.archetypes),
            *map(number, (row.acmr, row.acmr_first_failure, row.acceptable_acmr)),
            claims.with_caveats(row.verdict, row.caveats),
        ]
        for row in (() if means is None else means.itertuples())
    ]
    headers = ["Group", "Archetypes", "Mean ACMR", "At first failure", "Acceptable", "Verdict"]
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


def _failed_checks(cube: xr.Dataset, labels: list[str]) -> list[str]:
    cases = zip(claims.failed_checks(cube), claims.device_cautions(cube), strict=True)
    own = [claims.Standing(failed_checks=names, of_device=said).sentences for names, said in cases]
    return _once_each(own, labels)


def _remarks(cube: xr.Dataset, labels: list[str]) -> list[str]:
    own = [[text] if text else [] for text in column(cube, cube["case_message"])]
    for name in filter(cube.__contains__, ("margin_message", "assessment_message")):
        for parts, message in zip(own, column(cube, cube[name]), strict=True):
            parts += sentences(message)
    return [*json_list(cube.attrs.get("notices")), *_once_each(own, labels)]


def _once_each(messages: list[list[str]], labels: list[str]) -> list[str]:
    """Each message once, with the cases that it concerns unless it concerns all."""
    concerns: dict[str, list[str]] = {}
    for label, own in zip(labels, messages, strict=True):
        for message in own:
            concerns.setdefault(message, []).append(label)
    remarks = []
    for message, cases in concerns.items():
        more = f", and {len(cases) - 1:,} more" * (len(cases) > 1)
        remarks.append(message if len(cases) == len(labels) else f"{cases[0]}{more}: {message}")
    return remarks
