"""The command that asks what a margin rests on."""

from typing import Annotated

import typer

from quakesweep.cli.options import Out, Scheduler, StudyFile, Workers

_MOST_ROWS = 25


def sensitivity(
    study: StudyFile,
    out: Out,
    workers: Workers = None,
    scheduler: Scheduler = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Run again what crashed or timed out.")
    ] = False,
) -> None:
    """Rank the assumed values by their effect on the ACMR.

    Give the folder of `run` or `qfactor` to reuse its runs, and to have its report name the leading
    values. The study's [sensitivity] table sets the ranges and the cost. Run it again to resume.
    """
    from quakesweep import Study
    from quakesweep.cli.console import console, show
    from quakesweep.report import FILE_NAME
    from quakesweep.report.influence import ranking_table
    from quakesweep.study_file.tables.sensitivity import CHART, TABLE

    ranking = Study.load(study).sensitivity(out, workers=workers, scheduler=scheduler, retry=retry)
    show(ranking_table(ranking), _MOST_ROWS)
    console.print(ranking.headline, style="bold")
    for note in ranking.notes:
        console.print(f"- {note}")
    console.print(
        f"- It took {ranking.added_runs:,} runs beside the study's {ranking.study_runs:,}."
    )
    console.print(f"\nTable:  {out / TABLE}\nChart:  {out / CHART}\nReport: {out / FILE_NAME}")
    if ranking.has_failures:
        raise typer.Exit(1)
