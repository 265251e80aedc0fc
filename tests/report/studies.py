"""One small real study, run once for all tests of the report and the commands."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from typer.testing import CliRunner, Result

from quakesweep.cli import app

NAME = '<script>alert(1)</script> "x" $(id)'
STUDY = f"""name = '{NAME}'
[frame]
archetype = "mrf"
storeys = 2
bays = [6.0]
[sweep]
"device.type" = ["haunched", "freedam"]
[records]
count = 4
[pushover]
patterns = ["modal", "triangular"]
steps = 100
[ida]
[p695]
"""


class Finished(NamedTuple):
    file: Path
    out: Path
    result: Result


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@cache
def finished(folder):
    file, out = folder / "real.toml", folder / "real"
    file.write_text(STUDY)
    return Finished(file, out, command("run", file, "--out", out, "--workers", 1))
