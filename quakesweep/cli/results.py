"""The commands that take a folder of results: status, report and replay."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quakesweep.cli.options import CaseChoice, Results, chosen_labels
from quakesweep.errors import InputError
from quakesweep.report.text_table import counted, number, text_table

if TYPE_CHECKING:
    from quakesweep.engine import Histories

_MOST_ROWS = 40


def status(
    folder: Results,
    everything: Annotated[bool, typer.Option("--all", help="List every failure.")] = False,
) -> None:
    """Show a study's progress and failures, also while it runs."""
    from quakesweep import workflows
    from quakesweep.cli.console import console, show
    from quakesweep.report.progress import describe, duration

    now = workflows.status(folder)
    console.print(f"{now.name}: {now.state}, {now.cases_done:,} of {counted(now.cases, 'case')}")
    if now.progress:
        console.print(describe(now.progress))
    if now.outcomes:
        kinds = ", ".join(f"{count:,} {name}" for name, count in now.outcomes.items())
        runs = counted(sum(now.outcomes.values()), "run")
        console.print(f"{runs} in {duration(now.cpu_seconds)} of CPU time: {kinds}")
    most = None if everything else _MOST_ROWS
    show(text_table("Failed cases", ["Case", "Status", "Reason"], now.failed_cases), most)
    rows = [
        [run.case, run.record, number(run.scale, 0) and repr(run.scale), run.outcome, run.message]
        for run in now.failed_runs
    ]
    show(text_table("Failed runs", ["Case", "Record", "Scale", "Outcome", "Message"], rows), most)
    if now.failed_runs:
        console.print("`replay` repeats one run; `run --retry` repeats crashed and timed-out ones.")
    if now.state == "stopped":
        console.print("Run the study again to resume it.")
    if now.has_failures:
        raise typer.Exit(1)


def report(
    folder: Results,
    case: CaseChoice = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="Default: DIR/report.html.")
    ] = None,
) -> None:
    """Write the report again, from the folder or a results.nc alone."""
    from quakesweep import open_results
    from quakesweep.report import FILE_NAME, write_report
    from quakesweep.report.cases import sweep_axes
    from quakesweep.study_file.naming import positions

    if case and out is None:
        raise InputError("A report of some cases must not replace the full one. Add --out FILE.")
    if out and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out {out}: Give a file name that ends in .html.")
    with open_results(folder) as cube:
        dimensions = {axis: cube[axis].values.tolist() for axis in sweep_axes(cube)}
        chosen = positions(chosen_labels(case), dimensions)
        path = out or (folder.parent if folder.is_file() else folder) / FILE_NAME
        print(write_report(cube.isel({axis: [n] for axis, n in chosen.items()}), path, folder))


def replay(
    folder: Results,
    record: Annotated[str, typer.Option(metavar="NAME", help="The record, as the cube names it.")],
    case: CaseChoice = None,
    run: Annotated[
        int | None, typer.Option(metavar="N", help="The run in the cube, from 0.")
    ] = None,
    scale: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="Any factor on the record, instead.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="CSV file for the histories.")
    ] = None,
) -> None:
    """Repeat one time history alone, with its full histories."""
    from quakesweep import workflows
    from quakesweep.cli.console import console, show
    from quakesweep.units import G

    if out and (out.suffix.lower() != ".csv" or not out.parent.is_dir()):
        raise InputError(
            f"--out {out}: Give a file name that ends in .csv, in a folder that exists."
        )
    labels: dict[str, Any] = chosen_labels(case)
    if clash := labels.keys() & {"record", "run", "scale", "timeout"}:
        raise InputError(f"--case names axes of the sweep, and '{min(clash)}' is none.")
    response = workflows.replay(folder, record=record, run=run, scale=scale, **labels)
    effort = f"{counted(response.steps, 'step')}, {response.retries:,} retried"
    console.print(f"{response.outcome} ({effort}). {response.message}".strip())
    peaks = response.peak_drift, response.residual_drift, response.peak_floor_acceleration / G
    rows = [
        [str(storey), number(100 * peak), number(100 * residual), number(acceleration)]
        for storey, (peak, residual, acceleration) in enumerate(zip(*peaks, strict=True), 1)
    ]
    headers = ["Storey", "Peak drift (%)", "Residual drift (%)", "Floor acceleration (g)"]
    show(text_table("", headers, reversed(rows)))
    if out and response.histories:
        _write_histories(response.histories, out)
        console.print(f"Histories: {out}")
    if response.outcome.is_solver_failure:
        raise typer.Exit(1)


def _write_histories(histories: Histories, path: Path) -> None:
    import pandas as pd

    columns = {"time (s)": histories.time}
    for floor in range(histories.displacements.shape[1]):
        columns[f"floor {floor + 1} displacement (m)"] = histories.displacements[:, floor]
        columns[f"floor {floor + 1} acceleration (m/s2)"] = histories.accelerations[:, floor]
    for name, deformation in histories.deformations.items():
        columns[f"{name} deformation (m or rad)"] = deformation
        columns[f"{name} force (kN or kNm)"] = histories.forces[name]
    columns |= histories.responses
    try:
        pd.DataFrame(columns).to_csv(path, index=False, float_format="%.8g")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
