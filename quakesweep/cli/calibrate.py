"""The `calibrate` command: from cyclic tests to a law, a figure and a study."""

import shlex
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer

from quakesweep.cli.options import Out
from quakesweep.errors import InputError

if TYPE_CHECKING:
    from quakesweep.calibration import Calibration

_FIGURE, _TABLE, _STUDY = _WRITTEN = "fit.png", "fit.csv", "study.toml"
_EACH = "Once for all tests, or once for each."


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def _rating(subject: str) -> Any:
    return _option("A-D", f"FEMA P695's quality rating of {subject}, for the study.")


_Text: TypeAlias = str | None
_Pair: TypeAlias = tuple[str, str] | None


def calibrate(
    tests: Annotated[
        list[Path], typer.Argument(metavar="TEST...", help="Tables of deformation and force.")
    ],
    out: Out,
    slot: Annotated[
        _Text, _option("SLOT", "brace, apex, joint or link. Default: from units and headings.")
    ] = None,
    columns: Annotated[
        _Pair, _option("DEFORMATION FORCE", "Their headings or numbers, where it is not clear.")
    ] = None,
    units: Annotated[
        _Pair, _option("DEFORMATION FORCE", "As in: in kip. Where the headings have none.")
    ] = None,
    specimen: Annotated[
        list[str] | None, _option("NAME", "Keep this test of a table with a column 'specimen'.")
    ] = None,
    reverse: Annotated[
        bool, typer.Option("--reverse", help="The tests count compression or hogging as positive.")
    ] = False,
    length: Annotated[
        list[float] | None, _option("M", f"The length of the brace or link tested. {_EACH}")
    ] = None,
    size: Annotated[
        list[float] | None,
        _option("NUMBER", f"What strength grows with, such as the core's area. {_EACH}"),
    ] = None,
    failure: Annotated[
        list[str] | None,
        _option("RULE", f"auto; end, if it broke where the record ends; or none. {_EACH}"),
    ] = None,
    law: Annotated[
        _Text,
        _option("NAME", "rounded, flag, deteriorating, pinched, or a sum such as rounded+pinched."),
    ] = None,
    on_brace: Annotated[
        bool, typer.Option("--on-brace", help="It is no whole brace, but sits on an elastic one.")
    ] = False,
    resistance: Annotated[
        float | None,
        _option("KN", "The first specimen's design resistance. Default: the fitted yield force."),
    ] = None,
    design_requirements: Annotated[_Text, _rating("the design rules")] = None,
    test_data: Annotated[_Text, _rating("the tests")] = None,
    modelling: Annotated[_Text, _rating("the model")] = None,
) -> None:
    """Fit a law to a device's cyclic tests, and write a study of its q."""
    from quakesweep import calibration
    from quakesweep.calibration.study_text import RATINGS

    given = zip(RATINGS, (design_requirements, test_data, modelling), strict=True)
    ratings = {key: rating.upper() for key, rating in given if rating is not None}
    for key in (key for key, rating in ratings.items() if rating not in tuple("ABCD")):
        raise InputError(f"--{key.replace('_', '-')}: give A, B, C or D.")
    for path in (p for p in tests if p.resolve() in [(out / n).resolve() for n in _WRITTEN]):
        raise InputError(f"{path} would be written over. Choose another folder with --out.")
    found = calibration.calibrate(
        *tests,
        slot=slot and slot.lower(),
        columns=columns,
        units=units,
        specimen=specimen or (),
        reverse=reverse,
        length=length or (),
        size=size or (),
        failure=[rule.lower() for rule in failure or ()],
        law=law and law.lower().replace(" ", ""),
        on_brace=on_brace,
        resistance=resistance,
    )
    try:
        kept = _write(found, calibration.study_text(found, ratings), out)
    except OSError as error:
        raise InputError(f"Cannot write to {out}: {error.strerror}. Choose another.") from None
    _show(found, out, is_told=bool(slot), kept=kept)


def _write(found: "Calibration", study: str, out: Path) -> Path | None:
    """Returns where an earlier study went: it may hold the user's edits."""
    from quakesweep.report.calibration import plot_calibration

    out.mkdir(parents=True, exist_ok=True)
    plot_calibration(found).savefig(out / _FIGURE, dpi=110)
    table = found.table()
    if "test" in table:
        # A spreadsheet would run such a name as a formula.
        table["test"] = table["test"].str.replace(r"^(?=[=+@-])", "'", regex=True)
    table.to_csv(out / _TABLE, index=False, float_format="%.10g")
    path, kept = out / _STUDY, None
    if path.is_file() and path.read_bytes() != study.encode():
        names = (out / f"study-earlier-{number}.toml" for number in count(1))
        kept = path.rename(next(name for name in names if not name.exists()))
    path.write_bytes(study.encode())
    return kept


def _show(found: "Calibration", out: Path, is_told: bool, kept: Path | None) -> None:
    from quakesweep.cli.console import console, show
    from quakesweep.report import calibration as report

    reason = "" if is_told else ", from the units and headings (change it with --slot)"
    console.print(f"Slot: {found.slot}{reason}. Device: {found.device.type}.\n")
    show(report.values_table(found))
    show(report.errors_table(found))
    for note in found.notes:
        console.print(f"- {note}")
    if kept:
        console.print(f"- The earlier study is kept as {kept}.")
    study, results = (shlex.quote(str(out / name)) for name in (_STUDY, "q"))
    console.print(f"\nWrote {', '.join(_WRITTEN)} in {out}. Look at the figure, then:")
    console.print(f"  quakesweep qfactor {study} --out {results}")
    for warning in found.warnings:
        console.print(f"\n{warning}", style="bold red" if found.law.is_poor else "bold")
