"""The commands that judge a design: qfactor and assess."""

from pathlib import Path

import typer

from quakesweep.cli.options import Out, Results, Scheduler, StudyFile, Workers


def qfactor(
    study: StudyFile, out: Out, workers: Workers = None, scheduler: Scheduler = None
) -> None:
    """Search for the largest behaviour factor q that passes."""
    from quakesweep.workflows.qfactor import find_q
    from quakesweep.workflows.study_file import load_study

    result = find_q(load_study(study), out, announce=print, workers=workers, scheduler=scheduler)
    print(result)
    if any(finding.status == "undecided" for finding in result.findings):
        raise typer.Exit(1)


def assess(folder: Results) -> None:
    """Write the P695 tables of stored results, with no new runs."""
    from quakesweep import assessment, open_results

    with open_results(folder) as cube:
        place = Path(folder.parent if folder.is_file() else folder)
        print(*assessment.write_tables(cube, place), sep="\n")
