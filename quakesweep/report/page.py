"""`report.html`: one file that needs no network, made from a cube alone."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from quakesweep.assessment.margins import up_to_date
from quakesweep.design import DesignSummary
from quakesweep.errors import InputError
from quakesweep.report.cases import case_at, case_labels, column, each_case, json_list, sweep_axes
from quakesweep.report.design_tables import design_headline, design_tables
from quakesweep.report.display import render
from quakesweep.report.images import Image, case_images, retrofit_image, sweep_images, tornado_image
from quakesweep.report.influence import ranking_table
from quakesweep.report.q_answer import read_answer
from quakesweep.report.retrofits import gains
from quakesweep.report.summary import SOLVER_FAILURES, assumed_values, figures, summarise
from quakesweep.report.text_table import TextTable, counted, number, text_table
from quakesweep.study_file.naming import as_text, case_label
from quakesweep.workflows.sensitivity.answer import standing_of

MOST_CASES = 500
"""Beyond these, a case is in the verdict and the comparisons but has no section of its own."""
MOST_DRAWN = 50
"""A case's figures take half a second and 0.1 MB."""
_MOST_FAILED_RUNS = 20


@dataclass(frozen=True)
class _Section:
    label: str
    parameters: str
    status: str
    verdict: str
    acmr: str
    acmr_first_failure: str
    checks_fail: bool
    messages: list[str]
    images: list[Image]
    design: str
    tables: list[TextTable]
    assumed: list[str]
    shortcuts: list[str]
    health: list[str]
    failed_runs: TextTable


def write_report(
    cube: xr.Dataset, path: str | os.PathLike[str], results: str | os.PathLike[str] | None = None
) -> Path:
    """Write the report of `cube`, or of any selection of its cases, and return its path.

    With the study's folder of `results`, which holds the models, it draws the frames too.
    """
    cube = up_to_date(cube.compute())
    summary = summarise(cube)
    sensitivity = standing_of(cube, results)
    text = render(
        "report.html",
        attributes=cube.attrs,
        count=cube["case_status"].size,
        most=MOST_CASES,
        most_drawn=MOST_DRAWN,
        answer=read_answer(Path(results).expanduser()) if results else None,
        summary=summary,
        comparisons=sweep_images(cube),
        sections=islice(_sections(cube, summary.verdicts, results), MOST_CASES),
        assumed=_assumed_table(assumed_values(cube)),
        sensitivity=sensitivity,
        ranking=sensitivity.ranking and ranking_table(sensitivity.ranking),
        tornado=sensitivity.ranking and tornado_image(sensitivity.ranking),
        shortcuts=json_list(cube.attrs.get("shortcuts")),
    )
    return _replace(Path(path).expanduser(), text)


def _replace(path: Path, text: str) -> Path:
    """A failure leaves the last report whole."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        try:
            partial.write_text(text, encoding="utf-8")
            return partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def _assumed_table(entries: Sequence[dict[str, Any]]) -> TextTable:
    rows = [
        [e["key"], _value(e["value"]), e["origin"], e["description"], e["source"]] for e in entries
    ]
    return text_table("", ["Key", "Value", "Origin", "Meaning", "Source"], rows)


def _value(value: Any) -> str:
    return as_text(value) or "by rule"


def _sections(
    cube: xr.Dataset, verdicts: list[str], results: str | os.PathLike[str] | None
) -> Iterator[_Section]:
    drawn, bare_cases = _drawn(cube), {gain.case: gain.bare_case for gain in gains(cube)}
    parameters = [str(n) for n in cube["case_status"].coords if n not in sweep_axes(cube)]
    for place, (label, case) in enumerate(zip(case_labels(cube), each_case(cube), strict=True)):
        design = DesignSummary.model_validate_json(t) if (t := _text(case, "design")) else None
        messages = [_text(case, f"{kind}_message") for kind in ("case", "margin", "assessment")]
        given = {name: case[name].item() for name in parameters if case[name].notnull()}
        images = case_images(case, design, results) if design and place in drawn else []
        if images and design and design.existing:
            bare = bare_cases.get(place)
            images.append(retrofit_image(case, None if bare is None else case_at(cube, bare)))
        yield _Section(
            label=label,
            parameters=case_label({name: value for name, value in given.items() if value != ""}),
            status=_text(case, "case_status"),
            verdict=verdicts[place],
            acmr=figures(case, "acmr")[0],
            acmr_first_failure=figures(case, "acmr_first_failure")[0],
            checks_fail=bool(design and not design.passed),
            messages=[*filter(None, messages), *(design.notes if design else ())],
            images=images,
            design=design_headline(design) if design else "",
            tables=design_tables(design) if design else [],
            assumed=[
                f"{entry['key']} = {_value(entry['value'])}"
                for entry in json_list(_text(case, "assumptions"))
            ],
            shortcuts=json_list(_text(case, "shortcuts")),
            health=list(_health(case)),
            failed_runs=_failed_runs(case),
        )


def _drawn(cube: xr.Dataset) -> set[int]:
    """The cases that get figures: first those that did not pass, then an even spread."""
    designed = [n for n, text in enumerate(column(cube, cube["design"])[:MOST_CASES]) if text]
    verdicts = column(cube, cube["verdict"]) if "verdict" in cube else None
    doubtful = [n for n in designed if verdicts and verdicts[n] in ("fail", "undecided")]
    chosen: set[int] = set()
    for group in (doubtful, sorted(set(designed) - set(doubtful))):
        count = min(len(group), MOST_DRAWN - len(chosen))
        chosen |= {group[n * len(group) // count] for n in range(count)}
    return chosen


def _text(case: xr.Dataset, name: str) -> str:
    return str(case[name].item()) if name in case else ""


def _health(case: xr.Dataset) -> Iterator[str]:
    if "pushover_outcome" in case:
        names = ("pattern", "pushover_outcome", "pushover_message")
        for pattern, outcome, message in zip(*(case[n].values.flat for n in names), strict=True):
            if outcome:
                yield f"The {pattern} pushover ended {outcome}. {message}".strip()
    if "time_step" in case and (step := float(case["time_step"])) > 0:
        yield f"Time steps of at most {step:.3g} s. {_text(case, 'time_step_check')}".strip()
    if "outcome" in case and (outcomes := Counter(filter(None, case["outcome"].values.flat))):
        kinds = ", ".join(f"{count:,} {name}" for name, count in outcomes.most_common())
        yield f"{counted(outcomes.total(), 'run')}: {kinds}."
        steps, retries = (int(case[name].values.sum()) for name in ("steps", "retries"))
        yield f"{retries:,} of {counted(steps, 'time step')} needed the retry ladder."


def _failed_runs(case: xr.Dataset) -> TextTable:
    rows = []
    if "outcome" in case:
        runs = case[["intensity", "outcome", "run_message"]]
        failed = np.argwhere(np.isin(case["outcome"].values, SOLVER_FAILURES))
        for place in failed[:_MOST_FAILED_RUNS]:
            run = runs.isel(dict(zip(case["outcome"].dims, place, strict=True)))
            texts = [_text(run, name) for name in ("record", "run", "outcome", "run_message")]
            rows.append([*texts[:2], number(float(run["intensity"]), 3), *texts[2:]])
    title = "Failed runs" + f" (the first {_MOST_FAILED_RUNS})" * (len(rows) == _MOST_FAILED_RUNS)
    return text_table(title, ["Record", "Run", "Intensity (g)", "Outcome", "Message"], rows)
