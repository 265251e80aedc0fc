"""The commands that judge a design: qfactor and assess."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quakesweep.cli.options import (
    CaseChoice,
    Out,
    Results,
    Scheduler,
    StudyFile,
    Workers,
    chosen_labels,
)
from quakesweep.errors import InputError
from quakesweep.report.text_table import text_table

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_MOST_ROWS = 60
_MOST_REMARKS = 12
_TITLES = {
    "p695": "The tests of FEMA P695",
    "systems": "Systems: every group and every archetype must pass",
    "intervals": "Intervals from the choice of records",
    "fragility": "Fragility",
    "fragility-first-failure": "Fragility at first failure",
    "behaviour-factors": "Other definitions of q, which test nothing",
    "risk": "Mean annual frequency",
}
_FOR_FILES = r"Group|T1 \(s\)|ida_ratio_.*|q_ida_0\.0(05|1|15)|q_pushover_is_lower_bound"
_FOR_FILES += r"|ACMR (design|code) period"


def qfactor(
    study: StudyFile,
    out: Out,
    workers: Workers = None,
    scheduler: Scheduler = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Run again what crashed or timed out.")
    ] = False,
) -> None:
    """Search for the largest behaviour factor q that passes.

    The study's [qfactor] table sets the range, the step and the criterion. Run it again to resume.
    """
    from quakesweep import Study
    from quakesweep.cli.console import console
    from quakesweep.report import FILE_NAME
    from quakesweep.report.q_tables import q_tables

    result = Study.load(study).find_q(out, workers=workers, scheduler=scheduler, retry=retry)
    for finding in result.findings:
        for table in q_tables(finding):
            _show(f"{table.title} {finding.system}".strip(), table.cells)
        title = f"{finding.system}: " if finding.system else ""
        console.print(title + finding.headline, style="bold")
        for note in finding.notes:
            console.print(f"- {note}")
        console.print()
    console.print(f"Answer: {out / 'qfactor.json'}\nReport: {out / FILE_NAME}")
    if result.has_failures:
        raise typer.Exit(1)


def assess(
    folder: Results,
    case: CaseChoice = None,
    measure: Annotated[
        str | None,
        typer.Option(metavar="IM", help="PGA, PGV, Sa(1.0), Sa(T1) or AvgSA(0.3:2.9:0.2)."),
    ] = None,
    drift: Annotated[
        list[float] | None,
        typer.Option(metavar="RATIO", help="A storey drift to fit a fragility for. Repeatable."),
    ] = None,
    device: Annotated[
        list[str] | None,
        typer.Option(metavar="STATE", help="The same for a limit, as significant-damage."),
    ] = None,
    hazard: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="A site's hazard curve, for the risk. Repeatable."),
    ] = None,
    change: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="As p695.modelling=C, risk.years=50 or bootstrap.seed=1. Repeatable.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Default: DIR/assessment.")
    ] = None,
) -> None:
    """P695 tables, fragility and risk from stored results, with no new runs."""
    from quakesweep import assessment, open_results
    from quakesweep.assessment import risk, settings, summaries, tables
    from quakesweep.assessment._arrays import has_runs
    from quakesweep.cli.console import console, show
    from quakesweep.report.sample_tables import has_samples
    from quakesweep.report.summary import summarise

    changes = _changes(change or [])
    if changes["risk"] and not (hazard or changes["risk"].get("hazard")):
        raise InputError("--set risk.* concerns a hazard curve. Add --hazard FILE.")
    if measure and "measure" in changes["risk"]:
        raise InputError("--measure is also that of the hazard curves. Remove --set risk.measure.")
    given = {"hazard": hazard or (), "measure": measure} | changes["risk"]
    of_risk = settings.changed(assessment.RiskSettings(), given, "risk")
    bootstrap = settings.changed(assessment.BootstrapSettings(), changes["bootstrap"], "bootstrap")
    hazards = risk.read_hazards(of_risk)

    with open_results(folder) as stored:
        cube = _chosen(stored, case).load()
    # A study without [p695] is assessed with that table's defaults.
    defaults = None if cube["p695_settings"].values.any() else assessment.P695Settings()
    cube = assessment.assess(cube, defaults, **changes["p695"])
    found = {}
    if has_runs(cube):
        if measure:
            # Beside a hazard curve, the fragility shown is the one that the risk rests on.
            component = of_risk.component if hazards else "arbitrary"
            cube = assessment.with_intensity(cube, measure, component=component)
        found = {
            "p695": tables.p695_table(cube),
            "systems": summaries.system_table(cube),
            "causes": summaries.cause_table(cube),
            "intervals": summaries.interval_table(cube, bootstrap),
            "fragility": summaries.fragility_table(cube, drift or (), device or (), bootstrap),
            "fragility-first-failure": summaries.first_failure_table(cube, bootstrap),
            "ida-fractiles": summaries.fractile_table(cube),
        }
        if has_samples(cube):
            found["samples"] = assessment.sample_table(cube)
            found["correlations"] = assessment.correlation_table(cube)
    elif "ductility" not in cube or measure or drift or device or hazards:
        raise InputError(f"{folder} holds no time histories. Add [ida] to the study and run it.")
    found["behaviour-factors"] = summaries.factor_table(cube)
    if hazards:
        found["risk"] = assessment.assess_risk(cube, hazards, of_risk)

    place = out or (folder.parent if folder.is_file() else folder) / "assessment"
    for name, table in found.items():
        tables.write_table(table, place / name)
        if name in _TITLES:
            _show(_TITLES[name], table)
        if name == "p695":
            summary = summarise(cube)
            for more in (summary.causes, summary.anchors, summary.influences, *summary.samples):
                show(more, _MOST_ROWS)
            console.print(f"{summary.headline}\n", style="bold")
    console.print(f"CSV and LaTeX tables in {place}: {', '.join(found)}")


def _changes(written: list[str]) -> dict[str, dict[str, Any]]:
    changes: dict[str, dict[str, Any]] = {"p695": {}, "risk": {}, "bootstrap": {}}
    for text in written:
        name, equals, value = (part.strip() for part in text.partition("="))
        table, _, key = name.removeprefix("qfactor.").partition(".")
        if not (equals and key and table in changes) or key in ("cube", "settings"):
            raise InputError(
                f"--set {text}: Write KEY=VALUE, with a key of {', '.join(changes)}, "
                "as in p695.modelling=C."
            )
        try:
            changes[table][key] = tomllib.loads(f"value = {value}")["value"]
        except tomllib.TOMLDecodeError:  # the shell has taken the quotes
            items = [item.strip() for item in value.strip("[]").split(",")]
            is_list = key in ("group_over", "limit_states", "hazard")
            changes[table][key] = items if is_list else value
    return changes


def _chosen(cube: xr.Dataset, choices: list[str] | None) -> xr.Dataset:
    from quakesweep.study_file.naming import positions

    axes = {str(axis): cube[axis].values.tolist() for axis in cube["case_status"].dims}
    return cube.isel({axis: [n] for axis, n in positions(chosen_labels(choices), axes).items()})


def _show(title: str, table: pd.DataFrame) -> None:
    """Print a table with its verdict last, and its messages below it, once each."""
    from quakesweep.assessment.claims import OPENINGS
    from quakesweep.assessment.tables import for_print, sentences
    from quakesweep.cli.console import console, show

    cells = for_print(table)
    if "q_pushover_is_lower_bound" in table:
        for name in ("ductility", "q_pushover"):
            cells[name] = cells[name].mask(table["q_pushover_is_lower_bound"], ">" + cells[name])
    notes = [text for name in ("message", "Notes") if name in cells for text in cells.pop(name)]
    # What limits the claim comes first, so that it is never among the remarks left out.
    remarks = sorted(
        dict.fromkeys(part for text in notes for part in sentences(text)),
        key=lambda part: not part.startswith(OPENINGS),
    )
    cells = cells.loc[:, [not re.fullmatch(_FOR_FILES, name) for name in cells.columns]]
    show(text_table(title, list(cells.columns), cells.to_numpy().tolist()), _MOST_ROWS)
    for remark in remarks[:_MOST_REMARKS]:
        console.print(f"- {remark}")
    if len(remarks) > _MOST_REMARKS:
        console.print(f"- The CSV file has {len(remarks) - _MOST_REMARKS:,} more remarks.")
    if remarks:
        console.print()
