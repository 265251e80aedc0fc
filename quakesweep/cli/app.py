"""The list of commands, and how errors end them."""

import atexit
import logging
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from quakesweep._version import __version__
from quakesweep.cli import (
    calibrate,
    devices,
    qfactor,
    records,
    results,
    sensitivity,
    starters,
    studies,
)
from quakesweep.errors import InputError, QuakesweepError

FAILED, BAD_INPUT = 1, 2
_SIGINT = 2


class _Commands(TyperGroup):
    """Turns the errors that we raise on purpose into a message and an exit status."""

    def invoke(self, ctx: Any) -> Any:
        log, notices = logging.getLogger("quakesweep"), _Notices()
        log.addHandler(notices)
        try:
            return super().invoke(ctx)
        except QuakesweepError as error:
            print(error, file=sys.stderr)
            raise typer.Exit(BAD_INPUT if isinstance(error, InputError) else FAILED) from None
        except KeyboardInterrupt as stop:
            print(str(stop) or "Stopped.", file=sys.stderr)
            raise typer.Exit(128 + getattr(stop, "signal", _SIGINT)) from None
        finally:
            log.removeHandler(notices)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time: the progress bar swaps the stream, to keep lines above itself.
        print(record.getMessage(), file=sys.stderr)


app = typer.Typer(
    name="quakesweep",
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done, 1 finished with failed cases or runs, 2 bad input.",
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"quakesweep {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Parametric seismic studies: from one study file to collapse margins and q."""


for _command in (
    starters.init,
    studies.plan,
    studies.design,
    studies.run,
    results.status,
    results.report,
    results.replay,
    studies.export,
    qfactor.qfactor,
    qfactor.assess,
    sensitivity.sensitivity,
    devices.devices,
    calibrate.calibrate,
    starters.schema,
):
    app.command()(_command)
app.add_typer(records.app, name="records")


def main() -> None:
    atexit.register(_silence_solver)
    app(prog_name="quakesweep")


def _silence_solver() -> None:
    """OpenSeesPy announces its end after Python's, below the command's last line."""
    if "openseespy.opensees" in sys.modules:
        sys.stderr.flush()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
