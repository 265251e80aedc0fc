"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from quakesweep.errors import InputError

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")]
Results = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `run` wrote.")]
Out = Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="Folder for the results.")]
Workers = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Solver processes on this machine. Default: all cores."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Use this running dask scheduler.")
]
CaseChoice = Annotated[
    list[str] | None,
    typer.Option(
        "--case", metavar="AXIS=VALUE", help="A value of a sweep axis. Repeat for each axis."
    ),
]


def chosen_labels(choices: list[str] | None) -> dict[str, str]:
    """What `--case` names. A value alone stands for a listed or sampled case."""
    labels: dict[str, str] = {}
    for choice in choices or ():
        name, equals, value = (part.strip() for part in choice.partition("="))
        if not equals:
            name, value = "case", name
        if labels.setdefault(name, value) != value:
            raise InputError(f"--case {choice}: Give one value for each axis.")
    return labels
