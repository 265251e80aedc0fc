"""The commands that take a study file: plan, design and run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from quakesweep.cli.options import CaseChoice, Out, Scheduler, StudyFile, Workers, chosen_labels
from quakesweep.report.text_table import counted

if TYPE_CHECKING:
    import xarray as xr

_MOST_ROWS = 60
_MOST_CAUTIONS = 12


def plan(study: StudyFile) -> None:
    """Check a study; print its cases, groups, runs and core-hours."""
    from quakesweep import Study
    from quakesweep.cli.console import console, show
    from quakesweep.report.plan_tables import axes_table, cost_lines, groups_table

    loaded = Study.load(study)
    work, definition = loaded.plan(), loaded.definition
    console.print(f"{definition.name}: {counted(work.cases, 'case')}")
    show(axes_table(definition))
    show(groups_table(definition))
    console.print(*cost_lines(work), *(f"Note: {text}" for text in definition.notices), sep="\n")


def design(study: StudyFile, case: CaseChoice = None) -> None:
    """Print each frame's sections, devices and governing checks."""
    from quakesweep import Study
    from quakesweep.cli.console import console, show
    from quakesweep.report.design_tables import design_headline, design_tables
    from quakesweep.study_file.idle import design_notices, design_outcome

    loaded, results = Study.load(study), []
    all_designed = True
    for result in loaded.each_design(**chosen_labels(case)):
        results.append(design_outcome(result.frame))
        console.print(result.label, style="bold underline")
        if result.frame is None:
            console.print(f"Not designed. {result.message}\n")
            all_designed = False
            continue
        summary = result.frame.summary
        console.print(f"{design_headline(summary)}\n")
        for table in design_tables(summary):
            show(table)
        for note in summary.notes:
            console.print(f"Note: {note}")
        console.print()
    for notice in design_notices(loaded.definition, results):
        console.print(f"Note: {notice}")
    if not all_designed:
        raise typer.Exit(1)


def export(
    study: StudyFile,
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="DIR", help="Folder for the scripts.")
    ],
    case: CaseChoice = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that differ.")] = False,
) -> None:
    """Write a stand-alone OpenSeesPy script for each case."""
    from quakesweep.study_file import load_study
    from quakesweep.workflows.exporting import export_study

    all_written = True
    for result in export_study(load_study(study), out, chosen_labels(case), force=force):
        print(result.path or f"{result.label}: not exported. {result.message}")
        all_written &= result.path is not None
    if not all_written:
        raise typer.Exit(1)


def run(
    study: StudyFile,
    out: Out,
    workers: Workers = None,
    scheduler: Scheduler = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Run again what crashed or timed out.")
    ] = False,
    timeout: Annotated[
        float | None, typer.Option(metavar="S", help="Seconds before an analysis counts as hung.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="KIND", help="local, or a job queue: slurm, pbs, ...")
    ] = None,
    queue: Annotated[str | None, typer.Option(metavar="NAME", help="Queue or partition.")] = None,
    account: Annotated[str | None, typer.Option(metavar="NAME", help="Account to charge.")] = None,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Most jobs at once.")] = None,
    cores: Annotated[int | None, typer.Option(metavar="N", help="Cores for each job.")] = None,
    memory: Annotated[str | None, typer.Option(metavar="SIZE", help="Memory for each job.")] = None,
    walltime: Annotated[
        str | None, typer.Option(metavar="HH:MM:SS", help="Time limit of each job.")
    ] = None,
    interface: Annotated[
        str | None, typer.Option(metavar="NAME", help="Network interface that jobs connect to.")
    ] = None,
) -> None:
    """Run or resume a study; write results.nc and report.html.

    The options from --timeout on replace the keys of the study's [cluster] table.
    """
    from quakesweep import InputError, Study

    of_queue = {"queue": queue, "account": account, "jobs": jobs, "cores": cores}
    of_queue |= {"memory": memory, "walltime": walltime, "interface": interface, "kind": cluster}
    changes = {key: value for key, value in of_queue.items() if value is not None}
    if (workers or scheduler) and changes and changes != {"kind": "local"}:
        raise InputError("--workers and --scheduler use no job queue. Leave out its options.")
    loaded = Study.load(study).with_cluster(
        **changes, **({} if timeout is None else {"timeout": timeout})
    )
    if loaded.definition.qfactor:
        print("Note: `run` leaves [qfactor] aside. `quakesweep qfactor` searches for q.")
    _conclude(loaded.run(out, workers=workers, scheduler=scheduler, retry=retry), out)


def _conclude(cube: xr.Dataset, out: Path) -> None:
    from quakesweep.cli.console import console, show
    from quakesweep.report import FILE_NAME
    from quakesweep.report.summary import assumed_values, summarise
    from quakesweep.workflows.sensitivity.answer import standing_of

    summary = summarise(cube)
    for table in summary.tables:
        show(table, _MOST_ROWS)
    console.print(summary.headline, style="bold")
    for caution in summary.cautions[:_MOST_CAUTIONS]:
        console.print(f"- {caution}")
    if len(summary.cautions) > _MOST_CAUTIONS:
        console.print(f"- The report has {len(summary.cautions) - _MOST_CAUTIONS:,} more remarks.")
    if summary.has_failures:
        console.print("- `quakesweep status` on the folder lists the failures.")
    elif "outcome" in cube:
        console.print(
            f"- No solver failure in {counted(int((cube['outcome'] != '').sum()), 'run')}."
        )
    if assumed_values(cube):
        console.print(f"- {standing_of(cube, out).note}")
    console.print(f"\nResults: {out / 'results.nc'}\nReport:  {out / FILE_NAME}")
    if summary.has_failures:
        raise typer.Exit(1)
